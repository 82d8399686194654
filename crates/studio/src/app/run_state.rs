//! What the window is told about the live preview: its phase, and the counts of its results.

use mstudio_engine::{Finding, Severity, Status, Unchecked, report::Agreement};
use serde::Serialize;
use ts_rs::TS;

use super::Project;
use crate::{
    preview::{PassDepth, Phase, count},
    rows::{
        accepted::{CaseCounts, TestCounts},
        release::ReleaseSummary,
    },
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "RunState")]
pub struct PreviewState {
    revision: u32,
    /// Whose run this is. The window may hear of it before or after it hears of that bundle.
    opening: u32,
    /// When this changes, so may any row.
    results: u32,
    pass: u32,
    phase: Phase,
    /// The results are not those of the text in the editor. This can last into a run.
    stale: bool,
    blocker: Option<Finding>,
    /// The document to select, when the selected one is gone or another has just been added.
    fallback: Option<String>,
    loaded: usize,
    total: usize,
    done: usize,
    changed: usize,
    unchanged: usize,
    failed: usize,
    errors: usize,
    warnings: usize,
    unchecked: Vec<Unchecked>,
    logs: usize,
    slow_steps: usize,
    /// Whether a credential is masked somewhere.
    masked: bool,
    /// Present once Node has had its part in this run.
    node: Option<NodeVerdict>,
    tests: Option<TestCounts>,
    explored: Option<CaseCounts>,
    release: Option<ReleaseSummary>,
    micros: u64,
    script_micros: u64,
    overhead_micros: u64,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
struct NodeVerdict {
    words: String,
    /// `None` where Node ran alone.
    agrees: Option<bool>,
}

impl PreviewState {
    pub fn at_revision(&self, revision: u32) -> Self {
        Self { revision, ..self.clone() }
    }

    pub(super) fn of(project: &Project) -> Self {
        let preview = &project.preview;
        let (results, findings) = (preview.results(), preview.findings());
        let mut state = Self {
            opening: project.opening,
            results: results.revision,
            pass: results.pass,
            phase: preview.phase(),
            stale: preview.is_stale(),
            blocker: preview.failure().cloned(),
            fallback: project.samples.to_select(&results.samples, project.selected()).map(str::to_owned),
            loaded: results.samples.list.len(),
            total: results.total,
            errors: count(&findings, Severity::Error),
            warnings: count(&findings, Severity::Warning),
            unchecked: results.unchecked.clone(),
            tests: results.tests.as_ref().map(|tests| tests.counts()),
            explored: results.explored.as_ref().map(|explored| explored.counts()),
            release: results.release.as_ref().map(|release| release.summary()),
            micros: results.time.as_micros() as u64,
            overhead_micros: results.loading.as_micros() as u64,
            ..Self::default()
        };
        let is_checking = preview.phase() == Phase::Checking;
        let mut agreement = Agreement::default();
        for (_, sample) in results.reported() {
            agreement.count(&sample.report);
            *match sample.report.status {
                Status::Changed => &mut state.changed,
                Status::Unchanged => &mut state.unchanged,
                Status::Failed | Status::Conflict => &mut state.failed,
            } += 1;
            state.done +=
                usize::from(sample.pass == results.pass && (sample.depth == PassDepth::Thorough || !is_checking));
            state.errors += sample.errors;
            state.warnings += sample.warnings;
            state.masked |= sample.report.masked;
            state.logs += sample.logs;
            state.slow_steps += sample.slow_steps;
            state.script_micros += sample.report.script_micros;
            state.overhead_micros += sample.report.micros.saturating_sub(sample.report.script_micros);
        }
        let agrees = (agreement != Agreement::default()).then_some(agreement.different == 0);
        let bundle = results.bundle.as_ref().filter(|_| preview.phase() == Phase::Done && !preview.is_stale());
        state.node = bundle.and_then(|bundle| agreement.words(bundle)).map(|words| NodeVerdict { words, agrees });
        state
    }
}
