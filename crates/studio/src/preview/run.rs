//! The live run: opens the bundle as the editor has it, runs the selected document, and then the rest.
//!
//! Each run has a thread and a number. Only the newest may change the project, so an old result never
//! replaces a newer one.

use std::{
    collections::{BTreeMap, HashSet},
    path::PathBuf,
    sync::{Arc, Weak},
    thread,
    time::{Duration, Instant},
};

use mstudio_engine::{Cancel, Finding, OpenBundle, codes};

use crate::{
    Studio,
    app::project::{Project, serial},
    preview::post_run::Followup,
    preview::results::Phase,
    samples::Samples,
};

/// How long outdated work may take to end by itself. A worker that is killed has to be started again.
const GRACE: Duration = Duration::from_millis(250);

/// Work that ends when this is dropped.
pub struct Job {
    pub pass: u32,
    pub cancel: Cancel,
    /// Those that have begun.
    pub followups: Vec<Followup>,
    alive: Arc<()>,
}

pub fn cancel_soon(cancel: &Cancel) {
    let cancel = cancel.clone();
    thread::spawn(move || {
        thread::sleep(GRACE);
        cancel.cancel();
    });
}

impl Drop for Job {
    fn drop(&mut self) {
        cancel_soon(&self.cancel);
    }
}

/// The finding of a script that does not even load, which would fail every document alike.
fn blocker(bundle: &OpenBundle) -> Option<&Finding> {
    let fatal = [&codes::SCRIPT_ERROR, &codes::IMPORT_DENIED, &codes::TIMEOUT, &codes::OUT_OF_MEMORY];
    let is_fatal = |finding: &&Finding| finding.is_error() && fatal.iter().any(|code| finding.is(code));
    bundle.findings.iter().find(is_fatal).filter(|_| !bundle.about.reads_past_errors)
}

pub(super) fn finding_of(error: mstudio_engine::Error) -> Finding {
    match error {
        mstudio_engine::Error::Bundle { finding, .. } => *finding,
        other => codes::UNREADABLE_BUNDLE.finding(other.to_string()),
    }
}

impl Studio {
    /// After a change. While live runs are paused, the bundle is only read again.
    pub(crate) fn rerun(&self, project: &mut Project) {
        self.start_run(project, !project.paused || project.bundle.is_none());
    }

    pub(crate) fn start_run(&self, project: &mut Project, runs: bool) {
        let job = Job { pass: serial(), cancel: Cancel::default(), followups: Vec::new(), alive: Arc::default() };
        let (pass, cancel, alive) = (job.pass, job.cancel.clone(), Arc::downgrade(&job.alive));
        let run = Run { studio: self.clone(), pass, cancel, alive };
        project.job = Some(job);
        if runs && matches!(project.phase, Phase::Checking | Phase::Done) {
            project.phase = Phase::Running;
        }
        // A quick bundle runs at once. A slow one first waits a little for the next keystroke.
        let wait = (project.latency / 4).min(GRACE);
        thread::spawn(move || {
            thread::sleep(wait);
            run.work(runs)
        });
    }
}

pub(super) struct Run {
    pub(super) studio: Studio,
    pub(super) pass: u32,
    pub(super) cancel: Cancel,
    alive: Weak<()>,
}

impl Run {
    pub(super) fn is_newest(&self) -> bool {
        self.alive.strong_count() > 0
    }

    pub(super) fn own<'p>(&self, project: &'p mut Option<Project>) -> Option<&'p mut Project> {
        project.as_mut().filter(|project| project.job.as_ref().is_some_and(|job| job.pass == self.pass))
    }

    /// Gives nothing, and changes nothing, once a newer run has begun.
    pub(super) fn commit<T>(&self, change: impl FnOnce(&mut Project) -> T) -> Option<T> {
        self.studio.update(|state| self.own(&mut state.project).map(change))
    }

    pub(super) fn block(&self, failure: Finding) -> Option<()> {
        self.commit(|project| {
            (project.failure, project.phase) = (Some(failure), Phase::Blocked);
            project.results_mut();
        })
    }

    fn work(&self, runs: bool) -> Option<()> {
        let start = Instant::now();
        let request = self.own(&mut self.studio.state().project)?.request();
        let bundle = match self.studio.0.engine.open(&request, &self.cancel) {
            Ok(bundle) => Arc::new(bundle),
            Err(error) => return self.block(finding_of(error)).map(|()| self.studio.watch()),
        };
        let loading = start.elapsed();
        self.studio.update(|state| {
            self.own(&mut state.project)?.bundle = Some(bundle.clone());
            state.remember();
            Some(())
        })?;
        let samples = self.samples(&bundle)?;
        self.studio.watch();

        let mut state = self.studio.state();
        let project = self.own(&mut state.project)?;
        let had_good_run = project.results.bundle.as_ref().is_some_and(|last| blocker(last).is_none());
        let failure = blocker(&bundle).filter(|_| had_good_run).cloned();
        if failure.is_some() || !runs {
            drop(state);
            return self.commit(|project| {
                project.phase = if failure.is_some() { Phase::Blocked } else { Phase::Waiting };
                project.failure = failure;
                project.results_mut().show(samples);
            });
        }
        let (first, rest) = begin(project, &bundle, samples.clone(), self.pass, loading);
        let is_news = project.results.report(first.unwrap_or_default()).is_none();
        drop(state);
        if is_news {
            self.commit(|_| ())?;
        }

        self.passes(&bundle, &samples, first, &rest, start)
    }

    fn samples(&self, bundle: &OpenBundle) -> Option<Arc<Samples>> {
        let mut state = self.studio.state();
        let project = self.own(&mut state.project)?;
        let (wanted, set) = (project.samples_wanted, project.sample_set.clone());
        if project.results.samples.answers == Some(wanted) {
            return Some(project.results.samples.clone());
        }
        let drafts = project.buffers.values().filter_map(|own| Some((own.path.clone(), own.draft.clone()?.text)));
        let unsaved: BTreeMap<PathBuf, String> = drafts.collect();
        drop(state);
        Samples::read(bundle, &set, &unsaved, wanted, || self.is_newest()).map(Arc::new)
    }
}

/// Readies the results for a run, and gives the places of the document to run first and of the rest.
fn begin(
    project: &mut Project,
    bundle: &Arc<OpenBundle>,
    samples: Arc<Samples>,
    pass: u32,
    loading: Duration,
) -> (Option<usize>, Vec<usize>) {
    project.choices.only_documents.retain(|key| samples.place_of(key).is_some());
    let chosen: HashSet<usize> =
        project.choices.only_documents.iter().filter_map(|key| samples.place_of(key)).collect();
    let runs = |at: &usize| chosen.is_empty() || chosen.contains(at);
    let mut places: Vec<usize> = (0..samples.list.len()).filter(runs).collect();
    let selected = project.place.selection.as_ref().and_then(|own| samples.place_of(&own.document));
    let first = selected.filter(runs).or(places.first().copied());

    (project.failure, project.phase) = (None, Phase::Running);
    let results = project.results_mut();
    results.show(samples);
    results.reports.iter_mut().enumerate().filter(|(at, _)| !runs(at)).for_each(|(_, report)| *report = None);
    results.coverage = None;
    results.closeups = results.closeups.successor().into();
    (results.bundle, results.pass, results.total, results.loading) =
        (Some(bundle.clone()), pass, places.len(), loading);
    // Where scripts keep state, a document's true result is the one in its turn.
    if !bundle.about.keeps_state || places.len() == 1 {
        places.retain(|at| Some(*at) != first);
    }
    (first, places)
}
