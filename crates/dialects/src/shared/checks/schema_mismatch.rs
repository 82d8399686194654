//! A result breaks the new schema. Each host has its own rules for that, in a file of this name.

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "schema-mismatch",
    severity: Severity::Warning,
    summary: "The result does not fit the new version's schema.",
    advice: "The host may refuse the document or misread it. Convert the value in the script, or correct the schema.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The result may not suit the new version",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            ("resources/schema.json", r#"{ "type": "object", "properties": { "width": { "type": "number" } } }"#),
            (Q_ITEM, r#"{ "_id": "rain" }"#),
        ],
        wrong: &[(
            Q_SCRIPT,
            r#"exports.migrate = (item) => ({ item: { width: "600", ...item }, isChanged: !item.width })"#,
        )],
        right: &[(Q_SCRIPT, "exports.migrate = (item) => ({ item: { width: 600, ...item }, isChanged: !item.width })")],
    },
};

/// Each host raises it by its own rules.
pub(super) const HOOKS: &[SharedHook] = &[];
