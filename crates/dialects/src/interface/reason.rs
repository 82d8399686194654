//! The causes that share one finding's code, so that each can have a row of its own.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// A script failed before its function was called.
    DoesNotLoad,
    /// The host would not begin the upgrade.
    Refused,
    RequiredUnset,
    WrongValue,
    Undeclared,
    /// A guard passed over a value that this very document holds.
    Skipped,
    /// It sums up the other findings of its code, and so is never folded in with them.
    Verdict,
}

impl Reason {
    /// `None` where the code's own summary says it best.
    pub fn summary(self) -> Option<&'static str> {
        match self {
            Self::DoesNotLoad | Self::Refused | Self::Skipped | Self::Verdict => None,
            Self::RequiredUnset => Some("Required and unset: the new version needs a value, and there is none."),
            Self::WrongValue => Some("Wrong type or value: the new version does not take what is there."),
            Self::Undeclared => Some("Undeclared: the new version has no place for what is there."),
        }
    }

    /// Whether the host's user cannot go on until it is mended.
    pub fn blocks(self) -> bool {
        !matches!(self, Self::Undeclared | Self::Skipped | Self::Verdict)
    }
}
