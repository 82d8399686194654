//! The live preview: runs the bundle as the editor has it, and keeps the latest results.
//!
//! Each run has a thread and a number, its `pass`. Only the newest run may change the preview, so an old result
//! never replaces a newer one.

mod credentials;
mod passes;
mod post_run;
mod results;
mod run;
mod sample_report;
#[cfg(test)]
mod tests;

use std::{path::Path, sync::Arc, time::Duration};

use mstudio_engine::{Finding, OpenBundle};
pub use post_run::{PostRunResult, PostRunTask};
pub use results::{Phase, Results};
use run::NewestRun;
pub use run::RunInput;
pub use sample_report::{PassDepth, SampleReport, count};

use crate::{Error, Result, background::serial, choices::Choices};

#[derive(Default)]
pub struct LivePreview {
    choices: Choices,
    paused: bool,
    /// The last bundle that opened. `results` may be of an earlier one.
    bundle: Option<Arc<OpenBundle>>,
    /// Why the bundle, as it is now, did not open or did not run.
    failure: Option<Finding>,
    /// The bundle is taking long to open again, so its findings may well be of text that is gone.
    is_bundle_outdated: bool,
    /// The results are not those of the text in the editor. That lasts into the next run, until its first result.
    is_stale: bool,
    phase: Phase,
    results: Arc<Results>,
    newest_run: Option<NewestRun>,
    /// How long the last run took to its first result.
    latency: Duration,
}

impl LivePreview {
    pub fn new(choices: Choices, paused: bool) -> Self {
        Self { choices, paused, ..Self::default() }
    }

    pub fn choices(&self) -> &Choices {
        &self.choices
    }

    pub fn is_paused(&self) -> bool {
        self.paused
    }

    /// The bundle as the editor had it when it last opened.
    pub fn bundle(&self) -> Option<&Arc<OpenBundle>> {
        self.bundle.as_ref()
    }

    pub fn require_bundle(&self) -> Result<Arc<OpenBundle>> {
        self.bundle.clone().ok_or_else(|| Error::new("The bundle is not open."))
    }

    pub fn folder(&self) -> Option<&Path> {
        self.bundle.as_ref()?.folder()
    }

    pub fn is_script(&self, name: &str) -> bool {
        let imports = self.results.imports.iter().filter(|path| !path.ends_with(".json"));
        self.bundle.iter().flat_map(|bundle| &bundle.about.scripts).chain(imports).any(|script| script == name)
    }

    pub fn failure(&self) -> Option<&Finding> {
        self.failure.as_ref()
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    /// For a phase in which no run is under way.
    fn halt(&mut self, phase: Phase) {
        (self.phase, self.is_stale) = (phase, true);
    }

    /// Lets the diff show a sample's failed run, and no longer the last one that worked.
    pub fn forget_last_working(&mut self, key: &str) {
        let results = self.results_mut();
        let failed = results.samples.place_of(key).and_then(|at| results.reports[at].as_mut());
        failed.into_iter().for_each(|failed| Arc::make_mut(failed).last_working = None);
    }

    pub fn results(&self) -> &Arc<Results> {
        &self.results
    }

    /// Whether the results are those of the text in the editor, or are about to be.
    pub fn is_current(&self) -> bool {
        self.is_newest(self.results.pass)
    }

    /// The findings that belong to no document.
    pub fn findings(&self) -> Vec<Finding> {
        let of_bundle =
            self.bundle.as_ref().filter(|_| !self.is_bundle_outdated).map_or(&[][..], |bundle| &bundle.findings);
        let failure = self.failure.iter().filter(|failure| !of_bundle.contains(failure));
        failure.chain(of_bundle).chain(&self.results.findings).chain(&self.results.samples.findings).cloned().collect()
    }

    pub fn choose(&mut self, choices: Choices) {
        // The old results show credentials, and do not say which samples hold any.
        if self.choices.reveal && !choices.reveal {
            let results = self.results_mut();
            results.reports.fill(None);
            (results.tests, results.explored, results.is_withdrawn) = (None, None, true);
        }
        self.choices = choices;
    }

    /// Follows a script that was renamed, or with no `new_name` deleted, if it is the only one that runs.
    pub fn script_moved(&mut self, name: &str, new_name: Option<&str>) {
        if self.choices.only_script.as_deref() == Some(name) {
            self.choices.only_script = new_name.map(str::to_owned);
        }
    }

    /// Says whether a run is now due.
    pub fn set_live(&mut self, live: bool) -> bool {
        self.paused = !live;
        live && matches!(self.phase, Phase::Waiting | Phase::Stopped)
    }

    /// The results so far stay on show.
    pub fn stop(&mut self) {
        if matches!(self.phase, Phase::Running | Phase::Checking) {
            self.halt(Phase::Stopped);
            self.failure.take_if(|_| self.bundle.is_some());
            self.cancel_now();
        }
    }

    /// Kills the run's workers, with none of the delay that an outdated run gets.
    pub fn cancel_now(&mut self) {
        self.newest_run.take().inspect(|run| run.cancel.cancel());
    }

    fn is_newest(&self, pass: u32) -> bool {
        self.newest_run.as_ref().is_some_and(|run| run.pass == pass)
    }

    fn results_mut(&mut self) -> &mut Results {
        let results = Arc::make_mut(&mut self.results);
        results.revision = serial();
        results
    }
}
