//! Hashes by which the journal knows a document again, however it is indented and its keys are ordered.
//! Journals store them, so they must never change.

use std::{
    mem::{replace, take},
    sync::Arc,
};

use mstudio_document::{Value, parse};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

#[derive(Default)]
pub(crate) struct Content {
    pub hash: u64,
    /// A hash for each plain value, with the keys that lead to it, but no place in a list, since edits shift those.
    pub values: Vec<u32>,
    longest: [LongString; 2],
}

/// A string's length, its own hash, and its entry in [`Content::values`].
type LongString = (usize, u64, u32);

pub(crate) fn is_shared(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Array(old), Value::Array(new)) => Arc::ptr_eq(old, new),
        (Value::Object(old), Value::Object(new)) => Arc::ptr_eq(old, new),
        _ => false,
    }
}

/// Two of the values that a migration wrote, or else of those that it removed. An edited result most likely still
/// shows one, and an unmigrated document with the same id does not. 0 stands for none.
///
/// A migration that only reordered keys has the [order](Content::order) of its original and of its result instead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Traces {
    pub values: [u32; 2],
    pub are_removed: bool,
    /// A value that the migration wrote over, and a long one that it kept, which tells this document from others with
    /// the same id.
    pub replaced: u32,
    pub kept: u32,
}

pub(crate) fn of_text(text: &str) -> u64 {
    xxh3_64(text.trim_ascii().as_bytes())
}

pub(crate) fn is_json(text: &str) -> bool {
    text.trim_ascii_start().starts_with('{')
}

/// [`xxh3_64`] of these 16 bytes. The library's call takes several times as long, and each value needs three.
#[inline(always)]
fn join(first: u64, second: u64) -> u64 {
    let (low, high) = (first ^ 0x6782_737b_ea42_39b9, second ^ 0xaf56_bc3b_0996_523a);
    let product = u128::from(low) * u128::from(high);
    let sum = [low.swap_bytes(), high, (product >> 64) as u64 ^ product as u64].into_iter().fold(16, u64::wrapping_add);
    let mixed = (sum ^ sum >> 37).wrapping_mul(0x1656_6791_9e37_79f9);
    mixed ^ mixed >> 32
}

impl Content {
    /// Also gives the value of a JSON object.
    pub fn read(text: &str) -> (Self, Option<Value>) {
        match Some(text).filter(|text| is_json(text)).and_then(|text| parse(text).ok()) {
            Some(value) => (Self::of(text, &value), Some(value)),
            None => (Self { hash: of_text(text), ..Self::default() }, None),
        }
    }

    /// `value` is what a dialect read from `text`. Only a worker can read YAML and CSV, so they go by their text.
    pub fn of(text: &str, value: &Value) -> Self {
        if !is_json(text) {
            return Self { hash: of_text(text), ..Self::default() };
        }
        Self::of_members(text, value, Self::add_member)
    }

    /// [`Self::of`] a document and of its result. A member that the two share is walked only once.
    pub fn of_both((old_text, old): (&str, &Value), (new_text, new): (&str, &Value)) -> (Self, Self) {
        if !is_json(old_text) || !is_json(new_text) {
            return (Self::of(old_text, old), Self::of(new_text, new));
        }
        let mut shared = Vec::new();
        let before = Self::of_members(old_text, old, |content, key, member| {
            if !new.get(key).is_some_and(|other| is_shared(member, other)) {
                return content.add_member(key, member);
            }
            let (hash, longest, start) = (take(&mut content.hash), take(&mut content.longest), content.values.len());
            content.add_member(key, member);
            let part = (replace(&mut content.hash, hash), replace(&mut content.longest, longest));
            content.add_sums(part);
            shared.push((key, part, start..content.values.len()));
        });
        let mut next = 0;
        let after = Self::of_members(new_text, new, |content, key, member| match shared.get(next) {
            Some((known, part, values)) if *known == key => {
                content.values.extend_from_slice(&before.values[values.clone()]);
                content.add_sums(*part);
                next += 1;
            }
            _ => content.add_member(key, member),
        });
        (before, after)
    }

