//! The store refuses a result.

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "unwritable",
    severity: Severity::Error,
    summary: "The result could not be stored.",
    advice: "The stored document is as it was. Remove the cause that the message names, such as a read-only folder, and migrate again.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} could not be written",
    guidance: Guidance::MessageAndStep("Remove that cause, and try again."),
    remedies: &[],
    example: Example::Story {
        wrong: "A file is migrated in place, in a folder that is read-only.",
        right: "Make the folder writable, or write the results into another.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
