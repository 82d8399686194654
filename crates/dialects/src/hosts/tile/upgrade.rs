//! One document's upgrade: which migrations are due, their chain, and the record of it.

use std::collections::BTreeSet;

use mstudio_document::{Cause, Rule, Value};
use mstudio_sandbox::Realm;

use super::{
    bundle::TileBundle,
    checks::{self, FinishedChain, PendingUpgrade},
    credentials,
    earlier_steps::{EarlierChain, EarlierStep},
    forms::{ConfigExport, ERRANDS, ExportForm, RESOURCES, SET_ASIDE},
    layout::timestamp,
    record,
    script::TileScript,
};
use crate::{Detail, Finding, Run, Step, StepHead, codes};

/// Where an upgrade starts.
pub struct Start {
    pub version: Option<String>,
    /// `None` where nothing says which migrations already ran.
    pub applied: Option<BTreeSet<String>>,
}

impl Start {
    pub fn is_due(&self, script: &TileScript) -> bool {
        script.is_generated || !self.applied.iter().flatten().any(|entry| record::is_entry_for(entry, script.name()))
    }
}

impl TileBundle {
    /// A document's record and the option `applied-through` come first. Only without both does the old tile count.
    pub fn start(&self, document: &Value) -> Start {
        let through = self.applied_through.as_deref().map(|last| {
            let names = self.new.migration_names().filter(|name| timestamp(name).is_some_and(|digits| digits <= last));
            names.map(str::to_owned).collect::<BTreeSet<_>>()
        });
        let installed = self.old.as_ref().filter(|old| !old.layout.is_bare);
        let applied = match (record::applied(document), through) {
            (None, None) => installed.map(|old| old.migration_names().map(str::to_owned).collect()),
            (recorded, through) => Some(recorded.into_iter().chain(through).flatten().collect()),
        };
        Start { version: record::version(document).or_else(|| self.from_version.clone()), applied }
    }

