//! The review: a run that writes nothing, and remembers what it was made from.

use std::{collections::HashMap, path::PathBuf, sync::Arc, time::SystemTime};

use mstudio_engine::{
    BundleRequest, Detail, Error, OpenBundle, Outcome, RunOptions, Tracing,
    journal::{self, LeftOut, RunState},
    migrate::{Destination, Plan, Reviewed},
    report::{Standing, Story},
    store::{self, Input, Inputs, Origin},
};

use super::{
    answers::Answers,
    listing::{Entry, Gathering, Key, Listing},
    sources::Sources,
    task::{Doing, Finish, Shift},
    wording::worded,
};
use crate::{
    Result, Studio,
    app::project::{Project, serial},
    persistence::settings::Choices,
};

pub struct Review {
    pub number: u32,
    pub listing: Arc<Listing>,
    pub basis: Arc<Basis>,
    /// Why it no longer holds.
    pub stale: Option<String>,
    pub suggested_folder: String,
    /// A run on these inputs was interrupted, the bundle has changed since, and the user has yet to say how to go on.
    pub has_changed_since_stop: bool,
}

/// What a review read, and what a write must use.
pub struct Basis {
    /// The review's own scripts, with the real clock.
    pub bundle: Arc<OpenBundle>,
    pub inputs: Inputs,
    pub reviewed: Reviewed,
    choices: Choices,
    /// The files and folders among the sources.
    paths: Vec<PathBuf>,
    stamps: Vec<Stamp>,
}

/// Tells quickly that a file has changed. The engine compares the content too, as it writes.
type Stamp = (Arc<str>, Option<(u64, SystemTime)>);

/// Of files only. A database would have to be read again, and there the write finds each edit as a conflict.
fn stamps(inputs: &Inputs) -> Vec<Stamp> {
    let stamp = |input: &Input| match &input.origin {
        Origin::File(path) => Some((
            input.source.clone(),
            path.metadata().ok().and_then(|file| Some((file.len(), file.modified().ok()?))),
        )),
        _ => None,
    };
    inputs.list.iter().filter_map(stamp).collect()
}

impl Project {
    /// What an author narrows or reveals for a preview never reaches a migration.
    fn migration_choices(&self) -> Choices {
        Choices { only_script: None, only_documents: Vec::new(), reveal: false, ..self.choices.clone() }
    }

    /// The bundle as it is saved, whole.
    fn migration_request(&self) -> BundleRequest {
        let mut request = self.request();
        (request.only_script, request.reveal) = (None, false);
        request.unsaved.clear();
        request
    }
}

impl Basis {
    fn staleness(&self, choices: &Choices) -> Option<String> {
        if self.choices != *choices {
            return Some("The starting version or another option has changed since the review.".into());
        }
        if self.bundle.is_stale() {
            return Some("The bundle has changed since the review.".into());
        }
        let now = match self.bundle.inputs(&self.paths) {
            Ok(inputs) => stamps(&inputs),
            Err(error) => return Some(worded(&error)),
        };
        match self.stamps.iter().zip(&now).find(|(then, now)| then != now) {
            Some((then, now)) if then.0 == now.0 => Some(format!("{} has changed since the review.", then.0)),
            None if now.len() == self.stamps.len() => None,
            _ => Some("Files have been added or removed since the review.".into()),
        }
    }
}

impl Studio {
    pub(super) fn review(&self, again: bool, answers: Answers) -> Result<()> {
        let (request, choices) =
            self.state().project().map(|own| (own.migration_request(), own.migration_choices()))?;
        self.while_idle(|own| {
            let sources = own.sources.clone();
            if sources.names().len() == 0 {
                return Err(crate::Error::new("There is nothing to review. Add files or a folder first."));
            }
            own.forget_results();
            own.again = again;
            own.begin(self, Doing::Reviewing, move |shift| review(shift, &request, choices, &sources, again, answers));
            Ok(())
        })
    }

    /// Marks the review if it no longer holds, and says why.
    pub(super) fn verify(&self) -> Result<Option<String>> {
        let mut state = self.state();
        let project = state.project()?;
        let idle = project.migration.review.as_ref().filter(|_| project.migration.work.is_none());
        let Some(review) = idle else { return Ok(None) };
        let (number, basis, choices) = (review.number, review.basis.clone(), project.migration_choices());
        drop(state);
        let stale = basis.staleness(&choices);
        self.update_project(|project| {
            let review = project.migration.review.as_mut().filter(|review| review.number == number);
            review.into_iter().for_each(|review| review.stale.clone_from(&stale));
            Ok(stale)
        })
    }
}

