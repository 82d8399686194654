//! Hashes by which the journal knows a document again, however it is indented and its keys are ordered.
//! Journals store them, so they must never change.

use mstudio_document::{Value, parse};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

pub(crate) struct Content {
    pub hash: u64,
    /// One for each plain value, with the keys that lead to it. Places in lists are left out, since edits shift them.
    pub values: Vec<u32>,
}

/// A few of the values that a migration wrote, or else of those that it removed. An edited result most likely still
/// shows one, and an unmigrated document with the same id does not. 0 stands for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Traces {
    pub values: [u32; 3],
    pub are_removed: bool,
}

pub(crate) fn of_text(text: &str) -> u64 {
    xxh3_64(text.trim_ascii().as_bytes())
}

pub(crate) fn is_json(text: &str) -> bool {
    text.trim_ascii_start().starts_with('{')
}

fn join(first: u64, second: u64) -> u64 {
    xxh3_64([first.to_le_bytes(), second.to_le_bytes()].as_flattened())
}

impl Content {
    /// Also gives the value of a JSON object.
    pub fn read(text: &str) -> (Self, Option<Value>) {
        match Some(text).filter(|text| is_json(text)).and_then(|text| parse(text).ok()) {
            Some(value) => (Self::of(text, &value), Some(value)),
            None => (Self { hash: of_text(text), values: Vec::new() }, None),
        }
    }

    /// `value` is what a dialect read from `text`. Only a worker can read YAML and CSV, so they go by their text.
    pub fn of(text: &str, value: &Value) -> Self {
        if !is_json(text) {
            return Self { hash: of_text(text), values: Vec::new() };
        }
        let mut content = Self { hash: 0, values: Vec::with_capacity(text.len() / 16) };
        // CouchDB gives each write a new revision.
        for (key, member) in value.members().iter().filter(|(key, _)| key.as_str() != "_rev") {
            let name = xxh3_64(key.as_str().as_bytes());
            content.add(member, name, name);
        }
        content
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
        self.values.push(if place == keys { placed } else { join(keys, plain) } as u32 | 1);
    }

    pub fn traces_since(&self, before: &Self) -> Traces {
        let written = self.values_not_in(before);
        let are_removed = written.is_empty();
        let values = if are_removed { before.values_not_in(self) } else { written };
        let spread = [0, values.len() / 2, values.len().saturating_sub(1)];
        Traces { values: spread.map(|at| values.get(at).copied().unwrap_or(0)), are_removed }
    }

    fn values_not_in(&self, other: &Self) -> Vec<u32> {
        let known: foldhash::HashSet<_> = other.values.iter().collect();
        self.values.iter().filter(|value| !known.contains(value)).copied().collect()
    }

    /// Where a migration left no traces, as a mere sorting does, nothing rules it out.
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
    fn an_edited_result_shows_traces_and_an_edited_original_does_not() {
        let original = content(r#"{"rows":[{"v":1}],"old":true}"#);
        let written = content(r#"{"rows":[{"v":10}],"old":true}"#).traces_since(&original);
        assert!(content(r#"{"rows":[{"v":7},{"v":10}]}"#).may_show(&written));
        assert!(!content(r#"{"rows":[{"v":7}],"v":10}"#).may_show(&written));
        let removed = content(r#"{"rows":[{"v":1}]}"#).traces_since(&original);
        assert!(content(r#"{"rows":[]}"#).may_show(&removed));
        assert!(!content(r#"{"rows":[],"old":true}"#).may_show(&removed));
    }
}
