use mstudio_document::Value;

use crate::{Code, Finding, Severity, hosts::desk::element::title};

pub const CODE: Code = Code {
    name: "newer-version",
    severity: Severity::Error,
    summary: "An element was stored with a newer version than this bundle.",
    advice: "Scripts only lead forward, and the defaults pass would delete the newer parameters. Use that version of the bundle, or a later one.",
};

pub fn finding(element: &Value, stored: &str, bundle: &str) -> Finding {
    let name = title(element);
    CODE.finding(format!(
        "{name} is at version {stored}, which is newer than this bundle's {bundle}. Use version {stored} or later."
    ))
}
