//! An element that holds data is not in the new model.

use super::{
    LsFusionHook,
    example_files::{TITLE_DATABASE, TITLE_SCRIPT, model_json},
};
use crate::{
    Check, Code, Example, Guidance, Severity,
    hosts::lsfusion::{MODEL, SCRIPT},
};

pub const CODE: Code = Code {
    name: "data-lost",
    severity: Severity::Warning,
    summary: "A stored property, a class or a static object is not in the new model, and nothing renames it to a name that is.",
    advice: "The server sets the column aside, destroys it with its table, or deletes the objects. A check of the bundle makes it an error when the new names come from modules. Add the rename. If the element is deleted on purpose, say so with a comment: `// dropped: NAME`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Data will be lost or set aside, since the new version has no place for it",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[TITLE_DATABASE, (MODEL, model_json!("1.1", "stored property" "Shop.name[Shop.Item]"))],
        wrong: &[(SCRIPT, "V1.1 {}")],
        right: &[TITLE_SCRIPT],
    },
};

pub(super) const HOOKS: &[LsFusionHook] =
    &[LsFusionHook::Vanished(|element| if element.element().holds_data() { element.finding(&CODE) } else { None })];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_wrong_new_name_loses_data_and_a_dropped_element_is_meant_to() {
        Trial::of(&CHECK).with(SCRIPT, "V1.1 { STORED PROPERTY Shop.title[Shop.Item] -> »Shop.nam }").finds();
        Trial::of(&CHECK).with(SCRIPT, "// dropped: Shop.title[Shop.Item]\nV1.1 {}").finds_none();
    }
}
