//! The same change across all documents, grouped, so that the odd one out is plain to see.

use std::{cmp::Reverse, collections::BTreeMap};

use mstudio_document::{Cause, Change, ChangeKind};
use serde::Serialize;
use ts_rs::TS;

use super::{
    Names, Page, Selection, Spot, View,
    marks::ScriptLine,
    noise::{Noise, pattern_of},
    shown::{ShownChange, cut, parted, relative},
    verb::{factor, verb},
};
use crate::preview::Results;

/// A group is the odd one out beside one that is this many times as large, at the same path.
const ODD_RATIO: usize = 3;

#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum OverviewRow {
    Group {
        id: String,
        open: bool,
        /// Nothing for a group of failures.
        change: Option<ChangeKind>,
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
        change: Option<ShownChange>,
    },
}

/// A step, and one of its changes unless it failed.
type Member = (Spot, Option<usize>);

struct Group {
    /// Empty for failures.
    pattern: String,
    verb: String,
    members: Vec<Member>,
    odd: bool,
}

pub struct Overview(Vec<Group>);

fn change_of(results: &Results, ((at, step), change): Member) -> Option<&Change> {
    results.steps(at).get(step?)?.changes.get(change?)
}

/// Parts the numbers that were all multiplied alike, where they are the most, from the rest.
fn by_factor(results: &Results, verb: String, members: Vec<Member>) -> Vec<(String, Vec<Member>)> {
    let factor_of =
        |member: &Member| factor(change_of(results, *member).filter(|own| own.kind == ChangeKind::Changed)?);
    let mut counts = BTreeMap::<String, usize>::new();
    members.iter().filter_map(factor_of).for_each(|factor| *counts.entry(factor).or_default() += 1);
    let Some((usual, _)) = counts.into_iter().find(|(_, count)| *count >= 2 && count * 2 > members.len()) else {
        return vec![(verb, members)];
    };
    let (alike, rest): (Vec<_>, Vec<_>) = members.into_iter().partition(|own| factor_of(own).as_ref() == Some(&usual));
    // The same old value made the same new one everywhere, which says nothing of a factor.
    let before = |member: &Member| change_of(results, *member).map(|own| &own.before);
    let is_rescaled = alike.iter().any(|member| before(member) != before(&alike[0]));
    let own_verb = if is_rescaled { format!("rescaled ×{usual}") } else { verb };
    [(own_verb, alike), ("changed otherwise".to_owned(), rest)].into_iter().filter(|own| !own.1.is_empty()).collect()
}

impl Overview {
    pub fn new(results: &Results, noise: &Noise, line: Option<&ScriptLine>) -> Self {
        let is_listed = |own: &Change| {
            !own.is_stamp() && !noise.hides(&own.pointer) && line.is_none_or(|line| line.is(own.cause.as_ref()))
        };
        let mut failures = BTreeMap::<String, Vec<Member>>::new();
        let mut paths = BTreeMap::<String, BTreeMap<String, Vec<Member>>>::new();
        for (at, own) in results.reported() {
            for finding in own.report.findings.iter().filter(|finding| finding.is_error() && line.is_none()) {
                let spot = (at, finding.step.map(|step| step as usize));
                failures.entry(cut(&finding.message, 200)).or_default().push((spot, None));
            }
            for (index, step) in own.report.steps.iter().enumerate() {
                let changes = step.changes.iter().enumerate();
                for (number, change) in changes.filter(|(_, own)| is_listed(own)) {
                    let verbs = paths.entry(pattern_of(relative(&change.pointer, &step.pointer))).or_default();
                    verbs.entry(verb(change)).or_default().push(((at, Some(index)), Some(number)));
                }
            }
        }
        let mut paths: Vec<_> = paths.into_iter().collect();
        paths.sort_by_cached_key(|(_, verbs)| Reverse(verbs.values().map(Vec::len).sum::<usize>()));
        let failed = |(verb, members)| Group { pattern: String::new(), verb, members, odd: false };
        let mut groups: Vec<_> = failures.into_iter().map(failed).collect();
        for (pattern, verbs) in paths {
            let mut verbs: Vec<_> = verbs.into_iter().flat_map(|(verb, own)| by_factor(results, verb, own)).collect();
            verbs.sort_by_key(|(_, members)| Reverse(members.len()));
            let most = verbs[0].1.len();
            groups.extend(verbs.into_iter().map(|(verb, members)| Group {
                pattern: pattern.clone(),
                verb,
                odd: members.len() * ODD_RATIO <= most,
                members,
            }));
        }
        Self(groups)
    }

    /// `open` says whether groups show their members, but for those whose ids are in `turned`.
    pub fn page(&self, results: &Results, open: bool, turned: &[String], view: View) -> Page<OverviewRow> {
        let mut items = Vec::new();
        for group in &self.0 {
            let is_open = open != (!turned.is_empty() && turned.contains(&group.id()));
            items.push((group, is_open, None));
            items.extend(group.members.iter().filter(|_| is_open).map(|member| (group, true, Some(*member))));
        }
        let row = |(group, open, member): &(&Group, bool, Option<Member>)| match *member {
            None => group.row(results, *open),
            Some(member @ ((at, step), _)) => OverviewRow::Member {
                selection: results.selection(at, step),
                names: results.names(at, step),
                change: change_of(results, member).map(|change| ShownChange::new(change, "")),
            },
        };
        view.page(&items, row).with_stops(view, |at| items[at].2.is_none())
    }
}

impl Group {
    fn id(&self) -> String {
        format!("{} {}", self.pattern, self.verb)
    }

    fn row(&self, results: &Results, open: bool) -> OverviewRow {
        let (parent, key) = parted(&cut(&self.pattern, 400));
        let changes = || self.members.iter().filter_map(|member| change_of(results, *member));
        let cause = changes().next().and_then(|first| first.cause.clone());
        OverviewRow::Group {
            id: self.id(),
            open,
            change: changes().next().map(|change| change.kind),
            parent,
            key,
            verb: self.verb.clone(),
            steps: self.members.chunk_by(|one, other| one.0 == other.0).count(),
            documents: self.members.chunk_by(|one, other| one.0.0 == other.0.0).count(),
            odd: self.odd,
            cause: cause.filter(|cause| changes().all(|change| change.cause.as_ref().is_none_or(|own| own == cause))),
        }
    }
}
