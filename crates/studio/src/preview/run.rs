//! One live run: opens the bundle, reads the samples, and decides which of them to run first.

use std::{
    collections::{BTreeMap, HashSet},
    path::PathBuf,
    sync::{Arc, Weak, mpsc},
    thread,
    time::{Duration, Instant},
};

use mstudio_engine::{BundleRequest, Cancel, Finding, OpenBundle, codes};

use super::{LivePreview, Phase, PostRunTask};
use crate::{
    background::{Publish, TaskContext, cancel_soon, serial},
    samples::{SampleRequest, Samples},
};

/// The longest that a slow bundle waits for the next keystroke before it runs.
const LONGEST_RUN_DEBOUNCE: Duration = Duration::from_millis(250);

/// A bundle that gives its first result sooner than this does not wait at all.
const SHORTEST_SLOW_RUN: Duration = Duration::from_millis(100);
/// After this long, the errors of the text before are no longer shown.
const SLOW_OPENING: Duration = Duration::from_millis(400);

/// All that a run needs from the editor and the samples. Any change to them starts another run.
pub struct RunInput {
    pub request: BundleRequest,
    pub samples: SampleRequest,
    /// The key of the document to run first.
    pub selected: Option<String>,
    /// Run the samples also while live runs are paused. Otherwise the bundle is then only read again.
    pub is_forced: bool,
}

/// The preview's side of its newest run. Dropping it ends the run.
pub(super) struct NewestRun {
    pub pass: u32,
    pub cancel: Cancel,
    pub request: BundleRequest,
    /// The unsaved text of files, which samples may be among.
    pub unsaved: BTreeMap<PathBuf, String>,
    painted: mpsc::Sender<()>,
    /// The tasks that have begun, each with a number that tells it from an earlier try.
    pub post_runs: Vec<(PostRunTask, u32)>,
    /// Lets the thread see, without the lock, that it is outdated.
    _alive: Arc<()>,
}

impl Drop for NewestRun {
    fn drop(&mut self) {
        cancel_soon(&self.cancel);
    }
}

/// The thread's side of a run.
pub struct LiveRun {
    pub(super) context: TaskContext<LivePreview>,
    pub(super) pass: u32,
    pub(super) cancel: Cancel,
    alive: Weak<()>,
    /// Hears when the window has painted the first diff.
    pub(super) painted: mpsc::Receiver<()>,
    pub(super) input: RunInput,
    runs_samples: bool,
    debounce: Duration,
}

/// The finding of a script that does not even load, which would fail every document alike.
fn blocker(bundle: &OpenBundle) -> Option<&Finding> {
    let fatal = [&codes::SCRIPT_ERROR, &codes::IMPORT_DENIED, &codes::TIMEOUT, &codes::OUT_OF_MEMORY];
    let is_fatal = |finding: &&Finding| finding.is_error() && fatal.iter().any(|code| finding.is(code));
    bundle.findings.iter().find(is_fatal).filter(|_| !bundle.about.reads_past_errors)
}

impl LivePreview {
    /// Outdates the run before. The caller gives the new one a thread.
    pub fn start_run(&mut self, input: RunInput, context: TaskContext<Self>) -> LiveRun {
        let runs_samples = input.is_forced || !self.paused || self.bundle.is_none();
        match self.phase {
            Phase::Reading => {}
            _ if runs_samples => self.phase = Phase::Running,
            _ => self.halt(Phase::Waiting),
        }
        let (pass, cancel, token, request) = (serial(), Cancel::default(), Arc::new(()), input.request.clone());
        let alive = Arc::downgrade(&token);
        let ((painted, hears), unsaved, post_runs) = (mpsc::channel(), input.samples.unsaved.clone(), Vec::new());
        self.newest_run =
            Some(NewestRun { pass, cancel: cancel.clone(), request, unsaved, painted, post_runs, _alive: token });
        // A quick bundle runs at once. A slow one first waits a little for the next keystroke.
        let debounce = (self.latency.saturating_sub(SHORTEST_SLOW_RUN) / 4).min(LONGEST_RUN_DEBOUNCE);
        LiveRun { context, pass, cancel, alive, painted: hears, input, runs_samples, debounce }
    }

    /// The window has painted the first diff of the run `pass`, which may now go on.
    pub fn painted(&self, pass: u32) {
        self.newest_run.iter().filter(|run| run.pass == pass).for_each(|run| _ = run.painted.send(()));
    }
}

impl LiveRun {
    pub(super) fn is_newest(&self) -> bool {
        self.alive.strong_count() > 0
    }

    /// Gives `None`, and changes nothing, once this run is outdated.
    pub(super) fn commit<T>(&self, publish: Publish, change: impl FnOnce(&mut LivePreview) -> T) -> Option<T> {
        self.context.update(publish, |preview| preview.is_newest(self.pass).then(|| change(preview)))
    }

    pub(super) fn block(&self, error: mstudio_engine::Error) -> Option<()> {
        let failure = match error {
            mstudio_engine::Error::Bundle { finding, .. } => *finding,
            other => codes::UNREADABLE_BUNDLE.finding(other.message()).with_remedies(&other.remedies()),
        };
        self.commit(Publish::Now, |preview| {
            preview.failure = Some(failure);
            preview.halt(Phase::Blocked);
            preview.results_mut();
        })
    }

