//! Why something that the window asked for was not done.

use std::{fmt::Display, path::Path};

use serde::Serialize;
use ts_rs::TS;

#[derive(Clone, Debug, Serialize, TS, thiserror::Error)]
#[error("{message}")]
#[ts(rename = "StudioError")]
pub struct Error {
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string() }
    }

    /// For `map_err`: "PATH cannot be `verb`: cause."
    pub(crate) fn cannot<E: Display>(verb: &str, path: &Path) -> impl FnOnce(E) -> Self {
        move |cause| Self::new(format!("{} cannot be {verb}: {cause}.", path.display()))
    }
}

impl From<mstudio_engine::Error> for Error {
    fn from(error: mstudio_engine::Error) -> Self {
        Self::new(error)
    }
}
