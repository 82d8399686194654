//! What a command could not check, at the end of its report.

use mstudio_engine::{Unchecked, report::with_flags};
use serde_json::{Value, json};

use super::style::{CHANGED, counted, lines, paint};

const LABEL: &str = "Not checked:";

pub fn sentence(unchecked: &Unchecked) -> String {
    format!("{LABEL} {}", with_flags(&unchecked.message, &unchecked.remedies))
}

/// A line for each.
pub fn text(all: &[Unchecked]) -> String {
    let line = |unchecked: &Unchecked| {
        format!("{} {}\n", paint(CHANGED, LABEL), lines(&with_flags(&unchecked.message, &unchecked.remedies)))
    };
    all.iter().map(line).collect()
}

/// For the summary line.
pub fn count(all: &[Unchecked]) -> Option<String> {
    (!all.is_empty()).then(|| paint(CHANGED, &format!("{} not checked", counted(all.len(), "thing", "things"))))
}

/// The report's top-level key.
pub fn json(all: &[Unchecked]) -> (&'static str, Value) {
    let entry = |Unchecked { kind, message, remedies }: &Unchecked| json!({ "kind": kind, "message": with_flags(message, remedies) });
    ("unchecked", all.iter().map(entry).collect())
}
