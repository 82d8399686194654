//! Finds the new value that a removed one was turned into, so that the two can be told in one sentence.
//!
//! No diff can tell a conversion from a removal beside an unrelated addition. So the removed value is altered and the
//! scripts run again: the addition that follows it was made from it.

use std::collections::{BTreeMap, HashMap};

use mstudio_document::{Cause, Change, ChangeKind, Value, pointer};
use serde::{Deserialize, Serialize};

use super::{
    Migration,
    rerun::{Rerun, When},
};
use crate::{Run, StepReport};

/// How many removed keys of one document are tried.
const MOST_KEYS: usize = 8;
/// An answer that came out the same in so many documents in a row is taken for the rest of the run.
const STEADY_AFTER: u32 = 20;
/// Bounds memory where no two documents use the same keys.
const MOST_REMEMBERED: usize = 2000;

/// Indexes into a report's steps, and into that step's changes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conversion {
    pub step: u32,
    pub removed: u32,
    pub added: u32,
}

/// A removal, with the additions of its step.
struct Candidate<'r> {
    step: u32,
    removed: (u32, &'r Change),
    added: Vec<(u32, &'r Change)>,
    /// The paths of them all from the step, which other documents may share.
    shape: Vec<&'r str>,
}

/// By a candidate's shape: which of its additions followed the removed value, and how often in a row.
#[derive(Default)]
pub(super) struct ConversionFinder(HashMap<Vec<String>, (Option<usize>, u32)>);

impl ConversionFinder {
    pub fn find(&mut self, migration: Migration<'_>, run: &Run, rerun: &mut Rerun) -> Vec<Conversion> {
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        for candidate in run.steps.iter().zip(0..).flat_map(|(step, index)| candidates(step, index)) {
            by_key.entry(pointer::segments(candidate.shape[0]).next_back()).or_default().push(candidate);
        }
        let (mut found, mut usual) = (Vec::<Conversion>::new(), None);
        for candidates in by_key.values().take(MOST_KEYS) {
            let shapes: Vec<Vec<_>> = candidates
                .iter()
                .map(|candidate| candidate.shape.iter().map(|path| (*path).to_owned()).collect())
                .collect();
            let steady =
                |shape| self.0.get(shape).filter(|(_, times)| *times >= STEADY_AFTER).map(|(answer, _)| *answer);
            let answers = shapes.iter().map(steady).collect::<Option<Vec<_>>>().unwrap_or_else(|| {
                let usual = usual.get_or_insert_with(|| rerun.result(migration.before, When::Now));
                let answers = followers(candidates, migration.before, usual.as_ref(), rerun);
                self.remember(shapes, &answers);
                answers
            });
            found.extend(candidates.iter().zip(answers).filter_map(|(candidate, answer)| {
                Some(Conversion {
                    step: candidate.step,
                    removed: candidate.removed.0,
                    added: candidate.added[answer?].0,
                })
            }));
        }
        // A value that is made from several is not the new form of any one.
        let mut sources = HashMap::<_, usize>::new();
        found.iter().for_each(|conversion| *sources.entry((conversion.step, conversion.added)).or_default() += 1);
        found.retain(|conversion| sources[&(conversion.step, conversion.added)] == 1);
        found
    }

    fn remember(&mut self, shapes: Vec<Vec<String>>, answers: &[Option<usize>]) {
        if self.0.len() > MOST_REMEMBERED {
            self.0.clear();
        }
        for (shape, answer) in shapes.into_iter().zip(answers) {
            let (known, times) = self.0.entry(shape).or_default();
            (*times, *known) = (if known == answer { *times + 1 } else { 1 }, *answer);
        }
    }
}

fn candidates<'r>(step: &'r StepReport, index: u32) -> Vec<Candidate<'r>> {
    const MOST_CHANGES: usize = 64;
    let of_kind = |kind| (0..).zip(&step.changes).filter(move |(_, change)| change.kind == kind);
    let is_written = |(_, change): &(u32, &Change)| {
        !matches!(change.cause, Some(Cause::Rule(_))) && change.after.as_deref() != Some("null")
    };
    let added: Vec<_> = of_kind(ChangeKind::Added).filter(is_written).take(MOST_CHANGES).collect();
    let removed = of_kind(ChangeKind::Removed).filter(|_| !added.is_empty()).take(MOST_CHANGES);
    let candidate = |removed| {
        let path = |(_, change): &(u32, &'r Change)| change.pointer.get(step.pointer.len()..).unwrap_or_default();
        let shape = [&removed].into_iter().chain(&added).map(path).collect();
        Candidate { step: index, removed, added: added.clone(), shape }
    };
    removed.map(candidate).collect()
}

/// For each candidate, the one addition that comes out otherwise once the removed value is altered.
fn followers(
    candidates: &[Candidate<'_>],
    before: &Value,
    usual: Option<&Value>,
    rerun: &mut Rerun,
) -> Vec<Option<usize>> {
    let mut answers = vec![None; candidates.len()];
    // A number that is held to a range shows its use only when it moves the other way.
    for is_downward in [false, true] {
        let mut altered = before.clone();
        for at in candidates.iter().filter_map(|candidate| candidate.removed.1.old_pointer.as_ref()) {
            altered.at_mut(at).into_iter().for_each(|value| alter(value, is_downward));
        }
        let Some((usual, result)) = usual.zip(rerun.result(&altered, When::Now)) else { continue };
        for (candidate, answer) in candidates.iter().zip(&mut answers).filter(|(_, answer)| answer.is_none()) {
            let follows = |at: &usize| {
                let place = &candidate.added[*at].1.pointer;
                result.at(place) != usual.at(place)
            };
            let mut following = (0..candidate.added.len()).filter(follows);
            let (first, second) = (following.next(), following.next());
            *answer = first.filter(|_| second.is_none());
            // In a list, each entry's value is altered, so the addition beside this one is its own.
            let parent = |change: &'_ Change| change.pointer.rsplit_once('/').map(|(parent, _)| parent.to_owned());
            let is_beside = |at: &usize| parent(candidate.added[*at].1) == parent(candidate.removed.1);
            if second.is_some() && candidates.iter().filter(|other| other.step == candidate.step).count() > 1 {
                let mut beside = (0..candidate.added.len()).filter(follows).filter(is_beside);
                *answer = beside.next().filter(|_| beside.next().is_none());
            }
        }
        if answers.iter().all(Option::is_some) {
            break;
        }
    }
    answers
}

/// Alters each plain value within, but for a host's `type` beside a value.
fn alter(value: &mut Value, is_downward: bool) {
    match value {
        Value::Null => {}
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) if is_downward => *value = (number.as_f64() / 4.0 - 7001.0).into(),
        Value::Number(number) => *value = (number.as_f64().abs() * 3.0 + 7001.0).into(),
        Value::String(_) => *value = format!("7{}", value.as_str().unwrap_or_default()).into(),
        Value::Array(_) => value.as_array_mut().into_iter().flatten().for_each(|item| alter(item, is_downward)),
        Value::Object(members) => {
            for key in members.keys().map(ToString::to_string).filter(|key| key != "type").collect::<Vec<_>>() {
                value.get_mut(&key).into_iter().for_each(|member| alter(member, is_downward));
            }
        }
    }
}
