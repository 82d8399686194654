//! The order of an object's keys. A script chooses it, except for integer-like keys, which JavaScript moves to the
//! front by itself. So their place is never a change.

use std::sync::Arc;

use crate::{Object, Text, Value};

/// Whether JavaScript takes the key for an array index.
pub(crate) fn is_integer_like(key: &str) -> bool {
    matches!(key.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) && key.parse::<u32>().is_ok_and(|index| index < u32::MAX)
}

impl Value {
    /// Like `==`, and the keys are in the same order too. This decides whether a script changed something.
    pub fn eq_in_order(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Array(left), Self::Array(right)) => {
                Arc::ptr_eq(left, right)
                    || left.len() == right.len()
                        && left.iter().zip(right.iter()).all(|(left, right)| left.eq_in_order(right))
            }
            (Self::Object(left), Self::Object(right)) => Arc::ptr_eq(left, right) || members_eq_in_order(left, right),
            _ => self == other,
        }
    }
}

fn members_eq_in_order(left: &Object, right: &Object) -> bool {
    let is_twin = |((key, _), (other, _)): ((&Text, _), (&Text, _))| key == other;
    if left.len() == right.len() && left.iter().zip(right.iter()).all(is_twin) {
        return left.iter().zip(right.iter()).all(|((_, value), (_, other))| value.eq_in_order(other));
    }
    let mut named = right.iter().filter(|(key, _)| !is_integer_like(key));
    left.len() == right.len()
        && left.iter().all(|(key, value)| {
            let other = match is_integer_like(key) {
                true => right.get(key),
                false => named.next().filter(|(other, _)| *other == key).map(|(_, other)| other),
            };
            other.is_some_and(|other| value.eq_in_order(other))
        })
}

impl Object {
    /// The members in the order in which to write them over `old`: their own, without JavaScript's moving. An
    /// integer-like key returns to its old place, and a new one follows the old keys.
    pub fn in_written_order(&self, old: &Object) -> Vec<(&Text, &Value)> {
        let origins: Vec<_> = self.keys().map(|key| old.position(key)).collect();
        let member = |at: usize| (&self.members()[at].0, &self.members()[at].1);
        written_order(old, self, &origins).into_iter().map(member).collect()
    }
}

/// [`Object::in_written_order`] as positions in `new`. `origins` has the old position that each new key continues.
pub(crate) fn written_order(old: &Object, new: &Object, origins: &[Option<usize>]) -> Vec<usize> {
    let (integers, named): (Vec<_>, Vec<_>) = (0..new.len()).partition(|&at| is_integer_like(&new.members()[at].0));
    if integers.is_empty() {
        return named;
    }
    let kept = |at: usize| origins[at].filter(|&origin| old.members()[origin].0 == new.members()[at].0);
    // A renamed key marks a place only if it has not left it.
    let is_in_place = named.iter().filter_map(|&at| origins[at]).is_sorted();
    let anchors = named.iter().filter_map(|&at| Some((at, if is_in_place { origins[at] } else { kept(at) }?)));
    let (anchors, mut old_places): (Vec<_>, Vec<_>) = anchors.unzip();
    old_places.sort_unstable();

    // An integer-like key has as many of the old named keys before it as it had.
    let mut order = [named, integers].concat();
    order.sort_by_cached_key(|&at| {
        if !is_integer_like(&new.members()[at].0) {
            return (Some(at), None);
        }
        let origin = kept(at).unwrap_or(usize::MAX);
        let before = old_places.partition_point(|&place| place < origin);
        (anchors[..before].last().copied(), Some(origin))
    });
    order
}
