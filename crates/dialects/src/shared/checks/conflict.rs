//! Writing a document could destroy something, or apply a script twice.

use std::borrow::Cow;

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Remedy, Severity, WayOut};

pub const CODE: Code = Code {
    name: "conflict",
    severity: Severity::Error,
    summary: "The document is not migrated: it changed between reading and writing, a different file is in the way, or the journal cannot tell which scripts it has had.",
    advice: "Nothing was overwritten, and the message says which it is. After a change, migrate again: that takes up only what is left. Only you can settle a doubt, for one document or for all.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} is left as it is, so that nobody’s work is lost",
    guidance: Guidance::Message,
    remedies: &[
        Remedy::Overwrite,
        Remedy::Again { when: Cow::Borrowed("it has had none of the bundle"), only: None },
        Remedy::settle("it has not had the scripts in doubt", WayOut::AsNew),
        Remedy::settle("it has had them", WayOut::MarkMigrated),
        Remedy::settle("the bundle was mended", WayOut::Redo),
    ],
    example: Example::Story {
        wrong: "Someone saves a document between its review and its write.",
        right: "Migrate again, which reads the document as it is now.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