    fn of_members<'v>(text: &str, value: &'v Value, mut add: impl FnMut(&mut Self, &'v str, &'v Value)) -> Self {
        let mut content = Self { values: Vec::with_capacity(text.len() / 8), ..Self::default() };
        // CouchDB gives each write a new revision.
        for (key, member) in value.members().iter().filter(|(key, _)| key.as_str() != "_rev") {
            add(&mut content, key, member);
        }
        content
    }

    fn add_member(&mut self, key: &str, member: &Value) {
        let name = xxh3_64(key.as_bytes());
        self.add(member, name, name);
    }

    /// Takes in the hash and the longest strings of one member.
    fn add_sums(&mut self, (hash, longest): (u64, [LongString; 2])) {
        self.hash = self.hash.wrapping_add(hash);
        longest.into_iter().for_each(|string| self.note_string(string));
    }

    fn note_string(&mut self, string: LongString) {
        if string.0 > self.longest[0].0 {
            self.longest = [string, self.longest[0]];
        } else if string.0 > self.longest[1].0 {
            self.longest[1] = string;
        }
    }

    fn add(&mut self, value: &Value, place: u64, keys: u64) {
        let plain = match value {
            Value::Object(_) if !value.members().is_empty() => {
                for (key, member) in value.members() {
                    let name = xxh3_64(key.as_str().as_bytes());
                    let inner = join(place, name);
                    self.add(member, inner, if place == keys { inner } else { join(keys, name) });
                }
                return;
            }
            Value::Array(_) if !value.items().is_empty() => {
                (0..).zip(value.items()).for_each(|(index, item)| self.add(item, join(index, place), keys));
                return;
            }
            Value::Null => 1,
            Value::Bool(flag) => 2 + u64::from(*flag),
            Value::Object(_) => 4,
            Value::Array(_) => 5,
            Value::Number(number) if number.is_rounded() => xxh3_64_with_seed(number.to_string().as_bytes(), 1),
            // Adding zero turns -0 into 0.
            Value::Number(number) => (number.as_f64() + 0.0).to_bits(),
            Value::String(text) => xxh3_64(text.as_str().as_bytes()),
        };
        let placed = join(place, plain);
        self.hash = self.hash.wrapping_add(placed);
        let entry = if place == keys { placed } else { join(keys, plain) } as u32 | 1;
        self.values.push(entry);
        if let Value::String(text) = value {
            self.note_string((text.len(), plain, entry));
        }
    }

    /// `id` is the hash of the document's id, which other customers' documents may have too.
    pub fn traces_since(&self, before: &Self, id: Option<u64>) -> Traces {
        if self.hash == before.hash && self.order() != before.order() {
            return Traces { values: [before.order(), self.order()], are_removed: true, ..Traces::default() };
        }
        let (written, removed) = (self.ends_not_in(before), before.ends_not_in(self));
        let is_kept = |(_, text, entry): &LongString| Some(*text) != id && before.values.contains(entry);
        let kept = self.longest.into_iter().find(is_kept).map_or(0, |(.., entry)| entry);
        let are_removed = written[0] == 0;
        Traces { values: if are_removed { removed } else { written }, are_removed, replaced: removed[0], kept }
    }

    /// A hash of the order of its keys. It is even and not 0, so it is never taken for one of `values`.
    fn order(&self) -> u32 {
        self.values.iter().fold(0, |order, value| join(order, u64::from(*value))) as u32 & !3 | 2
    }

    /// Whether `traces` are those of a mere reordering, and it has the original's order.
    pub fn has_order_before(&self, traces: &Traces) -> bool {
        self.has_order(traces.values[0])
    }

    pub fn has_order_after(&self, traces: &Traces) -> bool {
        self.has_order(traces.values[1])
    }

    fn has_order(&self, trace: u32) -> bool {
        trace & 3 == 2 && trace == self.order()
    }

    /// The first and the last of the values that `other` lacks.
    fn ends_not_in(&self, other: &Self) -> [u32; 2] {
        /// After so many searches of the list, building a set is cheaper.
        const MOST_LINEAR_SEARCHES: usize = 16;
        let (mine, theirs) = (&self.values, &other.values);
        let start = mine.iter().zip(theirs).take_while(|(left, right)| left == right).count();
        let end = mine[start..].iter().rev().zip(theirs.iter().rev()).take_while(|(left, right)| left == right).count();
        let (differing, mut searches, mut set) = (&mine[start..mine.len() - end], 0, None);
        let mut is_new = |value: &&u32| {
            searches += 1;
            match searches > MOST_LINEAR_SEARCHES {
                true => !set.get_or_insert_with(|| theirs.iter().collect::<foldhash::HashSet<_>>()).contains(value),
                false => !theirs.contains(value),
            }
        };
        let Some(first) = differing.iter().find(&mut is_new) else { return [0; 2] };
        [*first, *differing.iter().rfind(is_new).unwrap_or(first)]
    }

    /// Whether this is the migrated document with the replaced value gone: it has the kept value, and not the old one.
    pub fn has_written_over(&self, traces: &Traces) -> bool {
        traces.replaced != 0 && self.values.contains(&traces.kept) && !self.values.contains(&traces.replaced)
    }

    /// Whether this may be an edited result of that migration. One that left no traces, as a mere sorting does, cannot
    /// be ruled out.
    pub fn may_show(&self, traces: &Traces) -> bool {
        traces.values.iter().any(|value| self.values.contains(value)) != traces.are_removed
    }
}

