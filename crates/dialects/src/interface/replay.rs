//! All that one step added to a run, so that a later run can add the same without running it.

use mstudio_sandbox::Location;

use super::run::Idle;
use crate::{Finding, Run, StepDigest, StepReport};

pub(crate) struct RecordedStep {
    findings: Vec<Finding>,
    report: StepReport,
    digest: StepDigest,
    function: Option<Location>,
    /// These three are the run's, as they were after the step.
    has_written: bool,
    has_generated: bool,
    idle: Option<Idle>,
}

impl Run<'_> {
    /// Call it just after the step. A run that reports no steps gives `None`.
    pub(crate) fn record_step(&self) -> Option<RecordedStep> {
        let index = self.count.checked_sub(1)?;
        Some(RecordedStep {
            report: self.steps.last()?.clone(),
            digest: *self.digests.last()?,
            findings: self.findings.iter().filter(|finding| finding.step == Some(index)).cloned().collect(),
            function: self.functions.get(&index).cloned(),
            has_written: self.has_written,
            has_generated: self.has_generated,
            idle: self.idle.clone(),
        })
    }

    /// All steps before this one must have been the same too. Its credentials are the caller's to hide.
    pub(crate) fn replay_step(&mut self, step: &RecordedStep) {
        self.findings.extend_from_slice(&step.findings);
        self.steps.push(step.report.clone());
        self.digests.push(step.digest);
        self.functions.extend(step.function.clone().map(|function| (self.count, function)));
        (self.has_written, self.has_generated, self.idle) = (step.has_written, step.has_generated, step.idle.clone());
        self.script_micros += step.report.micros;
        self.count += 1;
    }
}
