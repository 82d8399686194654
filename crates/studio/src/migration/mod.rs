//! The Migrate view's state: what to migrate, its review, the write, and the history.
//!
//! A write starts only from a review, with the scripts that the review read, and is refused once they or the
//! inputs differ from those on disk. One piece of work goes on at a time, on a thread of its own.

mod account;
mod answers;
mod entries;
mod export;
mod history;
mod listing;
mod review;
mod sources;
mod state;
mod task;
mod wording;
mod write;

use std::{collections::HashSet, sync::Arc};

pub use account::{AccountRow, Heading};
pub use entries::{EntryFilter, EntryRow};
use mstudio_engine::{
    journal::{LeftOut, Pruned, Undone},
    migrate::WayOut,
};
use serde::Deserialize;
pub use sources::SourceRow;
pub use state::MigrationState;
use ts_rs::TS;

use self::{
    answers::{Answers, Asked},
    listing::{Key, Listing},
    review::Review,
    sources::Sources,
    task::{Doing, Trouble, Work},
    write::{WriteChoices, Written},
};
use crate::{Error, Result, Studio, app::project::serial};

#[derive(Default)]
pub struct Migration {
    sources: Sources,
    /// The inputs that the bundle was opened with. They become sources when the view is first shown.
    given: Vec<String>,
    /// Apply the bundle also to documents that it was applied to before.
    again: bool,
    /// It outlasts a review, so that a second one does not bring a document back in.
    left_out: HashSet<Key>,
    /// What a resumed run had left out, until a review gives those documents their keys.
    left_out_before: Vec<LeftOut>,
    /// The runs that have written since the sources were chosen and are not undone, oldest first.
    runs: Vec<String>,
    review: Option<Review>,
    written: Option<Written>,
    undone: Option<Undone>,
    pruned: Option<Pruned>,
    work: Option<Work>,
    trouble: Option<Trouble>,
    /// Raised whenever a list may have other rows.
    edition: u32,
}

#[derive(Debug, Deserialize, TS)]
#[serde(tag = "step", rename_all = "camelCase")]
pub enum MigrateAction {
    /// The view is shown.
    Enter,
    /// Opens a bundle, or else adds.
    Drop {
        sources: Vec<String>,
    },
    /// Adds the inputs of an earlier run, and leaves out what it left out. `database` is as for `Undo`.
    TakeUp {
        run: String,
        database: Option<String>,
    },
    /// Files, folders and the addresses of databases.
    Add {
        sources: Vec<String>,
    },
    /// Gives a database the view that lists the bundle's documents.
    AddView {
        database: String,
    },
    Remove {
        source: usize,
    },
    StartOver,
    Review {
        again: bool,
    },
    /// Looks whether the review still holds.
    Verify,
    LeaveOut {
        entry: usize,
        out: bool,
    },
    LeaveOutAll {
        filter: EntryFilter,
        out: bool,
    },
    /// Settles a doubt, or with no `way` takes that back, and reviews again.
    Answer {
        asked: Asked,
        way: Option<WayOut>,
    },
    /// Goes on after an interrupted run although the bundle has changed since.
    ResumeChanged,
    /// `review` is the number of the one that the user saw.
    Write {
        review: u32,
        choices: WriteChoices,
    },
    Cancel,
    /// For the outcome's run, this takes back every write since the sources were chosen.
    /// `database` is its address with the password, which the journal does not keep.
    Undo {
        run: String,
        database: Option<String>,
    },
    /// Takes back this run and no other.
    UndoOne {
        run: String,
        database: Option<String>,
    },
    /// Copies a run's originals into a new folder, for those that undo must refuse.
    Salvage {
        run: String,
        folder: String,
    },
    Prune {
        days: u32,
    },
    /// `made` is the time, as the user's system writes it.
    Export {
        path: String,
        replace: bool,
        made: String,
    },
    DismissNotices,
}

impl Migration {
    pub fn of(given: &[String]) -> Self {
        Self { given: given.to_vec(), ..Self::default() }
    }

    /// The outcome where there is one, or else the review.
    fn listing(&self) -> Result<&Arc<Listing>> {
        let review = self.review.as_ref().map(|review| &review.listing);
        let listing = self.written.as_ref().map(|written| &written.listing).or(review);
        listing.ok_or_else(|| Error::new("Nothing has been reviewed yet."))
    }

