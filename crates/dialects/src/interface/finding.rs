//! A coded error or warning, with its place in the script and in the document.

use mstudio_document::{Damage, ReadError, ReadFault};
use mstudio_sandbox::{Failure, FileError, Location, Notice, Realm, Thrown};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Reason, Remedy, codes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    Error,
    Warning,
    /// A fact that asks for no fix.
    Note,
}

/// One kind of finding, as its author is told of it. Its [`crate::Check`] has the rest of its words.
#[derive(Debug)]
pub struct Code {
    pub name: &'static str,
    pub severity: Severity,
    /// What it finds, in one sentence.
    pub summary: &'static str,
    /// Why that matters, and what to do. It names no flag: that is a [`Remedy`].
    pub advice: &'static str,
}

impl Code {
    pub fn finding(&self, message: impl Into<String>) -> Finding {
        Finding::new(self.name, self.severity, message.into())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Finding {
    pub code: Box<str>,
    pub severity: Severity,
    /// What happened, where, and what to mend. It names no flag or command, since the window shows it too.
    pub message: String,
    pub remedies: Box<[Remedy]>,
    /// From the document's root.
    pub pointer: Option<String>,
    pub location: Option<Box<Location>>,
    /// Whether `location` is in the document's own file, and not in the bundle.
    pub in_input: bool,
    /// The index of the step that raised it.
    pub step: Option<u32>,
    /// Which of its code's causes it has, where that code has several.
    pub reason: Option<Reason>,
    /// Present where it ended a running script.
    pub thrown: Option<Box<Thrown>>,
    /// Present where `location` only stands in until a traced run finds the line that wrote the value.
    #[ts(skip)]
    pub written: Option<Box<WrittenPlace>>,
}

/// The value at fault, which may lie deeper than its finding's pointer.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct WrittenPlace {
    /// From the document's root, and below that as the script has the value.
    pub pointer: String,
}

impl Finding {
    fn new(code: &str, severity: Severity, message: String) -> Self {
        let (code, remedies) = (code.into(), Box::default());
        let (pointer, location, step, reason, thrown, written) = Default::default();
        Self { code, severity, message, remedies, pointer, location, in_input: false, step, reason, thrown, written }
    }

    /// Places it in the document.
    pub fn on(self, pointer: impl Into<String>) -> Self {
        Self { pointer: Some(pointer.into()), ..self }
    }

    /// Places it in the bundle, unless it has a place.
    pub fn at(self, location: impl Into<Option<Location>>) -> Self {
        Self { location: self.location.or_else(|| location.into().map(Box::new)), ..self }
    }

    /// Moves it to the line that wrote the value at `pointer`, once a traced run knows that line.
    pub fn at_writer_of(self, pointer: impl Into<String>) -> Self {
        Self { written: Some(WrittenPlace { pointer: pointer.into() }.into()), ..self }
    }

    pub fn with_remedies(self, remedies: &[Remedy]) -> Self {
        Self { remedies: remedies.into(), ..self }
    }

    pub fn because(self, reason: Reason) -> Self {
        Self { reason: Some(reason), ..self }
    }

    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub fn is(&self, code: &Code) -> bool {
        *self.code == *code.name
    }

    /// Whether it speaks of what was sent, and not of the bundle.
    pub fn is_about_inputs(&self) -> bool {
        self.is(&codes::UNREADABLE_INPUT) || self.is(&codes::LEFT_ASIDE)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The failure of the latest load or call in `realm`.
    pub(crate) fn failed_in(realm: &Realm, failure: Failure) -> Self {
        match realm.missing_dependency() {
            Some(_) => Self::from(failure).with_remedies(&[Remedy::AddDependency]),
            None => failure.into(),
        }
    }

    /// A document that could not be read from `source`.
    pub fn unreadable(source: &str, error: &ReadError) -> Self {
        let finding = match error.fault {
            ReadFault::PastLimit => codes::LIMIT.finding(&error.message),
            ReadFault::Malformed => {
                Self { reason: error.damage.map(Reason::from), ..codes::UNREADABLE_INPUT.finding(&error.message) }
            }
        };
        let finding = match error.damage {
            Some(Damage::OtherEncoding) => {
                Self { message: finding.message + ".", ..finding }.with_remedies(&[Remedy::ChooseEncoding])
            }
            _ => finding,
        };
        Self { in_input: true, ..finding.at(Location::new(source, error.position)) }
    }
}

impl From<Failure> for Finding {
    fn from(failure: Failure) -> Self {
        let finding = Self::new(failure.kind.code(), Severity::Error, failure.message);
        let remedies = failure.needs_node.then_some(Remedy::RunInNode);
        Self { thrown: failure.thrown, ..finding.at(failure.location).with_remedies(remedies.as_slice()) }
    }
}

impl From<Notice> for Finding {
    fn from(notice: Notice) -> Self {
        let severity =
            codes::named(&notice.code).map_or(Severity::Warning, |code| code.severity.max(Severity::Warning));
        let finding = Self::new(&notice.code, severity, notice.message).at(notice.location);
        if finding.is(&codes::ENGINE_DIFFERENCE) { finding.with_remedies(&[Remedy::CompareWithNode]) } else { finding }
    }
}

impl From<FileError> for Finding {
    fn from(error: FileError) -> Self {
        let code = if matches!(error, FileError::PastLimit { .. }) { &codes::LIMIT } else { &codes::UNREADABLE_BUNDLE };
        code.finding(error.to_string()).at(error.location())
    }
}
