//! Runs a document again on an instrumented copy of the bundle, and adds what that shows to the plain report.

use std::rc::Rc;

use mstudio_dialects::{Bundle, Detail, Finding, Run, StepDigest, StepLines, StepReport, codes};
use mstudio_document::{Cause, Change, Value};
use mstudio_sandbox::{
    Trace, Tracer, chance,
    process::{self, watchdog},
};

use super::{
    WorkerBundle, load_bundle,
    protocol::{Load, Orders},
};
use crate::{DocumentReport, RunOptions, Tracing};

/// Multiplies the time limit of a traced run. Probes slow a script down, and the plain run has enforced the real limit.
const TRACED_TIME_FACTOR: u32 = 10;

/// The bundle, loaded a second time.
pub(super) struct Instrumented {
    pub bundle: Box<dyn Bundle>,
    pub tracer: Rc<Tracer>,
}

/// The steps that ran out of time or memory, and would only do so again, for longer. `None` if that was outside a step.
pub(crate) fn runaway_steps(findings: &[Finding]) -> Option<Vec<u32>> {
    let runaways = findings.iter().filter(|finding| finding.is(&codes::TIMEOUT) || finding.is(&codes::OUT_OF_MEMORY));
    runaways.map(|finding| finding.step).collect()
}

impl WorkerBundle {
    /// `None` in Node, since the probes are QuickJS's.
    pub(super) fn load_instrumented(&self, tracer: Tracer) -> Option<Instrumented> {
        (!mstudio_sandbox::runs_scripts_in_node()).then_some(())?;
        let load = Load { time_limit: self.load.time_limit * TRACED_TIME_FACTOR, ..self.load.clone() };
        let tracer = Rc::new(tracer);
        Some(Instrumented { bundle: load_bundle(&load, &self.files, Some(tracer.clone())).ok()?, tracer })
    }

    /// `digests` are those of the plain run's steps.
    pub(super) fn trace(
        &mut self,
        before: &Value,
        orders: &Orders,
        report: &mut DocumentReport,
        digests: &[StepDigest],
        options: &RunOptions,
        tracing: Tracing,
    ) {
        let has_finding = report.findings.iter().any(|finding| finding.pointer.is_some());
        let has_change = || report.steps.iter().flat_map(|step| &step.changes).any(|change| change.cause.is_none());
        let is_wanted = match tracing {
            Tracing::Off => return,
            Tracing::Findings => has_finding,
            Tracing::Lines => has_finding || has_change(),
            Tracing::Everything => true,
        };
        // Scripts that keep state must see the same documents in both copies.
        if !is_wanted && !self.keeps_state {
            return;
        }
        let Some(left_out) = runaway_steps(&report.findings) else { return };
        if self.instrumented.is_none() {
            self.instrumented = self.load_instrumented(Tracer::default());
        }
        let Some(instrumented) = &mut self.instrumented else { return };
        let is_whole = tracing == Tracing::Everything && left_out.is_empty();
        if instrumented.bundle.modules().is_none() {
            report.trace = is_whole.then(Box::default);
            return;
        }

        let reveal = self.load.reveal && !options.conceal;
        let run = Run::new(Detail::Changes, &left_out, reveal)
            .having(orders.had.as_deref())
            .seeking_lines_of(&report.findings);
        let packed: Vec<_> = report.steps.iter_mut().map(|step| pack(&mut step.changes)).collect();
        let (_, mut run) = instrumented.run(before, run, self.load.repeatable);
        let (traced, files) = (run.take_traced(), instrumented.tracer.end_document());
        // The copy's interpreter holds the whole document until its next call.
        self.instrumented.take_if(|_| !self.keeps_state && packed.iter().any(Option::is_some));
        report.steps.iter_mut().zip(packed).for_each(|(step, packed)| unpack(packed, &mut step.changes));
        let traced_digests = std::mem::take(&mut run.digests);
        let (Some(mut traced), (steps, findings)) = (traced, run.finish()) else { return };

        let went_alike = |index: usize| {
            let (plain, again) = (digests.get(index)?, traced_digests.get(index)?);
            let has_values = plain.values == again.values || !self.load.repeatable;
            (report.steps.get(index)?.status == steps.get(index)?.status && plain.places == again.places && has_values)
                .then_some(())
        };
        let mut is_faithful = steps.len() == report.steps.len();
        for (_, lines) in traced.lines.iter_mut().enumerate().filter(|(index, _)| went_alike(*index).is_none()) {
            (is_faithful, *lines) = (false, Vec::new());
        }
        traced.place(&mut report.findings, |step| went_alike(step).is_some());
        copy_causes(&traced.lines, &mut report.steps);
        copy_places(findings, &mut report.findings);
        report.trace = (is_whole && is_faithful).then(|| Trace { assignments: traced.assignments, files }.into());
    }
}

impl Instrumented {
    /// Gives the result, unless it failed, and the run's record.
    pub fn run<'a>(&mut self, document: &Value, run: Run<'a>, is_repeatable: bool) -> (Option<Value>, Run<'a>) {
        watchdog::begin_document();
        if is_repeatable {
            chance::begin_document(document, false);
        }
        let mut run = run.repeating().traced_by(self.tracer.clone());
        let result = self.bundle.migrate(document, &mut run).map_err(|finding| run.report(finding)).ok();
        (result.filter(|_| !run.has_failed()), run)
    }
}

/// Very many changes wait as bytes while their document is traced, which takes a quarter of the memory.
fn pack(changes: &mut Vec<Change>) -> Option<Vec<u8>> {
    const MANY: usize = 20_000;
    let mut bytes = (changes.len() >= MANY).then(Vec::new)?;
    process::send(&mut bytes, changes).ok()?;
    *changes = Vec::new();
    Some(bytes)
}

fn unpack(packed: Option<Vec<u8>>, changes: &mut Vec<Change>) {
    if let Some(bytes) = packed {
        *changes = process::receive(&mut bytes.as_slice()).expect("it was packed by this process");
    }
}

fn copy_causes(lines: &[StepLines], steps: &mut [StepReport]) {
    for (change, line) in steps.iter_mut().zip(lines).flat_map(|(step, lines)| step.changes.iter_mut().zip(lines)) {
        if let Some(at) = line {
            change.cause = Some(Cause::Line { file: at.file.clone(), line: at.line });
        }
    }
}

/// These findings are about a write that leaves no change, so only the traced run's own has its line.
fn copy_places(mut traced: Vec<Finding>, plain: &mut [Finding]) {
    for finding in plain.iter_mut().filter(|finding| finding.is(&codes::IGNORED_WRITE) || finding.is(&codes::NOT_JSON))
    {
        let is_twin = |other: &Finding| {
            (&other.code, other.step, &other.pointer) == (&finding.code, finding.step, &finding.pointer)
        };
        if let Some(twin) = traced.iter().position(is_twin) {
            finding.location = traced.remove(twin).location.or(finding.location.take());
        }
    }
}
