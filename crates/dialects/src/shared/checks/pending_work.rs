//! A script returns before work that it has started is done.

use super::{Q_RAIN, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "pending-work",
    severity: Severity::Warning,
    summary: "The script returned while a timer or a promise was still pending.",
    advice: "The host does not wait for that work, so the document may be stored without what it writes. `forEach(async …)` is the usual cause: use `for … of` with `await`, or `await Promise.all(…)`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration ended before all of its work was done",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[Q_RAIN],
        wrong: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) => {
              const isChanged = !item.version
              item.version = 2
              ;["unit"].forEach(async (key) => { item[key] = await "mm" })
              return { item, isChanged }
            }"#,
        )],
        right: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) => {
              const isChanged = !item.version
              item.version = 2
              for (const key of ["unit"]) item[key] = "mm"
              return { item, isChanged }
            }"#,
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
    fn a_timer_that_has_not_fired_is_pending() {
        Trial::of(&CHECK).with_q_body("setTimeout(() => { item.late = true }, 10)").finds();
    }

    #[test]
    fn one_that_was_cleared_is_not() {
        Trial::of(&CHECK).with_q_body("clearTimeout(setTimeout(() => { item.late = true }, 10))").finds_none();
    }
}
