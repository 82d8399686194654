//! An element was stored by a later version of the bundle.

use mstudio_document::Value;

use super::{
    DeskHook,
    example_files::{MANIFEST_1_1, PRESS_MACHINE, PRESS_TASK},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::desk::{element::title, release::MANIFEST},
};

pub const CODE: Code = Code {
    name: "newer-version",
    severity: Severity::Error,
    summary: "An element was stored with a newer version than this bundle.",
    advice: "Scripts only lead forward, and the defaults pass would delete the newer parameters. Use that version of the bundle, or a later one.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} is newer than the bundle",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[PRESS_MACHINE, PRESS_TASK],
        wrong: &[(MANIFEST, r#"{ "name": "tools", "version": "0.9" }"#)],
        right: &[MANIFEST_1_1],
    },
};

/// The walk raises it, where it compares the versions to decide what is due.
pub(super) const HOOKS: &[DeskHook] = &[];

pub fn finding(element: &Value, stored: &str, bundle: &str) -> Finding {
    let name = title(element);
    CODE.finding(format!(
        "{name} is at version {stored}, which is newer than this bundle's {bundle}. Use version {stored} or later."
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn versions_compare_by_their_numbers() {
        let manifest = |version| format!(r#"{{ "name": "tools", "version": "{version}" }}"#);
        Trial::of(&CHECK).with(MANIFEST, &manifest("1.0-rc1")).finds_on(&["/containers/0/elements/0"]);
        Trial::of(&CHECK).with(MANIFEST, &manifest("1")).finds_none();
    }
}
