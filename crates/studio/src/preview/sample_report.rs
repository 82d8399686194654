//! One sample's latest report. A quick pass gives the diff at once, and a thorough one then says why.

use std::sync::Arc;

use mstudio_document::Cause;
use mstudio_engine::{Detail, DocumentReport, Finding, OpenBundle, RunOptions, Severity, Status, Tracing, codes};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PassDepth {
    /// Each script runs once.
    Quick,
    /// With the checks that run a script again, a trace, and the comparison with Node where that is chosen.
    Thorough,
}

impl PassDepth {
    pub fn options(self) -> RunOptions {
        let mut options = RunOptions::new(Detail::Changes);
        match self {
            Self::Quick => (options.rerun, options.skips_comparison) = (Some(false), true),
            Self::Thorough => options.tracing = Tracing::Everything,
        }
        options
    }
}

/// A report, with the counts that every redraw needs.
#[derive(Clone)]
pub struct SampleReport {
    pub report: DocumentReport,
    /// The run that it is from.
    pub pass: u32,
    /// The bundle as that run had it.
    pub bundle: Arc<OpenBundle>,
    /// Where a script broke on this sample, the last report in which none did.
    pub last_working: Option<Arc<SampleReport>>,
    pub depth: PassDepth,
    pub errors: usize,
    pub warnings: usize,
    pub slowest: u64,
    pub logs: usize,
    pub slow_steps: usize,
}

pub fn count(findings: &[Finding], severity: Severity) -> usize {
    findings.iter().filter(|finding| finding.severity == severity).count()
}

/// What only a thorough pass finds stays until the next one, or it would blink with each keystroke.
fn carry_over(report: &mut DocumentReport, earlier: &DocumentReport) {
    report.findings.retain(Finding::is_error);
    let is_kept = |finding: &&Finding| {
        !finding.is_error() && finding.step.is_none_or(|step| (step as usize) < report.steps.len())
    };
    report.findings.extend(earlier.findings.iter().filter(is_kept).cloned());
    for (step, earlier) in report.steps.iter_mut().zip(&earlier.steps) {
        for (change, earlier) in step.changes.iter_mut().zip(&earlier.changes) {
            if change.cause.is_none() && change.pointer == earlier.pointer {
                change.cause = earlier.cause.clone().filter(|cause| matches!(cause, Cause::Line { .. }));
            }
        }
    }
}

/// The times on show are those of the quick pass, since tracing slows the thorough one.
fn keep_times(report: &mut DocumentReport, quick: &DocumentReport) {
    (report.micros, report.script_micros) = (quick.micros, quick.script_micros);
    report.steps.iter_mut().zip(&quick.steps).for_each(|(step, quick)| step.micros = quick.micros);
}

/// Whether a limit ended the script, so that a second pass would only wait for that limit again.
pub fn hit_limit(report: &DocumentReport) -> bool {
    let limits = [codes::TIMEOUT.name, codes::OUT_OF_MEMORY.name, codes::CRASHED.name];
    report.findings.iter().any(|finding| limits.contains(&&*finding.code))
}

/// An abort is the script's own answer, and no breakage.
fn has_broken_script(report: &DocumentReport) -> bool {
    let is_broken = |finding: &Finding| finding.is(&codes::SCRIPT_ERROR) || finding.is(&codes::IMPORT_DENIED);
    report.status == Status::Failed && (hit_limit(report) || report.findings.iter().any(is_broken))
}

impl SampleReport {
    /// `earlier` is the report that this one replaces.
    pub fn new(
        mut report: DocumentReport,
        earlier: Option<&Arc<Self>>,
        pass: u32,
        depth: PassDepth,
        bundle: &Arc<OpenBundle>,
    ) -> Self {
        let last_working =
            earlier.filter(|_| has_broken_script(&report)).and_then(|earlier| match earlier.report.status {
                Status::Failed => earlier.last_working.clone(),
                _ => Some(earlier.clone()),
            });
        let limit = bundle.time_limit();
        match (earlier, depth) {
            (Some(earlier), PassDepth::Quick) if !hit_limit(&report) => carry_over(&mut report, &earlier.report),
            (Some(quick), PassDepth::Thorough) if !hit_limit(&report) => keep_times(&mut report, &quick.report),
            _ => {}
        }
        let times = || report.steps.iter().map(|step| step.micros);
        Self {
            pass,
            bundle: bundle.clone(),
            last_working,
            depth,
            errors: count(&report.findings, Severity::Error),
            warnings: count(&report.findings, Severity::Warning),
            slowest: times().max().unwrap_or_default(),
            logs: report.steps.iter().map(|step| step.logs.len()).sum(),
            slow_steps: times().filter(|micros| u128::from(*micros) * 2 >= limit.as_micros()).count(),
            report,
        }
    }
}
