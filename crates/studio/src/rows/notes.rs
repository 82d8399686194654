//! The lists across all documents: console lines and times.

use std::cmp::Reverse;

use mstudio_engine::{Log, report::wording::cut};
use serde::Serialize;
use ts_rs::TS;

use super::{Names, Page, Selection, SelectionIndex, Viewport, limits::LONGEST_MESSAGE};
use crate::preview::Results;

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
pub(super) fn is_selected((at, step): SelectionIndex, selected: Option<SelectionIndex>) -> bool {
    selected == Some((at, step)) || selected == Some((at, None))
}

impl Results {
    fn all_steps(&self) -> impl Iterator<Item = (SelectionIndex, &mstudio_engine::StepReport)> {
        self.reported().flat_map(|(at, reported)| {
            reported.report.steps.iter().enumerate().map(move |(index, step)| ((at, Some(index)), step))
        })
    }

    /// With `follows`, only what the selection printed.
    pub fn console(&self, selected: Option<SelectionIndex>, follows: bool, view: Viewport) -> Page<LogRow> {
        let steps = self.all_steps().filter(|(position, _)| !follows || is_selected(*position, selected));
        let items: Vec<_> =
            steps.flat_map(|(position, step)| step.logs.iter().map(move |log| (position, log))).collect();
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
