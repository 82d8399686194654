//! The review: a run that writes nothing, and remembers what it was made from.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use mstudio_engine::{
    DocumentReport, OpenBundle, Outcome, ShownPath, Tracing,
    journal::{self, LeftOut, RunState},
    migrate::{Destination, Plan, Reviewed},
    report::{Standing, Story},
    store::{Input, Inputs},
};

use super::{
    MigrationFlow, TaskRequest,
    answers::Answers,
    listing::{DocumentKey, DocumentListing, ListedDocument, ListingBuilder},
    sources::ChosenSources,
    task::{Doing, TaskEffect, TaskHandle, TaskResult},
};
use crate::{Error, Result, background::serial, choices::Choices};

pub struct FinishedReview {
    pub number: u32,
    pub listing: Arc<DocumentListing>,
    pub basis: Arc<ReviewBasis>,
    /// Why the review no longer holds.
    pub stale: Option<String>,
    pub suggested_folder: String,
    pub suggested_zip: String,
    /// A run on these inputs was interrupted, the bundle has changed since, and the user has yet to say how to go on.
    pub has_changed_since_stop: bool,
}

/// What a review read, and what a write must use.
pub struct ReviewBasis {
    /// The scripts that the review read, with the real clock.
    pub bundle: Arc<OpenBundle>,
    pub inputs: Arc<Inputs>,
    pub reviewed: Reviewed,
    choices: Choices,
    /// The files and folders among the sources.
    paths: Vec<PathBuf>,
    stamps: Vec<FileStamp>,
}

/// Tells quickly that a file has changed. The engine compares the content too, as it writes.
type FileStamp = (Arc<str>, Option<(u64, SystemTime)>);

/// Only files get a stamp. A database would have to be read again, and its edits become conflicts in the write.
fn stamps(inputs: &Inputs) -> Vec<FileStamp> {
    let stamp = |input: &Input| {
        let file = input.path()?.metadata().ok();
        Some((input.source.clone(), file.and_then(|file| Some((file.len(), file.modified().ok()?)))))
    };
    inputs.list.iter().filter_map(stamp).collect()
}

impl ReviewBasis {
    /// Why the review no longer holds, if it does not.
    pub fn staleness(&self, choices: &Choices) -> Option<String> {
        if self.choices != choices.for_migration() {
            return Some("The starting version or another option has changed since the review.".into());
        }
        if self.bundle.is_stale() {
            return Some("The bundle has changed since the review.".into());
        }
        let now = match self.bundle.unopened_inputs(&self.paths) {
            Ok(inputs) => stamps(&inputs),
            Err(error) => return Some(Error::from(error).message),
        };
        match self.stamps.iter().zip(&now).find(|(then, now)| then != now) {
            Some((then, now)) if then.0 == now.0 => Some(format!("{} has changed since the review.", then.0)),
            None if now.len() == self.stamps.len() => None,
            _ => Some("Files have been added or removed since the review.".into()),
        }
    }
}

impl MigrationFlow {
    pub fn review(&mut self, request: TaskRequest, again: bool) -> Result<()> {
        self.start_review(request, Answers { again, ..Answers::default() })
    }

    pub(super) fn start_review(&mut self, request: TaskRequest, answers: Answers) -> Result<()> {
        self.begin_change()?;
        let (TaskRequest { bundle, choices, context }, sources) = (request, self.sources.clone());
        if sources.names().len() == 0 {
            return Err(Error::new("There is nothing to review. Add files or a folder first."));
        }
        self.forget_results();
        self.again = answers.again;
        let choices = choices.for_migration();
        self.start_task(context, Doing::Reviewing, move |task| review(task, &bundle, choices, &sources, answers));
        Ok(())
    }

    /// What the review must be checked against. Checking reads the disk, so it is done with no lock held.
    pub fn review_basis(&self) -> Option<Arc<ReviewBasis>> {
        self.review.as_ref().filter(|_| self.task.is_none()).map(|review| review.basis.clone())
    }

