//! The selected document or step: its heading, its list of changes, its neighbours, and its text to copy.

use std::collections::BTreeSet;

use mstudio_document::Change;
use mstudio_engine::{
    DocumentReport, Finding, Status, StepReport,
    report::{ShownChange, wording::cut},
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{
    Names, Page, Selection, Viewport,
    limits::{CHANGE_LIMITS, LONGEST_NAME, shown_finding},
    noise::Noise,
    parent_of,
};
use crate::{Error, Result, preview::Results};

#[derive(Debug, Serialize, TS)]
pub struct Subject {
    names: Names,
    status: Option<Status>,
    micros: u64,
    step: Option<usize>,
    steps: usize,
    /// The host's word for the step, and what it decided about it.
    note: String,
    outdated: bool,
    /// The source of its sample, where that differs from its accepted result.
    unaccepted: Option<String>,
}

#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum ChangeRow {
    Step {
        selection: Selection,
        title: String,
        trail: String,
        status: Status,
        micros: u64,
    },
    /// `index` counts the changes of the step.
    Change {
        selection: Selection,
        index: usize,
        change: Box<ShownChange>,
    },
    Finding {
        finding: Finding,
    },
    Unchanged {
        steps: usize,
    },
    Hidden {
        changes: usize,
    },
}

#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum TextPart {
    Before { change: usize },
    After { change: usize },
    Pointer { change: usize },
    Patch,
}

enum ChangeItem<'a> {
    Step(usize),
    Change(usize, usize),
    Finding(&'a Finding),
    Unchanged(usize),
    Hidden(usize),
}

/// Whether a change is worth stopping at: neither a stamp nor hidden.
fn is_notable(change: &Change, noise: &Noise) -> bool {
    !change.is_stamp() && !noise.hides(&change.pointer)
}

/// The names of the steps that enclose `step`, outermost first.
fn trail(steps: &[StepReport], step: usize) -> String {
    let around = std::iter::successors(parent_of(steps, step), |inner| parent_of(steps, *inner));
    let mut names: Vec<_> = around.map(|outer| steps[outer].name.as_str()).collect();
    names.reverse();
    cut(&names.join(" › "), LONGEST_NAME)
}

/// What the host decided, where that kept every step from changing anything.
fn why_unchanged(report: &DocumentReport) -> Option<String> {
    let notes: BTreeSet<&str> = report.steps.iter().map(|step| step.note.as_deref()).collect::<Option<_>>()?;
    let notes = Vec::from_iter(notes).join("; ");
    (report.status == Status::Unchanged && !notes.is_empty())
        .then(|| cut(&format!("Left as it is: {notes}"), LONGEST_NAME))
}

impl Results {
    pub fn subject(&self, selection: &Selection) -> Option<Subject> {
        let (at, index) = self.find(selection)?;
        let (step, (status, micros)) = (self.step(at, index), self.status_and_micros(at, index));
        let note = step.map(|step| [step.kind.as_str(), step.note.as_deref().unwrap_or_default()]).unwrap_or_default();
        let note = note.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ");
        Some(Subject {
            names: self.names(at, index),
            status,
            micros,
            step: index,
            steps: self.steps(at).len(),
            note: self.report(at).filter(|_| step.is_none()).and_then(why_unchanged).unwrap_or(note),
            outdated: self.is_outdated(at),
            unaccepted: self.unaccepted(at),
        })
    }

