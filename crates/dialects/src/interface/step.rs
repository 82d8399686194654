//! One call on one document: its time, console lines, findings and changes.

use std::time::{Duration, Instant};

use mstudio_document::{Cause, Change, Value};
use mstudio_sandbox::{Asked, Call, Failure, Handle, Log, Realm, Wait};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    Detail, Finding, Reason, Remedy, Run, codes,
    interface::{run::Idle, step_changes::NamedCauses},
    shared::checks::{not_json, rounded_integer, uncertain_integer},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Changed,
    Unchanged,
    Failed,
    /// The stored document changed between reading and writing, and was left alone.
    Conflict,
}

#[derive(Clone, Copy, Default)]
pub struct StepHead<'h> {
    pub name: &'h str,
    /// The part of the document that the step works on; `""` is all of it.
    pub pointer: &'h str,
    /// How many steps enclose this one.
    pub depth: u32,
    /// The host's word for this step, where it has several.
    pub kind: &'h str,
}

/// Compact JSON text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Values {
    pub before: String,
    pub after: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct StepReport {
    pub name: String,
    pub pointer: String,
    pub depth: u32,
    pub kind: String,
    pub status: Status,
    /// Why no script ran, or what else the host decided.
    pub note: Option<String>,
    /// The script's own time.
    #[ts(type = "number")]
    pub micros: u64,
    pub logs: Vec<Log>,
    #[serde(deserialize_with = "crate::interface::long_list::deserialize")]
    #[ts(as = "Vec<Change>")]
    pub changes: Vec<Change>,
    pub values: Option<Values>,
}

/// A step in progress. See [`Run::step`].
pub struct Step<'s, 'a> {
    pub run: &'s mut Run<'a>,
    head: StepHead<'s>,
    is_stuck: bool,
    time: Duration,
    logs: Vec<Log>,
    note: Option<String>,
    causes: NamedCauses,
    stated: Vec<Change>,
    /// The function that was called last.
    pub(crate) function: Option<Handle>,
    reason: Option<(String, &'static [Remedy])>,
}

impl<'s, 'a> Step<'s, 'a> {
    pub(crate) fn new(run: &'s mut Run<'a>, head: StepHead<'s>, is_stuck: bool) -> Self {
        let (logs, causes, stated) = Default::default();
        Self {
            run,
            head,
            is_stuck,
            time: Duration::ZERO,
            logs,
            note: None,
            causes,
            stated,
            function: None,
            reason: None,
        }
    }

    /// Runs a module of the bundle. Its output counts for this step, and its time does not.
    pub fn load(&mut self, realm: &Realm, path: &str) -> Result<Handle, Finding> {
        // A traced run leaves out the steps that ran away, and loading may be where they did.
        if self.is_stuck && self.run.traced.is_some() {
            return Err(Failure::timeout(realm.time_limit()).into());
        }
        self.keep_output(Call { time: Duration::ZERO, ..realm.load(path) })
            .map_err(|failure| Finding::failed_in(realm, failure))
            .map_err(|finding| if finding.is(&codes::ABORTED) { finding } else { finding.because(Reason::DoesNotLoad) })
    }

    /// Calls one of the script's functions.
    pub fn call(
        &mut self,
        function: &Handle,
        this: Option<&Handle>,
        arguments: &[&Handle],
        wait: Wait,
    ) -> Result<Handle, Finding> {
        if self.is_stuck {
            let limit = function.realm().time_limit();
            self.time += limit;
            return Err(Failure::timeout(limit).or_at(function.location()).into());
        }
        self.function = Some(function.clone());
        let realm = function.realm();
        self.keep_output(realm.call(function, this, arguments, wait))
            .map_err(|failure| Finding::failed_in(realm, failure))
    }

    /// Takes the time and the output of a call that was made without [`Self::call`].
    pub fn record(&mut self, call: Call) -> Result<Handle, Finding> {
        Ok(self.keep_output(call)?)
    }

    fn keep_output(&mut self, call: Call) -> Result<Handle, Failure> {
        self.time += call.time;
        self.logs.extend(call.logs);
        self.run.findings.extend(call.notices.into_iter().map(Finding::from));
        call.result
    }

    /// Counts work that is no JavaScript as the script's time.
    pub fn timed<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        self.time += start.elapsed();
        result
    }

