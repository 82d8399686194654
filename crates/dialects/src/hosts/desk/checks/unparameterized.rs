use mstudio_document::{Value, pointer};

use crate::{
    Code, Severity, Step, codes,
    hosts::desk::{access, element::title},
};

pub const CODE: Code = Code {
    name: "unparameterized",
    severity: Severity::Warning,
    summary: "An element that was fully configured now has a parameter with no value.",
    advice: "Its Task cannot run until the user configures the element again. Give the parameter a default in the `.lf` file, or a value in the script.",
};

pub fn check(stored: &Value, after: &Value, base: &str, step: &mut Step<'_, '_>) {
    let Some(parameter) = after.get("parameter").filter(|own| **own != stored["parameter"]) else { return };
    let unset = access::find(parameter, &Value::is_null);
    let was_unset =
        || stored["parameter"].members().iter().any(|(_, own)| !access::find(own, &Value::is_null).is_empty());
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
            step.report(CODE.finding(message).on(place));
        }
    }
}
