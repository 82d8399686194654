//! A result is ready, and the run ends without writing it.

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "withheld",
    severity: Severity::Note,
    summary: "The scripts change the document, but it was not written.",
    advice: "Another document failed in a run that writes all or nothing, or the run broke off. Remove that cause, and migrate again.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} was not written",
    guidance: Guidance::Reassurance("It is as it was, and another try takes it up."),
    remedies: &[],
    example: Example::Story {
        wrong: "A migration is to write all or nothing, and one of its documents fails.",
        right: "Mend that document or leave it out, and migrate again.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
