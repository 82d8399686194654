//! A line in a block that the old version has already applied, and that the old version's script did not have.

use super::{LsFusionHook, example_files::WITH_OLD_VERSION};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{SCRIPT, name, released, script::RenameScript},
};

pub const CODE: Code = Code {
    name: "released-block",
    severity: Severity::Warning,
    summary: "A line is added to a block at or below the old version.",
    advice: "The server applies only the blocks above the database's version, so a database that had the old version never gets the line. Move it to a new block.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A rename will never reach a database that had the old version",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[WITH_OLD_VERSION, ("../old/migration.script", "V1.4 {}")],
        wrong: &[(SCRIPT, "V1.4 { STORED PROPERTY Shop.count[Shop.Item] -> Shop.stock }")],
        right: &[(SCRIPT, "V1.4 {}\nV1.5 { STORED PROPERTY Shop.count[Shop.Item] -> Shop.stock }")],
    },
};

/// It needs the old version's script, so the host calls [`check`] where it has that.
pub(super) const HOOKS: &[LsFusionHook] = &[];

pub fn check(old: &RenameScript, script: &RenameScript) -> Vec<Finding> {
    let Some(released) = old.highest() else { return Vec::new() };
    let findings = released::added_lines(old, script).map(|line| {
        let message = format!(
            "V{} differs from the old version's: a database at {released} never gets `{}`. Move the line to V{}.",
            line.version,
            name::line(line.kind, &line.from.name, &line.to.name),
            script.open_version(released)
        );
        CODE.finding(message).at(script.place(line.position))
    });
    findings.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_new_block_below_the_old_version_counts_and_the_order_of_lines_does_not() {
        let trial = || Trial::of(&CHECK).with("../old/migration.script", "V2 { CLASS A.a -> A.b CLASS A.c -> A.d }");
        trial().with(SCRIPT, "V1 { »CLASS A.x -> A.y } V2 { CLASS A.a -> A.b CLASS A.c -> A.d }").finds();
        trial().with(SCRIPT, "V2.0 { CLASS A.c -> A.d CLASS A.a -> A.b }").finds_none();
    }
}
