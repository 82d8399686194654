//! A function is not declared `async`, which Desk insists on.

use super::{
    DeskHook, WholeBundle,
    example_files::{MANIFEST_1_1, PRESS_MACHINE, PRESS_SCRIPT, PRESS_TASK},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Scope, Severity,
    hosts::desk::{INDEX, bundle::DeskFunction},
};

pub const CODE: Code = Code {
    name: "not-async",
    severity: Severity::Error,
    summary: "A migration function is not declared `async`.",
    advice: "Desk refuses it, even where it returns a promise, and the installation or import fails. Write `async` before it.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration ran into a mistake of its own",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[MANIFEST_1_1, PRESS_MACHINE, PRESS_TASK],
        wrong: &[(
            INDEX,
            r#"
            export default {
              press({ bundle, parameter }) {
                if (bundle.version === "1.0") parameter.force *= 100
              },
            }"#,
        )],
        right: &[(INDEX, PRESS_SCRIPT)],
    },
};

/// A run fails only the elements that need such a function, so the walk calls [`check`] itself.
pub(super) const HOOKS: &[DeskHook] = &[DeskHook::Bundle(|WholeBundle { functions, scope, .. }| {
    functions.iter().filter(|_| *scope == Scope::Everything).filter_map(|function| check(function).err()).collect()
})];

pub fn check(function: &DeskFunction) -> Result<(), Finding> {
    if function.is_async {
        return Ok(());
    }
    let link = &function.link;
    let message =
        format!("The migration of {link} is not an async function, so Desk refuses it. Declare it with async.");
    Err(CODE.finding(message).at(function.location.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn returning_a_promise_is_not_enough() {
        Trial::of(&CHECK).with(INDEX, "export default { press:\n»function () { return Promise.resolve() } }").finds();
        Trial::of(&CHECK).with(INDEX, "export default { press: async () => {} }").finds_none();
    }
}
