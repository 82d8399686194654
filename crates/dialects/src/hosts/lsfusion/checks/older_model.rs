//! The bundle's `model.json` is below the script's highest version, so it cannot be the new model.

use super::{
    LsFusionHook,
    example_files::{CLIENT_SCRIPT, model_json},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{MODEL, version::DbVersion},
};

pub const CODE: Code = Code {
    name: "older-model",
    severity: Severity::Note,
    summary: "`model.json` has a lower version than the script, so it counts as the old model and not as the new one.",
    advice: "If it lists the names after the newest block, raise its version, and elements that disappear will be reported.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The bundle’s model is older than its script, so lost data may go unnoticed",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[CLIENT_SCRIPT],
        wrong: &[(MODEL, model_json!("1.0", "class" "Shop.Customer"))],
        right: &[(MODEL, model_json!("1.1", "class" "Shop.Customer"))],
    },
};

/// `KnownModels::load` raises it, where it decides which model is the old one.
pub(super) const HOOKS: &[LsFusionHook] = &[];

pub fn finding(path: &str, version: &DbVersion, highest: &DbVersion) -> Finding {
    CODE.finding(format!(
        "{path} is at {version} and the script reaches {highest}, so it counts as the old model. \
         If it lists the new names, raise its version to {highest}."
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn versions_compare_by_their_numbers() {
        Trial::of(&CHECK).with(MODEL, model_json!("1.0.9", "class" "Shop.Client")).finds();
        Trial::of(&CHECK).with(MODEL, model_json!("1.1.0", "class" "Shop.Customer")).finds_none();
    }
}
