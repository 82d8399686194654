//! Why work could not start or go on. What goes wrong with one document is a finding instead.

use std::{
    io,
    path::{Path, PathBuf},
};

use mstudio_dialects::{Finding, Remedy};

use crate::{ShownPath, report::with_flags, store::without_password};

/// `Display` gives [`Self::message`] with [`Self::remedies`] in the command line's words.
#[derive(Debug, thiserror::Error)]
#[error("{}", with_flags(&self.message(), &self.remedies()))]
#[non_exhaustive]
pub enum Error {
    File {
        path: PathBuf,
        source: io::Error,
    },
    /// The bundle cannot be opened.
    Bundle {
        path: PathBuf,
        finding: Box<Finding>,
    },
    /// What was asked for makes no sense, or would not be safe.
    Refused(String),
    /// As [`Self::Refused`], where there is a known way forward.
    Remediable {
        message: String,
        remedies: Vec<Remedy>,
    },
    /// A database cannot be reached, or refuses.
    Database(String),
    /// The database at this URL wants a login.
    NeedsPassword(String),
    /// [`crate::OpenBundle::add_view`] adds the missing view.
    NoView {
        database: String,
        view: String,
    },
    Worker(String),
    Cancelled,
}

impl Error {
    /// What happened. It names no flag or command.
    pub fn message(&self) -> String {
        match self {
            Self::File { path, source } => format!("{}: {}", shown(path), cause_of(source)),
            Self::Bundle { path, finding } => format!("{}{}: {}", shown(path), place_of(finding), finding.message),
            Self::Refused(message) | Self::Remediable { message, .. } | Self::Database(message) => message.clone(),
            Self::NeedsPassword(database) => format!("The database {database} needs a user name and a password."),
            Self::NoView { database, view } => format!("The database {database} lacks the view {view}."),
            Self::Worker(cause) => format!("A worker process failed: {cause}"),
            Self::Cancelled => "Cancelled".to_owned(),
        }
    }

    pub fn remedies(&self) -> Vec<Remedy> {
        match self {
            Self::Bundle { finding, .. } => finding.remedies.to_vec(),
            Self::Remediable { remedies, .. } => remedies.clone(),
            Self::NeedsPassword(database) => vec![Remedy::GivePassword { database: database.clone() }],
            Self::NoView { database, .. } => vec![Remedy::AddView { database: database.clone() }],
            _ => Vec::new(),
        }
    }

    pub(crate) fn remediable(message: impl Into<String>, remedies: impl Into<Vec<Remedy>>) -> Self {
        let (message, remedies) = (message.into(), remedies.into());
        if remedies.is_empty() { Self::Refused(message) } else { Self::Remediable { message, remedies } }
    }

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
    if is_held_open(error) {
        return "another program has it open".to_owned();
    }
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

/// Windows' `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
pub(crate) fn is_held_open(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
}

/// A database's URL may have been given where a path belongs.
fn shown(path: &Path) -> String {
    without_password(&path.shown())
}

fn place_of(finding: &Finding) -> String {
    let place = finding.location.as_ref().map(|at| format!(": {}, line {}, column {}", at.file, at.line, at.column));
    place.unwrap_or_default()
}
