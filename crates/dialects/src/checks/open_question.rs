//! A script still holds a question that its draft left to the author.

use mstudio_sandbox::Files;

use super::comments;
use crate::{Code, Finding, Severity, markers::QUESTION};

pub const CODE: Code = Code {
    name: "open-question",
    severity: Severity::Warning,
    summary: "A script still holds a `QUESTION:` comment from its draft.",
    advice: "The code below the comment is a guess from the two schemas. Correct it where it is wrong, then delete the comment.",
};

const FIX: &str = " Decide, then delete this comment.";

pub fn check(files: &Files, scripts: &[String]) -> Vec<Finding> {
    let all = scripts.iter().flat_map(|path| comments::marked(files, path, QUESTION));
    all.map(|own| CODE.finding(own.text + FIX).at(own.location)).collect()
}

/// Whether a question is about the value with this key.
pub fn names(question: &Finding, key: &str) -> bool {
    let text = question.message.strip_suffix(FIX).unwrap_or_default();
    let is_in_word = |own: char| own.is_alphanumeric() || own == '_';
    text.match_indices(key)
        .any(|(at, _)| !text[..at].ends_with(is_in_word) && !text[at + key.len()..].starts_with(is_in_word))
}
