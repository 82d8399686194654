//! A starting version that was asked for, where the model has its own.

use crate::{Code, Finding, Severity, hosts::lsfusion::version::Version};

pub const CODE: Code = Code {
    name: "version-ignored",
    severity: Severity::Note,
    summary: "The model has a version of its own, which counts in place of the starting version that was chosen.",
    advice: "The server goes by the version in the database, and a model's names are true of that version only. The chosen version applies to the script alone, and to a model with no version.",
};

pub fn check(own: &Version, chosen: Option<&Version>) -> Option<Finding> {
    let chosen = chosen.filter(|chosen| *chosen != own)?;
    let message = format!(
        "This model is at {own}, so it starts there and not at {chosen}. \
         To start at {chosen}, give a model of that version, or the script alone."
    );
    Some(CODE.finding(message).on("/version"))
}
