//! Something is larger or deeper than the studio handles.

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "limit",
    severity: Severity::Error,
    summary: "The input, the script, its result or its output is past a stated limit.",
    advice: "The message names the limit. Split the input, or print less. Cut console output is only a warning.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} is past a limit of Migration Studio",
    guidance: Guidance::MessageAndStep("Split it into smaller parts if you can."),
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "steps": 1000 }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (item.path) return { item, isChanged: false }
              item.path = null
              for (let at = 0; at < item.steps; at++) item.path = { at, next: item.path }
              return { item, isChanged: true }
            }",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (item.path) return { item, isChanged: false }
              item.path = []
              for (let at = 0; at < item.steps; at++) item.path.push({ at })
              return { item, isChanged: true }
            }",
        )],
    },
};

/// The readers, the writers and the sandbox raise it.
pub(super) const HOOKS: &[SharedHook] = &[];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_document_may_be_500_levels_deep() {
        let nested = |depth: usize| format!("{}1{}", r#"{"a":"#.repeat(depth), "}".repeat(depth));
        Trial::new(&CODE).with_q_body("").with(Q_ITEM, &nested(500)).finds_none();
        Trial::new(&CODE).with_q_body("").with(Q_ITEM, &nested(501)).finds();
    }
}
