//! What changed inside a long string, word by word.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};
use ts_rs::TS;

/// After this time the diff gets coarser. It is only displayed, so no result depends on the clock.
const WORD_DIFF_TIMEOUT: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum SpanKind {
    Kept,
    Removed,
    Added,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Span {
    pub kind: SpanKind,
    pub text: String,
}

/// The kept and removed spans spell `old`; the kept and added ones spell `new`.
pub fn words(old: &str, new: &str) -> Vec<Span> {
    let (old, new) = (split(old), split(new));
    let mut spans = Vec::new();
    let mut push = |kind, words: &[&str]| {
        if !words.is_empty() {
            spans.push(Span { kind, text: words.concat() });
        }
    };
    let deadline = Instant::now() + WORD_DIFF_TIMEOUT;
    for operation in capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(deadline)) {
        let (tag, old_range, new_range) = operation.as_tag_tuple();
        if tag == DiffTag::Equal {
            push(SpanKind::Kept, &old[old_range]);
        } else {
            push(SpanKind::Removed, &old[old_range]);
            push(SpanKind::Added, &new[new_range]);
        }
    }
    spans
}

/// Runs of letters and digits, and every other character alone, so that markup splits well too.
fn split(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let end = text.find(|character: char| !character.is_alphanumeric()).unwrap_or(text.len());
        let (word, rest) = text.split_at(end.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}
