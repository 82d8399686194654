//! Which migrations a document gets, and their run in turn.

use mstudio_document::{Cause, Rule, Value};

use super::{
    bundle::LivingdocsBundle,
    checks::migration_list,
    commit,
    document::{self, Form},
    loaded::{Loaded, Migration},
    on_read,
};
use crate::{Finding, Run, StepHead};

impl LivingdocsBundle {
    /// On-read migrations come first, since the server reads a document before it hands it to a data migration.
    pub fn run_scripts(&self, loaded: &Loaded, document: &Value, form: Form, run: &mut Run) -> Result<Value, Finding> {
        if let Some(failure) = loaded.failures.first() {
            return Err(failure.clone());
        }
        let mut plan: Vec<(&Migration, Option<&Value>, Option<&Value>)> = Vec::new();
        match self.design.as_ref().filter(|design| on_read::lists_any(design)) {
            // A data migration that is named alone does not bring the project's on-read functions with it.
            Some(_) if loaded.on_read.is_empty() => {}
            Some(design) => {
                for entry in on_read::pending(document, design, self.old_design.as_ref()) {
                    match loaded.on_read.iter().find(|own| own.name == entry.handle) {
                        Some(migration) => plan.push((migration, entry.context, Some(entry.sequence))),
                        None if self.is_whole() => return Err(migration_list::unknown_handle(entry.handle, loaded)),
                        None => {}
                    }
                }
            }
            None => plan.extend(loaded.on_read.iter().map(|own| (own, self.context.as_ref(), None))),
        }
        plan.extend(loaded.data.iter().map(|own| (own, None, None)));
        let mut current = document.clone();
        for (migration, context, sequence) in
            plan.into_iter().filter(|own| self.only.as_ref().is_none_or(|only| *only == own.0.path))
        {
            let kind = if migration.functions[0].kind.is_on_read() { "On-read migration" } else { "Data migration" };
            let after = run.step(StepHead { name: &migration.name, kind, ..StepHead::default() }, &current, |step| {
                loaded.output.take().into_iter().try_for_each(|call| step.record(call).map(drop))?;
                let mut after = commit::run(migration, context, &current, form, step)?;
                if let Some(sequence) = sequence
                    && let Some(at) = on_read::record(&after)
                {
                    document::put(&mut after, &at, sequence.clone());
                    step.caused(at, Cause::Rule(Rule::Stamp));
                }
                Ok(after)
            });
            let Some(after) = after else { break };
            current = after;
        }
        Ok(current)
    }
}
