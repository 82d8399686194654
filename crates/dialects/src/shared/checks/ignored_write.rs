//! A script writes where its host does not read. Each host has its own rules for that, in a file of this name.

use super::{
    SharedHook,
    example_files::{TILE_CONFIG, TILE_SCRIPT, TILE_SITE},
};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "ignored-write",
    severity: Severity::Warning,
    summary: "The script changed something that the host discards.",
    advice: "The change will not reach the user's data. Make it where the host allows it, or remove the line.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration makes a change that will not be kept",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[TILE_CONFIG, TILE_SITE],
        wrong: &[(
            TILE_SCRIPT,
            "
            exports.migrate = function (input) {
              input['.properties.port'] = { value: 8080 };
              return input;
            };",
        )],
        right: &[(
            TILE_SCRIPT,
            "
            exports.migrate = function (input) {
              input.properties['.properties.port'] = { value: 8080 };
              return input;
            };",
        )],
    },
};

/// Each host raises it by its own rules.
pub(super) const HOOKS: &[SharedHook] = &[];
