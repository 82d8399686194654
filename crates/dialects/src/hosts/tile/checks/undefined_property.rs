//! A property was copied from one that is not there.

use mstudio_document::Value;

use super::{
    ReturnedCall, TileHook,
    example_files::{RENAME_PORT, SCRIPT, SITE},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{
        forms::PROPERTIES,
        script::{Mention, Use},
    },
    shared::near_names,
};

pub const CODE: Code = Code {
    name: "undefined-property",
    severity: Severity::Warning,
    summary: "A script set a property to `undefined`, mostly by copying one that is misspelt or already deleted.",
    advice: "The new property gets no value, and the operator's setting is lost. Correct the name, copy before you delete, or copy only where the old property exists.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A setting is copied from one that does not exist, and comes out empty",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[SITE],
        wrong: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              delete input.properties['.properties.port'];
              input.properties['.properties.listen_port'] = input.properties['.properties.port'];
              return input;
            };",
        )],
        right: &[(SCRIPT, RENAME_PORT)],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::CallReturned(check)];

fn check(call: &ReturnedCall) -> Vec<Finding> {
    let (before, after) = (&call.before[PROPERTIES], &call.after[PROPERTIES]);
    // Where `undefined` replaces a value, `not-json` says so.
    let is_empty = |entry: &Value| entry.as_object().is_some_and(|members| members.is_empty());
    let is_undefined = |key: &&String| before.get(key).is_none() && after.get(key).is_none_or(is_empty);
    let found = call.keys.iter().filter(is_undefined).map(|key| {
        let write = call.script.mention(key, &[Use::Write, Use::Reset]);
        let cause = write.and_then(|write| cause(call, write));
        let message =
            format!("'{key}' was set to undefined. {}", cause.as_deref().unwrap_or("Check what it is copied from."));
        call.place(CODE.finding(message), key)
    });
    found.collect()
}

/// Why a property that is named in the same statement as `beside` had no value.
pub fn cause(call: &ReturnedCall, beside: &Mention) -> Option<String> {
    let (script, before) = (call.script, &call.before[PROPERTIES]);
    let is_read = |mention: &&Mention| {
        mention.statement == beside.statement && matches!(mention.usage, Use::Other | Use::ReadValue)
    };
    script.mentions().iter().filter(is_read).find_map(|Mention { key, offset, .. }| {
        if before.get(key).is_some() {
            let delete = script.mention(key, &[Use::Delete]).filter(|delete| delete.offset < *offset)?;
            let line = script.at(delete.offset).line;
            return Some(format!("'{key}' was deleted on line {line}, before it was copied. Copy it first."));
        }
        if call.export.input[PROPERTIES].get(key).is_some() {
            return Some(format!("An earlier migration deleted '{key}'. Copy it before that."));
        }
        // Most references share their first part, which says nothing about likeness.
        let prefix = &key[..=key.rfind('.')?];
        let siblings = before.members().iter().filter_map(|(sibling, _)| sibling.strip_prefix(prefix));
        Some(match near_names::meant(&key[prefix.len()..], siblings) {
            Some(meant) => format!("There is no '{key}'. Did you mean '{prefix}{meant}'?"),
            None => format!("There is no '{key}'. Correct the name, or copy it only where it exists."),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_property_that_is_missing_may_be_copied_under_a_guard() {
        Trial::of(&CHECK).with_tile_body("p[»'.a.port'] = p['.properties.prot'];").finds();
        Trial::of(&CHECK).with_tile_body("if (p['.a.old']) p['.a.port'] = p['.a.old'];").finds_none();
    }
}
