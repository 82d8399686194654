//! One document's upgrade: which migrations are due, their chain, and the record of it.

use std::collections::BTreeSet;

use mstudio_document::{Cause, Rule, Value};

use super::{
    bundle::TileBundle,
    checks::{self, Upgraded},
    credentials,
    forms::{Export, Form, SET_ASIDE},
    layout::timestamp,
    record,
    script::Script,
};
use crate::{Detail, Finding, Run, Step, StepHead, codes};

/// Where an upgrade starts.
pub struct Start {
    pub version: Option<String>,
    /// `None` where nothing says which migrations already ran.
    pub applied: Option<BTreeSet<String>>,
}

impl Start {
    pub fn is_due(&self, script: &Script) -> bool {
        script.is_generated || !self.applied.iter().flatten().any(|entry| record::is_entry_for(entry, script.name()))
    }
}

impl TileBundle {
    /// A document's own record is the surest word on it, and `--from` the least.
    pub fn start(&self, document: &Value) -> Start {
        let through = self.applied_through.as_deref().map(|last| {
            let names = self.own.migration_names().filter(|name| timestamp(name).is_some_and(|own| own <= last));
            names.map(str::to_owned).collect::<BTreeSet<_>>()
        });
        let installed = self.from.as_ref().filter(|from| !from.layout.is_bare);
        let applied = match (record::applied(document), through) {
            (None, None) => installed.map(|from| from.migration_names().map(str::to_owned).collect()),
            (own, through) => Some(own.into_iter().chain(through).flatten().collect()),
        };
        Start { version: record::version(document).or_else(|| self.from_version.clone()), applied }
    }

    pub fn due<'t>(&'t self, start: &Start) -> Vec<&'t Script> {
        let is_due = |script: &&Script| {
            self.only_script.as_ref().map_or_else(|| start.is_due(script), |only| *only == script.path)
        };
        self.own.scripts.iter().filter(is_due).collect()
    }

    /// The host runs a generated script once for each upgrade, and the record does not list it.
    fn due_now<'t>(&'t self, document: &Value, start: &Start, run: &mut Run) -> Vec<&'t Script> {
        let mut due = self.due(start);
        if run.had.is_none() {
            let is_repeat = self.own.version().is_some() && self.is_upgraded(document) && !run.is_next_upgrade;
            if is_repeat && due.iter().any(|script| script.is_generated) {
                let message = "Its record says that it has had this version, so a migration leaves it as it is unless \
                               told to repeat. This is what the generated script does at the next upgrade.";
                run.report(codes::ALREADY_MIGRATED.finding(message));
            }
            return due;
        }
        let recorded = Start { version: None, applied: record::applied(document) };
        due.retain(|script| recorded.is_due(script));
        if due.iter().any(|script| script.is_generated) {
            let is_due = match self.own.version().filter(|_| self.only_script.is_none()) {
                Some(_) => !self.is_upgraded(document),
                // No version will be recorded, so only the journal can tell.
                None => recorded.applied.is_none() || run.is_due(0),
            };
            due.retain(|script| is_due || !script.is_generated);
        }
        due
    }

    fn is_upgraded(&self, document: &Value) -> bool {
        document.get(record::APPLIED).is_some() && record::version(document).as_deref() == self.own.version()
    }

    pub fn open<'a>(&'a self, form: Form, document: &'a Value) -> Export<'a> {
        let fits = |metadata: &&_| !checks::other_product::is_foreign(document, metadata);
        let (new, from) = (self.own.metadata.as_ref(), self.from.as_ref().and_then(|from| from.metadata.as_ref()));
        let old = if self.is_upgraded(document) { new } else { from };
        Export::open(form, document, old.filter(fits), new.filter(fits))
    }

    pub fn upgrade(&self, document: &Value, run: &mut Run) -> Result<Value, Finding> {
        let form = Form::of(document)
            .map_err(|refusal| codes::UNREADABLE_INPUT.finding(refusal.message).on(refusal.pointer))?;
        let (start, export) = (self.start(document), self.open(form, document));
        credentials::hide_stored(&export, run);
        let due = self.due_now(document, &start, run);
        checks::before_upgrade(self, document, &start).into_iter().for_each(|finding| run.report(finding));
        if due.is_empty() && (start.version.as_deref() == self.own.version() || self.own.version().is_none()) {
            return Ok(document.clone());
        }

        let (mut states, mut shown) = (vec![export.input.clone()], document.clone());
        for (index, script) in due.iter().enumerate() {
            let after = run.step(StepHead { name: script.name(), ..StepHead::default() }, &shown, |step| {
                let result = self.call(script, &export, &start, &states[index], step)?;
                let is_last = index + 1 == due.len();
                let mut after =
                    if is_last || step.run.detail > Detail::Outcome { export.close(&result) } else { shown.clone() };
                if is_last {
                    self.stamp(&mut after, &start, &due, step);
                }
                states.push(result);
                Ok(after)
            });
            let Some(after) = after else {
                run.discard_changes("rolled back");
                return Ok(document.clone());
            };
            shown = after;
        }
        if self.only_script.is_none() {
            let upgraded = Upgraded { export: &export, scripts: &due, states: &states, mask: &run.mask };
            checks::after_upgrade(&upgraded).into_iter().for_each(|finding| run.report(finding));
        }
        let trimmed = export.trim(shown.clone(), &states[due.len()]);
        if !due.is_empty() && trimmed == shown {
            return Ok(shown);
        }
        let name = if due.is_empty() { "Record the upgrade" } else { "Leave what om takes" };
        let after = run.step(StepHead { name, ..StepHead::default() }, &shown, |step| {
            let mut after = trimmed;
            step.note(match due.is_empty() {
                true => "no migration is due",
                false => "om takes no property that is unset, undeclared, unselected or not configurable",
            });
            for key in [form.key(), SET_ASIDE] {
                step.caused(format_args!("/{key}"), Cause::Rule(Rule::Undeclared));
            }
            self.stamp(&mut after, &start, &due, step);
            Ok(after)
        });
        Ok(after.unwrap_or(shown))
    }

    fn stamp(&self, document: &mut Value, start: &Start, due: &[&Script], step: &mut Step) {
        let mut applied = start.applied.clone().unwrap_or_default();
        applied.extend(due.iter().filter(|script| !script.is_generated).map(|script| script.name().to_owned()));
        let version = if self.only_script.is_some() { start.version.as_deref() } else { self.own.version() };
        record::stamp(document, version, &applied);
        for key in [record::APPLIED, record::VERSION, record::OM_VERSION] {
            step.caused(format_args!("/{key}"), Cause::Rule(Rule::Stamp));
        }
    }
}
