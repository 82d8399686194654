//! The record of one document's migration, which a dialect fills in step by step.

use std::collections::BTreeMap;

use mstudio_document::{Operation, Value, each_edit_in_order, patch};
use mstudio_sandbox::{Handle, Location, process::watchdog};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Effect, Finding, Remedy, Status, Step, StepDigest, StepHead, StepReport, Values, checks::no_effect::IdleSign,
    shared::mask::Mask,
};

/// How much of a run is reported. Each holds all of the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Detail {
    /// The status and the findings. No diff is made.
    Outcome,
    /// The steps, with their changes and console lines, and the patch.
    #[default]
    Changes,
    /// The whole JSON before and after, of the document and of each step.
    Values,
}

/// By the index of a step that changed or found something, the function that it called.
pub type Functions = BTreeMap<u32, Location>;

/// The first call, for as long as no script has changed anything.
#[derive(Clone)]
pub(crate) struct Idle {
    pub location: Option<Location>,
    pub reason: Option<(String, &'static [Remedy])>,
}

#[derive(Default)]
pub struct Run<'a> {
    pub(crate) detail: Detail,
    /// Steps that hung an earlier worker. They fail without running.
    stuck: &'a [u32],
    pub(crate) reveal: bool,
    pub(crate) is_strict: bool,
    /// Set where a check asks what the host's next upgrade would do to a result.
    pub is_next_upgrade: bool,
    /// Whether the host has generated an id for a script.
    pub(crate) has_generated: bool,
    pub functions: Functions,
    /// The scripts that the journal knows the document to have had.
    pub(crate) had: Option<Vec<u32>>,
    pub scripts: crate::ScriptUse,
    pub stamping: crate::Stamping,
    pub(crate) mask: Mask,
    pub(crate) findings: Vec<Finding>,
    /// Whether a script has changed a value that it was given.
    pub(crate) has_written: bool,
    pub(crate) idle: Option<Idle>,
    pub(crate) idle_sign: Option<IdleSign>,
    /// The paths of the scripts that ran, where a dialect leaves most of a bundle's out.
    pub(crate) due_scripts: Option<Vec<String>>,
    /// Where a check asks what the next upgrade would do if it were told the earlier version again: the document then.
    pub(crate) version_source: Option<Value>,
    pub(crate) steps: Vec<StepReport>,
    pub(crate) sought: Vec<super::traced::SoughtLine>,
    pub(crate) traced: Option<Box<crate::Traced>>,
    /// The run only checks or explains another, which has had the warnings about the whole result.
    pub(crate) is_repeat: bool,
    pub(crate) may_reuse_steps: bool,
    /// The result is only compared with another runtime's, as JavaScript sees both.
    pub(crate) is_second_opinion: bool,
    /// One for each of `steps`.
    pub digests: Vec<StepDigest>,
    pub(crate) count: u32,
    pub(crate) script_micros: u64,
}

impl<'a> Run<'a> {
    /// With `reveal`, credentials are reported as they are.
    pub fn new(detail: Detail, stuck: &'a [u32], reveal: bool) -> Self {
        Self { detail, stuck, reveal, ..Self::default() }
    }

    /// Under `--strict` a warning fails its document, so no check may be left out.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// For a run that only checks or explains another. If it is traced, its steps list no changes, and
    /// [`crate::Traced::lines`] has their lines.
    pub fn repeating(self) -> Self {
        Self { is_repeat: true, ..self }
    }

    /// Lets a dialect take a step from an earlier run, where all that it depends on is the same.
    pub fn reusing_steps(self, may_reuse_steps: bool) -> Self {
        Self { may_reuse_steps, ..self }
    }

    /// For a run whose result is never stored, so that the digits of its long integers do not matter.
    pub fn as_second_opinion(self, is_second_opinion: bool) -> Self {
        Self { is_second_opinion, ..self }
    }

    /// Whether checks that cost time are wanted. A plain migration does without them.
    pub fn is_thorough(&self) -> bool {
        self.is_strict || self.detail > Detail::Outcome
    }