    fn open(&self, request: &BundleRequest) -> std::result::Result<Arc<OpenBundle>, mstudio_engine::Error> {
        let (context, pass, (opened, hears)) = (&self.context, self.pass, mpsc::channel::<()>());
        thread::scope(|scope| {
            scope.spawn(move || {
                (hears.recv_timeout(SLOW_OPENING) == Err(mpsc::RecvTimeoutError::Timeout)).then_some(())?;
                context.update(Publish::Now, |preview| {
                    preview.is_newest(pass).then_some(())?;
                    (preview.failure, preview.is_bundle_outdated, preview.is_stale) =
                        (None, true, preview.bundle.is_some());
                    preview.results_mut();
                    Some(())
                })
            });
            let _ends_the_wait = opened;
            context.engine.open(request, &self.cancel).map(Arc::new)
        })
    }

    /// Where unsaved text keeps a bundle from opening for the first time, the saved one gives the editor its files.
    fn open_as_saved(&self) -> Option<()> {
        let is_first = self.commit(Publish::Later, |preview| preview.bundle.is_none())?;
        let mut request = Some(self.input.request.clone()).filter(|request| is_first && !request.unsaved.is_empty())?;
        request.unsaved.clear();
        let bundle = self.open(&request).ok()?;
        let samples = Samples::read(&bundle, &self.input.samples, || self.is_newest())?.provisional();
        self.commit(Publish::Later, |preview| {
            preview.bundle = Some(bundle);
            preview.results_mut().replace_samples(samples.into());
        })
    }

    /// Lists what the scripts import. The window is told along with the next change.
    pub(super) fn list_imports(&self, bundle: &OpenBundle) -> Option<()> {
        let imports = self.context.engine.imports(bundle, &self.cancel).ok()?;
        self.commit(Publish::Later, |preview| preview.results_mut().imports = imports.into())
    }

    /// `after_opening` is called once the bundle has opened or failed to, which is when its files are known.
    pub fn work(self, after_opening: impl FnOnce()) -> Option<()> {
        thread::sleep(self.debounce);
        self.is_newest().then_some(())?;
        let start = Instant::now();
        let bundle = match self.open(&self.input.request) {
            Ok(bundle) => bundle,
            Err(error) => {
                self.open_as_saved();
                return self.block(error).map(|()| after_opening());
            }
        };
        let loading = start.elapsed();
        let (last_samples, last_bundle) = self.commit(Publish::Now, |preview| {
            (preview.bundle, preview.is_bundle_outdated) = (Some(bundle.clone()), false);
            (preview.results.samples.clone(), preview.results.bundle.clone())
        })?;
        after_opening();
        let samples = match last_samples.satisfy(&self.input.samples) {
            true => last_samples,
            false => Samples::read(&bundle, &self.input.samples, || self.is_newest())?.into(),
        };

        // The results of the last text that loaded are worth more than the same error on every document.
        let had_good_run = last_bundle.is_some_and(|last| blocker(&last).is_none());
        let failure = blocker(&bundle).filter(|_| had_good_run).cloned();
        if failure.is_some() || !self.runs_samples {
            // A script with a syntax error may seem to import nothing.
            if failure.is_none() {
                self.list_imports(&bundle);
            }
            return self.commit(Publish::Now, |preview| {
                preview.halt(if failure.is_some() { Phase::Blocked } else { Phase::Waiting });
                preview.failure = failure;
                preview.results_mut().replace_samples(samples);
            });
        }
        // Where the first document has an old report on show, the window need not redraw before the new one comes.
        let (first, rest, has_old_report) = self.commit(Publish::Later, |preview| {
            let (first, rest) = self.begin(preview, &bundle, &samples, loading);
            (first, rest, preview.results.report(first.unwrap_or_default()).is_some())
        })?;
        if !has_old_report {
            self.commit(Publish::Now, |_| ())?;
        }
        self.run_passes(&bundle, &samples, first, &rest, start)
    }

    /// Readies the results for this run, and gives the places of the document to run first and of the rest.
    fn begin(
        &self,
        preview: &mut LivePreview,
        bundle: &Arc<OpenBundle>,
        samples: &Arc<Samples>,
        loading: Duration,
    ) -> (Option<usize>, Vec<usize>) {
        let only_documents = &mut preview.choices.only_documents;
        only_documents.retain(|key| samples.place_of(key).is_some());
        let chosen: HashSet<usize> = only_documents.iter().filter_map(|key| samples.place_of(key)).collect();
        let runs = |at: &usize| chosen.is_empty() || chosen.contains(at);
        let mut places: Vec<usize> = (0..samples.list.len()).filter(runs).collect();
        let selected = self.input.selected.as_ref().and_then(|key| samples.place_of(key));
        let first = selected.filter(runs).or(places.first().copied());

        (preview.failure, preview.phase) = (None, Phase::Running);
        let results = preview.results_mut();
        results.replace_samples(samples.clone());
        (0..samples.list.len()).filter(|at| !runs(at)).for_each(|at| results.set_report(at, None));
        (results.bundle, results.coverage, results.is_withdrawn) = (Some(bundle.clone()), None, false);
        (results.pass, results.total, results.loading) = (self.pass, places.len(), loading);
        // Where scripts keep state, a document's true result is the one in its turn.
        if !bundle.about.keeps_state || places.len() == 1 {
            places.retain(|at| Some(*at) != first);
        }
        (first, places)
    }
}
