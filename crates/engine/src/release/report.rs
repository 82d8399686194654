//! What the release gate found. The JSON report is these types, and the window shows them.

use std::sync::Arc;

use mstudio_dialects::{Unchecked, UncheckedKind};
use mstudio_sandbox::Location;
use serde::Serialize;
use ts_rs::TS;

use crate::generated::NewSample;

#[derive(Clone, Debug, Default)]
pub struct ReleaseReport {
    /// Oldest first.
    pub versions: Vec<VersionRow>,
    pub differences: Vec<Difference>,
    pub problems: Vec<Problem>,
    /// Facts that fail nothing.
    pub notes: Vec<String>,
    pub unchecked: Vec<Unchecked>,
    /// `None` where the bundle has no accepted results.
    pub tests: Option<Tally>,
    /// `None` where the runtimes were not compared.
    pub runtimes: Option<Tally>,
    /// "Node 20".
    pub node: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, TS)]
#[ts(rename = "ReleaseTally")]
pub struct Tally {
    pub same: usize,
    pub different: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Mark {
    /// There was nothing to try.
    None,
    Passed,
    Untested,
    Failed,
}

/// One row of the matrix.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct VersionRow {
    /// Its tag, or else its version, or else the name of its folder.
    pub name: String,
    /// What names it as the old version.
    pub from: String,
    pub status: Mark,
    /// Whether the direct upgrade works, and its results fit.
    pub direct: Mark,
    /// Whether what users had set is still there.
    pub values: Mark,
    /// Whether upgrading through each release in turn gives the same.
    pub stepwise: Mark,
    /// Whether the scripts that it shipped with are as they were.
    pub scripts: Mark,
    pub documents: usize,
    /// The earlier row whose schema and scripts it shares, and whose results therefore stand for it.
    pub like: Option<String>,
}

impl VersionRow {
    pub const COLUMNS: [&str; 4] = ["Direct upgrade", "Values kept", "Step by step", "Released scripts"];

    pub fn marks(&self) -> [Mark; 4] {
        [self.direct, self.values, self.stepwise, self.scripts]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Handling {
    Unhandled,
    Untested,
    Handled,
}

impl Handling {
    pub fn word(self) -> &'static str {
        match self {
            Self::Unhandled => "unhandled",
            Self::Untested => "untested",
            Self::Handled => "handled",
        }
    }
}

/// One way in which the new schema differs from an old one.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct Difference {
    pub name: String,
    /// Follows the name: "becomes grasp.gap".
    pub change: String,
    pub status: Handling,
    /// The author's, for a removal that is declared. For an untested difference, why it is.
    pub reason: Option<String>,
    /// The names of the rows that have it.
    pub versions: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum ProblemKind {
    /// The bundle has an error that needs no document.
    Bundle,
    Fails,
    Lost,
    Misfit,
    UnsetBecameValue,
    Unconverted,
    Differs,
    Edited,
    Runtimes,
    Test,
}

impl ProblemKind {
    pub fn title(self) -> &'static str {
        match self {
            Self::Bundle => "The bundle has an error",
            Self::Fails => "The upgrade fails",
            Self::Misfit => "A result does not fit",
            Self::Lost => "A value is lost",
            Self::UnsetBecameValue => "An unset value became a real one",
            Self::Unconverted => "A unit changed, and the value did not",
            Self::Differs => "Skipping a release gives another result",
            Self::Edited => "A released script was edited",
            Self::Runtimes => "The runtimes differ",
            Self::Test => "An accepted test fails",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    /// The field or the script that it is about.
    pub subject: Option<String>,
    pub message: String,
    /// That of the finding behind it.
    pub code: Option<Box<str>>,
    pub location: Option<Location>,
    /// The names of the rows that it fails. None, for a problem of the release as a whole.
    pub versions: Vec<String>,
    pub witness: Option<Witness>,
    pub declaration: Option<Declaration>,
}

impl Problem {
    pub(super) fn new(kind: ProblemKind, message: String) -> Self {
        let (subject, code, location, versions, witness, declaration) = Default::default();
        Self { kind, subject, message, code, location, versions, witness, declaration }
    }

    pub(super) fn of_finding(kind: ProblemKind, finding: &crate::Finding) -> Self {
        let location = finding.location.as_deref().filter(|_| !finding.in_input).cloned();
        Self { code: Some(finding.code.clone()), location, ..Self::new(kind, finding.message.clone()) }
    }
}

/// The smallest document that shows a problem.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The row that it is a document of.
    pub version: String,
    /// Keep this, and show [`Self::shown`].
    pub sample: NewSample,
    /// Its text, with a sample's credentials masked.
    pub shown: Arc<str>,
    /// "the 1.0 Task where grasp.force has no value".
    pub description: String,
}

/// The entry of `studio.toml` by which an author says that a problem is meant.
#[derive(Clone, Debug, PartialEq, Serialize, serde::Deserialize, TS)]
pub struct Declaration {
    /// `removed` or `intended`.
    pub table: String,
    pub key: String,
}

impl Declaration {
    pub(super) fn removed(key: String) -> Self {
        Self { table: "removed".to_owned(), key }
    }

    pub(crate) fn intended(key: String) -> Self {
        Self { table: "intended".to_owned(), key }
    }

    /// The line to put under its table.
    pub fn line(&self) -> String {
        format!("{} = \"why\"", toml_edit::Key::new(&self.key))
    }
}

impl ReleaseReport {
    pub fn has_passed(&self) -> bool {
        self.problems.is_empty()
    }

    /// Whether it has passed with nothing left untested.
    pub fn is_proved(&self) -> bool {
        self.has_passed()
            && self.unchecked.iter().all(|thing| thing.kind != UncheckedKind::OldVersion)
            && self.count(Handling::Untested) == 0
            && self.versions.iter().all(|row| row.status != Mark::Untested)
    }

    pub fn count(&self, status: Handling) -> usize {
        self.differences.iter().filter(|difference| difference.status == status).count()
    }

    pub fn verdict(&self) -> Mark {
        match () {
            () if self.is_proved() => Mark::Passed,
            () if self.has_passed() => Mark::Untested,
            () => Mark::Failed,
        }
    }
}
