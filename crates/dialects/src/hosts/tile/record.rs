//! The record of which migrations a document has had. The host keeps one, and no export shows it.

use std::collections::BTreeSet;

use mstudio_document::{Value, pointer};
use mstudio_sandbox::file_name;

use super::blueprint::text_of;
use crate::{Finding, codes};

pub const APPLIED: &str = "applied_migrations";
pub const VERSION: &str = "product_version";
/// `om` allows this key, and checks it against the staged tile.
pub const OM_VERSION: &str = "product-version";
pub const FORMAT_KEY: &str = "record_format";
/// The format that is written, and that a record which names none is taken to have.
pub const FORMAT: i64 = 1;

pub fn validate(document: &Value) -> Result<(), Finding> {
    let refuse = |key: &str, message: String| Err(codes::UNREADABLE_INPUT.finding(message).on(pointer::join("", key)));
    if let Some(format) = document.get(FORMAT_KEY).filter(|format| **format != FORMAT.into()).map(Value::to_brief) {
        let message = format!(
            "The record of applied migrations has format {format}, and this Migration Studio reads format {FORMAT}. Update it."
        );
        return refuse(FORMAT_KEY, message);
    }
    let is_list = |list: &Value| list.as_array().is_some_and(|names| names.iter().all(|name| text_of(name).is_some()));
    if document.get(APPLIED).is_none_or(is_list) {
        return Ok(());
    }
    let message =
        format!("'{APPLIED}' must be a list of file names, such as [\"201606010000_a.js\"]. Mend or remove it.");
    refuse(APPLIED, message)
}

pub fn version(document: &Value) -> Option<String> {
    text_of(&document[VERSION]).or_else(|| text_of(&document[OM_VERSION]).filter(|version| !version.contains("((")))
}

pub fn applied(document: &Value) -> Option<BTreeSet<String>> {
    Some(document[APPLIED].as_array()?.iter().filter_map(text_of).collect())
}

/// Whether an entry names this migration: by its file name, without the ending, or by its timestamp alone.
pub fn is_entry_for(entry: &str, name: &str) -> bool {
    fn stem(name: &str) -> &str {
        [".js", ".ts", ".cjs", ".mjs"].iter().find_map(|ending| name.strip_suffix(ending)).unwrap_or(name)
    }
    stem(file_name(entry)) == stem(name) || super::layout::timestamp(name) == Some(entry)
}

pub fn stamp(document: &mut Value, version: Option<&str>, applied: &BTreeSet<String>) {
    if let Some(version) = version {
        if text_of(&document[OM_VERSION]).is_some_and(|stored| stored != version && !stored.contains("((")) {
            document.set(OM_VERSION, version);
        }
        if text_of(&document[VERSION]).as_deref() != Some(version) {
            document.set(VERSION, version);
        }
    }
    if self::applied(document).as_ref() != Some(applied) {
        document.set(APPLIED, applied.iter().map(|name| name.as_str().into()).collect::<Value>());
    }
}
