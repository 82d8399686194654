//! What the window is told about the migration. Its lists are asked for a page at a time.

use std::collections::BTreeMap;

use mstudio_engine::{
    Finding, Status, codes,
    journal::{Pruned, Refusal, Undone},
    report::Standing,
};
use serde::Serialize;
use ts_rs::TS;

use super::{
    Migration,
    answers::is_outdated,
    listing::{Entry, Listing},
    task::{Progress, Trouble},
    write::Receipt,
};
use crate::{Event, app::State};

/// `mstudio undo` names them all.
const MOST_REFUSALS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct MigrationState {
    revision: u32,
    edition: u32,
    sources: usize,
    has_database: bool,
    again: bool,
    work: Option<Progress>,
    trouble: Option<Trouble>,
    review: Option<ReviewState>,
    outcome: Option<OutcomeState>,
    /// Of the last undo, whichever run it was.
    undone: Option<UndoneState>,
    pruned: Option<Pruned>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct Counts {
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
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct ReviewState {
    number: u32,
    counts: Counts,
    stale: Option<String>,
    suggested_folder: String,
    bundle_has_error: bool,
    /// Whether leaving a document out may change the results of those after it.
    keeps_state: bool,
    has_changed_since_stop: bool,
    /// Or else the documents' own records keep a second migration from doing anything.
    can_repeat: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
struct OutcomeState {
    counts: Counts,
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
    stopped: Option<String>,
}

impl Counts {
    fn of(listing: &Listing) -> Self {
        let is_migrated = |finding: &Finding| finding.is(&codes::ALREADY_MIGRATED);
        let is_sound = |entry: &Entry| matches!(entry.report.status, Status::Changed | Status::Unchanged);
        Self {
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
            is_whole: undone.refused.is_empty() && undone.stopped.is_none(),
            restored: undone.restored,
            removed: undone.removed,
            refused: undone.refused.len(),
            refusals: undone.refused.iter().take(MOST_REFUSALS).cloned().collect(),
            stopped: undone.stopped.clone(),
        }
    }
}

impl MigrationState {
    /// Counting takes time, and this is called for each keystroke of an author, so `last` lends its counts.
    fn of(own: &Migration, last: &Self) -> Self {
        let known = last.review.as_ref().map(|own| &own.counts).or(last.outcome.as_ref().map(|own| &own.counts));
        let known = known.filter(|_| last.edition == own.edition);
        let counts = |listing: &Listing| known.cloned().unwrap_or_else(|| Counts::of(listing));
        Self {
            revision: 0,
            edition: own.edition,
            sources: own.sources.names().len(),
            has_database: own.sources.databases().next().is_some(),
            again: own.again,
            work: own.work.as_ref().map(|work| work.progress),
            trouble: own.trouble.clone(),
            review: own.review.as_ref().map(|review| ReviewState {
                number: review.number,
                counts: counts(&review.listing),
                stale: review.stale.clone(),
                suggested_folder: review.suggested_folder.clone(),
                bundle_has_error: review.basis.bundle.findings.iter().any(|finding| finding.is_error()),
                keeps_state: review.basis.bundle.about.keeps_state,
                has_changed_since_stop: review.has_changed_since_stop,
                can_repeat: !review.basis.bundle.dialect.has_own_record(),
            }),
            outcome: own.written.as_ref().map(|written| OutcomeState {
                counts: counts(&written.listing),
                receipt: written.receipt.clone(),
                undone: written.undone.as_ref().map(UndoneState::of),
            }),
            undone: own.undone.as_ref().map(UndoneState::of),
            pruned: own.pruned,
        }
    }
}

impl State {
    pub fn migration_state(&self) -> MigrationState {
        MigrationState { revision: self.revision, ..self.told_migration.clone() }
    }

    pub fn migration_news(&mut self) -> Option<Event> {
        let now = self.project.as_ref().map(|project| MigrationState::of(&project.migration, &self.told_migration));
        let now = now.unwrap_or_default();
        (now != self.told_migration).then(|| {
            self.told_migration = now;
            Event::Migration(self.migration_state().into())
        })
    }
}
