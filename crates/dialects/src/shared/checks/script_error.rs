//! A script cannot be parsed, throws, or returns what the host cannot use.

use super::{Q_RAIN, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "script-error",
    severity: Severity::Error,
    summary: "The script has a syntax error, threw, or broke the host's calling rules.",
    advice: "The host would fail in the same way. Mend the line that is shown; most often it reads a value that this document does not have.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration ran into a mistake of its own",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[Q_RAIN],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { width: item.options.width, ...item }, isChanged: !item.width })",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { width: item.options?.width ?? 600, ...item }, isChanged: !item.width })",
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
    fn a_syntax_error_is_placed() {
        Trial::of(&CHECK).with(Q_SCRIPT, "exports.migrate = (item) => { item.width = »; }").finds();
    }

    #[test]
    fn a_caught_error_is_none() {
        Trial::of(&CHECK).with_q_body("try { item.options.width } catch { item.width = 600 }").finds_none();
    }
}
