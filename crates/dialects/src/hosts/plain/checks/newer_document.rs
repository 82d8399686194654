//! A document whose version is above the one that the bundle leads to.

use super::{PlainHook, SAMPLE, TO_2};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::plain::{stamp::Stamp, version::Version},
};

pub const CODE: Code = Code {
    name: "newer-document",
    severity: Severity::Error,
    summary: "The document's version is above the bundle's.",
    advice: "A later release wrote it, and migrations lead only upward. Use that release's bundle, or a later one.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} is from a newer version than the bundle",
    guidance: Guidance::MessageAndStep("Ask for the bundle of the newest release."),
    remedies: &[],
    example: Example::Bundle {
        given: &[TO_2],
        wrong: &[(SAMPLE, r#"{ "version": 3 }"#)],
        right: &[(SAMPLE, r#"{ "version": 1 }"#)],
    },
};

/// The chain raises it before any migration runs.
pub(super) const HOOKS: &[PlainHook] = &[];

pub fn finding(version: &Version, target: &Version, stamp: &Stamp) -> Finding {
    CODE.finding(format!("The document is at {version}, and the bundle leads only to {target}.")).on(&stamp.pointer)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn versions_compare_by_their_numbers() {
        Trial::of(&CHECK).with(SAMPLE, r#"{ "version": "10" }"#).finds_on(&["/version"]);
        Trial::of(&CHECK).with(SAMPLE, r#"{ "version": "2.0.0" }"#).finds_none();
    }
}
