//! `migrate` is async. The route does not wait, so it never sees the result.

use super::QHook;
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    checks::{Q_ITEM, Q_SCRIPT},
};

pub const CODE: Code = Code {
    name: "unawaited-promise",
    severity: Severity::Warning,
    summary: "A Q script's `migrate` returns a promise.",
    advice: "The tool's route does not wait for it, and a promise has no `isChanged`, so the item is not saved. Remove `async`, and return `{ isChanged, item }` itself.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration finishes too late for its changes to be saved",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "title": "Rain" }"#)],
        wrong: &[(
            Q_SCRIPT,
            r#"exports.migrate = async (item) => ({ item: { unit: "mm", ...item }, isChanged: !item.unit })"#,
        )],
        right: &[(
            Q_SCRIPT,
            r#"exports.migrate = (item) => ({ item: { unit: "mm", ...item }, isChanged: !item.unit })"#,
        )],
    },
};

pub(super) const HOOKS: &[QHook] = &[
    QHook::Loaded(|script| script.is_async.then(finding)),
    QHook::Return(|call| (!call.is_flagged && call.result.is_promise()).then(finding)),
];

fn finding() -> Finding {
    CODE.finding(
        "migrate returns a promise, which Q does not wait for, so its isChanged is never seen. Make it synchronous.",
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_promise_from_a_plain_function_is_found() {
        Trial::of(&CHECK)
            .with(Q_SCRIPT, "exports.migrate =\n»function (item) { return Promise.resolve({ item }) }")
            .finds();
    }

    #[test]
    fn another_function_may_be_async() {
        Trial::of(&CHECK).with_q_body("exports.render = async () => item.title").finds_none();
    }
}
