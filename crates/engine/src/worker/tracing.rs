//! Runs a document again on an instrumented copy of the bundle, and adds what that shows to the plain report.

use std::rc::Rc;

use mstudio_dialects::{Bundle, Detail, Finding, Run, StepReport, codes};
use mstudio_document::{Change, Value, pointer};
use mstudio_sandbox::{Location, Trace, Tracer, chance, process::watchdog};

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
    tracer: Rc<Tracer>,
}

impl WorkerBundle {
    pub(super) fn trace(&mut self, before: &Value, orders: &Orders, report: &mut DocumentReport, options: &RunOptions) {
        let has_finding = report.findings.iter().any(|finding| finding.pointer.is_some());
        let has_change = || report.steps.iter().flat_map(|step| &step.changes).any(|change| change.cause.is_none());
        let is_wanted = match options.tracing {
            Tracing::Off => return,
            Tracing::Findings => has_finding,
            Tracing::Lines => has_finding || has_change(),
            Tracing::Everything => true,
        };
        // Scripts that keep state must see the same documents in both copies.
        if !is_wanted && !self.keeps_state {
            return;
        }
        // A step that ran out of time or memory would only do so again, for longer.
        let runaways =
            report.findings.iter().filter(|finding| finding.is(&codes::TIMEOUT) || finding.is(&codes::OUT_OF_MEMORY));
        let Some(left_out) = runaways.map(|finding| finding.step).collect::<Option<Vec<_>>>() else { return };
        if self.instrumented.is_none() {
            let tracer = Rc::<Tracer>::default();
            let load = Load { time_limit: self.load.time_limit * TRACED_TIME_FACTOR, ..self.load.clone() };
            let bundle = load_bundle(&load, &self.files, Some(tracer.clone()));
            self.instrumented = bundle.ok().map(|bundle| Instrumented { bundle, tracer });
        }
        let Some(Instrumented { bundle, tracer }) = &mut self.instrumented else { return };
        let is_whole = options.tracing == Tracing::Everything && left_out.is_empty();
        // A dialect that kept no reference to the tracer has no JavaScript to run.
        if Rc::strong_count(tracer) == 1 {
            report.trace = is_whole.then(Box::default);
            return;
        }

        watchdog::begin_document();
        if self.load.repeatable {
            chance::begin_document(before, false);
        }
        let reveal = self.load.reveal && !options.conceal;
        let mut run =
            Run::new(Detail::Changes, &left_out, reveal).having(orders.had.as_deref()).traced_by(tracer.clone());
        _ = bundle.migrate(before, &mut run);
        let (traced, files) = (run.take_traced(), tracer.end_document());
        let (Some(traced), (steps, findings)) = (traced, run.finish()) else { return };

        let is_faithful = copy_causes(steps, &mut report.steps, self.load.repeatable);
        place_findings(findings, &traced.writers, &mut report.findings);
        report.trace = (is_whole && is_faithful).then(|| Trace { assignments: traced.assignments, files }.into());
    }
}

/// Copies the line behind each change, for the steps that went the same way in both runs. Says whether all did.
fn copy_causes(traced: Vec<StepReport>, plain: &mut [StepReport], is_repeatable: bool) -> bool {
    let is_same = |(change, other): (&Change, &Change)| {
        (change.kind, &change.pointer) == (other.kind, &other.pointer)
            && (change.after == other.after || !is_repeatable)
    };
    let mut is_faithful = traced.len() == plain.len();
    for (traced, plain) in traced.into_iter().zip(plain) {
        if (traced.status, traced.changes.len()) == (plain.status, plain.changes.len())
            && traced.changes.iter().zip(&plain.changes).all(is_same)
        {
            plain.changes.iter_mut().zip(traced.changes).for_each(|(change, traced)| change.cause = traced.cause);
        } else {
            is_faithful = false;
        }
    }
    is_faithful
}

/// A finding about a written value moves to the line that wrote it. Any other that has no place gets
/// that of the last change at or around its pointer.
fn place_findings(mut traced: Vec<Finding>, writers: &[(String, Location)], plain: &mut [Finding]) {
    for finding in plain {
        let is_twin = |other: &Finding| {
            (&other.code, other.step, &other.pointer) == (&finding.code, finding.step, &finding.pointer)
        };
        if (finding.is(&codes::IGNORED_WRITE) || finding.is(&codes::NOT_JSON))
            && let Some(twin) = traced.iter().position(is_twin)
        {
            finding.location = traced.remove(twin).location.or(finding.location.take());
        }
        if let (None, Some(at)) = (&finding.location, &finding.pointer) {
            let writer = writers.iter().rfind(|(changed, _)| pointer::below(at, changed).is_some());
            finding.location = writer.map(|(_, location)| location.clone().into());
        }
    }
}
