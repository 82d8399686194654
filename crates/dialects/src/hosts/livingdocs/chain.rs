//! Which migrations a document gets, and their run in turn.

use mstudio_document::{Cause, Rule, Value};

use super::{
    bundle::LivingdocsBundle,
    checks::{migration_list, unknown_sequence},
    commit,
    design::{ContentType, Design},
    document::{self, DocumentForm},
    loaded::{LoadedMigration, LoadedScripts},
    on_read,
};
use crate::{Finding, Run, StepHead};

/// One use of a migration, with the context that it is given. A design may list one function many times.
#[derive(Clone, Copy)]
pub struct MigrationUse<'w> {
    pub migration: &'w LoadedMigration,
    context: Option<&'w Value>,
    /// How many earlier entries of its content type have the same function and context.
    repeats: usize,
}

impl<'w> MigrationUse<'w> {
    fn new(migration: &'w LoadedMigration, context: Option<&'w Value>) -> Self {
        Self { migration, context, repeats: 0 }
    }

    fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self.migration, other.migration) && (self.context, self.repeats) == (other.context, other.repeats)
    }

    /// Tells this use from others of the same file, for the journal. A data migration has only one use.
    pub fn options(&self) -> String {
        if !self.migration.is_on_read() {
            return String::new();
        }
        format!("{} {} {}", self.migration.name, self.repeats, self.context.unwrap_or(&Value::Null).to_json())
    }
}

/// A content type's migrations that the bundle has a function for, each with its sequence.
fn listed_uses<'w>(loaded: &'w LoadedScripts, content_type: &'w ContentType) -> Vec<(MigrationUse<'w>, &'w Value)> {
    let mut listed: Vec<(MigrationUse<'w>, &Value)> = Vec::new();
    for entry in on_read::listed(content_type) {
        let Some(migration) = loaded.on_read_named(entry.handle) else { continue };
        let mut usage = MigrationUse::new(migration, entry.context);
        while listed.iter().any(|(earlier, _)| earlier.is_same(&usage)) {
            usage.repeats += 1;
        }
        listed.push((usage, entry.sequence));
    }
    listed
}

impl LivingdocsBundle {
    /// The design, if any of its content types lists on-read migrations.
    fn listing_design(&self) -> Option<&Design> {
        self.design.as_ref().filter(|design| on_read::lists_any(design))
    }

    /// Each use that any document may get, once, with the data migrations last.
    pub fn all_uses<'w>(&'w self, loaded: &'w LoadedScripts) -> Vec<MigrationUse<'w>> {
        let mut all: Vec<MigrationUse<'w>> = Vec::new();
        if let Some(design) = self.listing_design() {
            for (usage, _) in design.content_types.iter().flat_map(|content_type| listed_uses(loaded, content_type)) {
                if !all.iter().any(|known| known.is_same(&usage)) {
                    all.push(usage);
                }
            }
        } else {
            all.extend(loaded.on_read.iter().map(|migration| MigrationUse::new(migration, self.context.as_ref())));
        }
        all.extend(loaded.data.iter().map(|migration| MigrationUse::new(migration, None)));
        all
    }

    /// The uses that a document needs, each by its index in `all`, with its sequence where the design lists it.
    fn plan<'w>(
        &'w self,
        loaded: &'w LoadedScripts,
        all: &[MigrationUse<'w>],
        document: &Value,
    ) -> Result<Vec<(usize, Option<&'w Value>)>, Finding> {
        // A data migration that is named alone does not bring the project's on-read functions with it.
        let Some(design) = self.listing_design().filter(|_| !loaded.on_read.is_empty()) else {
            return Ok((0..all.len()).map(|index| (index, None)).collect());
        };
        let stated = self.applied_sequence.or_else(|| on_read::last_listed(document, self.old_design.as_ref()?));
        let pending = on_read::pending(document, design, stated);
        let is_unknown = |handle: &&str| loaded.on_read_named(handle).is_none();
        if let Some(handle) = pending.iter().map(|entry| entry.handle).find(is_unknown).filter(|_| self.is_whole()) {
            return Err(migration_list::unknown_handle(handle, loaded));
        }
        let content_type = design.content_type(document::content_type(document).unwrap_or_default());
        let listed = content_type.into_iter().flat_map(|content_type| listed_uses(loaded, content_type));
        let due = listed.filter(|(_, sequence)| pending.iter().any(|entry| entry.sequence == *sequence));
        let index_of = |usage: MigrationUse| all.iter().position(|known| known.is_same(&usage));
        let on_read = due.filter_map(|(usage, sequence)| Some((index_of(usage)?, Some(sequence))));
        Ok(on_read.chain((all.len() - loaded.data.len()..all.len()).map(|index| (index, None))).collect())
    }

    /// On-read migrations come first, since the server reads a document before it hands it to a data migration.
    pub fn run_scripts(
        &self,
        loaded: &LoadedScripts,
        document: &Value,
        form: DocumentForm,
        run: &mut Run,
    ) -> Result<Value, Finding> {
        if let Some(failure) = loaded.failures.first() {
            return Err(failure.clone());
        }
        let (all, has_record) = (self.all_uses(loaded), on_read::record(document).is_some());
        let mut current = document.clone();
        let is_past_unknown =
            !has_record && self.applied_sequence.is_none() && self.old_design.is_none() && self.only.is_none();
        for (place, (index, sequence)) in self.plan(loaded, &all, document)?.into_iter().enumerate() {
            let MigrationUse { migration, context, .. } = all[index];
            if self.only.as_ref().is_some_and(|only| *only != migration.path) {
                continue;
            } else if has_record && sequence.is_some() {
                run.scripts.by_record.push(index as u32);
            } else if !run.is_due(index) {
                continue;
            }
            // Where the journal knows that the first entry was applied, it knows the others too.
            if is_past_unknown && place == 0 && sequence.is_some() {
                run.report(unknown_sequence::finding());
            }
            let kind = if migration.is_on_read() { "On-read migration" } else { "Data migration" };
            let after = run.step(StepHead { name: &migration.name, kind, ..StepHead::default() }, &current, |step| {
                loaded.output.take().into_iter().try_for_each(|call| step.record(call).map(drop))?;
                let mut after = current.clone();
                for function in &migration.functions {
                    let at_function = |finding: Finding| finding.at(function.location.clone());
                    commit::call(function, context, &mut after, form, step).map_err(at_function)?;
                }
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
