//! Keeps credentials out of all that is reported. What is written is never masked.

mod digits;
mod encoding;
mod report;
mod search;
mod spelling;
#[cfg(test)]
mod tests;

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    ops::Range,
    sync::OnceLock,
};

use mstudio_document::{Number, Text, Value, pointer};
use search::SecretSearch;
use serde::{Deserialize, Serialize};

const MASK: &str = "***";

/// The secrets of one document. The type has no `Debug`, which would print them.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Mask {
    secrets: HashSet<String>,
    /// Secrets that may well be ordinary words, and so are not masked inside another word.
    words: HashSet<String>,
    /// Keys that the host or the schema chose.
    names: HashSet<String>,
    /// Built on first use, so that a run which shows nothing pays nothing.
    #[serde(skip)]
    search: OnceLock<SecretSearch>,
}

impl Mask {
    /// What stands in a secret's place.
    pub const TEXT: &str = MASK;

    pub(crate) fn add(&mut self, secret: &str) {
        if !secret.is_empty() && !self.secrets.contains(secret) {
            self.secrets.insert(secret.to_owned());
            self.search.take();
        }
    }

    pub(crate) fn add_word(&mut self, word: &str) {
        if !word.is_empty() && self.words.insert(word.to_owned()) {
            self.search.take();
        }
    }

    /// As it is written, and as JavaScript writes it, which may round it or drop a last zero.
    pub(crate) fn add_number(&mut self, number: &Number) {
        self.add(&number.to_string());
        if let Some(computed) = Number::from_f64(number.as_f64()) {
            self.add(&computed.to_string());
        }
    }

    /// Keeps the key `smtp_password` readable where a password is "password".
    pub(crate) fn add_name(&mut self, name: &str) {
        if !self.names.contains(name) {
            self.names.insert(name.to_owned());
        }
    }

    pub fn is_empty(&self) -> bool {
        self.secrets.is_empty() && self.words.is_empty()
    }

    fn find(&self, text: &str) -> Vec<Range<usize>> {
        if self.is_empty() {
            return Vec::new();
        }
        let secrets = self.secrets.iter().map(String::as_str).filter(|secret| *secret != MASK);
        self.search.get_or_init(|| SecretSearch::new(secrets, self.words.iter().map(String::as_str))).find(text)
    }

    pub fn hides_part_of(&self, text: &str) -> bool {
        !self.find(text).is_empty()
    }

    pub fn text(&self, text: &mut String) {
        if let Cow::Owned(masked) = replace(text, &self.find(text)) {
            *text = masked;
        }
    }

    fn key<'k>(&self, key: &'k str) -> Cow<'k, str> {
        let found = self.find(key);
        let is_word = |range: &Range<usize>| key[range.clone()].bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'_'));
        if self.names.contains(key) && found.iter().all(is_word) { key.into() } else { replace(key, &found) }
    }

    pub fn pointer(&self, path: &mut String) {
        if !self.is_empty() {
            let mut masked = String::new();
            for segment in pointer::segments(path) {
                // A row's index stays, also where a secret is "0".
                let is_index = segment.len() < search::SHORTEST_EMBEDDED && segment.parse::<usize>().is_ok();
                pointer::push(&mut masked, &if is_index { Cow::from(&*segment) } else { self.key(&segment) });
            }
            *path = masked;
        }
    }

    pub fn value(&self, value: &Value) -> Value {
        match value {
            _ if self.is_empty() => value.clone(),
            Value::String(text) => Value::String(Text::verbatim(&replace(text, &self.find(text)))),
            // YAML reads an unquoted password of digits as a number.
            Value::Number(number) if self.secrets.contains(&number.to_string()) => MASK.into(),
            Value::Array(items) => items.iter().map(|item| self.value(item)).collect(),
            Value::Object(members) => {
                // Keys that are masked alike are numbered, so that no member is lost.
                let mut counts = HashMap::new();
                Value::object(members.iter().map(|(key, member)| {
                    let mut key = self.key(key);
                    if key.contains(MASK) {
                        let count = counts.entry(key.to_string()).and_modify(|count| *count += 1).or_insert(1);
                        if *count > 1 {
                            key = format!("{key} ({count})").into();
                        }
                    }
                    (Text::verbatim(&key), self.value(member))
                }))
            }
            _ => value.clone(),
        }
    }

    /// Whether `stored` is a secret that holds another, of which an earlier release masked only the inner one.
    pub fn is_partly_masked(&self, stored: &str) -> bool {
        let (Some((head, _)), Some((_, tail))) = (stored.split_once(MASK), stored.rsplit_once(MASK)) else {
            return false;
        };
        self.secrets
            .iter()
            .chain(&self.words)
            .any(|secret| secret.strip_prefix(head).is_some_and(|rest| rest.ends_with(tail)))
    }
}

/// `ranges` are in order, and do not overlap.
fn replace<'t>(text: &'t str, ranges: &[Range<usize>]) -> Cow<'t, str> {
    if ranges.is_empty() {
        return text.into();
    }
    let (mut masked, mut end) = (String::new(), 0);
    for range in ranges {
        masked.extend([&text[end..range.start], MASK]);
        end = range.end;
    }
    (masked + &text[end..]).into()
}
