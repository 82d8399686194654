//! The same change across all documents, grouped, so that the odd one out is plain to see.

use std::collections::{BTreeMap, HashSet};

use mstudio_document::{Cause, Change, ChangeKind};
use mstudio_engine::{
    Status,
    report::{
        ShownChange,
        grouping::{ChangeGroup, ODD_RATIO, group_changes},
        wording::cut,
    },
};
use serde::Serialize;
use ts_rs::TS;

use super::{
    Names, Page, Selection, SelectionIndex, Viewport,
    limits::{CHANGE_LIMITS, LONGEST_NAME},
    marks::ScriptLine,
    noise::Noise,
};
use crate::preview::Results;

#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum OverviewRow {
    Group {
        id: String,
        open: bool,
        /// Absent for a group of failures, and for the documents that a change has skipped.
        change: Option<ChangeKind>,
        failed: bool,
        parent: String,
        key: String,
        verb: String,
        steps: usize,
        documents: usize,
        odd: bool,
        cause: Option<Cause>,
    },
    Member {
        selection: Selection,
        names: Names,
        change: Option<Box<ShownChange>>,
    },
}

const SKIPPED: &str = "not changed";

/// A step, and the index of one of its changes unless the step failed. A skipped document has neither.
type GroupMember = (SelectionIndex, Option<usize>);

/// A group of failures has an empty pattern, and their message as its verb.
type OverviewGroup = ChangeGroup<GroupMember>;

pub struct Overview(Vec<OverviewGroup>);

fn change_of(results: &Results, ((at, step), change): GroupMember) -> Option<&Change> {
    results.step(at, step)?.changes.get(change?)
}

/// The few documents that have no change at a path where all others have one. `groups` are all of that path.
fn skipped(results: &Results, groups: &[OverviewGroup]) -> Option<OverviewGroup> {
    let changed: HashSet<_> = groups.iter().flat_map(|group| &group.members).map(|((at, _), _)| *at).collect();
    let others =
        results.reported().filter(|(at, reported)| reported.report.status != Status::Failed && !changed.contains(at));
    let members: Vec<_> = others.map(|(at, _)| ((at, None), None)).take(changed.len() / ODD_RATIO + 1).collect();
    let (pattern, is_odd) = (groups.first()?.pattern.clone(), (1..=changed.len() / ODD_RATIO).contains(&members.len()));
    is_odd.then(|| ChangeGroup { pattern, verb: SKIPPED.to_owned(), members, is_odd })
}

impl Overview {
    pub fn new(results: &Results, noise: &Noise, line: Option<&ScriptLine>) -> Self {
        let is_listed = |change: &Change| {
            !change.is_stamp()
                && !noise.hides(&change.pointer)
                && line.is_none_or(|line| line.is(change.cause.as_ref()))
        };
        let mut failures = BTreeMap::<String, Vec<GroupMember>>::new();
        let mut changes = Vec::new();
        for (at, reported) in results.reported() {
            for finding in reported.report.findings.iter().filter(|finding| finding.is_error() && line.is_none()) {
                let position = (at, finding.step.map(|step| step as usize));
                failures.entry(cut(&finding.message, LONGEST_NAME)).or_default().push((position, None));
            }
            for (index, step) in reported.report.steps.iter().enumerate() {
                for (number, change) in step.changes.iter().enumerate().filter(|(_, change)| is_listed(change)) {
                    changes.push((((at, Some(index)), Some(number)), change, step.pointer.as_str()));
                }
            }
        }
        let failed = |(verb, members)| ChangeGroup { pattern: String::new(), verb, members, is_odd: false };
        let mut groups: Vec<_> = failures.into_iter().map(failed).collect();
        let mut of_changes = group_changes(changes).into_iter().peekable();
        while let Some(first) = of_changes.next() {
            let (start, pattern) = (groups.len(), first.pattern.clone());
            groups.push(first);
            groups.extend(std::iter::from_fn(|| of_changes.next_if(|next| next.pattern == pattern)));
            groups.extend(skipped(results, &groups[start..]));
        }
        Self(groups)
    }

    /// `open` says whether groups show their members. Those whose ids are in `turned` do the opposite.
    pub fn page(&self, results: &Results, open: bool, turned: &[String], view: Viewport) -> Page<OverviewRow> {
        let mut items = Vec::new();
        for group in &self.0 {
            let is_open = open != (!turned.is_empty() && turned.contains(&id_of(group)));
            items.push((group, is_open, None));
            items.extend(group.members.iter().filter(|_| is_open).map(|member| (group, true, Some(*member))));
        }
        let row = |(group, open, member): &(&OverviewGroup, bool, Option<GroupMember>)| match *member {
            None => group_row(group, results, *open),
            Some(member @ ((at, step), _)) => OverviewRow::Member {
                selection: results.selection(at, step),
                names: results.names(at, step),
                change: change_of(results, member).map(|change| ShownChange::new(change, "", CHANGE_LIMITS).into()),
            },
        };
        view.page(&items, row).with_stops(view, |at| items[at].2.is_none())
    }
}

fn id_of(group: &OverviewGroup) -> String {
    format!("{} {}", group.pattern, group.verb)
}

fn group_row(group: &OverviewGroup, results: &Results, open: bool) -> OverviewRow {
    let pattern = cut(&group.pattern, CHANGE_LIMITS.longest_value);
    let (parent, key) = pattern.split_at(pattern.rfind('.').map_or(0, |dot| dot + 1));
    let changes = || group.members.iter().filter_map(|member| change_of(results, *member));
    let cause = changes().next().and_then(|first| first.cause.clone());
    OverviewRow::Group {
        id: id_of(group),
        open,
        change: changes().next().map(|change| change.kind),
        failed: changes().next().is_none() && !group.is_odd,
        parent: parent.to_owned(),
        key: key.to_owned(),
        verb: group.verb.clone(),
        steps: group.members.chunk_by(|(position, _), (next, _)| position == next).count(),
        documents: group.members.chunk_by(|((document, _), _), ((next, _), _)| document == next).count(),
        odd: group.is_odd,
        cause: cause.filter(|first| changes().flat_map(|change| &change.cause).all(|cause| cause == first)),
    }
}
