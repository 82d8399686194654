//! The causes that share one finding's code, so that each can have a row of its own.

use mstudio_document::Damage;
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
    Empty,
    CutShort,
    Binary,
    /// An archive lies where a document should.
    Packed,
    OtherEncoding,
    /// The archive that holds the file cannot give its bytes.
    NotUnpacked,
}

impl From<Damage> for Reason {
    fn from(damage: Damage) -> Self {
        match damage {
            Damage::Empty => Self::Empty,
            Damage::CutShort => Self::CutShort,
            Damage::Binary => Self::Binary,
            Damage::Packed => Self::Packed,
            Damage::OtherEncoding => Self::OtherEncoding,
            Damage::NotUnpacked => Self::NotUnpacked,
        }
    }
}

impl Reason {
    /// `None` where the code's own summary says it best.
    pub fn summary(self) -> Option<&'static str> {
        match self {
            Self::DoesNotLoad | Self::Refused | Self::Skipped | Self::Verdict => None,
            Self::RequiredUnset => Some("Required and unset: the new version needs a value, and there is none."),
            Self::WrongValue => Some("Wrong type or value: the new version does not take what is there."),
            Self::Undeclared => Some("Undeclared: the new version has no place for what is there."),
            Self::Empty => Some("The file is empty."),
            Self::CutShort => Some("The file is cut short: its end is missing."),
            Self::Binary => Some("The file is of another kind, such as a picture or a program."),
            Self::Packed => Some("The file is an archive, and has to be unpacked first."),
            Self::OtherEncoding => Some("The file was saved with an older character set."),
            Self::NotUnpacked => Some("The file could not be taken out of its archive."),
        }
    }

    /// Whether the host's user cannot go on until it is mended.
    pub fn blocks(self) -> bool {
        !matches!(self, Self::Undeclared | Self::Skipped | Self::Verdict)
    }
}
