//! A step does not end in time.

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Remedy, Severity};

pub const CODE: Code = Code {
    name: "timeout",
    severity: Severity::Error,
    summary: "A step ran past the time limit, or waits for a promise that can never settle.",
    advice: "Look for a loop that never ends. Where the host has no limit of its own, another limit can be set.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration took too long, and was stopped",
    guidance: Guidance::AskAuthor,
    remedies: &[Remedy::SetTimeLimit],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "width": 0 }"#), ("studio.toml", "time-limit = 1000")],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (item.width >= 100) return { item, isChanged: false }
              while (item.width < 100) item.width *= 2
              return { item, isChanged: true }
            }",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (item.width >= 100) return { item, isChanged: false }
              item.width = 100
              return { item, isChanged: true }
            }",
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
    fn an_endless_loop_is_stopped() {
        Trial::of(&CHECK).with("studio.toml", "time-limit = 50").with_q_body("for (;;) {}").finds();
    }
}