    pub fn due<'t>(&'t self, start: &Start) -> Vec<&'t TileScript> {
        let is_due = |script: &&TileScript| {
            self.only_script.as_ref().map_or_else(|| start.is_due(script), |only| *only == script.path)
        };
        self.new.scripts.iter().filter(is_due).collect()
    }

    /// As [`Self::due`], but a migration skips a generated script that the document has had. The host runs such a
    /// script once for each upgrade, and the record does not list it, so the version or the journal must tell.
    fn due_now<'t>(&'t self, document: &Value, start: &Start, run: &mut Run) -> Vec<&'t TileScript> {
        let mut due = self.due(start);
        if run.had.is_none() {
            let is_repeat = self.new.version().is_some() && self.is_upgraded(document) && !run.is_next_upgrade;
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
            let is_due = match self.new.version().filter(|_| self.only_script.is_none()) {
                Some(_) => !self.is_upgraded(document),
                // No version will be recorded, so only the journal can tell.
                None => recorded.applied.is_none() || run.is_due(0),
            };
            due.retain(|script| is_due || !script.is_generated);
        }
        due
    }

    fn is_upgraded(&self, document: &Value) -> bool {
        document.get(record::APPLIED).is_some() && record::version(document).as_deref() == self.new.version()
    }

    pub fn open<'a>(&'a self, form: ExportForm, document: &'a Value) -> ConfigExport<'a> {
        let fits = |metadata: &&_| !checks::other_product::is_foreign(document, metadata);
        let new = self.new.metadata.as_deref();
        let old = if self.is_upgraded(document) { new } else { self.old_metadata() };
        ConfigExport::open(form, document, old.filter(fits), new.filter(fits))
    }

    pub fn upgrade(&self, document: &Value, run: &mut Run) -> Result<Value, Finding> {
        let form = ExportForm::of(document)?;
        let (mut start, export) = (self.start(document), self.open(form, document));
        if let Some(earlier) = &run.version_source {
            start.version = self.start(earlier).version;
        }
        credentials::hide_stored(&export, run);
        // With the metadata at hand, a fault is a migration that could not be made.
        self.new.metadata.as_ref().and(self.new.fault.clone()).map_or(Ok(()), Err)?;
        let due = self.due_now(document, &start, run);
        run.due_scripts = Some(due.iter().map(|script| script.path.clone()).collect());
        let upgrade = PendingUpgrade { tile: self, document, start: &start };
        run.findings.extend(checks::runner::before_upgrade(&upgrade));
        if due.is_empty() && (start.version.as_deref() == self.new.version() || self.new.version().is_none()) {
            return Ok(document.clone());
        }

        let mut earlier = EarlierChain::take(self, document, &start, run);
        let chain = self.run_chain(&export, &start, &due, earlier.as_mut(), run);
        earlier.into_iter().for_each(EarlierChain::put_back);
        let (states, shown) = chain;
        // A last result that the host refuses still shows what else is wrong.
        if states.len() > due.len() && self.only_script.is_none() && !run.is_repeat {
            let chain = FinishedChain {
                export: &export,
                scripts: &due,
                states: &states,
                mask: &run.mask,
                writers: Default::default(),
            };
            run.findings.extend(checks::runner::after_chain(&chain));
        }
        let Some(shown) = shown else {
            run.discard_changes("rolled back");
            return Ok(document.clone());
        };
        let trimmed = export.trim(shown.clone(), &states[due.len()]);
        if !due.is_empty() && trimmed == shown {
            return Ok(shown);
        }
        let name = if due.is_empty() { "Record the upgrade" } else { "Leave what om takes" };
        let after = run.step(StepHead { name, ..StepHead::default() }, &shown, |step| {
            let mut after = trimmed;
            step.note(match due.is_empty() {
                true => "no migration is due",
                false => "om takes no property that is unset, undeclared, unselected or not configurable, and no job that is gone",
            });
            for key in [form.key(), RESOURCES, ERRANDS, SET_ASIDE] {
                step.caused(format_args!("/{key}"), Cause::Rule(Rule::Undeclared));
            }
            self.stamp(&mut after, &start, &due, step);
            Ok(after)
        });
        Ok(after.unwrap_or(shown))
    }

    /// Gives the input of each script and then the last one's result, and the document that this stands for. After a
    /// failure there is no document, and the states end there.
    fn run_chain(
        &self,
        export: &ConfigExport,
        start: &Start,
        due: &[&TileScript],
        mut earlier: Option<&mut EarlierChain>,
        run: &mut Run,
    ) -> (Vec<Value>, Option<Value>) {
        let (mut states, mut shown) = (vec![export.input.clone()], export.document.clone());
        for (index, script) in due.iter().enumerate() {
            // The last step also writes the record, which names all the scripts.
            let is_last = index + 1 == due.len();
            let module = earlier.as_ref().filter(|_| !is_last).and_then(|_| self.modules.prepared_module(&script.path));
            let known = earlier.as_ref().and_then(|chain| chain.steps.get(index));
            if let Some(known) = known.filter(|known| Some(&known.script) == module.as_ref()) {
                run.replay_step(&known.recorded);
                credentials::hide_written(export, &states[index], &known.result, run);
                states.push(known.result.clone());
                shown = known.shown.clone();
                continue;
            }
            earlier.iter_mut().for_each(|chain| chain.steps.truncate(index));
            let mut is_self_contained = false;
            let after = run.step(StepHead { name: script.name(), ..StepHead::default() }, &shown, |step| {
                let realm = Realm::new(&self.modules)?;
                let result = self.call(&realm, script, export, start, &states[index], step)?;
                let mut after =
                    if is_last || step.run.detail > Detail::Outcome { export.close(&result) } else { shown.clone() };
                if is_last {
                    self.stamp(&mut after, start, due, step);
                }
                is_self_contained = realm.is_self_contained();
                states.push(result);
                Ok(after)
            });
            let Some(after) = after else { return (states, None) };
            shown = after;
            if let Some(chain) = earlier.as_mut().filter(|chain| is_self_contained && chain.steps.len() == index)
                && let Some((script, recorded)) = module.zip(run.record_step())
            {
                chain.steps.push(EarlierStep {
                    script,
                    recorded,
                    result: states[index + 1].clone(),
                    shown: shown.clone(),
                });
            }
        }
        (states, Some(shown))
    }

    fn stamp(&self, document: &mut Value, start: &Start, due: &[&TileScript], step: &mut Step) {
        let mut applied = start.applied.clone().unwrap_or_default();
        applied.extend(due.iter().filter(|script| !script.is_generated).map(|script| script.name().to_owned()));
        let version = if self.only_script.is_some() { start.version.as_deref() } else { self.new.version() };
        record::stamp(document, version, &applied);
        for key in [record::APPLIED, record::VERSION, record::OM_VERSION] {
            step.caused(format_args!("/{key}"), Cause::Rule(Rule::Stamp));
        }
    }
}
