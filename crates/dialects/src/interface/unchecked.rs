//! What a command could not look at. Every report ends with these, so that no findings never passes for no faults.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Remedy;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum UncheckedKind {
    /// The new schema, or a part of it, is not known.
    Schema,
    /// The old version is not known, and a run would use it.
    OldVersion,
    /// The two versions were not compared. Only a check of the whole bundle would have done so.
    Comparison,
    /// There was no document.
    Documents,
    /// Some documents fail before they have a result.
    FailedDocuments,
    /// The scripts had nothing to do.
    Scripts,
    /// No variants of the samples could be made.
    Variants,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Unchecked {
    pub kind: UncheckedKind,
    /// Follows "Not checked:". It says what and why, and, unless a remedy does, what would let the studio look.
    pub message: String,
    pub remedies: Vec<Remedy>,
}

impl Unchecked {
    pub fn new(kind: UncheckedKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), remedies: Vec::new() }
    }

    /// `what` is the subject that needs the old version.
    pub(crate) fn without_old_version(kind: UncheckedKind, what: &str) -> Self {
        let message = format!("{what}, since no old version is named.");
        Self { kind, message, remedies: vec![Remedy::NameOldBundle] }
    }

    /// For a host whose check of the bundle does not tell whether the scripts cover all that changed.
    pub(crate) fn until_previewed(has_old_version: bool, documents: &str) -> Self {
        let message = format!(
            "whether the scripts convert all that changed since the old version. Preview {documents} of that version to see."
        );
        match has_old_version {
            true => Self::new(UncheckedKind::Comparison, message),
            false => Self::without_old_version(UncheckedKind::Comparison, "the scripts against the old schema"),
        }
    }
}
