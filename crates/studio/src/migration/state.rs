//! What the window is told about the migration. Its lists are asked for a page at a time.

use std::collections::BTreeMap;

use mstudio_engine::{
    Finding, Status, codes,
    journal::{Pruned, Refusal, Undone},
    report::{Caveat, Inventory, Standing},
};
use serde::Serialize;
use ts_rs::TS;

use super::{
    MigrationFlow,
    answers::is_outdated,
    listing::{DocumentListing, ListedDocument},
    task::{Trouble, WorkProgress},
    write::Receipt,
};

/// The view lists no more refusals than this. `mstudio undo` names them all.
const MOST_REFUSALS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct MigrationState {
    revision: u32,
    edition: u32,
    sources: usize,
    has_database: bool,
    has_archive: bool,
    again: bool,
    work: Option<WorkProgress>,
    trouble: Option<Trouble>,
    review: Option<ReviewState>,
    outcome: Option<OutcomeState>,
    /// The result of the last undo, whichever run it was.
    undone: Option<UndoneState>,
    pruned: Option<Pruned>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "Counts")]
struct ListingCounts {
    total: usize,
    /// With a warning or without.
    changed: usize,
    by_standing: BTreeMap<Standing, usize>,
    migrated_before: usize,
    /// Migrated before the bundle changed, and in doubt for any other cause.
    outdated: usize,
    unsure: usize,
    /// Those with an answer that a write would carry out.
    answered: usize,
    /// Those with values from the clock or from chance.
    varying: usize,
    /// Those with parts of a bundle that was not supplied, and a sentence on that.
    incomplete: usize,
    left_old: Option<Caveat>,
    /// The files of another kind, and the first few of their names.
    skipped: usize,
    skipped_names: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct ReviewState {
    number: u32,
    counts: ListingCounts,
    stale: Option<String>,
    suggested_folder: String,
    suggested_zip: String,
    bundle_has_error: bool,
    /// Whether leaving a document out may change the results of those after it.
    keeps_state: bool,
    has_changed_since_stop: bool,
    /// False where the documents' own records keep a second migration from doing anything.
    can_repeat: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
struct OutcomeState {
    counts: ListingCounts,
    receipt: Receipt,
    undone: Option<UndoneState>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct UndoneState {
    run: String,
    is_whole: bool,
    restored: usize,
    removed: usize,
    refused: usize,
    /// The first of those, each with its reason.
    refusals: Vec<Refusal>,
    has_originals: bool,
    stopped: Option<String>,
}

impl ListingCounts {
    fn of(listing: &DocumentListing) -> Self {
        let is_migrated = |finding: &Finding| finding.is(&codes::ALREADY_MIGRATED);
        let is_sound = |entry: &ListedDocument| matches!(entry.report.status, Status::Changed | Status::Unchanged);
        let (inputs, incomplete) =
            (&listing.inputs, listing.count(|entry| Inventory::is_incomplete(&listing.bundle, &entry.report)));
        Self {
            incomplete,
            left_old: listing.inventory.left_old(&listing.bundle).filter(|_| incomplete > 0),
            skipped: inputs.skipped,
            skipped_names: inputs.relative_skipped_names(),
            total: listing.left_out.len(),
            changed: listing.count(|entry| entry.report.status == Status::Changed),
            by_standing: listing.counts(),
            migrated_before: listing.count(|entry| entry.report.findings.iter().any(is_migrated)),
            outdated: listing.count(|entry| entry.question.as_ref().is_some_and(is_outdated)),
            unsure: listing.count(|entry| entry.question.as_ref().is_some_and(|question| !is_outdated(question))),
            answered: listing.count(|entry| is_sound(entry) && listing.answers.of(entry).is_some()),
            varying: listing.count(|entry| entry.story.sentences.iter().any(|sentence| sentence.varies)),
        }
    }
}

impl UndoneState {
    fn of(undone: &Undone) -> Self {
        Self {
            run: undone.run.clone(),
            is_whole: undone.is_whole(),
            restored: undone.restored,
            removed: undone.removed,
            refused: undone.refused.len(),
            refusals: undone.refused.iter().take(MOST_REFUSALS).cloned().collect(),
            has_originals: undone.has_originals,
            stopped: undone.stopped.clone(),
        }
    }
}

impl MigrationState {
    pub fn at_revision(&self, revision: u32) -> Self {
        Self { revision, ..self.clone() }
    }

    /// Counting takes time, and this is called for each keystroke of an author, so the counts of `last` are reused.
    pub fn of(migration: &MigrationFlow, last: &Self) -> Self {
        let known =
            last.review.as_ref().map(|review| &review.counts).or(last.outcome.as_ref().map(|outcome| &outcome.counts));
        let known = known.filter(|_| last.edition == migration.edition);
        let counts = |listing: &DocumentListing| known.cloned().unwrap_or_else(|| ListingCounts::of(listing));
        Self {
            revision: 0,
            edition: migration.edition,
            sources: migration.sources.names().len(),
            has_database: migration.sources.databases().next().is_some(),
            has_archive: migration.sources.has_archive(),
            again: migration.again,
            work: migration.task.as_ref().map(|task| task.progress),
            trouble: migration.trouble.clone(),
            review: migration.review.as_ref().map(|review| ReviewState {
                number: review.number,
                counts: counts(&review.listing),
                stale: review.stale.clone(),
                suggested_folder: review.suggested_folder.clone(),
                suggested_zip: review.suggested_zip.clone(),
                bundle_has_error: review.basis.bundle.findings.iter().any(|finding| finding.is_error()),
                keeps_state: review.basis.bundle.about.keeps_state,
                has_changed_since_stop: review.has_changed_since_stop,
                can_repeat: !review.basis.bundle.dialect.has_own_record(),
            }),
            outcome: migration.written.as_ref().map(|written| OutcomeState {
                counts: counts(&written.listing),
                receipt: written.receipt.clone(),
                undone: written.undone.as_ref().map(UndoneState::of),
            }),
            undone: migration.undone.as_ref().map(UndoneState::of),
            pruned: migration.pruned,
        }
    }
}
