//! The tree of documents and their steps, filtered and folded.

use std::collections::HashMap;

use mstudio_engine::{Severity, Status, StepReport, report::grouping::with_enclosing_steps};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Page, Selection, SelectionIndex, Viewport, parent_of};
use crate::{files, preview::Results};

/// Up to this many documents show their steps without being opened.
const MOST_OPEN_BY_DEFAULT: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum StatusFilter {
    All,
    Changed,
    Unchanged,
    Failed,
    Warned,
}

/// A row that the user opened or closed.
#[derive(Clone, Debug, Deserialize, TS)]
pub struct Fold {
    at: Selection,
    open: bool,
}

#[derive(Clone, Debug, Deserialize, TS)]
pub struct TreeFilter {
    text: String,
    status: StatusFilter,
    folds: Vec<Fold>,
}

#[derive(Debug, Serialize, TS)]
pub struct TreeRow {
    selection: Selection,
    title: String,
    /// Tells it from others with its title.
    qualifier: Option<String>,
    /// 0 for a document.
    depth: u32,
    /// Whether it is a step that works on one part of the document.
    element: bool,
    /// The enclosing step.
    parent: Option<usize>,
    /// Absent for a row with no rows below it.
    open: Option<bool>,
    status: Option<Status>,
    warned: bool,
    /// From an earlier run than the one in progress.
    outdated: bool,
    /// The script's time.
    micros: u64,
    slowest: u64,
    /// The document's file in the editor.
    file: Option<String>,
}

impl StatusFilter {
    fn admits(self, status: Option<Status>, is_warned: impl FnOnce() -> bool) -> bool {
        match self {
            Self::All => true,
            Self::Changed => status == Some(Status::Changed),
            Self::Unchanged => status == Some(Status::Unchanged),
            Self::Failed => status == Some(Status::Failed),
            Self::Warned => is_warned(),
        }
    }
}

fn has_children(steps: &[StepReport], step: usize) -> bool {
    steps.get(step + 1).is_some_and(|next| next.depth > steps[step].depth)
}

impl Results {
    fn is_warned(&self, (at, step): SelectionIndex) -> bool {
        let findings = self.report(at).map_or(&[][..], |report| &report.findings);
        let is_here = |finding_step: Option<u32>| step.is_none_or(|step| finding_step == Some(step as u32));
        findings.iter().any(|finding| finding.severity == Severity::Warning && is_here(finding.step))
    }

    /// Which of a document's steps pass the filter, or enclose one that does.
    fn passing(&self, at: usize, text: Option<&str>, status: StatusFilter) -> Vec<bool> {
        with_enclosing_steps(self.steps(at), |index, step| {
            let is_named = text.is_none_or(|text| step.name.to_lowercase().contains(text));
            is_named && status.admits(Some(step.status), || self.is_warned((at, Some(index))))
        })
    }

    pub fn tree(&self, selected: Option<SelectionIndex>, filter: &TreeFilter, view: Viewport) -> Page<TreeRow> {
        let text = filter.text.trim().to_lowercase();
        let folds: HashMap<SelectionIndex, bool> =
            filter.folds.iter().filter_map(|fold| Some((self.find(&fold.at)?, fold.open))).collect();
        let mut items: Vec<(SelectionIndex, Option<bool>)> = Vec::new();
        for (at, sample) in self.samples.list.iter().enumerate() {
            let report = self.report(at);
            let names = [Some(self.title(at)), Some(&sample.name), report.and_then(|report| report.id.as_deref())];
            let is_named = text.is_empty() || names.iter().flatten().any(|name| name.to_lowercase().contains(&text));
            let passes =
                is_named && filter.status.admits(report.map(|report| report.status), || self.is_warned((at, None)));
            let passing = || self.passing(at, Some(text.as_str()).filter(|_| !is_named), filter.status);
            if !passes && (is_named || !passing().contains(&true)) {
                continue;
            }
            let steps = self.steps(at);
            let holds_selection = selected.is_some_and(|(document, step)| document == at && step.is_some());
            let open_by_default = self.reports.len() <= MOST_OPEN_BY_DEFAULT || !is_named || holds_selection;
            let open = (!steps.is_empty()).then(|| folds.get(&(at, None)).copied().unwrap_or(open_by_default));
            items.push(((at, None), open));
            if open != Some(true) {
                continue;
            }
            let mut closed_depth = u32::MAX;
            for (index, _) in passing().into_iter().enumerate().filter(|(_, passes)| *passes) {
                if steps[index].depth <= closed_depth {
                    let open = has_children(steps, index).then(|| folds.get(&(at, Some(index))) != Some(&false));
                    closed_depth = if open == Some(false) { steps[index].depth } else { u32::MAX };
                    items.push(((at, Some(index)), open));
                }
            }
        }
        let anchor = items.iter().position(|(position, _)| Some(*position) == selected);
        view.page(&items, |(position, open)| self.tree_row(*position, *open)).anchored(anchor)
    }

    fn tree_row(&self, (at, index): SelectionIndex, open: Option<bool>) -> TreeRow {
        let (step, (status, micros)) = (self.step(at, index), self.status_and_micros(at, index));
        let ((title, qualifier), folder) =
            (self.name(at, index), self.bundle.as_ref().and_then(|bundle| bundle.folder()));
        TreeRow {
            selection: self.selection(at, index),
            title,
            qualifier,
            depth: step.map_or(0, |step| step.depth + 1),
            element: step.is_some_and(|step| !step.pointer.is_empty()),
            parent: index.and_then(|index| parent_of(self.steps(at), index)),
            open,
            status,
            warned: self.is_warned((at, index)),
            outdated: self.is_outdated(at),
            micros,
            slowest: self.reports[at].as_ref().filter(|_| step.is_none()).map_or(micros, |reported| reported.slowest),
            file: self.samples.list[at].file.as_deref().map(|file| files::name_of(file, folder)),
        }
    }
}
