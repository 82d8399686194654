//! A script writes where its host does not read. Each host has its own rules for that, in a file of this name.

use super::SharedHook;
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
        given: &[
            (
                "studio.toml",
                r#"
            dialect = "tile"
            [options]
            applied-through = "202301010000""#,
            ),
            ("samples/site.json", r#"{ "properties": { ".properties.plan": { "value": "small" } } }"#),
        ],
        wrong: &[(
            "migrations/v1/202401010000_plan.js",
            "
            exports.migrate = function (input) {
              input['.properties.port'] = { value: 8080 };
              return input;
            };",
        )],
        right: &[(
            "migrations/v1/202401010000_plan.js",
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
