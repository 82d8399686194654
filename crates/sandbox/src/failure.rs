//! What a script leaves behind besides its result: failures, notices and console lines.

use std::time::Duration;

use mstudio_document::Position;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Thrown;

/// A place in one of the bundle's files, or as `../NAME/…` in a dependency's. Lines and columns
/// count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct Location {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl Location {
    pub fn new(file: impl Into<String>, Position { line, column }: Position) -> Self {
        Self { file: file.into(), line, column }
    }

    pub fn position(&self) -> Position {
        Position { line: self.line, column: self.column }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    ScriptError,
    Timeout,
    OutOfMemory,
    ImportDenied,
    Aborted,
    Limit,
}

impl FailureKind {
    pub fn code(self) -> &'static str {
        match self {
            Self::ScriptError => "script-error",
            Self::Timeout => "timeout",
            Self::OutOfMemory => "out-of-memory",
            Self::ImportDenied => "import-denied",
            Self::Aborted => "aborted",
            Self::Limit => "limit",
        }
    }
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    pub kind: FailureKind,
    pub message: String,
    pub location: Option<Location>,
    /// Present where a script was running.
    pub thrown: Option<Box<Thrown>>,
    /// The script used something that Node has, and QuickJS lacks.
    pub needs_node: bool,
}

impl Failure {
    pub fn new(kind: FailureKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), location: None, thrown: None, needs_node: false }
    }

    pub fn script(message: impl Into<String>) -> Self {
        Self::new(FailureKind::ScriptError, message)
    }

    pub fn timeout(limit: Duration) -> Self {
        let message = format!(
            "The script ran past the limit of {} ms and was stopped. Look for a loop that never ends, or do less work in one call.",
            limit.as_millis()
        );
        Self::new(FailureKind::Timeout, message)
    }

    pub(crate) fn out_of_memory() -> Self {
        let message = format!(
            "The script used more than {} MB of memory and was stopped. Look for a list or a string that grows without end.",
            crate::MEMORY_BYTES >> 20
        );
        Self::new(FailureKind::OutOfMemory, message)
    }

    /// Gives the failure a place, unless it has one.
    pub fn or_at(self, location: Option<Location>) -> Self {
        Self { location: self.location.or(location), ..self }
    }

    /// Gives a reason to stop the place and the stack of the error with which it ended the script.
    pub(crate) fn or_thrown_as(self, error: Self) -> Self {
        Self { thrown: self.thrown.or(error.thrown), location: self.location.or(error.location), ..self }
    }
}

/// A warning that the sandbox raised while a script ran.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub code: String,
    pub message: String,
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Level {
    Log,
    Warn,
    Error,
}

/// One line of `console` output.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Log {
    pub level: Level,
    pub text: String,
    pub location: Option<Location>,
}
