//! A worker process ends by itself.

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "crashed",
    severity: Severity::Error,
    summary: "The worker process ended while it ran this document.",
    advice: "The document is left as it was. The machine may have run out of memory; if it happens again, report it with the bundle and the document.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration ended unexpectedly",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Story {
        wrong: "The machine runs out of memory during a migration, and its system ends a worker.",
        right: "Close other programs, and run the migration again. It takes up only what is left.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
