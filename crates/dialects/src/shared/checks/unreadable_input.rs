//! A file among the inputs holds no document that can be migrated.

use super::{Q_ADD_UNIT, Q_ITEM, Q_RAIN, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "unreadable-input",
    severity: Severity::Error,
    summary: "The input is malformed, or is not a document of this dialect.",
    advice: "Mend the file at the place that is shown, or export it again. The other documents still run.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} cannot be read",
    guidance: Guidance::MessageAndStep("Check that it is the right file, or get a fresh copy of it."),
    remedies: &[],
    example: Example::Bundle { given: &[Q_ADD_UNIT], wrong: &[(Q_ITEM, r#"{ "title": "Rain", }"#)], right: &[Q_RAIN] },
};

/// The readers of documents raise it.
pub(super) const HOOKS: &[SharedHook] = &[];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn the_place_is_in_the_document() {
        assert!(Trial::of(&CHECK).with(Q_ITEM, r#"{ "title": »Rain }"#).finds()[0].in_input);
    }

    #[test]
    fn a_value_of_another_kind_is_no_document() {
        Trial::of(&CHECK).with(Q_ITEM, "7").finds();
    }
}
