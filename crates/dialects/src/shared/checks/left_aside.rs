//! A saved copy of a database holds documents that the host would not give to this bundle.

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "left-aside",
    severity: Severity::Note,
    summary: "A saved database reply also holds the documents of other bundles, which stay as they are.",
    advice: "The host gives a bundle only its own documents, and so does the studio. Migrate the others with their own bundles.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Some of what was sent belongs to another bundle",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Story {
        wrong: "A saved `_all_docs` reply holds Q's tables and charts, and only the table tool migrates it.",
        right: "Migrate the result with the chart tool too.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
