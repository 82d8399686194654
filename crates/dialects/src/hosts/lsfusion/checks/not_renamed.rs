//! An element that holds only settings is not in the new model.

use super::{
    LsFusionHook, VanishedElement,
    example_files::{DATABASE, model_json},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{MODEL, SCRIPT, name::NameKind},
};

pub const CODE: Code = Code {
    name: "not-renamed",
    severity: Severity::Warning,
    summary: "An element that holds no data is not in the new model, and nothing renames it to a name that is.",
    advice: "Its permissions and settings are lost, and a materialized property is computed again. Add the rename. If the element is deleted on purpose, say so with a comment: `// dropped: NAME`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Permissions or settings may be lost, since the new version lacks this name",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            (DATABASE, model_json!("1.0", "action" "Shop.send[Shop.Order]")),
            (MODEL, model_json!("1.1", "action" "Shop.ship[Shop.Order]")),
        ],
        wrong: &[(SCRIPT, "V1.1 {}")],
        right: &[(SCRIPT, "V1.1 { ACTION Shop.send[Shop.Order] -> Shop.ship }")],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Vanished(check)];

fn check(vanished: &VanishedElement) -> Option<Finding> {
    let element =
        Some(vanished.element()).filter(|element| !element.holds_data() && element.kind != NameKind::Table)?;
    let finding = vanished.finding(&CODE)?;
    // Each renamed property is on some form, where its users lose no more than a column's width and place.
    let is_slight = element.kind == NameKind::Form && element.details.module.is_some();
    Some(if is_slight { finding.with_severity(Severity::Note) } else { finding })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn the_missing_line_belongs_in_the_newest_block() {
        Trial::of(&CHECK).with(SCRIPT, "V1.0.1 {}\n»V1.1 {}").finds();
        Trial::of(&CHECK).with(SCRIPT, "// dropped: Shop.send[Shop.Order]\nV1.1 {}").finds_none();
    }
}
