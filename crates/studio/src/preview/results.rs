//! The latest report of each sample.

use std::{
    borrow::Cow,
    collections::HashMap,
    sync::{Arc, OnceLock},
    time::Duration,
};

use mstudio_engine::{
    Coverage, Document, DocumentReport, Finding, OpenBundle, StepReport,
    release::ReleaseReport,
    testing::{Explored, TestRun},
};
use serde::Serialize;
use ts_rs::TS;

use super::{PostRunResult, sample_report::SampleReport};
use crate::samples::Samples;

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

/// Only the preview changes these. A query gets a snapshot, and reads it with no lock held.
#[derive(Clone, Default)]
pub struct Results {
    pub samples: Arc<Samples>,
    /// One for each sample. An old report stays until a new one replaces it.
    pub reports: Vec<Option<Arc<SampleReport>>>,
    /// What the run as a whole found.
    pub findings: Vec<Finding>,
    /// What the latest whole run could not check.
    pub unchecked: Vec<mstudio_engine::Unchecked>,
    /// The bundle that the latest run ran.
    pub bundle: Option<Arc<OpenBundle>>,
    /// Whether `bundle` reveals credentials that the user has since hidden, so that nothing more of it may be shown.
    pub is_withdrawn: bool,
    /// `None` until the thorough pass has ended.
    pub coverage: Option<Arc<Coverage>>,
    /// Whether the thorough pass saw every document that a script ran on.
    pub is_covered: bool,
    pub tests: Option<Arc<PostRunResult<TestRun>>>,
    pub explored: Option<Arc<PostRunResult<Explored>>>,
    pub release: Option<Arc<PostRunResult<ReleaseReport>>>,
    /// The number of the latest run that began on the samples.
    pub pass: u32,
    /// How many documents that run takes.
    pub total: usize,
    pub loading: Duration,
    pub time: Duration,
    /// The files that the scripts import.
    pub imports: Arc<[String]>,
    /// Changes whenever anything above does.
    pub revision: u32,
    /// For each sample, whether another has its title. Made on first use, and dropped when a title changes.
    twins: Arc<OnceLock<Vec<bool>>>,
}

impl Results {
    pub fn is_long(&self) -> bool {
        self.total > LONG_RUN
    }

    /// Each report, with its sample's place.
    pub fn reported(&self) -> impl DoubleEndedIterator<Item = (usize, &SampleReport)> {
        self.reports.iter().enumerate().filter_map(|(at, report)| Some((at, report.as_deref()?)))
    }

    pub fn report(&self, at: usize) -> Option<&DocumentReport> {
        Some(&self.reports.get(at)?.as_ref()?.report)
    }

    pub fn steps(&self, at: usize) -> &[StepReport] {
        self.report(at).map_or(&[], |report| &report.steps)
    }

    pub fn title(&self, at: usize) -> &str {
        let title = self.report(at).and_then(|report| report.title.as_deref()).filter(|title| !title.trim().is_empty());
        title.unwrap_or(&self.samples.list[at].name)
    }

    pub fn has_twin(&self, at: usize) -> bool {
        let find = || {
            let (mut twins, mut firsts) = (vec![false; self.reports.len()], HashMap::new());
            for at in 0..twins.len() {
                let first = *firsts.entry(self.title(at)).or_insert(at);
                if first != at {
                    (twins[first], twins[at]) = (true, true);
                }
            }
            twins
        };
        self.twins.get_or_init(find)[at]
    }

    /// The results as the diff shows them: where a script has broken on this sample, with its last report that worked.
    pub fn with_last_working(&self, key: &str) -> Cow<'_, Self> {
        let mut shown = Cow::Borrowed(self);
        if let Some(at) = self.samples.place_of(key)
            && let Some(working) = self.reports[at].as_ref().and_then(|failed| failed.last_working.clone())
        {
            shown.to_mut().reports[at] = Some(working);
        }
        shown
    }

    /// The samples that ran before this one, where scripts may have kept something of them, and then this one.
    pub fn documents_up_to(&self, at: usize, bundle: &OpenBundle) -> Vec<Document> {
        let earlier = (0..at).filter(|earlier| bundle.about.keeps_state && self.reports[*earlier].is_some());
        earlier.chain([at]).map(|at| self.samples.list[at].document.clone()).collect()
    }

    /// Takes newly read samples, and keeps the reports of those that stay.
    pub(super) fn replace_samples(&mut self, samples: Arc<Samples>) {
        if !Arc::ptr_eq(&samples, &self.samples) {
            let kept = |key| self.reports[self.samples.place_of(key)?].clone();
            self.reports = samples.list.iter().map(|sample| kept(&sample.key)).collect();
            (self.samples, self.twins) = (samples, Arc::default());
        }
    }

    pub(super) fn set_report(&mut self, at: usize, report: Option<Arc<SampleReport>>) {
        let title = self.title(at).to_owned();
        self.reports[at] = report;
        if self.title(at) != title {
            self.twins = Arc::default();
        }
    }
}
