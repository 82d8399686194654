//! Writes what was reviewed, and keeps the outcome.

use std::{
    collections::{HashMap, HashSet},
    path::PathBuf,
    sync::Arc,
};

use mstudio_engine::{
    DocumentReport, Finding, Severity, Status,
    journal::Undone,
    migrate::{Destination, Event, Plan},
    report::{Standing, Story},
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{
    MigrationFlow,
    listing::{DocumentListing, ListingBuilder},
    review::ReviewBasis,
    task::{Doing, TaskEffect, TaskHandle, TaskResult},
};
use crate::{Error, Result, background::TaskContext, files};

#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct WriteChoices {
    /// A name that ends in `.zip` is a zip. With no folder, the documents are written in place.
    folder: Option<String>,
    all_or_nothing: bool,
    overwrite: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Receipt {
    /// For undo: the last run that has written since the sources were chosen.
    pub run: Option<String>,
    /// How many such runs there were before this write.
    pub earlier_runs: usize,
    pub folder: Option<String>,
    /// Where `folder` is a zip, its folder of the originals of those that failed.
    pub failed_folder: Option<String>,
    /// False where only a database was written.
    pub has_files: bool,
    /// The run was pruned from the history, with its copies of the originals.
    pub is_cleared: bool,
    pub all_or_nothing: bool,
    /// Why the write broke off.
    pub stopped: Option<String>,
}

pub struct WriteOutcome {
    pub listing: Arc<DocumentListing>,
    pub receipt: Receipt,
    pub undone: Option<Undone>,
}

impl MigrationFlow {
    /// `number` is that of the review that the user saw.
    pub fn write(&mut self, context: TaskContext<Self>, number: u32, choices: WriteChoices) -> Result<()> {
        let folder = choices.folder.as_deref().map(|typed| self.whole_path(typed)).transpose()?;
        self.begin_change()?;
        if self.review.as_ref().is_some_and(|review| review.stale.is_some()) {
            // The view goes back to the review, which says why it no longer holds.
            return Ok(());
        }
        let review = self.review.as_ref().filter(|review| review.number == number);
        let review = review.ok_or_else(|| Error::new("That review is no longer the current one. Review again."))?;
        if review.has_changed_since_stop {
            return Err(Error::new("The bundle has changed since this migration stopped. Say first how to go on."));
        }
        let (basis, listing) = (review.basis.clone(), review.listing.clone());
        self.start_task(context, Doing::Writing, move |task| write(task, &basis, &listing, folder, &choices));
        Ok(())
    }

    /// For a zip, and for a file that was written in place, the folder that holds it.
    pub fn folder_of_results(&self) -> Result<PathBuf> {
        let out = self.written.as_ref().map(|written| written.receipt.folder.as_ref().map(PathBuf::from));
        let results = out.and_then(|out| out.or(self.sources.paths().into_iter().next())).filter(|path| path.exists());
        let results = results.ok_or_else(|| Error::new("The results are no longer where they were written."))?;
        Ok(results.ancestors().find(|path| path.is_dir()).unwrap_or(&results).to_owned())
    }
}

fn write(
    task: &TaskHandle,
    basis: &ReviewBasis,
    review: &DocumentListing,
    folder: Option<PathBuf>,
    choices: &WriteChoices,
) -> TaskResult<TaskEffect> {
    let place = |report: &DocumentReport| (report.source.clone(), report.index);
    let is_warning = |finding: &Finding| finding.severity == Severity::Warning;
    let reviewed = || review.entries.list.iter().zip(&review.left_out);
    let left_out = reviewed().filter(|(_, out)| **out).map(|(entry, _)| &entry.report);
    let left_out: HashMap<_, _> = left_out.map(|report| (place(report), report.id.clone())).collect();
    let mut plan = Plan::new(folder.clone().map_or(Destination::InPlace, Destination::at));
    (plan.all_or_nothing, plan.overwrite) = (choices.all_or_nothing, choices.overwrite);
    (plan.leave_out, plan.reviewed) = (left_out.clone(), Some(basis.reviewed.clone()));
    review.answers.apply_to(&mut plan);
    plan.options = ListingBuilder::run_options();
    // The review has made the checks that run a script again, so the outcome takes its warnings from there.
    plan.options.rerun = Some(false);
    let warned = review.entries.list.iter().filter(|entry| entry.standing == Standing::Warned);
    let warned: HashMap<_, _> = warned.map(|entry| (place(&entry.report), &entry.report.findings)).collect();

    let total = Some(review.left_out.len());
    let (mut builder, mut reported) = (ListingBuilder::new(basis.bundle.clone(), basis.inputs.clone()), HashSet::new());
    task.report_progress(0, total);
    let ending = task.engine().prepare(&basis.bundle, &basis.inputs, plan)?.run(&task.cancel, |event| {
        match event {
            Event::Progress(done) => task.report_progress(done as usize, total),
            Event::Document(report) => {
                let (mut report, place) = (report.clone(), place(report));
                if let Some(findings) = warned.get(&place).filter(|_| report.status == Status::Changed) {
                    report.findings.retain(|finding| !is_warning(finding));
                    report.findings.extend(findings.iter().filter(|finding| is_warning(finding)).cloned());
                }
                if report.status == Status::Conflict {
                    // The warnings are about a result that was not kept.
                    report.findings.retain(|finding| !is_warning(finding));
                }
                // A document that was left out still fails if its copy in the folder could not be made.
                let is_left_out = left_out.contains_key(&place)
                    && report.findings.iter().all(|finding| finding.in_input || !finding.is_error());
                let standing = if is_left_out { Standing::LeftOut } else { Standing::of(&report) };
                let story = Story::in_words_of(basis.bundle.dialect, &report);
                reported.insert(place);
                builder.add(report, standing, story, None);
            }
        }
        Ok(())
    });
    // So that the counts add up, also after a run that broke off.
    for (entry, out) in reviewed().filter(|(entry, _)| !reported.contains(&place(&entry.report))) {
        let report = DocumentReport { status: Status::Unchanged, findings: Vec::new(), ..entry.report.clone() };
        let standing = match entry.standing {
            _ if *out => Standing::LeftOut,
            Standing::Unchanged | Standing::MigratedBefore => entry.standing,
            _ => Standing::Withheld,
        };
        builder.add(report, standing, Story::default(), None);
    }
    let stopped = ending.stopped.map(|error| Error::from(error).message);
    let (folder, all_or_nothing) = (folder.as_deref().map(files::shown), choices.all_or_nothing);
    let listing = builder.end(&ending.findings).into();
    Ok(Box::new(move |migration| {
        migration.runs.retain(|run| Some(run) != ending.run.as_ref());
        let earlier_runs = migration.runs.len();
        migration.runs.extend(ending.run);
        let (run, failed_folder) = (migration.runs.last().cloned(), ending.failed_folder);
        let (has_files, is_cleared) = (folder.is_some() || !migration.sources.paths().is_empty(), false);
        let receipt =
            Receipt { run, earlier_runs, folder, has_files, is_cleared, failed_folder, all_or_nothing, stopped };
        (migration.review, migration.undone, migration.written) =
            (None, None, Some(WriteOutcome { listing, receipt, undone: None }));
    }))
}
