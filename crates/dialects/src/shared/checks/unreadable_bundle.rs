//! A file that the bundle needs cannot be used.

use super::{Q_ADD_UNIT, Q_RAIN, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "unreadable-bundle",
    severity: Severity::Error,
    summary: "A manifest, a schema or another file of the bundle is missing or malformed.",
    advice: "Mend the file at the place that is shown. Until then, the rules that depend on it are not applied.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Part of the bundle is missing or damaged",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[Q_ADD_UNIT, Q_RAIN],
        wrong: &[("package.json", r#"{ "name": "chart" "version": "2.0.0" }"#)],
        right: &[("package.json", r#"{ "name": "chart", "version": "2.0.0" }"#)],
    },
};

/// Each host raises it as it loads a bundle.
pub(super) const HOOKS: &[SharedHook] = &[];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn the_fault_is_placed() {
        Trial::of(&CHECK).with("package.json", r#"{ "name": »chart }"#).finds();
    }
}
