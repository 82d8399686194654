//! Which on-read migrations a document still needs.

use mstudio_document::{Value, pointer};

use super::{
    design::{ContentType, Design},
    document::{self, SYSTEM},
};

pub const SEQUENCE: &str = "migrationSequence";

/// One entry of a content type's `migrations`.
#[derive(PartialEq)]
pub struct ListedMigration<'d> {
    pub sequence: &'d Value,
    pub handle: &'d str,
    pub context: Option<&'d Value>,
}

pub fn listed(content_type: &ContentType) -> impl Iterator<Item = ListedMigration<'_>> {
    content_type.json["migrations"].items().iter().map(|entry| ListedMigration {
        sequence: &entry["sequence"],
        handle: entry["migrateFunctionHandle"].as_str().unwrap_or_default(),
        context: entry.get("context"),
    })
}

pub fn lists_any(design: &Design) -> bool {
    design.content_types.iter().any(|content_type| listed(content_type).next().is_some())
}

/// Where a document records the last sequence that it got, if it does.
pub fn record(document: &Value) -> Option<String> {
    let owner = if document[SYSTEM].get(SEQUENCE).is_some() { "/systemdata" } else { "" };
    Some(pointer::join(owner, SEQUENCE)).filter(|at| document.at(at).is_some())
}

/// `stated` is the last sequence that a document with no record of its own has had.
pub fn pending<'d>(document: &Value, design: &'d Design, stated: Option<f64>) -> Vec<ListedMigration<'d>> {
    let applied = record(document).map_or(stated, |at| document.at(&at).and_then(Value::as_f64));
    let all = design.content_type(document::content_type(document).unwrap_or_default()).into_iter().flat_map(listed);
    all.filter(|entry| entry.sequence.as_f64() > applied).collect()
}

/// The last sequence that a design lists for the document's content type.
pub fn last_listed(document: &Value, design: &Design) -> Option<f64> {
    listed(design.content_type(document::content_type(document)?)?).last()?.sequence.as_f64()
}
