//! A script whose highest version is below the database's, as after an older build is deployed.

use super::{
    LsFusionHook,
    example_files::{CLIENT_SCRIPT, DATABASE, model_json},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{SCRIPT, script::RenameScript, version::DbVersion},
};

pub const CODE: Code = Code {
    name: "script-behind",
    severity: Severity::Error,
    summary: "The script's highest version is below the database's.",
    advice: "The server refuses to start. Use the script of the newer release, or put back the block that was removed; an empty one will do.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The script is older than the database, so the server would not start",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(DATABASE, model_json!("1.2", "class" "Shop.Customer"))],
        wrong: &[CLIENT_SCRIPT],
        right: &[(
            SCRIPT,
            "
            V1.1 { CLASS Shop.Client -> Shop.Customer }
            V1.2 {}",
        )],
    },
};

/// The server refuses such a script before any block, so the host calls [`check`] wherever it starts a model.
pub(super) const HOOKS: &[LsFusionHook] = &[];

pub fn check(script: &RenameScript, database: &DbVersion) -> Option<Finding> {
    let highest = script.highest().filter(|highest| *highest < database)?;
    let message = format!(
        "The script ends at V{highest}, but the database is at {database}, so the server would not start. \
         Use the newer script, or add the block V{database} {{}}."
    );
    Some(CODE.finding(message).at(script.newest_place()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn versions_compare_by_their_numbers() {
        Trial::of(&CHECK).with(SCRIPT, "V1.0 {} »V1.1.9 {}").finds();
        Trial::of(&CHECK).with(SCRIPT, "V1.0 {} V1.10 {}").finds_none();
    }
}
