//! Decides which old entry each entry of a changed collection is written over.

use std::collections::HashMap;

use mstudio_document::Value;

use super::node::{MERGE_KEY, YamlNode};

/// One entry of the new collection.
pub struct Pair<'v> {
    /// The index of the entry that it was.
    pub old: Option<usize>,
    pub key: Option<&'v str>,
    pub value: &'v Value,
}

/// Equal items first, then each other item with the free one that is most like it.
pub fn items<'v>(node: &YamlNode, new: &'v [Value]) -> Vec<Pair<'v>> {
    let mut free: Vec<usize> = (0..node.entries.len()).collect();
    let old = |index: usize| &node.entries[index].node.value;
    let mut pairs: Vec<Pair> = Vec::new();
    for value in new {
        let equal = free.iter().position(|index| old(*index) == value);
        pairs.push(Pair { old: equal.map(|at| free.remove(at)), key: None, value });
    }
    for pair in pairs.iter_mut().filter(|pair| pair.old.is_none()) {
        let shared =
            |index| pair.value.members().iter().filter(|(key, member)| old(index).get(key) == Some(member)).count();
        let best = (0..free.len().min(64)).rev().max_by_key(|at| shared(free[*at]));
        pair.old = best.map(|at| free.remove(at));
    }
    pairs
}

/// The keys in the order that the script gave them. `can_merge` says that what `<<` names is unchanged.
pub fn members<'v>(node: &'v YamlNode, new: &'v Value, can_merge: bool) -> Vec<Pair<'v>> {
    let (Some(old), Some(members)) = (node.value.as_object(), new.as_object()) else { return Vec::new() };
    let order = members.in_written_order(old);
    let origins = || order.iter().map(|(key, _)| old.position(key));
    if origins().map(|origin| origin.unwrap_or(usize::MAX)).is_sorted() {
        return in_old_order(node, new, can_merge);
    }
    // What a merge brings in cannot be put in another order, so it is then written out.
    let mut pairs = in_old_order(node, new, can_merge && origins().flatten().is_sorted());
    let places: HashMap<_, _> = order.iter().map(|(key, _)| key.as_str()).zip(0usize..).collect();
    let first_merged = order.iter().position(|(key, _)| old.contains(key) && node.entry(key).is_none());
    pairs.sort_by_key(|pair| pair.key.and_then(|key| places.get(key).copied()).or(first_merged));
    pairs
}

/// For a script that only appended keys: a renamed key takes its old place, and a new key goes last, or
/// where it belongs in a sorted mapping.
fn in_old_order<'v>(node: &'v YamlNode, new: &'v Value, can_merge: bool) -> Vec<Pair<'v>> {
    let is_written_out = |key: &str| node.entry(key).is_some();
    let keeps_merge = can_merge
        && node.entry(MERGE_KEY).is_some()
        && node.value.members().iter().all(|(key, _)| new.get(key).is_some());
    let is_merged = |key: &str, value: &Value| keeps_merge && node.value.get(key) == Some(value);
    let is_added = |key: &str, value| node.value.get(key).is_none() || !(is_written_out(key) || is_merged(key, value));
    let mut added: Vec<_> = new.members().iter().filter(|(key, value)| is_added(key, value)).collect();
    let mut pairs = Vec::new();
    for (index, entry) in node.entries.iter().enumerate() {
        let key = entry.key.as_deref().unwrap_or_default();
        let (key, value) = match new.get(key) {
            Some(value) => (key, value),
            None if key == MERGE_KEY && keeps_merge => (key, &entry.node.value),
            None => match added.iter().position(|(_, value)| key != MERGE_KEY && *value == entry.node.value) {
                Some(at) => (added.remove(at).0.as_str(), &entry.node.value),
                None => continue,
            },
        };
        pairs.push(Pair { old: Some(index), key: Some(key), value });
    }
    let is_sorted = node.entries.len() > 2 && node.entries.is_sorted_by_key(|entry| &entry.key);
    for (key, value) in added {
        let key = Some(key.as_str());
        let before = pairs.iter().rposition(|pair| !is_sorted || pair.key < key);
        pairs.insert(before.map_or(0, |at| at + 1), Pair { old: None, key, value });
    }
    pairs
}
