//! The files that the examples and tests of Desk's checks have in common: one App, stored at 1.0, and a bundle at 1.1.

use crate::hosts::desk::release::MANIFEST;

pub const PRESS_SOURCE: &str = "sources/press.lf";
pub const TASK: &str = "samples/line.task";

pub const MANIFEST_1_1: (&str, &str) = (MANIFEST, r#"{ "name": "tools", "version": "1.1" }"#);
pub const PRESS_MACHINE: (&str, &str) = (PRESS_SOURCE, "press { parameterType { float force; } }");
pub const PRESS_TASK: (&str, &str) = (
    TASK,
    r#"
    { "containers": [{ "elements": [
      { "id": "a", "link": "press", "bundle": { "name": "tools", "version": "1.0" }, "parameter": { "force": 0.4 } }
    ] }] }"#,
);
pub const PRESS_SCRIPT: &str = r#"
    export default {
      async press({ bundle, parameter }) {
        if (bundle.version === "1.0") parameter.force *= 100
      },
    }"#;

/// The bundle and the Task above, with this body for the App's function.
#[cfg(test)]
pub fn press_trial(code: &'static crate::Code, body: &str) -> crate::shared::trial::Trial {
    let script = format!("export default {{ async press(element) {{ {body} }} }}");
    let trial = crate::shared::trial::Trial::new(code).with_all(&[MANIFEST_1_1, PRESS_MACHINE, PRESS_TASK]);
    trial.with(crate::hosts::desk::INDEX, &script)
}
