//! A property and its `.value` were mixed up.

use mstudio_document::Value;

use super::{
    ReturnedCall, TileBundle, TileHook, TileScript,
    example_files::{SCRIPT, SITE},
};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::tile::script::Use};

pub const CODE: Code = Code {
    name: "forgotten-value",
    severity: Severity::Warning,
    summary: "A script used a property where it meant the property's `.value`, or the reverse.",
    advice: "A property is `{ value: … }`, and so is each field of a collection's row. Read and compare `.value`, and wrap a new value exactly once.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration mixes up a setting and its value",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[SITE],
        wrong: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              input.properties['.properties.admin_port'] = { value: input.properties['.properties.port'] };
              return input;
            };",
        )],
        right: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              input.properties['.properties.admin_port'] = { value: input.properties['.properties.port'].value };
              return input;
            };",
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Script(in_text), TileHook::CallReturned(check)];

fn in_text(_: &TileBundle, script: &TileScript) -> Vec<Finding> {
    let found = script.mentions().iter().filter(|mention| mention.usage == Use::Compare).map(|mention| {
        let message =
            format!("'{}' is an object, and is used here as if it were its value. Add `.value`.", mention.key);
        CODE.finding(message).at(script.at(mention.offset))
    });
    found.collect()
}

fn check(call: &ReturnedCall) -> Vec<Finding> {
    let found = call.written().filter_map(|(key, entry)| {
        let mut fields = entry["value"].items().iter().flat_map(Value::members);
        let in_row =
            || fields.find_map(|(name, field)| Some(format!("In a row of '{key}', '{name}' {}", fault(field)?)));
        let message = fault(entry).map(|fault| format!("'{key}' {fault}")).or_else(in_row)?;
        let is_reported = call.script.mention(key, &[Use::Compare]).is_some();
        (!is_reported).then(|| call.place(CODE.finding(message), key))
    });
    found.collect()
}

/// What is wrong with the wrapping of a property, worded to follow its name.
pub fn fault(entry: &Value) -> Option<String> {
    let holds_property = |value: &Value| value.get("value").is_some();
    match entry.get("value") {
        // `{}` is what remains of `{ value: undefined }`, which `undefined-property` reports.
        None if entry.as_object().is_some_and(|members| members.is_empty()) => None,
        None => Some(format!("is now {} with no 'value' in it. Write `{{ value: … }}`.", entry.kind())),
        Some(value) if holds_property(value) || value.members().iter().any(|(_, part)| holds_property(part)) => {
            Some("holds a whole property inside its value. Add `.value` to what is copied into it.".to_owned())
        }
        Some(value) if value.as_str().is_some_and(|text| text.contains("[object Object]")) => {
            Some("now holds '[object Object]'. Add `.value` to the property that it is made from.".to_owned())
        }
        Some(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_property_is_compared_by_its_value() {
        Trial::of(&CHECK).with_tile_body("if (p[»'.properties.port'] === 80) return input;").finds();
        Trial::of(&CHECK).with_tile_body("if (p['.properties.port'].value === 80) return input;").finds_none();
    }

    #[test]
    fn a_new_value_is_wrapped() {
        Trial::of(&CHECK).with_tile_body("p[»'.properties.port'] = 80;").finds();
    }
}
