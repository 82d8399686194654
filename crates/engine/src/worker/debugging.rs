//! Runs a document again on a copy of the bundle with a debugger's probes: to explain its errors, or to show values.

use mstudio_dialects::{Detail, Finding, Run, Scope, codes};
use mstudio_document::Value;
use mstudio_sandbox::{Inspection, Tracer};

use super::{
    WorkerBundle,
    protocol::Orders,
    tracing::{Instrumented, runaway_steps},
};
use crate::{Document, RunOptions, inspect::Inspected};

/// Of scripts that keep state. Past this many documents without an error, their variables are no longer shown.
const MOST_UNSEEN: usize = 500;

/// The copy that explains errors. It is loaded at the first, and sees only the documents that it needs to.
#[derive(Default)]
pub(super) struct Diagnosing {
    copy: Option<Instrumented>,
    /// The documents of this run that the copy must catch up on, where scripts keep state.
    unseen: Vec<(Value, Orders)>,
    has_fallen_behind: bool,
}

impl Diagnosing {
    pub fn reset(&mut self) {
        self.copy.iter_mut().for_each(|copy| copy.bundle.reset());
        (self.unseen, self.has_fallen_behind) = Default::default();
    }

    fn skip(&mut self, document: &Value, orders: &Orders) {
        self.has_fallen_behind |= self.unseen.len() == MOST_UNSEEN;
        match self.has_fallen_behind {
            true => self.unseen = Vec::new(),
            false => self.unseen.push((document.clone(), orders.clone())),
        }
    }
}

fn is_thrown(finding: &Finding) -> bool {
    finding.is(&codes::SCRIPT_ERROR) || finding.is(&codes::ABORTED)
}

/// Gives each error what its twin from the debugging run knows. One that this run did not repeat stays as it is.
fn explain(plain: &mut [Finding], mut diagnosed: Vec<Finding>) {
    for finding in plain.iter_mut().filter(|finding| is_thrown(finding)) {
        let file_of = |finding: &Finding| finding.location.as_ref().map(|at| at.file.clone());
        let is_twin = |other: &Finding| {
            (&other.code, other.step, &other.message, file_of(other))
                == (&finding.code, finding.step, &finding.message, file_of(finding))
        };
        let twin = diagnosed.iter().position(is_twin).map(|at| diagnosed.remove(at));
        let Some(mut thrown) = twin.and_then(|twin| twin.thrown).filter(|thrown| !thrown.stack.is_empty()) else {
            continue;
        };
        // Probes move the interpreter's positions a little, so those of the plain run are kept.
        match finding.thrown.take() {
            Some(plain) => thrown.stack = plain.stack,
            None => finding.location = Some(thrown.stack[0].location.clone().into()),
        }
        if let Some(culprit) = thrown.culprit.take() {
            finding.message = finding.message.replacen(&culprit.unnamed, &culprit.named, 1);
            // The interpreter gives the last name that it read, which may be an argument or on an earlier line.
            if !culprit.holds(&thrown.stack[0].location) {
                (finding.location, thrown.stack[0].location) = (Some(culprit.start.clone().into()), culprit.start);
            }
        }
        thrown.locals.iter_mut().for_each(|local| local.summarise());
        finding.thrown = Some(thrown);
    }
}

impl WorkerBundle {
    /// For the errors that scripts threw while the bundle's check loaded them.
    pub(super) fn diagnose_loading(&self, findings: &mut [Finding], scope: Scope) {
        let has_thrown = findings.iter().any(|finding| is_thrown(finding) && finding.thrown.is_some());
        if self.load.repeatable
            && has_thrown
            && runaway_steps(findings).is_some()
            && let Some(mut copy) = self.load_instrumented(Tracer::debugging(None))
        {
            explain(findings, copy.bundle.check(scope));
        }
    }

    /// Call it for each document of a run. A plain migration runs no script twice, and so explains nothing.
    pub(super) fn diagnose(&mut self, before: &Value, orders: &Orders, findings: &mut [Finding], options: &RunOptions) {
        if !(self.load.repeatable || options.strict) {
            return;
        }
        let Some(left_out) = runaway_steps(findings).filter(|_| findings.iter().any(is_thrown)) else {
            if self.keeps_state {
                self.diagnosing.skip(before, orders);
            }
            return;
        };
        if self.diagnosing.copy.is_none() && self.bundle.modules().is_some() {
            self.diagnosing.copy = self.load_instrumented(Tracer::debugging(None));
        }
        let Diagnosing { copy: Some(copy), unseen, has_fallen_behind } = &mut self.diagnosing else { return };
        for (document, orders) in unseen.drain(..) {
            copy.run(
                &document,
                Run::new(Detail::Outcome, &[], true).having(orders.had.as_deref()),
                self.load.repeatable,
            );
        }
        let reveal = self.load.reveal && !options.conceal;
        let run = Run::new(Detail::Changes, &left_out, reveal).having(orders.had.as_deref());
        let (_, mut diagnosed) = copy.run(before, run, self.load.repeatable).1.finish();
        if *has_fallen_behind {
            diagnosed.iter_mut().flat_map(|finding| &mut finding.thrown).for_each(|thrown| thrown.locals.clear());
        }
        explain(findings, diagnosed);
    }

    pub(super) fn inspect(
        &self,
        documents: &[Document],
        left_out: &[u32],
        inspection: Inspection,
    ) -> Option<Inspected> {
        let mut copy = self.load_instrumented(Tracer::debugging(Some(inspection)))?;
        let (inspected, earlier) = documents.split_last()?;
        for (_, document) in earlier.iter().flat_map(|document| self.read(document)) {
            copy.run(&document, Run::new(Detail::Outcome, &[], true), true);
            copy.tracer.take_sightings();
        }
        let (_, before) = self.read(inspected).ok()?;
        let (after, run) = copy.run(&before, Run::new(Detail::Changes, left_out, self.load.reveal), true);
        let (patch, mut sightings) =
            (run.patch(&before, after.as_ref().unwrap_or(&before)), copy.tracer.take_sightings());
        for value in sightings.iter_mut().flat_map(|sighting| &mut sighting.value) {
            run.mask().tree(value);
            value.summarise();
        }
        let (steps, findings) = run.finish();
        let thrown = findings.into_iter().filter_map(|finding| Some((finding.step, finding.thrown?.locals)));
        let mut locals: Vec<_> = thrown.collect();
        locals.iter_mut().flat_map(|(_, locals)| locals).for_each(|local| local.summarise());
        Some(Inspected { sightings, locals, patch, statuses: steps.iter().map(|step| step.status).collect() })
    }
}