    /// As [`Self::timed`], for work that had to be done before the step could begin.
    pub fn spent(&mut self, time: Duration) {
        self.time += time;
    }

    /// Reads a value back as the host would store it, and reports what JSON loses. `like` is the value
    /// that went in, and `base` its pointer from the document's root. `None` is `undefined`.
    pub fn export(&mut self, handle: &Handle, like: Option<&Value>, base: &str) -> Result<Option<Value>, Finding> {
        let mut exported = handle.realm().export(handle, like)?;
        exported.losses.retain(|loss| !(self.run.is_second_opinion && loss.is_uncertain_integer()));
        if let Some(loss) = exported.losses.iter().find(|loss| loss.is_uncertain_integer()) {
            return Err(uncertain_integer::finding(loss, base).at(handle.writer(&loss.pointer, Asked::Written)));
        }
        self.run.has_written |= match (&exported.value, like) {
            (Some(value), Some(like)) => !value.eq_in_order(like),
            (value, like) => value.as_ref() != like,
        };
        self.becomes(base, || Some(handle.clone()));
        for loss in &exported.losses {
            let finding = if loss.is_rounded_text() { rounded_integer::finding } else { not_json::finding };
            self.report(finding(loss, base).at(handle.writer(&loss.pointer, Asked::Written)));
        }
        Ok(exported.value)
    }

    /// An error fails the step.
    pub fn report(&mut self, finding: Finding) {
        self.run.report(finding);
    }

    /// For a check that would only repeat another's point about the same place.
    pub fn has_reported(&self, code: &crate::Code, pointer: &str) -> bool {
        self.run.findings.iter().any(|finding| finding.is(code) && finding.pointer.as_deref() == Some(pointer))
    }

    /// Says why no script ran, in a few words: "already at 1.1".
    pub fn note(&mut self, note: impl std::fmt::Display) {
        if self.run.detail >= Detail::Changes {
            self.note = Some(note.to_string());
        }
    }

    /// Says why the call may have changed nothing, for `no-effect`. Give it after [`Self::export`].
    pub fn idle_because(&mut self, reason: impl FnOnce() -> String) {
        self.idle_with_remedies(|| (reason(), &[]));
    }

    /// As [`Self::idle_because`], for a reason that the user can do something about.
    pub(crate) fn idle_with_remedies(&mut self, reason: impl FnOnce() -> (String, &'static [Remedy])) {
        if !self.run.has_written && self.run.idle.is_none() {
            self.reason = Some(reason());
        }
    }

    /// Says that the reason for a call that changed nothing looks like a mistake.
    pub(crate) fn doubt_idleness(&mut self) {
        self.run.idle_sign = Some(crate::checks::no_effect::IdleSign::OfHost);
    }

    /// Names the cause of all changes at or below a pointer, which counts from the step's own.
    pub fn caused(&mut self, pointer: impl std::fmt::Display, cause: Cause) {
        if self.run.detail >= Detail::Changes {
            self.causes.push((pointer.to_string(), cause));
        }
    }

    /// Gives the step's changes in place of the diff, for a script that declares them. No diff can
    /// tell that two names were swapped.
    pub fn state(&mut self, changes: Vec<Change>) {
        self.stated = changes;
    }

    pub(crate) fn finish(self, before: &Value, after: Option<&Value>) -> (u64, Option<StepReport>) {
        let micros = self.time.as_micros() as u64;
        if let Some(function) = self.function.filter(|_| !self.run.has_written && self.run.idle.is_none()) {
            let location = self.run.is_thorough().then(|| function.location()).flatten();
            self.run.idle = Some(Idle { location, reason: self.reason });
        }
        if self.run.detail < Detail::Changes {
            return (micros, None);
        }
        let changes = self.run.changes(before, after.unwrap_or(before), self.head.pointer, &self.causes);
        let report = StepReport {
            name: self.head.name.to_owned(),
            pointer: self.head.pointer.to_owned(),
            depth: self.head.depth,
            kind: self.head.kind.to_owned(),
            status: Status::of(before, after),
            changes: if self.stated.is_empty() { changes } else { self.stated },
            values: (self.run.detail == Detail::Values)
                .then(|| Values { before: before.to_json(), after: after.unwrap_or(before).to_json() }),
            note: self.note,
            micros,
            logs: self.logs,
        };
        (micros, Some(report))
    }
}
