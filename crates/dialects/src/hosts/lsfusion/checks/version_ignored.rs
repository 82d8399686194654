//! The user chose a starting version, but the model states another.

use super::{
    LsFusionHook,
    example_files::{CLIENT_DATABASE, CLIENT_SCRIPT},
};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::lsfusion::version::DbVersion, markers::CONFIG};

pub const CODE: Code = Code {
    name: "version-ignored",
    severity: Severity::Note,
    summary: "The model has a version of its own, which counts in place of the starting version that was chosen.",
    advice: "The server goes by the version in the database, and a model's names are true of that version only. The chosen version applies to the script alone, and to a model with no version.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} starts from its own version, and not from the chosen one",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[CLIENT_SCRIPT, CLIENT_DATABASE],
        wrong: &[(CONFIG, r#"from-version = "0.9""#)],
        right: &[(CONFIG, r#"from-version = "1.0""#)],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Start(check)];

fn check(start: &DbVersion, chosen: Option<&DbVersion>) -> Option<Finding> {
    let chosen = chosen.filter(|chosen| *chosen != start)?;
    let message = format!(
        "This model is at {start}, so it starts there and not at {chosen}. \
         To start at {chosen}, give a model of that version, or the script alone."
    );
    Some(CODE.finding(message).on("/version"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn another_spelling_of_the_version_is_no_other_version() {
        Trial::of(&CHECK).with(CONFIG, "from-version = '1.0.1'").finds_on(&["/version"]);
        Trial::of(&CHECK).with(CONFIG, "from-version = '1.0.0'").finds_none();
    }
}