fn review(
    shift: &mut Shift,
    request: &BundleRequest,
    choices: Choices,
    sources: &Sources,
    again: bool,
    answers: Answers,
) -> std::result::Result<Finish, Error> {
    let (studio, cancel, arguments) = (shift.studio.clone(), shift.cancel.clone(), sources.arguments());
    let engine = &studio.0.engine;
    let fixed = engine.open(request, &cancel)?;
    let (bundle, inputs) = (Arc::new(fixed.with_real_clock()), fixed.inputs(&arguments)?);
    let (stamps, mut plan) = (stamps(&inputs), Plan::new(Destination::InPlace));
    (plan.options, plan.again) = (RunOptions::new(Detail::Changes), again);
    // A result that cannot be put into its file's form must fail here, and not first in the write.
    plan.options.output = true;
    // So that a warning names the line to tell the author.
    plan.options.tracing = Tracing::Findings;
    answers.apply_to(&mut plan);
    let (mut gathering, mut total) = (Gathering::default(), Some(inputs.list.len()));
    let reviewed = engine.review_plan(&fixed, &inputs, &plan, &cancel, |Outcome { report, .. }, question| {
        total.take_if(|_| report.index.is_some());
        let (standing, story) = (Standing::of(&report), Story::of(&report));
        gathering.add(report, standing, story, question);
        shift.reach(gathering.count(), total);
        Ok(())
    })?;
    let has_changed_since_stop = match interrupted_run(&inputs).filter(|_| !answers.resumes_changed) {
        Some(run) => engine.has_bundle_changed(&fixed, &run.id, &cancel)? && run.bundle == fixed.about.name,
        None => false,
    };
    let mut listing = Listing { answers: answers.into(), ..gathering.end(bundle.clone()) };
    let paths = arguments.into_iter().filter(|own| !own.to_str().is_some_and(store::is_url)).collect();
    let basis = Arc::new(Basis { bundle, inputs, reviewed, choices, paths, stamps });
    let suggested_folder = sources.suggest(|stem, number| format!("{stem}migrated{number}"));
    Ok(Box::new(move |own| {
        let entries = listing.entries.clone();
        own.left_out.extend(keys_of(&std::mem::take(&mut own.left_out_before), &entries.list));
        for (at, _) in entries.list.iter().enumerate().filter(|(_, entry)| own.left_out.contains(&entry.key())) {
            listing.leave_out(at, true);
        }
        let (number, listing) = (serial(), listing.into());
        own.review = Some(Review { number, listing, basis, stale: None, suggested_folder, has_changed_since_stop });
    }))
}

/// The last run on these very inputs, if it has not ended. One that writes all or nothing is taken back instead.
fn interrupted_run(inputs: &Inputs) -> Option<journal::RunRecord> {
    let named = || inputs.named.iter().map(|path| path.to_string_lossy());
    let last = journal::history().ok()?.into_iter().find(|run| named().eq(run.inputs.iter().map(String::as_str)));
    last.filter(|run| run.state == RunState::Interrupted && !run.all_or_nothing)
}

/// For each, the entry at its place if that has its id, and else every entry that has.
fn keys_of(left_out: &[LeftOut], entries: &[Entry]) -> Vec<Key> {
    let mut by_id: HashMap<_, Vec<_>> = HashMap::new();
    for entry in entries.iter().filter(|_| !left_out.is_empty()) {
        let report = &entry.report;
        by_id
            .entry((&report.source, &report.id, report.index.filter(|_| report.id.is_none())))
            .or_default()
            .push(entry);
    }
    let named = left_out.iter().flat_map(|LeftOut { source, index, id }| {
        let alike = by_id.get(&(source, id, index.filter(|_| id.is_none()))).map_or(&[][..], Vec::as_slice);
        alike.iter().position(|entry| entry.report.index == *index).map_or(alike, |at| &alike[at..=at])
    });
    named.map(|entry| entry.key()).collect()
}
