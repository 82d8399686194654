//! Which changes count as the same change, in other documents or in other entries of a list.
//!
//! [`Topic`] decides that for every front end. [`group_changes`] keeps each group's members, for the author's
//! overview. [`super::Digest`] only counts them, so that it can take any number of documents.

use std::{cmp::Reverse, collections::BTreeMap};

use mstudio_dialects::StepReport;
use mstudio_document::{Change, ChangeKind, pointer};

use super::{labels, shown_change::relative};

/// A group is the odd one out beside one that is this many times as large, at the same path.
pub const ODD_RATIO: usize = 3;

/// What two changes have in common when they differ only in their values and their places in lists.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Topic {
    pattern: String,
    verb: String,
}

impl Topic {
    /// The path counts from the pointer `base`.
    pub fn of(change: &Change, base: &str) -> Self {
        Self { pattern: pattern_of(relative(&change.pointer, base)), verb: verb_of(change) }
    }

    pub fn of_conversion(removed: &Change, added: &Change, base: &str) -> Self {
        Self { verb: format!("made from {}", pattern_of(relative(&removed.pointer, base))), ..Self::of(added, base) }
    }
}

/// A pointer as a pattern that holds for every item of its arrays: `poses.*.updated`.
pub fn pattern_of(path: &str) -> String {
    let is_index = |key: &str| !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_digit());
    let keys: Vec<_> = pointer::segments(path).map(|key| if is_index(&key) { "*".into() } else { key }).collect();
    keys.join(".")
}

fn type_of(json: &str) -> &'static str {
    match json.as_bytes().first() {
        Some(b'{') => "an object",
        Some(b'[') => "a list",
        Some(b'"') => "text",
        Some(b't' | b'f') => "a boolean",
        Some(b'n') => "null",
        _ => "a number",
    }
}

fn verb_of(change: &Change) -> String {
    let word = labels::change(change.kind).text;
    match (change.kind, change.before.as_deref().map(type_of), change.after.as_deref().map(type_of)) {
        (ChangeKind::Renamed, ..) => {
            let old_key = change.old_pointer.as_deref().and_then(|path| pointer::segments(path).next_back());
            format!("{word} from {}", old_key.unwrap_or_default())
        }
        (ChangeKind::Added, ..) if change.after.as_deref() == Some("null") => format!("{word} as null"),
        (ChangeKind::Changed, Some(old), Some(new)) if old != new => format!("{word} from {old} to {new}"),
        _ => word.to_owned(),
    }
}

/// The factor from the old number to the new.
fn factor_of(change: &Change) -> Option<String> {
    let number = |json: &Option<String>| json.as_deref()?.parse::<f64>().ok();
    let ratio = number(&change.after)? / number(&change.before)?;
    // Rounding to six digits makes factors equal that differ only by floating-point error.
    let rounded: f64 = format!("{ratio:.5e}").parse().ok()?;
    (change.kind == ChangeKind::Changed && rounded.is_normal()).then(|| rounded.to_string())
}

/// The same change in many places. `Id` is the caller's way to find a change again.
#[derive(Debug, PartialEq)]
pub struct ChangeGroup<Id> {
    pub pattern: String,
    /// "rescaled ×100", "renamed from width".
    pub verb: String,
    pub members: Vec<Id>,
    /// Whether far more changes at the same path do something else.
    pub is_odd: bool,
}

type PairedChanges<'a, Id> = Vec<(Id, &'a Change)>;

/// Where most numbers were multiplied by one factor, sets those apart from the rest.
fn split_by_factor<Id>(verb: String, members: PairedChanges<Id>) -> Vec<(String, PairedChanges<Id>)> {
    let mut counts = BTreeMap::<String, usize>::new();
    for factor in members.iter().filter_map(|(_, change)| factor_of(change)) {
        *counts.entry(factor).or_default() += 1;
    }
    let Some((usual, _)) = counts.into_iter().find(|(_, count)| *count >= 2 && count * 2 > members.len()) else {
        return vec![(verb, members)];
    };
    let (alike, rest): (Vec<_>, Vec<_>) =
        members.into_iter().partition(|(_, change)| factor_of(change).as_ref() == Some(&usual));
    // One old value that becomes one new value everywhere is no evidence of a factor.
    let is_rescaled = alike.iter().any(|(_, change)| change.before != alike[0].1.before);
    let verb = if is_rescaled { format!("rescaled ×{usual}") } else { verb };
    let parts = [(verb, alike), ("changed otherwise".to_owned(), rest)];
    parts.into_iter().filter(|(_, members)| !members.is_empty()).collect()
}

