//! The journal knows a document as a result of these scripts.

use std::borrow::Cow;

use super::SharedHook;
use crate::{Check, Code, Example, Guidance, Remedy, Severity, WayOut};

pub const CODE: Code = Code {
    name: "already-migrated",
    severity: Severity::Note,
    summary: "The journal shows that the document has had these scripts, so they are not applied again.",
    advice: "Nothing needs doing, unless the bundle was mended since, or is meant to run twice.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} was migrated before",
    guidance: Guidance::Message,
    remedies: &[
        Remedy::settle("the bundle was mended", WayOut::Redo),
        Remedy::Again { when: Cow::Borrowed("it is to run on its own result"), only: None },
    ],
    example: Example::Story {
        wrong: "A script is mended, and the bundle is run on its earlier results. They stay as they are.",
        right: "Redo the migration, which gives the mended script the originals.",
    },
};

/// The engine raises it.
pub(super) const HOOKS: &[SharedHook] = &[];