    /// Does nothing if another review has replaced that of `basis` meanwhile.
    pub fn mark_review(&mut self, basis: &Arc<ReviewBasis>, stale: Option<String>) {
        if let Some(review) = self.review.as_mut().filter(|review| Arc::ptr_eq(&review.basis, basis)) {
            review.stale = stale;
        }
    }
}

fn review(
    task: &TaskHandle,
    path: &Path,
    choices: Choices,
    sources: &ChosenSources,
    answers: Answers,
) -> TaskResult<TaskEffect> {
    let (engine, cancel, arguments) = (task.engine(), &task.cancel, sources.arguments());
    let fixed = engine.open(&choices.request(path), cancel)?;
    let (bundle, inputs) = (Arc::new(fixed.with_real_clock()), Arc::new(fixed.inputs(&arguments)?));
    let (paths, stamps, mut plan) = (sources.paths(), stamps(&inputs), Plan::new(Destination::InPlace));
    plan.options = ListingBuilder::run_options();
    // A result that cannot be put into its file's form must fail here, and not first in the write.
    plan.options.output = true;
    // So that a warning names the line to tell the author.
    plan.options.tracing = Tracing::Findings;
    answers.apply_to(&mut plan);
    let (mut builder, mut total) = (ListingBuilder::new(bundle.clone(), inputs.clone()), Some(inputs.files()));
    let reviewed = engine.review_plan(&fixed, &inputs, &plan, cancel, |Outcome { report, .. }, question| {
        total.take_if(|_| report.index.is_some());
        let (standing, story) = (Standing::of(&report), Story::in_words_of(fixed.dialect, &report));
        builder.add(report, standing, story, question);
        task.report_progress(builder.count(), total);
        Ok(())
    })?;
    let has_changed_since_stop = match interrupted_run(&inputs).filter(|_| !answers.resumes_changed) {
        Some(run) => engine.has_bundle_changed(&fixed, &run.id, cancel)? && run.bundle == fixed.about.name,
        None => false,
    };
    let mut listing = DocumentListing { answers: answers.into(), ..builder.end(&reviewed.findings) };
    let basis = Arc::new(ReviewBasis { bundle, inputs, reviewed, choices, paths, stamps });
    let (suggested_folder, suggested_zip) = (sources.suggest("migrated", ""), sources.suggest("migrated", ".zip"));
    Ok(Box::new(move |migration| {
        let entries = listing.entries.clone();
        migration.left_out.extend(keys_of(&std::mem::take(&mut migration.left_out_before), &entries.list));
        for (at, _) in entries.list.iter().enumerate().filter(|(_, entry)| migration.left_out.contains(&entry.key())) {
            listing.leave_out(at, true);
        }
        let (number, listing) = (serial(), listing.into());
        migration.review = Some(FinishedReview {
            number,
            listing,
            basis,
            stale: None,
            suggested_folder,
            suggested_zip,
            has_changed_since_stop,
        });
    }))
}

/// The last run on these very inputs, if it has not ended. An all-or-nothing run is taken back instead.
fn interrupted_run(inputs: &Inputs) -> Option<journal::RunRecord> {
    let named = || inputs.named.iter().map(|path| path.shown());
    let last = journal::history().ok()?.into_iter().find(|run| named().eq(run.inputs.iter().map(String::as_str)));
    last.filter(|run| run.state == RunState::Interrupted && !run.all_or_nothing)
}

/// For each document of `left_out`, the entry at its place if that has its id, and else every entry with its id.
fn keys_of(left_out: &[LeftOut], entries: &[ListedDocument]) -> Vec<DocumentKey> {
    let mut by_id: HashMap<_, Vec<_>> = HashMap::new();
    for entry in entries.iter().filter(|_| !left_out.is_empty()) {
        let DocumentReport { source, id, index, .. } = &entry.report;
        by_id.entry((source, id, index.filter(|_| id.is_none()))).or_default().push(entry);
    }
    let named = left_out.iter().flat_map(|LeftOut { source, index, id }| {
        let alike = by_id.get(&(source, id, index.filter(|_| id.is_none()))).map_or(&[][..], Vec::as_slice);
        alike.iter().position(|entry| entry.report.index == *index).map_or(alike, |at| &alike[at..=at])
    });
    named.map(|entry| entry.key()).collect()
}