#[cfg(test)]
mod tests {
    use super::Content;

    fn content(text: &str) -> Content {
        Content::read(text).0
    }

    #[test]
    fn spelling_does_not_count_and_every_value_does() {
        let hash = content(r#"{"a":[1,2],"b":{"c":"é"},"n":9007199254740993}"#).hash;
        let respelled = r#" { "_rev": "2-x", "n": 9007199254740993, "b": { "c": "\u00e9" }, "a": [1.0, 2] } "#;
        assert_eq!(content(respelled).hash, hash);
        for other in [
            r#"{"a":[2,1],"b":{"c":"é"},"n":9007199254740993}"#,
            r#"{"a":[1,2],"b":{"c":"é"},"n":9007199254740992}"#,
            r#"{"a":{"0":1,"1":2},"b":{"c":"é"},"n":9007199254740993}"#,
            r#"{"a":[1,2],"b":{"c":"é","d":{}},"n":9007199254740993}"#,
        ] {
            assert_ne!(content(other).hash, hash, "{other}");
        }
    }

    #[test]
    fn shared_members_give_what_a_walk_of_their_own_would() {
        let text = r#"{"a":["long text",{"b":"longer text"}],"c":1,"d":{"e":"same size"},"f":["x"]}"#;
        let old = mstudio_document::parse(text).unwrap();
        for keys in [&["a", "c", "d", "f"][..], &["d", "a", "f"], &["c", "f"]] {
            let mut new = mstudio_document::Value::object(keys.iter().map(|key| (*key, old[*key].clone())));
            new.set("c", "the longest text");
            let (before, after) = Content::of_both((text, &old), (text, &new));
            for (both, alone) in [(before, content(text)), (after, content(&new.to_json()))] {
                assert_eq!((both.hash, both.values, both.longest), (alone.hash, alone.values, alone.longest));
            }
        }
    }

    #[test]
    fn join_is_xxh3() {
        let (mut first, mut second) = (0u64, u64::MAX);
        for _ in 0..1000 {
            let expected = super::xxh3_64([first.to_le_bytes(), second.to_le_bytes()].as_flattened());
            assert_eq!(super::join(first, second), expected);
            (first, second) = (second, expected);
        }
    }

    #[test]
    fn an_edited_result_shows_traces_and_an_edited_original_does_not() {
        let original = content(r#"{"rows":[{"v":1}],"old":true}"#);
        let written = content(r#"{"rows":[{"v":10}],"old":true}"#).traces_since(&original, None);
        assert!(content(r#"{"rows":[{"v":7},{"v":10}]}"#).may_show(&written));
        assert!(!content(r#"{"rows":[{"v":7}],"v":10}"#).may_show(&written));
        let removed = content(r#"{"rows":[{"v":1}]}"#).traces_since(&original, None);
        assert!(content(r#"{"rows":[]}"#).may_show(&removed));
        assert!(!content(r#"{"rows":[],"old":true}"#).may_show(&removed));
    }
}
