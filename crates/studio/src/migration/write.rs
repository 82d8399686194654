//! Writes what was reviewed, and keeps the outcome.

use std::{
    collections::{HashMap, HashSet},
    path::PathBuf,
    sync::Arc,
};

use mstudio_engine::{
    Detail, DocumentReport, RunOptions, Severity, Status,
    journal::Undone,
    migrate::{Destination, Event, Plan},
    report::{Standing, Story},
    store,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{
    listing::{Gathering, Listing},
    review::Basis,
    task::{Doing, Finish, Shift},
    wording::worded,
};
use crate::{Error, Result, Studio, files};

#[derive(Clone, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct WriteChoices {
    /// Without it, in place.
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
    pub all_or_nothing: bool,
    /// Why it broke off.
    pub stopped: Option<String>,
}

pub struct Written {
    pub listing: Arc<Listing>,
    pub receipt: Receipt,
    pub undone: Option<Undone>,
}

impl Studio {
    pub(super) fn write(&self, number: u32, choices: WriteChoices) -> Result<()> {
        let folder = choices.folder.as_deref().map(files::typed).transpose()?;
        if choices.folder.as_deref().is_some_and(store::is_url) {
            return Err(Error::new("That is an address. Name a folder on this computer."));
        }
        if self.verify()?.is_some() {
            // The view goes back to the review, which now says why.
            return Ok(());
        }
        self.while_idle(|own| {
            let review = own.review.as_ref().filter(|review| review.number == number);
            let review = review.ok_or_else(|| Error::new("That review is no longer the current one. Review again."))?;
            if review.has_changed_since_stop {
                return Err(Error::new("The bundle has changed since this migration stopped. Say first how to go on."));
            }
            let (basis, listing, again) = (review.basis.clone(), review.listing.clone(), own.again);
            own.begin(self, Doing::Writing, move |shift| write(shift, &basis, &listing, folder, &choices, again));
            Ok(())
        })
    }
}

fn write(
    shift: &mut Shift,
    basis: &Basis,
    review: &Listing,
    folder: Option<PathBuf>,
    choices: &WriteChoices,
    again: bool,
) -> std::result::Result<Finish, mstudio_engine::Error> {
    let place = |report: &DocumentReport| (report.source.clone(), report.index);
    let reviewed = || review.entries.list.iter().zip(&review.left_out);
    let left_out = reviewed().filter(|(_, out)| **out).map(|(entry, _)| &entry.report);
    let left_out: HashMap<_, _> = left_out.map(|report| (place(report), report.id.clone())).collect();
    let mut plan = Plan::new(folder.clone().map_or(Destination::InPlace, Destination::Folder));
    (plan.all_or_nothing, plan.overwrite, plan.again) = (choices.all_or_nothing, choices.overwrite, again);
    (plan.leave_out, plan.reviewed) = (left_out.clone(), Some(basis.reviewed.clone()));
    review.answers.apply_to(&mut plan);
    plan.options = RunOptions::new(Detail::Changes);
    // The review has made the checks that run a script again, and lends the outcome what they found.
    plan.options.rerun = Some(false);
    let warned = review.entries.list.iter().filter(|entry| entry.standing == Standing::Warned);
    let warned: HashMap<_, _> = warned.map(|entry| (place(&entry.report), &entry.report.findings)).collect();

    let (studio, cancel, total) = (shift.studio.clone(), shift.cancel.clone(), Some(review.left_out.len()));
    let (mut gathering, mut reported) = (Gathering::default(), HashSet::new());
    shift.reach(0, total);
    let ending = studio.0.engine.prepare(&basis.bundle, &basis.inputs, plan)?.run(&cancel, |event| {
        match event {
            Event::Progress(done) => shift.reach(done as usize, total),
            Event::Document(report) => {
                let (mut report, place) = (report.clone(), place(report));
                if let Some(findings) = warned.get(&place).filter(|_| report.status == Status::Changed) {
                    report.findings.retain(|finding| finding.severity != Severity::Warning);
                    report.findings.extend(findings.iter().filter(|own| own.severity == Severity::Warning).cloned());
                }
                if report.status == Status::Conflict {
                    // They are about a result that was not kept.
                    report.findings.retain(|finding| finding.severity != Severity::Warning);
                }
                // Unless its copy in the folder could not be made, which is news.
                let is_left_out =
                    left_out.contains_key(&place) && report.findings.iter().all(|own| own.in_input || !own.is_error());
                let standing = if is_left_out { Standing::LeftOut } else { Standing::of(&report) };
                let story = Story::of(&report);
                reported.insert(place);
                gathering.add(report, standing, story, None);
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
        gathering.add(report, standing, Story::default(), None);
    }
    let stopped = ending.stopped.as_ref().map(worded);
    let (folder, all_or_nothing) = (folder.as_deref().map(files::shown), choices.all_or_nothing);
    let listing = gathering.end(basis.bundle.clone()).into();
    Ok(Box::new(move |own| {
        own.runs.retain(|run| Some(run) != ending.run.as_ref());
        let earlier_runs = own.runs.len();
        own.runs.extend(ending.run);
        let receipt = Receipt { run: own.runs.last().cloned(), earlier_runs, folder, all_or_nothing, stopped };
        (own.review, own.undone, own.written) = (None, None, Some(Written { listing, receipt, undone: None }));
    }))
}
