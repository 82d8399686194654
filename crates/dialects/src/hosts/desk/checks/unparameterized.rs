//! An element that had a value for every parameter now lacks one.

use mstudio_document::{Value, pointer};

use super::{
    DeskHook, MigratedElement,
    example_files::{MANIFEST_1_1, PRESS_SOURCE, PRESS_TASK},
};
use crate::{
    Check, Code, Example, Guidance, Reason, Severity, Step, codes,
    hosts::desk::{access, element::title},
};

pub const CODE: Code = Code {
    name: "unparameterized",
    severity: Severity::Warning,
    summary: "An element that was fully configured now has a parameter with no value.",
    advice: "Its Task cannot run until the user configures the element again. Give the parameter a default in the `.lf` file, or a value in the script.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A setting is left without a value, and someone must fill it in",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[MANIFEST_1_1, PRESS_TASK],
        wrong: &[(PRESS_SOURCE, "press { parameterType { float force; int retries; } }")],
        right: &[(PRESS_SOURCE, "press { parameterType { float force; int retries; } } where { retries: 3; }")],
    },
};

pub(super) const HOOKS: &[DeskHook] = &[DeskHook::Element(check)];

fn check(&MigratedElement { base, stored, after, .. }: &MigratedElement, step: &mut Step) {
    let Some(parameter) = after.get("parameter").filter(|parameter| **parameter != stored["parameter"]) else { return };
    let unset = access::find(parameter, &Value::is_null);
    let was_unset =
        || stored["parameter"].members().iter().any(|(_, value)| !access::find(value, &Value::is_null).is_empty());
    if unset.is_empty() || after["enabled"].as_bool() == Some(false) || was_unset() {
        return;
    }
    for (within, _) in unset {
        let place = format!("{base}/parameter{within}");
        if !step.has_reported(&codes::NOT_JSON, &place) {
            let path = pointer::readable(&format!("/parameter{within}"));
            let message = format!(
                "{path} of {} has no value, so the Task cannot run until its user sets one. Give it a default in the .lf file, or a value in the script.",
                title(after)
            );
            step.report(CODE.finding(message).on(place).because(Reason::RequiredUnset));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{super::example_files::press_trial, *};

    #[test]
    fn null_is_no_value_and_zero_is_one() {
        press_trial(&CODE, "element.parameter.force = null").finds_on(&["/containers/0/elements/0/parameter/force"]);
        press_trial(&CODE, "element.parameter.force = 0").finds_none();
    }
}
