//! A script relies on something in which QuickJS and the host's engine differ.

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "engine-difference",
    severity: Severity::Warning,
    summary: "The script uses something that behaves differently here than in the host's engine.",
    advice: "The value shown may not be the host's. Avoid what depends on a locale, or confirm the result in the host.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A result here may differ from the one in the real system",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "votes": 1200 }"#)],
        wrong: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) =>
              ({ item: { label: item.votes.toLocaleString("de-CH"), ...item }, isChanged: !item.label })"#,
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { label: String(item.votes), ...item }, isChanged: !item.label })",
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
    fn a_timer_that_never_fires_is_a_difference() {
        Trial::of(&CHECK).with_q_body("setTimeout(() => { item.late = true }, 10)").finds();
    }

    #[test]
    fn plain_formatting_is_none() {
        Trial::of(&CHECK).with_q_body("item.label = item.votes.toFixed(1)").finds_none();
    }
}
