//! An edit as people see it: values as text, with its cause.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Edit, Span, SpanKind, Value, order::is_integer_like, parse, pointer, words};

/// Strings at least this long are compared word by word.
const LONG_STRING: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum ChangeKind {
    Added,
    Removed,
    Changed,
    /// A key has a new name.
    Renamed,
    /// An array item, or a key, has a new place among its neighbours.
    Moved,
}

/// Something that the host does by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// The new schema declares the key, so the host gave it its default.
    Default,
    /// The new schema does not declare the key, so the host deleted it.
    Undeclared,
    /// The record of the version or of the scripts applied. Shown quietly, apart from real changes.
    Stamp,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    Line { file: String, line: u32 },
    Rule(Rule),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Change {
    pub kind: ChangeKind,
    /// From the document's root. See [`Edit::pointer`].
    pub pointer: String,
    /// Where it stood before, unless it is new.
    pub old_pointer: Option<String>,
    /// JSON text, since JavaScript would round a long number.
    pub before: Option<String>,
    pub after: Option<String>,
    /// The change inside a long string, or empty.
    pub words: Vec<Span>,
    pub cause: Option<Cause>,
}

impl Change {
    /// `base` is the pointer of the value that was compared.
    pub fn new(edit: &Edit, base: &str) -> Self {
        Self {
            kind: edit.kind,
            pointer: [base, &edit.pointer].concat(),
            old_pointer: edit.old_pointer.as_ref().map(|pointer| [base, pointer].concat()),
            before: edit.before.as_ref().map(Value::to_json),
            after: edit.after.as_ref().map(Value::to_json),
            words: word_spans(edit.kind, edit.before.as_ref(), edit.after.as_ref()).unwrap_or_default(),
            cause: None,
        }
    }

    /// Brings [`Self::words`] up to date after `before` or `after` was replaced.
    pub fn compare_words_again(&mut self) {
        let [before, after] = [&self.before, &self.after].map(|side| parse(side.as_deref()?).ok());
        self.words = word_spans(self.kind, before.as_ref(), after.as_ref()).unwrap_or_default();
    }

    /// Whether a key, and not an array item, has a new place.
    pub fn is_moved_key(&self) -> bool {
        self.kind == ChangeKind::Moved
            && pointer::segments(&self.pointer).next_back().is_some_and(|key| !is_integer_like(&key))
    }

    pub fn is_stamp(&self) -> bool {
        self.cause == Some(Cause::Rule(Rule::Stamp))
    }
}

fn word_spans(kind: ChangeKind, before: Option<&Value>, after: Option<&Value>) -> Option<Vec<Span>> {
    let (before, after) = (before?.as_str()?, after?.as_str()?);
    if kind != ChangeKind::Changed || before.len().max(after.len()) < LONG_STRING {
        return None;
    }
    let spans = words(before, after);
    // Two texts that share only spaces and punctuation read better whole.
    let shares_a_word = |span: &Span| span.kind == SpanKind::Kept && span.text.contains(char::is_alphanumeric);
    spans.iter().any(shares_a_word).then_some(spans)
}
