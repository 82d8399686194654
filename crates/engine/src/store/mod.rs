//! Where documents come from.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_dialects::Dialect;
use mstudio_document::{Encoding, Position, ReadError, decode};
use serde::{Deserialize, Serialize};

use crate::{Error, error::cause_of};

/// One thing to migrate, as text. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Document {
    /// The file, as the user named it.
    pub source: Arc<str>,
    pub part: Option<Part>,
    /// What cannot be read is still a document, so that it is counted and reported in its place.
    pub text: Result<Arc<str>, ReadError>,
    pub encoding: Encoding,
}

/// A document's place in a file of many.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub index: u64,
    pub start: Position,
}

impl Document {
    pub fn new(source: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> Self {
        Self { source: source.into(), part: None, text: Ok(text.into()), encoding: Encoding::Utf8 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    File(PathBuf),
    /// Text that is in no file of its own, such as a sample inside an archive.
    Held(Arc<[u8]>),
}

/// A file of one or many documents.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub source: Arc<str>,
    /// Its name, or its path below the folder that the user named.
    pub relative: PathBuf,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub list: Vec<Input>,
    /// Files in folders that are not documents of the dialect.
    pub skipped: usize,
}

impl Input {
    pub fn held(name: &str, bytes: Arc<[u8]>) -> Self {
        Self { source: name.into(), relative: name.into(), origin: Origin::Held(bytes) }
    }

    /// Read when asked for.
    pub fn documents(&self, _dialect: &dyn Dialect) -> impl Iterator<Item = Document> + Send {
        let bytes = match &self.origin {
            Origin::File(path) => std::fs::read(path).map_err(|error| ReadError::at("", 0, cause_of(&error))),
            Origin::Held(bytes) => Ok(bytes.to_vec()),
        };
        let encoding = bytes.as_deref().map(Encoding::of).unwrap_or_default();
        let text = bytes.and_then(|bytes| Ok(decode(&bytes)?.0.into()));
        std::iter::once(Document { source: self.source.clone(), part: None, text, encoding })
    }
}

impl Inputs {
    pub fn documents(&self, dialect: &'static dyn Dialect) -> impl Iterator<Item = Document> + Send {
        self.list.iter().flat_map(move |input| input.documents(dialect))
    }
}

/// Whether a file that was found in a folder is taken for documents of the dialect.
pub fn is_document_file(path: &Path, dialect: &dyn Dialect) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    dialect.extensions().iter().any(|own| ending == *own)
}

/// Finds the files that `paths` name, in that order, and by name within a folder.
pub fn discover(paths: &[PathBuf], dialect: &dyn Dialect) -> Result<Inputs, Error> {
    let mut inputs = Inputs::default();
    for path in paths {
        let file = |path: &Path, relative: &Path| Input {
            source: path.to_string_lossy().into(),
            relative: relative.to_owned(),
            origin: Origin::File(path.to_owned()),
        };
        if !path.metadata().map_err(Error::at(path))?.is_dir() {
            inputs.list.push(file(path, path.file_name().unwrap_or_default().as_ref()));
            continue;
        }
        for entry in walkdir::WalkDir::new(path).sort_by_file_name() {
            let entry = entry.map_err(|error| Error::at(path)(error.into()))?;
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            match entry.file_type().is_dir() {
                true => {}
                false if is_hidden || !is_document_file(entry.path(), dialect) => inputs.skipped += 1,
                false => inputs.list.push(file(entry.path(), entry.path().strip_prefix(path).unwrap_or(entry.path()))),
            }
        }
    }
    Ok(inputs)
}
