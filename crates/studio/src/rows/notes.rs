//! The lists across all documents: problems, console lines and times.

use std::cmp::Reverse;

use mstudio_engine::{Finding, Log, report::wording::cut};
use serde::Serialize;
use ts_rs::TS;

use super::{
    Names, Page, Selection, SelectionIndex, Viewport,
    limits::{LONGEST_MESSAGE, shown_finding},
};
use crate::preview::Results;

#[derive(Debug, Serialize, TS)]
pub struct ProblemRow {
    finding: Finding,
    /// Absent for a finding about the bundle.
    selection: Option<Selection>,
    names: Option<Names>,
}

#[derive(Debug, Serialize, TS)]
pub struct LogRow {
    log: Log,
    selection: Selection,
    names: Names,
}

#[derive(Debug, Serialize, TS)]
pub struct TimingRow {
    micros: u64,
    selection: Selection,
    names: Names,
}

/// Whether a row is the selected step, or lies in the selected document.
fn is_selected((at, step): SelectionIndex, selected: Option<SelectionIndex>) -> bool {
    selected == Some((at, step)) || selected == Some((at, None))
}

impl Results {
    /// Errors come first. `of_bundle` holds the findings that belong to no document.
    pub fn problems(
        &self,
        of_bundle: &[Finding],
        selected: Option<SelectionIndex>,
        view: Viewport,
    ) -> Page<ProblemRow> {
        let of_documents = self.reported().flat_map(|(at, reported)| {
            let findings = reported.report.findings.iter();
            findings.map(move |finding| (finding, Some((at, finding.step.map(|step| step as usize)))))
        });
        let mut items: Vec<_> = of_bundle.iter().map(|finding| (finding, None)).chain(of_documents).collect();
        items.sort_by_key(|(finding, _)| finding.severity);
        let row = |(finding, position): &(&Finding, Option<SelectionIndex>)| ProblemRow {
            finding: shown_finding(finding),
            selection: position.map(|(at, step)| self.selection(at, step)),
            names: position.map(|(at, step)| self.names(at, step)),
        };
        let anchor = items.iter().position(|(_, index)| index.is_some_and(|index| is_selected(index, selected)));
        view.page(&items, row).anchored(anchor)
    }

    fn all_steps(&self) -> impl Iterator<Item = (SelectionIndex, &mstudio_engine::StepReport)> {
        self.reported().flat_map(|(at, reported)| {
            reported.report.steps.iter().enumerate().map(move |(index, step)| ((at, Some(index)), step))
        })
    }

    pub fn console(&self, selected: Option<SelectionIndex>, view: Viewport) -> Page<LogRow> {
        let items: Vec<_> =
            self.all_steps().flat_map(|(position, step)| step.logs.iter().map(move |log| (position, log))).collect();
        let row = |&((at, step), log): &(SelectionIndex, &Log)| LogRow {
            log: Log { text: cut(&log.text, LONGEST_MESSAGE), ..log.clone() },
            selection: self.selection(at, step),
            names: self.names(at, step),
        };
        view.page(&items, row).anchored(items.iter().position(|(index, _)| is_selected(*index, selected)))
    }

    /// Slowest first.
    pub fn timing(&self, selected: Option<SelectionIndex>, view: Viewport) -> Page<TimingRow> {
        let timed = self.all_steps().filter(|(_, step)| step.micros > 0);
        let mut items: Vec<_> = timed.map(|(position, step)| (Reverse(step.micros), position)).collect();
        items.sort_unstable();
        let row = |&(Reverse(micros), (at, step)): &(Reverse<u64>, SelectionIndex)| TimingRow {
            micros,
            selection: self.selection(at, step),
            names: self.names(at, step),
        };
        view.page(&items, row).anchored(items.iter().position(|(_, position)| Some(*position) == selected))
    }
}