    fn change_items(&self, at: usize, only: Option<usize>, noise: &Noise) -> Vec<ChangeItem<'_>> {
        let Some(report) = self.report(at) else { return Vec::new() };
        let steps = &report.steps;
        let mut items = Vec::new();
        let mut findings = vec![Vec::new(); steps.len()];
        for finding in &report.findings {
            match finding.step.and_then(|step| findings.get_mut(step as usize)) {
                Some(of_step) => of_step.push(finding),
                None if only.is_none() || finding.is_error() => items.push(ChangeItem::Finding(finding)),
                None => {}
            }
        }
        let is_step_notable = |index: usize| {
            !findings[index].is_empty() || steps[index].changes.iter().any(|change| is_notable(change, noise))
        };
        // A stamp alone is worth a heading only where nothing else happened.
        let only_stamps = !(0..steps.len()).any(is_step_notable);
        let (mut unlisted, mut hidden) = (0, 0);
        for index in only.map_or(0..steps.len(), |index| index..index + 1) {
            let changes = &steps[index].changes;
            let mut shown: Vec<_> =
                (0..changes.len()).filter(|change| !noise.hides(&changes[*change].pointer)).collect();
            hidden += changes.len() - shown.len();
            if only.is_none() && !is_step_notable(index) && (shown.is_empty() || !only_stamps) {
                unlisted += 1;
                continue;
            }
            shown.sort_by_key(|change| changes[*change].is_stamp());
            items.extend(only.is_none().then_some(ChangeItem::Step(index)));
            items.extend(findings[index].iter().map(|finding| ChangeItem::Finding(finding)));
            items.extend(shown.into_iter().map(|change| ChangeItem::Change(index, change)));
        }
        items.extend((unlisted > 0 && !items.is_empty()).then_some(ChangeItem::Unchanged(unlisted)));
        items.extend((hidden > 0).then_some(ChangeItem::Hidden(hidden)));
        items
    }

    pub fn changes(&self, selection: &Selection, noise: &Noise, view: Viewport) -> Page<ChangeRow> {
        let (at, items) =
            self.find(selection).map(|(at, step)| (at, self.change_items(at, step, noise))).unwrap_or_default();
        let steps = self.steps(at);
        let row = |item: &ChangeItem| match *item {
            ChangeItem::Step(index) => ChangeRow::Step {
                selection: self.selection(at, Some(index)),
                title: self.names(at, Some(index)).step.unwrap_or_default(),
                trail: trail(steps, index),
                status: steps[index].status,
                micros: steps[index].micros,
            },
            ChangeItem::Change(step, index) => ChangeRow::Change {
                selection: self.selection(at, Some(step)),
                index,
                change: ShownChange::new(&steps[step].changes[index], &steps[step].pointer, CHANGE_LIMITS).into(),
            },
            ChangeItem::Finding(finding) => ChangeRow::Finding { finding: shown_finding(finding) },
            ChangeItem::Unchanged(steps) => ChangeRow::Unchanged { steps },
            ChangeItem::Hidden(changes) => ChangeRow::Hidden { changes },
        };
        let is_stop = |row: usize| matches!(items[row], ChangeItem::Change(step, change) if !steps[step].changes[change].is_stamp());
        view.page(&items, row).anchored(Some(0)).with_stops(view, is_stop)
    }

    /// With `noise`, skips what has no change to show, and goes on into other documents.
    pub fn neighbour(&self, selection: &Selection, forward: bool, noise: Option<Noise>) -> Option<Selection> {
        let here @ (at, step) = self.find(selection)?;
        let Some(noise) = noise else {
            let next = if forward { Some(step.map_or(0, |step| step + 1)) } else { step?.checked_sub(1) };
            return next.is_none_or(|next| next < self.steps(at).len()).then(|| self.selection(at, next));
        };
        let mut changed = self.reported().flat_map(|(at, reported)| {
            let steps = reported.report.steps.iter().enumerate();
            let steps = steps.filter(|(_, step)| step.changes.iter().any(|change| is_notable(change, &noise)));
            steps.map(move |(index, _)| (at, step.and(Some(index))))
        });
        let found = if forward { changed.find(|index| *index > here) } else { changed.rfind(|index| *index < here) };
        found.map(|(at, step)| self.selection(at, step))
    }

    pub fn text(&self, selection: &Selection, part: TextPart) -> Result<String> {
        let text = || {
            let (at, step) = self.find(selection)?;
            let change = |index: usize| self.step(at, step)?.changes.get(index);
            match part {
                TextPart::Before { change: index } => change(index)?.before.clone(),
                TextPart::After { change: index } => change(index)?.after.clone(),
                TextPart::Pointer { change: index } => Some(change(index)?.pointer.clone()),
                TextPart::Patch => {
                    let operations: Vec<_> =
                        self.report(at)?.patch.iter().map(|operation| format!("\n  {}", operation.0)).collect();
                    Some(format!("[{}\n]\n", operations.join(",")))
                }
            }
        };
        text().ok_or_else(|| Error::new("That is no longer among the results. Try again when the run has ended."))
    }
}
