//! The pieces of JavaScript that drafts and skeletons are written in.

use mstudio_document::Value;

use crate::markers::QUESTION;

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|character| character.is_ascii_alphanumeric() || matches!(character, '_' | '$'))
}

/// `object.key`, or `object["key"]` where the key is no identifier.
pub fn member(object: &str, key: &str) -> String {
    if is_identifier(key) { format!("{object}.{key}") } else { format!("{object}[{}]", quoted(key)) }
}

pub fn quoted(text: &str) -> String {
    Value::from(text).to_json()
}

/// For a host whose authors write single quotes. Text that needs an escape gets double ones.
pub fn single_quoted(text: &str) -> String {
    let json = quoted(text);
    if json.contains(['\'', '\\']) { json } else { format!("'{text}'") }
}

/// A `//` comment. Names from a schema may hold line breaks, which would end it.
pub fn comment(text: &str) -> String {
    format!("// {}", text.replace(['\n', '\r', '\u{2028}', '\u{2029}'], " "))
}

/// A comment that leaves a decision to the author.
pub fn question(text: &str) -> String {
    comment(&format!("{QUESTION} {text}"))
}

/// The text of `isBefore(version, other)`, by which a step tells the documents that it is for.
pub const IS_BEFORE: &str = include_str!("draft/is-before.js");
