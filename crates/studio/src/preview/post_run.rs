//! The work that follows a whole run, and that no keystroke waits for: accepted results, exploring, and the release gate.

use std::{path::PathBuf, sync::Arc, thread, time::Duration};

use mstudio_engine::{OpenBundle, generated::NewSample, testing};

use super::{LivePreview, Phase, Results};
use crate::{
    Error, Result,
    background::{Publish, TaskContext, serial},
    files,
};

/// While the user types, no task begins.
const POST_RUN_DEBOUNCE: Duration = Duration::from_millis(250);
/// Each sample has hundreds of variants, and further samples seldom show a new fault.
const MOST_EXPLORED: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PostRunTask {
    /// Compares the samples with their accepted results.
    Test,
    /// Looks for variants of the samples that break the script.
    Explore,
    /// Tries the upgrade from every old version.
    Release,
}

/// What a task gave, and the run that it followed.
pub struct PostRunResult<T> {
    pub pass: u32,
    pub bundle: Arc<OpenBundle>,
    pub outcome: Result<T>,
}

/// The thread's side of a task.
pub struct PostRun {
    task: PostRunTask,
    number: u32,
    /// Zero for a second comparison of one run, which follows an acceptance and no keystroke.
    delay: Duration,
}

impl LivePreview {
    /// The tasks that are due and have not begun. The caller gives each a thread. A bundle with accepted results is
    /// always compared with them, and otherwise a task waits until it is the one whose pane is `on_show`.
    pub fn start_post_runs(&mut self, on_show: Option<PostRunTask>) -> Vec<PostRun> {
        if self.phase != Phase::Done || !self.is_current() {
            return Vec::new();
        }
        let is_tested = self.results.tests.is_some() || self.accepted_folder().is_some_and(|folder| folder.is_dir());
        let was_compared = self.results.tests.as_ref().is_some_and(|tests| tests.pass == self.results.pass);
        let Some(run) = &mut self.newest_run else { return Vec::new() };
        let mut started = Vec::new();
        for task in is_tested.then_some(PostRunTask::Test).into_iter().chain(on_show) {
            if run.post_runs.iter().all(|(begun, _)| *begun != task) {
                let number = serial();
                run.post_runs.push((task, number));
                let delay = if task == PostRunTask::Test && was_compared { Duration::ZERO } else { POST_RUN_DEBOUNCE };
                started.push(PostRun { task, number, delay });
            }
        }
        started
    }

    pub fn accepted_folder(&self) -> Option<PathBuf> {
        Some(self.folder()?.join(testing::FOLDER))
    }

    /// For when the accepted results have changed. A comparison that is under way no longer counts.
    pub fn test_again(&mut self) {
        self.newest_run.iter_mut().for_each(|run| run.post_runs.retain(|(task, _)| *task == PostRunTask::Explore));
    }

    /// `pass` is that of the comparison on show, so that nothing is accepted unseen.
    pub fn accept(&mut self, source: Option<&str>, pass: u32) -> Result<()> {
        let tests = self.results.tests.clone().filter(|tests| tests.pass == pass && self.is_newest(pass));
        let tests = tests.ok_or_else(|| {
            Error::new("Nothing was accepted, since these are not the latest results. Look at those first.")
        })?;
        self.test_again();
        tests.outcome.as_ref().map_err(Clone::clone)?.accept(&tests.bundle, source)?;
        Ok(())
    }

    /// Saves a variant that breaks the script among the bundle's samples, and gives its file.
    pub fn keep_case(&self, source: &str, label: &str) -> Result<PathBuf> {
        let mut cases = self.results.explored.iter().flat_map(|task| &task.outcome).flat_map(|found| &found.cases);
        let case = cases.find(|case| *case.sample == *source && case.label == label);
        let case = case.ok_or_else(|| Error::new("That variant no longer breaks the script."))?;
        files::resolved(&case.keep(&*self.require_bundle()?)?)
    }

    /// Saves the document that shows a problem of the release among the bundle's samples, and gives its file. `pass` is
    /// that of the report on show.
    pub fn keep_witness(&self, pass: u32, problem: usize) -> Result<PathBuf> {
        let reports = self.results.release.iter().filter(|task| task.pass == pass).flat_map(|task| &task.outcome);
        let witness = reports.filter_map(|report| report.problems.get(problem)?.witness.as_ref()).next();
        let NewSample { label, document } =
            &witness.ok_or_else(|| Error::new("That problem is of an earlier run."))?.sample;
        files::resolved(&self.require_bundle()?.keep_sample(label, document)?)
    }
}

impl PostRun {
    /// Gives `None`, and changes nothing, once this task is outdated.
    pub(super) fn commit(&self, context: &TaskContext<LivePreview>, change: impl FnOnce(&mut Results)) -> Option<()> {
        context.update(Publish::Now, |preview| self.is_wanted_by(preview).then(|| change(preview.results_mut())))
    }

    fn is_wanted_by(&self, preview: &LivePreview) -> bool {
        preview.newest_run.as_ref().is_some_and(|run| run.post_runs.contains(&(self.task, self.number)))
    }

    pub fn work(self, context: &TaskContext<LivePreview>) -> Option<()> {
        thread::sleep(self.delay);
        let (results, mut request, unsaved, cancel) = context.update(Publish::Later, |preview| {
            let run = preview.newest_run.as_ref().filter(|_| self.is_wanted_by(preview))?;
            Some((preview.results.clone(), run.request.clone(), run.unsaved.clone(), run.cancel.clone()))
        })?;
        let (engine, pass, mut bundle) = (&context.engine, results.pass, results.bundle.clone()?);
        match self.task {
            PostRunTask::Test => {
                // An accepted result is that of the whole chain.
                let opened = match request.only_script.take() {
                    Some(_) => engine.open(&request, &cancel).map(|whole| bundle = whole.into()),
                    None => Ok(()),
                };
                let outcome =
                    opened.and_then(|()| engine.test_unsaved(&bundle, &unsaved, false, &cancel)).map_err(Error::from);
                self.commit(context, |results| results.tests = Some(PostRunResult { pass, bundle, outcome }.into()))
            }
            PostRunTask::Release => {
                // The version that was chosen for the preview counts only where the bundle knows no other.
                let chosen = Vec::from_iter(request.from.clone());
                // A release is of one bundle, and needs all its old versions.
                (request.also, request.also_from_versions, request.may_be_incomplete) = Default::default();
                let outcome = engine.open_for_release(&request, &[], &cancel).and_then(|whole| {
                    let with_chosen =
                        |error| if chosen.is_empty() { Err(error) } else { engine.release(&whole, &chosen, &cancel) };
                    engine.release(&whole, &[], &cancel).or_else(with_chosen)
                });
                let outcome = outcome.map_err(Error::from);
                self.commit(context, |results| results.release = Some(PostRunResult { pass, bundle, outcome }.into()))
            }
            PostRunTask::Explore => {
                let ran = results.reported().take(MOST_EXPLORED);
                let documents = ran.map(|(at, _)| results.samples.list[at].document.clone()).collect();
                let outcome = engine.explore(&bundle, documents, &cancel).map_err(Error::from);
                self.commit(context, |results| results.explored = Some(PostRunResult { pass, bundle, outcome }.into()))
            }
        }
    }
}
