//! Which migrations a document gets, and their run in turn.

use mstudio_document::{Cause, Rule, Value};

use super::{
    bundle::LivingdocsBundle,
    checks::migration_list,
    commit,
    design::{ContentType, Design},
    document::{self, Form},
    loaded::{Loaded, Migration},
    on_read,
};
use crate::{Finding, Run, StepHead};

/// A migration with what it is given. A design may list one function many times.
#[derive(Clone, Copy)]
pub struct Work<'w> {
    pub migration: &'w Migration,
    context: Option<&'w Value>,
    /// How often its content type lists the same before it.
    repeats: usize,
}

impl<'w> Work<'w> {
    fn new(migration: &'w Migration, context: Option<&'w Value>) -> Self {
        Self { migration, context, repeats: 0 }
    }

    fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self.migration, other.migration) && (self.context, self.repeats) == (other.context, other.repeats)
    }

    /// What tells it from other work of the same file. A data migration is all of its file.
    pub fn options(&self) -> String {
        match self.migration.functions[0].kind.is_on_read() {
            true => {
                format!("{} {} {}", self.migration.name, self.repeats, self.context.unwrap_or(&Value::Null).to_json())
            }
            false => String::new(),
        }
    }
}

/// A content type's migrations that the bundle has a function for, each with its sequence.
fn listed_work<'w>(loaded: &'w Loaded, content_type: &'w ContentType) -> Vec<(Work<'w>, &'w Value)> {
    let mut listed: Vec<(Work<'w>, &Value)> = Vec::new();
    for entry in on_read::listed(content_type) {
        let Some(migration) = loaded.on_read.iter().find(|migration| migration.name == entry.handle) else { continue };
        let mut work = Work::new(migration, entry.context);
        while listed.iter().any(|(earlier, _)| earlier.is_same(&work)) {
            work.repeats += 1;
        }
        listed.push((work, entry.sequence));
    }
    listed
}

impl LivingdocsBundle {
    fn listing_design(&self) -> Option<&Design> {
        self.design.as_ref().filter(|design| on_read::lists_any(design))
    }

    /// All that any document may get, each once, with the data migrations last.
    pub fn all_work<'w>(&'w self, loaded: &'w Loaded) -> Vec<Work<'w>> {
        let mut all: Vec<Work<'w>> = Vec::new();
        match self.listing_design() {
            Some(design) => {
                for (work, _) in design.content_types.iter().flat_map(|content_type| listed_work(loaded, content_type))
                {
                    if !all.iter().any(|known| known.is_same(&work)) {
                        all.push(work);
                    }
                }
            }
            None => all.extend(loaded.on_read.iter().map(|migration| Work::new(migration, self.context.as_ref()))),
        }
        all.extend(loaded.data.iter().map(|migration| Work::new(migration, None)));
        all
    }

    /// Each piece of work by its place in `all`, with its sequence where the design lists it.
    fn plan<'w>(
        &'w self,
        loaded: &'w Loaded,
        all: &[Work<'w>],
        document: &Value,
    ) -> Result<Vec<(usize, Option<&'w Value>)>, Finding> {
        // A data migration that is named alone does not bring the project's on-read functions with it.
        let Some(design) = self.listing_design().filter(|_| !loaded.on_read.is_empty()) else {
            return Ok((0..all.len()).map(|index| (index, None)).collect());
        };
        let pending = on_read::pending(document, design, self.old_design.as_ref());
        let is_unknown = |handle: &&str| loaded.on_read.iter().all(|migration| migration.name != *handle);
        if let Some(handle) = pending.iter().map(|entry| entry.handle).find(is_unknown).filter(|_| self.is_whole()) {
            return Err(migration_list::unknown_handle(handle, loaded));
        }
        let content_type = design.content_type(document::content_type(document).unwrap_or_default());
        let listed = content_type.into_iter().flat_map(|content_type| listed_work(loaded, content_type));
        let on_read = listed
            .filter(|(_, sequence)| pending.iter().any(|entry| entry.sequence == *sequence))
            .filter_map(|(work, sequence)| Some((all.iter().position(|known| known.is_same(&work))?, Some(sequence))));
        Ok(on_read.chain((all.len() - loaded.data.len()..all.len()).map(|index| (index, None))).collect())
    }

    /// On-read migrations come first, since the server reads a document before it hands it to a data migration.
    pub fn run_scripts(&self, loaded: &Loaded, document: &Value, form: Form, run: &mut Run) -> Result<Value, Finding> {
        if let Some(failure) = loaded.failures.first() {
            return Err(failure.clone());
        }
        let (all, has_record) = (self.all_work(loaded), on_read::record(document).is_some());
        let mut current = document.clone();
        for (index, sequence) in self.plan(loaded, &all, document)? {
            let Work { migration, context, .. } = all[index];
            if self.only.as_ref().is_some_and(|only| *only != migration.path) {
                continue;
            } else if has_record && sequence.is_some() {
                run.scripts.by_record.push(index as u32);
            } else if !run.is_due(index) {
                continue;
            }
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
