//! Why work could not start or go on. What goes wrong with one document is a finding instead.

use std::{
    io,
    path::{Path, PathBuf},
};

use mstudio_dialects::Finding;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {}", path.display(), cause_of(source))]
    File { path: PathBuf, source: io::Error },
    /// The bundle cannot be opened.
    #[error("{}{}: {}", path.display(), place_of(finding), finding.message)]
    Bundle { path: PathBuf, finding: Box<Finding> },
    /// What was asked for makes no sense, or would not be safe.
    #[error("{0}")]
    Refused(String),
    #[error("A worker process failed: {0}")]
    Worker(String),
    #[error("Cancelled")]
    Cancelled,
}

impl Error {
    /// For `map_err`.
    pub fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::File { path: path.to_owned(), source }
    }

    pub(crate) fn bundle(path: &Path, finding: Finding) -> Self {
        Self::Bundle { path: path.to_owned(), finding: finding.into() }
    }
}

/// The system's own words, without its error number.
pub(crate) fn cause_of(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

fn place_of(finding: &Finding) -> String {
    let place = finding.location.as_ref().map(|at| format!(": {}, line {}, column {}", at.file, at.line, at.column));
    place.unwrap_or_default()
}
