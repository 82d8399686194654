//! A result is made anew from its original.

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "redone",
    severity: Severity::Note,
    summary: "The bundle was applied to the document's original in the journal, and the result replaces the earlier one.",
    advice: "The changes that are shown count from the original. Undoing the run puts the earlier result back.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} is migrated anew",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Story {
        wrong: "A faulty script has migrated a document, and a second script is written to repair the result.",
        right: "The first script is mended, and the migration is redone from the original.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
