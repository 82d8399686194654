//! The latest report of each sample, and the counts that the window shows of them.

use std::{sync::Arc, time::Duration};

use mstudio_engine::{
    Coverage, DocumentReport, Finding, OpenBundle, Severity, Status, StepReport,
    testing::{Explored, TestRun},
};
use serde::Serialize;
use ts_rs::TS;

use crate::{
    app::detail_cache::Closeups,
    app::project::{Project, serial},
    preview::post_run::PostRunResult,
    preview::sample_report::{PassDepth, Reported, count},
    rows::{
        Names, Selection,
        accepted::{CaseCounts, TestCounts},
    },
    samples::Samples,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Phase {
    /// The first reading of the bundle and its samples.
    #[default]
    Reading,
    Running,
    /// Every diff is in, and the thorough pass is under way.
    Checking,
    Done,
    /// The bundle does not load, so the results are those of the last text that did.
    Blocked,
    /// Live runs are paused, and something has changed.
    Waiting,
    Stopped,
}

/// A run of more documents than this takes long enough to see.
const LONG_RUN: usize = 50;

/// Cheap to clone, so that a query reads its own copy with no lock held.
#[derive(Clone, Default)]
pub struct Results {
    pub samples: Arc<Samples>,
    /// One for each sample. An old report stays until a new one replaces it.
    pub reports: Vec<Option<Arc<Reported>>>,
    /// What the run as a whole found.
    pub findings: Vec<Finding>,
    /// The bundle that the latest run ran.
    pub bundle: Option<Arc<OpenBundle>>,
    pub closeups: Arc<Closeups>,
    /// Nothing until the thorough pass has ended.
    pub coverage: Option<Arc<Coverage>>,
    /// Whether that saw every document that a script ran on.
    pub is_covered: bool,
    pub tests: Option<Arc<PostRunResult<TestRun>>>,
    pub explored: Option<Arc<PostRunResult<Explored>>>,
    pub pass: u32,
    /// How many documents that run takes.
    pub total: usize,
    pub loading: Duration,
    pub time: Duration,
    /// Changes whenever anything above does.
    pub revision: u32,
}

impl Results {
    pub fn is_long(&self) -> bool {
        self.total > LONG_RUN
    }

    /// Each report, with its sample's place.
    pub fn reported(&self) -> impl DoubleEndedIterator<Item = (usize, &Reported)> {
        self.reports.iter().enumerate().filter_map(|(at, own)| Some((at, own.as_deref()?)))
    }

    pub fn report(&self, at: usize) -> Option<&DocumentReport> {
        Some(&self.reports.get(at)?.as_ref()?.report)
    }

    pub fn steps(&self, at: usize) -> &[StepReport] {
        self.report(at).map_or(&[], |report| &report.steps)
    }

    /// A step that the document no longer has stands for the whole document.
    pub fn find(&self, selection: &Selection) -> Option<(usize, Option<usize>)> {
        let at = self.samples.place_of(&selection.document)?;
        Some((at, selection.step.filter(|step| *step < self.steps(at).len())))
    }

    pub fn selection(&self, at: usize, step: Option<usize>) -> Selection {
        Selection { document: self.samples.list[at].key.to_string(), step }
    }

    pub fn title(&self, at: usize) -> &str {
        let title = self.report(at).and_then(|report| report.title.as_deref()).filter(|title| !title.trim().is_empty());
        title.unwrap_or(&self.samples.list[at].name)
    }

    pub fn names(&self, at: usize, step: Option<usize>) -> Names {
        Names::new(self.title(at), step.and_then(|step| self.steps(at).get(step)).map(|step| step.name.as_str()))
    }

    /// Takes newly read samples, and keeps the reports of those that stay.
    pub fn show(&mut self, samples: Arc<Samples>) {
        if !Arc::ptr_eq(&samples, &self.samples) {
            let kept = |key| self.reports[self.samples.place_of(key)?].clone();
            self.reports = samples.list.iter().map(|sample| kept(&sample.key)).collect();
            self.samples = samples;
        }
    }
}

impl Project {
    /// Whether the results are those of the text in the editor, or are about to be.
    pub fn is_current(&self) -> bool {
        self.job.as_ref().is_some_and(|job| job.pass == self.results.pass)
    }

    pub fn results_mut(&mut self) -> &mut Results {
        let results = Arc::make_mut(&mut self.results);
        results.revision = serial();
        results
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RunState {
    pub revision: u32,
    /// Whose run this is. The window may hear of it before or after it hears of that bundle.
    pub opening: u32,
    /// When this changes, so may any row.
    pub results: u32,
    pub pass: u32,
    pub phase: Phase,
    pub blocker: Option<Finding>,
    /// The document to select, when the selected one is gone or another has just been added.
    pub fallback: Option<String>,
    pub loaded: usize,
    pub total: usize,
    pub done: usize,
    pub changed: usize,
    pub unchanged: usize,
    pub failed: usize,
    pub errors: usize,
    pub warnings: usize,
    pub logs: usize,
    pub slow_steps: usize,
    /// Whether a credential is masked somewhere.
    pub masked: bool,
    pub tests: Option<TestCounts>,
    pub explored: Option<CaseCounts>,
    pub micros: u64,
    pub script_micros: u64,
    pub overhead_micros: u64,
}

impl RunState {
    pub fn of(project: &Project) -> Self {
        let (results, findings) = (&project.results, project.findings());
        let mut state = Self {
            opening: project.opening,
            results: results.revision,
            pass: results.pass,
            phase: project.phase,
            blocker: project.failure.clone(),
            fallback: project.fallback().map(str::to_owned),
            loaded: results.samples.list.len(),
            total: results.total,
            errors: count(&findings, Severity::Error),
            warnings: count(&findings, Severity::Warning),
            tests: results.tests.as_ref().map(|own| own.counts()),
            explored: results.explored.as_ref().map(|own| own.counts()),
            micros: results.time.as_micros() as u64,
            overhead_micros: results.loading.as_micros() as u64,
            ..Self::default()
        };
        let is_checking = project.phase == Phase::Checking;
        for (_, own) in results.reported() {
            *match own.report.status {
                Status::Changed => &mut state.changed,
                Status::Unchanged => &mut state.unchanged,
                Status::Failed | Status::Conflict => &mut state.failed,
            } += 1;
            state.done += usize::from(own.pass == results.pass && (own.depth == PassDepth::Thorough || !is_checking));
            state.errors += own.errors;
            state.warnings += own.warnings;
            state.masked |= own.report.masked;
            state.logs += own.logs;
            state.slow_steps += own.slow_steps;
            state.script_micros += own.report.script_micros;
            state.overhead_micros += own.report.micros.saturating_sub(own.report.script_micros);
        }
        state
    }
}
