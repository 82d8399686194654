//! A function's key is a misspelling of a state machine's name.

use super::{
    DeskHook, WholeBundle,
    example_files::{MANIFEST_1_1, PRESS_MACHINE, PRESS_SCRIPT, PRESS_TASK},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::desk::{INDEX, bundle::DeskFunction},
    markers::CONFIG,
    shared::near_names::meant,
};

pub const CODE: Code = Code {
    name: "unknown-function",
    severity: Severity::Warning,
    summary: "A function's key is almost the name of a state machine, and is the name of none in either version.",
    advice: "Desk chooses a function by the stored name, so a misspelt one is never called. Correct the key.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Part of the migration never runs, because of a misspelt name",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            MANIFEST_1_1,
            PRESS_MACHINE,
            PRESS_TASK,
            (CONFIG, r#"from = "../old""#),
            ("../old/manifest.json", r#"{ "name": "tools", "version": "1.0" }"#),
            ("../old/sources/press.lf", PRESS_MACHINE.1),
        ],
        wrong: &[(
            INDEX,
            r#"
            export default {
              async presss({ bundle, parameter }) {
                if (bundle.version === "1.0") parameter.force *= 100
              },
            }"#,
        )],
        right: &[(INDEX, PRESS_SCRIPT)],
    },
};

pub(super) const HOOKS: &[DeskHook] = &[DeskHook::Bundle(check)];

fn check(WholeBundle { bundle, functions, .. }: &WholeBundle) -> Vec<Finding> {
    // Without the old version, any key may be the old name of a state machine.
    let Some(from) = &bundle.from else { return Vec::new() };
    let finding = |DeskFunction { link, location, .. }: &DeskFunction| {
        let unserved = from.machines.keys().map(String::as_str).filter(|name| bundle.function(name).is_none());
        let meant = meant(link, unserved).filter(|_| !from.has_machine(link) && !bundle.release.has_machine(link))?;
        let message = format!("No state machine is called {link}, so this function never runs. Did you mean {meant}?");
        Some(CODE.finding(message).at(location.clone()))
    };
    functions.iter().filter_map(finding).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_key_is_misspelt_only_if_the_machine_has_no_function() {
        Trial::of(&CHECK).with(INDEX, "export default { pres:\n»async function () {} }").finds();
        Trial::of(&CHECK).with(INDEX, "export default { pres: async () => {}, press: async () => {} }").finds_none();
    }
}
