//! A script still holds a question that its draft left to the author.

use super::{BundleSources, Q_ADD_UNIT, Q_RAIN, Q_SCRIPT, SharedHook, comments};
use crate::{Check, Code, Example, Finding, Guidance, Severity, markers::QUESTION};

pub const CODE: Code = Code {
    name: "open-question",
    severity: Severity::Warning,
    summary: "A script still holds a `QUESTION:` comment from its draft.",
    advice: "The code below the comment is a guess from the two schemas. Correct it where it is wrong, then delete the comment.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The author has not finished this migration",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[Q_RAIN],
        wrong: &[(
            Q_SCRIPT,
            r#"
            // QUESTION: Which unit do older items have?
            exports.migrate = (item) => ({ item: { unit: "", ...item }, isChanged: !item.unit })"#,
        )],
        right: &[Q_ADD_UNIT],
    },
};

pub(super) const HOOKS: &[SharedHook] = &[SharedHook::Bundle(check)];

pub(super) fn questions(sources: &BundleSources) -> impl Iterator<Item = comments::Marked> {
    sources.scripts.iter().flat_map(|path| comments::marked(&sources.files, path, QUESTION))
}

fn check(sources: &BundleSources) -> Vec<Finding> {
    questions(sources)
        .map(|question| CODE.finding(question.text + " Decide, then delete this comment.").at(question.location))
        .collect()
}

/// Whether a question is about the value with this key.
pub(super) fn names(question: &str, key: &str) -> bool {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    question
        .match_indices(key)
        .any(|(at, _)| !question[..at].ends_with(is_in_word) && !question[at + key.len()..].starts_with(is_in_word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_question_is_a_comment_and_no_string() {
        Trial::of(&CHECK).with_q_body("item.unit = 1 // »QUESTION: Which unit?").finds();
        Trial::of(&CHECK).with_q_body(r#"item.unit = "// QUESTION: Which unit?""#).finds_none();
    }
}