    /// Runs one step, and gives what `work` made of `before`, unless it failed. A failed step fails
    /// the document, but later steps may still run.
    pub fn step(
        &mut self,
        head: StepHead<'_>,
        before: &Value,
        work: impl FnOnce(&mut Step<'_, 'a>) -> Result<Value, Finding>,
    ) -> Option<Value> {
        let (index, first_finding) = (self.count, self.findings.len());
        self.count += 1;
        watchdog::enter_step(Some(index as usize));
        let is_stuck = self.stuck.contains(&index);
        let mut step = Step::new(self, head, is_stuck);
        let after = work(&mut step).map_err(|finding| step.report(finding)).ok();
        watchdog::enter_step(None);
        let has_failed = step.run.findings[first_finding..].iter().any(Finding::is_error);
        let after = after.filter(|_| !has_failed);
        let is_notable = step.run.findings.len() > first_finding
            || step.run.is_thorough() && Status::of(before, after.as_ref()) != Status::Unchanged;
        if let Some(location) = step.function.as_ref().filter(|_| is_notable).and_then(Handle::location) {
            step.run.functions.insert(index, location);
        }
        let (micros, report) = step.finish(before, after.as_ref());
        self.traced.iter_mut().for_each(|traced| traced.end_step(index));
        self.script_micros += micros;
        self.steps.extend(report);
        for finding in &mut self.findings[first_finding..] {
            finding.step = Some(index);
            finding.pointer.get_or_insert_with(|| head.pointer.to_owned());
        }
        after
    }

    /// A finding about the whole document. An error fails it.
    pub fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// The host keeps nothing of what the steps so far did, so none of it is shown as a change.
    pub fn discard_changes(&mut self, note: &str) {
        for step in self.steps.iter_mut().filter(|step| step.status == Status::Changed) {
            step.changes.clear();
            step.values.iter_mut().for_each(|values| values.after.clone_from(&values.before));
            (step.status, step.note) = (Status::Unchanged, Some(note.to_owned()));
        }
    }

    /// Names a credential. It is masked in all steps, also in those that have ended.
    pub fn hide(&mut self, secret: &str) {
        if !self.reveal {
            self.mask.add(secret);
        }
    }

    /// For what a caller shows beside the parts that this run gives, which are masked already.
    pub fn mask(&self) -> &Mask {
        &self.mask
    }

    pub fn has_masked(&self) -> bool {
        !self.mask.is_empty()
    }

    pub fn has_failed(&self) -> bool {
        self.findings.iter().any(Finding::is_error)
    }

    /// Whether a script has used the fixed clock, random numbers or generated ids of a preview.
    pub(crate) fn uses_chance(&self) -> bool {
        self.has_generated || self.findings.iter().any(|finding| finding.is(&crate::codes::VARIES))
    }

    pub fn effect(&self) -> Effect {
        let mut effect = crate::shared::checks::no_effect::check(self);
        if let Effect::Idle(finding) = &mut effect {
            self.mask.finding(finding);
        }
        effect
    }

    /// The time spent in scripts, apart from the studio's own.
    pub fn script_micros(&self) -> u64 {
        self.script_micros
    }

    pub fn patch(&self, before: &Value, after: &Value) -> Vec<Operation> {
        let mut operations = Vec::new();
        if self.detail >= Detail::Changes {
            each_edit_in_order(before, after, |edit| operations.extend(patch(&[self.mask.edit(edit)])));
        }
        operations
    }

    pub fn values(&self, before: &Value, after: &Value) -> Option<Values> {
        let shown = |value| self.mask.value(value).to_json();
        (self.detail == Detail::Values).then(|| Values { before: shown(before), after: shown(after) })
    }

    /// The one way out for steps and findings, which hold credentials until here.
    pub fn finish(mut self) -> (Vec<StepReport>, Vec<Finding>) {
        if self.has_masked() {
            self.findings.iter_mut().for_each(|finding| self.mask.finding(finding));
            self.steps.iter_mut().for_each(|step| self.mask.step(step));
        }
        (self.steps, self.findings)
    }
}

impl Status {
    /// `after` is `None` for a failure.
    pub fn of(before: &Value, after: Option<&Value>) -> Self {
        match after {
            None => Self::Failed,
            Some(after) if after.eq_in_order(before) => Self::Unchanged,
            Some(_) => Self::Changed,
        }
    }
}
