//! The Migrate view's state: what to migrate, its review, the write, and the history.
//!
//! A write starts only from a review, with the scripts that the review read, and is refused once they or the
//! inputs differ from those on disk. One task goes on at a time, on a separate thread.

mod account;
mod answers;
mod encodings;
mod entries;
mod export;
mod history;
mod listing;
mod review;
mod sources;
mod state;
mod task;
#[cfg(test)]
mod tests;
mod write;

use std::{collections::HashSet, sync::Arc};

pub use account::{AccountHeading, AccountRow};
pub use answers::AnswerTarget;
pub use encodings::EncodingPreview;
pub use entries::{EntryFilter, EntryRow};
pub use export::{Attachment, file_for};
pub use history::{Pruning, history, inputs_of_run, salvage};
use mstudio_engine::{
    journal::{LeftOut, Pruned, Undone},
    report::{Fate, InventoryRow},
};
pub use sources::{SourceRow, inspect_sources};
pub use state::MigrationState;
pub use task::TaskRequest;
pub use write::WriteChoices;

use self::{
    listing::{DocumentKey, DocumentListing},
    review::FinishedReview,
    sources::{ChosenSource, ChosenSources},
    task::{Doing, RunningTask, Trouble},
    write::WriteOutcome,
};
use crate::{Error, Result, background::serial};

#[derive(Default)]
pub struct MigrationFlow {
    sources: ChosenSources,
    /// The inputs that the bundle was opened with. They become sources when the view is first shown.
    given: Vec<String>,
    /// [`answers::Answers::again`] of the last review that began.
    again: bool,
    /// Outlasts a review, so that a second review does not bring a document back in.
    left_out: HashSet<DocumentKey>,
    /// What a resumed run had left out, until a review gives those documents their keys.
    left_out_before: Vec<LeftOut>,
    /// The runs that have written since the sources were chosen and are not undone, oldest first.
    runs: Vec<String>,
    review: Option<FinishedReview>,
    written: Option<WriteOutcome>,
    undone: Option<Undone>,
    pruned: Option<Pruned>,
    task: Option<RunningTask>,
    trouble: Option<Trouble>,
    /// Raised whenever a list may have other rows.
    edition: u32,
}

impl MigrationFlow {
    pub fn new(given: &[String]) -> Self {
        Self { given: given.to_vec(), ..Self::default() }
    }

    pub fn take_given(&mut self) -> Vec<String> {
        std::mem::take(&mut self.given)
    }

    /// The documents of the outcome where there is one, or else of the review.
    pub fn listing(&self) -> Result<Arc<DocumentListing>> {
        let review = self.review.as_ref().map(|review| &review.listing);
        let listing = self.written.as_ref().map(|written| &written.listing).or(review);
        listing.cloned().ok_or_else(|| Error::new("Nothing has been reviewed yet."))
    }

    pub fn has_outcome(&self) -> bool {
        self.written.is_some()
    }

    /// Whether the review or the outcome has parts of this bundle, and was made without it.
    pub fn lacks_bundle(&self, name: &str) -> bool {
        let is_it = |row: &InventoryRow| row.fate == Fate::NotSupplied && row.bundle.as_deref() == Some(name);
        self.listing().is_ok_and(|listing| listing.inventory.rows(&listing.bundle).iter().any(is_it))
    }

    pub fn refuse_while_busy(&self) -> Result<()> {
        match self.task {
            Some(_) => Err(Error::new("Migration Studio is still at work. Wait for it, or cancel it first.")),
            None => Ok(()),
        }
    }

    /// Leaving the bundle would hide a write or an undo that goes on, and its outcome.
    pub fn refuse_while_writing(&self) -> Result<()> {
        match &self.task {
            Some(task) if task.progress.doing != Doing::Reviewing => {
                Err(Error::new("The Migrate view is still writing. Wait for that, or cancel it first."))
            }
            _ => Ok(()),
        }
    }

    /// Every change by the user begins with this, since none may happen under a running task.
    fn begin_change(&mut self) -> Result<()> {
        self.refuse_while_busy().map(|()| self.edition = serial())
    }

    /// For when what was reviewed or written no longer describes what is chosen.
    fn forget_results(&mut self) {
        (self.review, self.written, self.undone, self.trouble) = (None, None, None, None);
    }

    fn change_sources(&mut self, change: impl FnOnce(&mut ChosenSources)) -> Result<()> {
        self.begin_change()?;
        change(&mut self.sources);
        self.runs.clear();
        self.forget_results();
        Ok(())
    }

    pub fn add_sources(&mut self, added: Vec<ChosenSource>) -> Result<()> {
        // What comes after an outcome begins another migration.
        if self.written.is_some() {
            self.start_over()?;
        }
        self.change_sources(|sources| sources.add(added))
    }

    /// Adds the inputs of an earlier run, and leaves out what that run left out.
    pub fn take_up(&mut self, inputs: Vec<ChosenSource>, left_out: Vec<LeftOut>) -> Result<()> {
        self.add_sources(inputs).map(|()| self.left_out_before = left_out)
    }

    pub fn remove_source(&mut self, source: usize) -> Result<()> {
        self.change_sources(|sources| sources.remove(source))
    }

    pub fn start_over(&mut self) -> Result<()> {
        self.begin_change().map(|()| *self = Self { edition: self.edition, ..Self::default() })
    }

    pub fn leave_out(&mut self, entries: &[usize], out: bool) -> Result<()> {
        self.begin_change()?;
        let review = self.review.as_mut().ok_or_else(|| Error::new("Only a review can leave something out."))?;
        let listing = Arc::make_mut(&mut review.listing);
        for key in entries.iter().filter_map(|&entry| listing.leave_out(entry, out)) {
            _ = if out { self.left_out.insert(key) } else { self.left_out.remove(&key) };
        }
        Ok(())
    }

    pub fn dismiss_notices(&mut self) -> Result<()> {
        self.begin_change().map(|()| (self.trouble, self.undone, self.pruned) = (None, None, None))
    }
}
