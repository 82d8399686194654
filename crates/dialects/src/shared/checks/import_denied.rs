//! A script asks for something that its host does not offer.

use super::{Q_RAIN, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Remedy, Severity};

pub const CODE: Code = Code {
    name: "import-denied",
    severity: Severity::Error,
    summary: "The script reached for a module, a file, the network or a process that its dialect does not allow.",
    advice: "Move what the script needs into the bundle, or declare the bundle that has it as a dependency. What only QuickJS lacks, Node has.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration asked for something that it may not use",
    guidance: Guidance::AskAuthor,
    remedies: &[Remedy::AddDependency, Remedy::RunInNode],
    example: Example::Bundle {
        given: &[Q_RAIN, ("migration-scripts/unit.json", r#""mm""#)],
        wrong: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) =>
              ({ item: { unit: require("../../unit.json"), ...item }, isChanged: !item.unit })"#,
        )],
        right: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) =>
              ({ item: { unit: require("./unit.json"), ...item }, isChanged: !item.unit })"#,
        )],
    },
};

/// The sandbox raises it.
pub(super) const HOOKS: &[SharedHook] = &[];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn no_process_is_started() {
        Trial::of(&CHECK).with_q_body(r#"require("child_process").execSync("true")"#).finds();
    }

    #[test]
    fn a_harmless_built_in_is_offered() {
        Trial::of(&CHECK).with_q_body(r#"item.name = require("path").basename("a/b")"#).finds_none();
    }
}
