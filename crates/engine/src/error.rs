//! Why work could not start or go on. What goes wrong with one document is a finding instead.

use std::{
    io,
    path::{Path, PathBuf},
};

use mstudio_dialects::Finding;

use crate::store::{database::PASSWORD_VARIABLE, without_password};

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{}: {}", shown(path), cause_of(source))]
    File { path: PathBuf, source: io::Error },
    /// The bundle cannot be opened.
    #[error("{}{}: {}", shown(path), place_of(finding), finding.message)]
    Bundle { path: PathBuf, finding: Box<Finding> },
    /// What was asked for makes no sense, or would not be safe.
    #[error("{0}")]
    Refused(String),
    /// A database cannot be reached, or refuses.
    #[error("{0}")]
    Database(String),
    /// It holds the database's URL.
    #[error(
        "The database {0} needs a user and a password. Name it as http://USER:PASSWORD@HOST/NAME (for undo, with \
         --database), or name the user there and set {PASSWORD_VARIABLE}."
    )]
    NeedsPassword(String),
    /// [`crate::OpenBundle::add_view`] mends it.
    #[error("The database {database} lacks the view {view}. To add it: mstudio add-view BUNDLE {database}")]
    NoView { database: String, view: String },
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

/// A database's URL may have been given where a path belongs.
fn shown(path: &Path) -> String {
    without_password(&path.to_string_lossy())
}

fn place_of(finding: &Finding) -> String {
    let place = finding.location.as_ref().map(|at| format!(": {}, line {}, column {}", at.file, at.line, at.column));
    place.unwrap_or_default()
}
