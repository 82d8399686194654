//! A script decided or computed something from a `((placeholder))`.

use mstudio_document::Value;

use super::{
    ReturnedCall, TileHook,
    example_files::{SAMPLE, SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{
        forms::{PROPERTIES, is_placeholder},
        script::Use,
    },
};

pub const CODE: Code = Code {
    name: "placeholder-read",
    severity: Severity::Warning,
    summary: "A script read a value that is only a `((placeholder))` in this configuration, and did more than copy it.",
    advice: "In Operations Manager the script sees the real value, and may do something else. Run `om interpolate` on the file first, or confirm the result by hand.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration depends on a value that this {document} does not hold",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              const isLarge = input.properties['.properties.plan'].value === 'large';
              input.properties['.properties.replicas'] = { value: isLarge ? 3 : 1 };
              return input;
            };",
        )],
        wrong: &[(
            SAMPLE,
            r#"{ "applied_migrations": [], "properties": { ".properties.plan": { "value": "((plan))" } } }"#,
        )],
        right: &[(
            SAMPLE,
            r#"{ "applied_migrations": [], "properties": { ".properties.plan": { "value": "large" } } }"#,
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::CallReturned(check)];

fn check(call: &ReturnedCall) -> Vec<Finding> {
    let before = call.before[PROPERTIES].members().iter().filter(|(_, entry)| is_placeholder(&entry["value"]));
    let found = before.filter_map(|(key, entry)| {
        let placeholder = entry["value"].as_str()?;
        let read = call.script.mention(key, &[Use::ReadValue]);
        let is_written = call.written().any(|(written, _)| written == key.as_str());
        let is_replaced = is_written && call.script.mention(key, &[Use::Reset]).is_none();
        let is_carried = || call.written().any(|(_, entry)| holds(entry, placeholder));
        if !(read.is_some() || is_replaced) || is_carried() {
            return None;
        }
        let message = format!("The script read '{key}', which is only {placeholder} here, so the real result may differ. Run `om interpolate` on the file first.");
        Some(call.place(CODE.finding(message).at(read.map(|read| call.script.at(read.offset))), key))
    });
    found.collect()
}

fn holds(value: &Value, placeholder: &str) -> bool {
    let mut parts = value.items().iter().chain(value.members().iter().map(|(_, member)| member));
    value.as_str().is_some_and(|text| text.contains(placeholder)) || parts.any(|part| holds(part, placeholder))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_placeholder_may_be_copied_but_not_measured() {
        let sample = r#"{ "properties": { ".a.url": { "value": "((url))" } } }"#;
        let running = |body| Trial::new(&CODE).with(SAMPLE, sample).with_tile_body(body);
        running("p['.a.size'] = { value: p[»'.a.url'].value.length };").finds();
        running("p['.a.host'] = { value: p['.a.url'].value };").finds_none();
    }
}