/// Takes each change with the pointer of its step. The path with the most changes comes first, and within a path
/// the largest group.
pub fn group_changes<'a, Id>(changes: impl IntoIterator<Item = (Id, &'a Change, &'a str)>) -> Vec<ChangeGroup<Id>> {
    let mut paths = BTreeMap::<String, BTreeMap<String, PairedChanges<Id>>>::new();
    for (id, change, base) in changes {
        let Topic { pattern, verb } = Topic::of(change, base);
        paths.entry(pattern).or_default().entry(verb).or_default().push((id, change));
    }
    let mut paths = Vec::from_iter(paths);
    paths.sort_by_cached_key(|(_, verbs)| Reverse(verbs.values().map(Vec::len).sum::<usize>()));
    let mut groups = Vec::new();
    for (pattern, verbs) in paths {
        let mut verbs: Vec<_> = verbs.into_iter().flat_map(|(verb, members)| split_by_factor(verb, members)).collect();
        verbs.sort_by_key(|(_, members)| Reverse(members.len()));
        let largest = verbs[0].1.len();
        groups.extend(verbs.into_iter().map(|(verb, members)| ChangeGroup {
            pattern: pattern.clone(),
            verb,
            is_odd: members.len() * ODD_RATIO <= largest,
            members: members.into_iter().map(|(id, _)| id).collect(),
        }));
    }
    groups
}

/// For each step, whether it is wanted or encloses a step that is. A tree shows these, so that no step lacks its parent.
pub fn with_enclosing_steps(steps: &[StepReport], is_wanted: impl Fn(usize, &StepReport) -> bool) -> Vec<bool> {
    let (mut shown, mut shown_depth) = (vec![false; steps.len()], 0);
    // Read backwards, a step encloses the last one shown exactly when it is less deep.
    for (index, step) in steps.iter().enumerate().rev() {
        if step.depth < shown_depth || is_wanted(index, step) {
            (shown[index], shown_depth) = (true, step.depth);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::{
        super::shown_change::tests::{changed, moved},
        *,
    };

    fn grouped(changes: &[Change]) -> Vec<String> {
        let groups = group_changes(changes.iter().enumerate().map(|(index, change)| (index, change, "")));
        let line = |ChangeGroup { pattern, verb, members, is_odd }| {
            format!("{pattern} {verb} {members:?}{}", if is_odd { " odd" } else { "" })
        };
        groups.into_iter().map(line).collect()
    }

    #[test]
    fn a_topic_ignores_values_indexes_and_the_place_of_the_step() {
        let topic = Topic::of(&changed("/steps/0/poses/1/x", "1", "2"), "/steps/0");
        assert_eq!(topic, Topic::of(&changed("/steps/7/poses/4/x", "3", "9"), "/steps/7"));
        assert_ne!(topic, Topic::of(&changed("/steps/0/poses/1/y", "1", "2"), "/steps/0"));
        assert_ne!(topic, Topic::of(&changed("/steps/0/poses/1/x", "1", "\"2\""), "/steps/0"));
    }

    #[test]
    fn the_usual_factor_is_named_and_the_rest_is_odd() {
        let changes = [("0.07", "7"), ("2", "200"), ("5", "6"), ("0.3", "30.000000000000004")];
        let changes = changes.map(|(before, after)| changed("/force", before, after));
        assert_eq!(grouped(&changes), ["force rescaled ×100 [0, 1, 3]", "force changed otherwise [2] odd"]);
    }

    #[test]
    fn one_value_replaced_everywhere_is_no_factor() {
        assert_eq!(grouped(&[changed("/a", "1", "2"), changed("/a", "1", "2")]), ["a changed [0, 1]"]);
    }

    #[test]
    fn the_busiest_path_comes_first_and_verbs_tell_its_groups_apart() {
        let changes =
            [changed("/a", "1", "true"), changed("/b", "1", "null"), moved(ChangeKind::Renamed, "/old", "/b")];
        let expected = [
            "b changed from a number to null [1]",
            "b renamed from old [2]",
            "a changed from a number to a boolean [0]",
        ];
        assert_eq!(grouped(&changes), expected);
    }
}
