//! The state that scripts carry from one document to the next cannot be rebuilt.

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Severity};

pub const CODE: Code = Code {
    name: "state-lost",
    severity: Severity::Error,
    summary: "The scripts may carry state between documents, and an earlier failure ended that state.",
    advice: "The document is left as it was, since its result could depend on what is lost. Mend the document or the script that hit a limit. A new run starts with no state, as the host does after a restart.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration could not go on after an earlier {document} failed",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Story {
        wrong: "A script numbers its documents with a counter outside its function, and one document makes it run out of time.",
        right: "The script keeps nothing outside its function, so no document depends on another.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
