//! The selected document or step: its heading, its list of changes, its neighbours, and its text to copy.

use std::{
    borrow::Cow,
    collections::{BTreeSet, HashMap},
};

use mstudio_document::Change;
use mstudio_engine::{
    DocumentReport, Finding, Status, StepReport,
    report::{
        ShownChange,
        causes::{CauseGroup, group_findings},
        wording::cut,
    },
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{
    Names, Page, Selection, Viewport,
    change_findings::changes_of,
    limits::{CHANGE_LIMITS, LONGEST_NAME, shown_finding},
    noise::Noise,
    parent_of,
    problems::{CauseItem, CauseRow, cause_items},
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
    /// The error of the selection in the latest run, or else that of its document.
    failure: Option<Finding>,
    /// Whether all else here, and the diff, are from the last run in which the scripts worked on this document.
    #[serde(rename = "isLastWorking")]
    is_last_working: bool,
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
        /// The first few that are about this change.
        findings: Vec<Finding>,
    },
    /// One that is about no change. In a cause's row, the first of its findings.
    Finding {
        finding: Finding,
        cause: Option<CauseRow>,
        #[serde(rename = "isMember")]
        is_member: bool,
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
    Error(&'a Finding),
    Cause(CauseItem),
    Unchanged(usize),
    Hidden(usize),
}

const MOST_FINDINGS_ON_A_CHANGE: usize = 3;

#[derive(Default)]
struct ChangeList<'a> {
    items: Vec<ChangeItem<'a>>,
    /// By the step and the index of a change.
    on_changes: HashMap<(usize, usize), Vec<&'a Finding>>,
    /// The findings that are about no change, which follow the diff.
    loose: Vec<CauseGroup<'a, ()>>,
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
    /// The first error of a step, or else of its document.
    pub fn failure(&self, selection: &Selection) -> Option<&Finding> {
        let (at, step) = self.find(selection)?;
        let errors =
            || self.report(at).into_iter().flat_map(|report| &report.findings).filter(|finding| finding.is_error());
        errors().find(|finding| finding.step.map(|own| own as usize) == step).or_else(|| errors().next())
    }

    pub fn subject(&self, selection: &Selection) -> Option<Subject> {
        let (shown, failure) =
            (self.with_last_working(&selection.document), self.failure(selection).map(shown_finding));
        let subject = Subject { failure, ..shown.heading(selection)? };
        Some(match shown {
            Cow::Borrowed(_) => subject,
            Cow::Owned(_) => {
                let outdated = self.is_outdated(self.find(selection)?.0);
                Subject { is_last_working: true, unaccepted: None, outdated, ..subject }
            }
        })
    }

    fn heading(&self, selection: &Selection) -> Option<Subject> {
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
            failure: None,
            is_last_working: false,
            unaccepted: self.unaccepted(at),
        })
    }

    /// The diff comes first. Only an error stands within it, since a failed step has nothing else to show.
    fn change_list(&self, at: usize, only: Option<usize>, noise: &Noise, unfolded: &[String]) -> ChangeList<'_> {
        let (Some(report), mut list) = (self.report(at), ChangeList::default()) else { return ChangeList::default() };
        let steps = &report.steps;
        let (mut errors, mut loose) = (vec![Vec::new(); steps.len()], Vec::new());
        for (finding, change) in report.findings.iter().zip(changes_of(report, |change| is_notable(change, noise))) {
            let step = finding.step.map(|step| step as usize).filter(|step| *step < steps.len());
            let on_change = change.map(|change| list.on_changes.entry(change).or_default());
            match (on_change.filter(|known| known.len() < MOST_FINDINGS_ON_A_CHANGE), step) {
                (Some(on_change), _) => on_change.push(finding),
                (None, Some(step)) if finding.is_error() && errors[step].len() < MOST_FINDINGS_ON_A_CHANGE => {
                    errors[step].push(finding)
                }
                _ if only.is_none() || step == only || step.is_none() && finding.is_error() => {
                    loose.push((finding, ()))
                }
                _ => {}
            }
        }
        let is_step_notable = |index: usize| {
            !errors[index].is_empty() || steps[index].changes.iter().any(|change| is_notable(change, noise))
        };
        // A stamp alone is worth a heading only where nothing else happened.
        let only_stamps = !(0..steps.len()).any(is_step_notable);
        let (items, mut unlisted, mut hidden) = (&mut list.items, 0, 0);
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
            items.extend(shown.into_iter().map(|change| ChangeItem::Change(index, change)));
            items.extend(errors[index].iter().map(|finding| ChangeItem::Error(finding)));
        }
        items.extend(
            (unlisted > 0 && !(items.is_empty() && loose.is_empty())).then_some(ChangeItem::Unchanged(unlisted)),
        );
        items.extend((hidden > 0).then_some(ChangeItem::Hidden(hidden)));
        list.loose = group_findings(loose);
        items.extend(cause_items(&list.loose, Some(unfolded)).into_iter().map(ChangeItem::Cause));
        list
    }

    /// `unfolded` has the ids of the causes that list their findings.
    pub fn changes(
        &self,
        selection: &Selection,
        noise: &Noise,
        unfolded: &[String],
        view: Viewport,
    ) -> Page<ChangeRow> {
        let listed = self.find(selection).map(|(at, step)| (at, self.change_list(at, step, noise, unfolded)));
        let (at, ChangeList { items, on_changes, loose }) = listed.unwrap_or_default();
        let steps = self.steps(at);
        let finding_row = |finding: &Finding, cause, is_member| ChangeRow::Finding {
            finding: shown_finding(finding),
            cause,
            is_member,
        };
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
                findings: on_changes
                    .get(&(step, index))
                    .into_iter()
                    .flatten()
                    .map(|finding| shown_finding(finding))
                    .collect(),
            },
            ChangeItem::Error(finding) => finding_row(finding, None, false),
            ChangeItem::Cause(CauseItem::Cause { group, open }) => {
                finding_row(loose[group].first(), Some(CauseRow::of(&loose[group], 1, open)), false)
            }
            ChangeItem::Cause(CauseItem::Finding { group, member, is_member }) => {
                finding_row(loose[group].members[member].0, None, is_member)
            }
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