    /// What was reviewed or written no longer describes what is chosen.
    fn forget_results(&mut self) {
        (self.review, self.written, self.undone, self.trouble) = (None, None, None, None);
    }

    fn leave_out(&mut self, entries: &[usize], out: bool) -> Result<()> {
        let review = self.review.as_mut().ok_or_else(|| Error::new("Only a review can leave something out."))?;
        let listing = Arc::make_mut(&mut review.listing);
        for key in entries.iter().filter_map(|&entry| listing.leave_out(entry, out)) {
            _ = if out { self.left_out.insert(key) } else { self.left_out.remove(&key) };
        }
        Ok(())
    }
}

impl Studio {
    pub(crate) fn migrate(&self, action: MigrateAction) -> Result<()> {
        match action {
            MigrateAction::Enter => {
                let given = std::mem::take(&mut self.state().project()?.migration.given);
                if given.is_empty() { Ok(()) } else { self.add_sources(&given) }
            }
            MigrateAction::Drop { sources } => match sources.split_first() {
                Some((first, inputs)) if self.is_bundle(first.as_ref()) => {
                    self.open(first, Some(inputs).filter(|inputs| !inputs.is_empty()))
                }
                _ => self.add_sources(&sources),
            },
            MigrateAction::TakeUp { run, database } => self.take_up(&run, database),
            MigrateAction::Add { sources } => self.add_sources(&sources),
            MigrateAction::AddView { database } => {
                self.bundle()?.add_view(&database).map(drop).map_err(|error| Error::new(wording::worded(&error)))
            }
            MigrateAction::Remove { source } => self.while_idle(|own| {
                own.sources.remove(source);
                own.runs.clear();
                own.forget_results();
                Ok(())
            }),
            MigrateAction::StartOver => self.while_idle(|own| {
                *own = Migration { edition: own.edition, ..Migration::default() };
                Ok(())
            }),
            MigrateAction::Review { again } => self.review(again, Answers::default()),
            MigrateAction::Answer { asked, way } => self.answer(asked, way),
            MigrateAction::ResumeChanged => self.resume_changed(),
            MigrateAction::Verify => self.verify().map(drop),
            MigrateAction::LeaveOut { entry, out } => self.while_idle(|own| own.leave_out(&[entry], out)),
            MigrateAction::LeaveOutAll { filter, out } => self.while_idle(|own| {
                let entries = own.listing()?.matching(&filter);
                own.leave_out(&entries, out)
            }),
            MigrateAction::Write { review, choices } => self.write(review, choices),
            MigrateAction::Cancel => self.update_project(|project| {
                project.migration.work.iter_mut().for_each(Work::cancel);
                Ok(())
            }),
            MigrateAction::Undo { run, database } => self.undo(run, database, false),
            MigrateAction::UndoOne { run, database } => self.undo(run, database, true),
            MigrateAction::Salvage { run, folder } => history::salvage(&run, &folder),
            MigrateAction::Prune { days } => self.prune(days),
            MigrateAction::Export { path, replace, made } => self.export(&path, replace, made),
            MigrateAction::DismissNotices => self.while_idle(|own| {
                (own.trouble, own.undone, own.pruned) = (None, None, None);
                Ok(())
            }),
        }
    }

    /// Changes the migration, unless work on it is under way.
    fn while_idle<T>(&self, change: impl FnOnce(&mut Migration) -> Result<T>) -> Result<T> {
        self.update_project(|project| {
            if project.migration.work.is_some() {
                return Err(Error::new("Migration Studio is still at work. Wait for it, or cancel it first."));
            }
            project.migration.edition = serial();
            change(&mut project.migration)
        })
    }

    /// Leaving the bundle would hide a write that goes on, and its outcome.
    pub(crate) fn refuse_while_writing(&self) -> Result<()> {
        let state = self.state();
        match state.project.as_ref().and_then(|project| project.migration.work.as_ref()) {
            Some(work) if work.progress.doing != Doing::Reviewing => {
                Err(Error::new("The Migrate view is still writing. Wait for that, or cancel it first."))
            }
            _ => Ok(()),
        }
    }

    fn listing(&self) -> Result<Arc<Listing>> {
        self.state().project()?.migration.listing().cloned()
    }
}
