//! Why something that the window asked for was not done.

use std::{fmt::Display, path::Path};

use mstudio_engine::{Finding, Remedy, ShownPath};
use serde::Serialize;
use ts_rs::TS;

#[derive(Clone, Debug, PartialEq, Serialize, TS, thiserror::Error)]
#[error("{message}")]
#[ts(rename = "StudioError")]
pub struct Error {
    pub message: String,
    pub remedies: Vec<Remedy>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), remedies: Vec::new() }
    }

    /// For `map_err`: "PATH cannot be `verb`: cause."
    pub(crate) fn cannot<E: Display>(verb: &str, path: &Path) -> impl FnOnce(E) -> Self {
        move |cause| Self::new(format!("{} cannot be {verb}: {cause}.", path.shown()))
    }
}

impl From<mstudio_engine::Error> for Error {
    fn from(error: mstudio_engine::Error) -> Self {
        let message = match error {
            mstudio_engine::Error::Cancelled => "It was cancelled.".to_owned(),
            ref error => format!("{}.", error.message().trim_end_matches('.')),
        };
        Self { message, remedies: error.remedies() }
    }
}

impl From<Finding> for Error {
    fn from(finding: Finding) -> Self {
        Self { message: finding.message, remedies: finding.remedies.into() }
    }
}
