//! What a traced run tells about one document.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Location;

/// A part of a script whose runs are counted. All but an assignment are branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum SiteKind {
    Assignment,
    Function,
    Then,
    Else,
    Case,
    Catch,
    Loop,
    /// What follows an `if` that may leave the block.
    Rest,
    /// The right side of `&&`, `||` or `??`.
    Operand,
}

impl SiteKind {
    /// Completes "No sample reaches …".
    pub fn words(self) -> &'static str {
        match self {
            Self::Assignment => "this assignment",
            Self::Function => "this function",
            Self::Then => "this branch",
            Self::Else => "this else branch",
            Self::Case => "this case",
            Self::Catch => "this catch block",
            Self::Loop => "the body of this loop",
            Self::Rest => "the code from here on",
            Self::Operand => "this operand",
        }
    }
}

/// How often a site ran. Lines and columns count as in [`Location`], and the end is just past the site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Reach {
    pub kind: SiteKind,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    pub count: u32,
    /// A branch that only leaves, as in `if (!old) return`, or an empty fallback, as in `list ?? []`.
    pub is_guard: bool,
}

/// The sites of one of the bundle's own scripts, an outer one before those in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileReach {
    pub file: String,
    pub sites: Vec<Reach>,
}

/// What an assignment or a `delete` did in one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Assignment {
    pub step: u32,
    pub location: Location,
    /// The values of its first run that changed something, as short text. `None` is no value at all.
    pub before: Option<String>,
    pub after: Option<String>,
    /// How often it ran in this step.
    pub count: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    pub assignments: Vec<Assignment>,
    /// Every script that has been loaded, whether or not this document reached it.
    pub files: Vec<FileReach>,
}
