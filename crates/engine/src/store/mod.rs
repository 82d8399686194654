//! Where documents come from: files of one or many, standard input, and databases. Nothing here writes a document.

mod cursor;
pub(crate) mod database;
mod discover;
mod open;
mod split;
mod stdin;
mod survey;

use std::{path::PathBuf, sync::Arc};

pub use database::{Listed, is_url, refuse_password, with_password, without_password};
pub(crate) use discover::RealPaths;
pub use discover::{discover, is_document_file};
use mstudio_dialects::{Dialect, Finding, Severity, codes};
use mstudio_document::{Encoding, Position, ReadError, decode};
use mstudio_sandbox::process::Cancel;
pub(crate) use open::FileForm;
use serde::{Deserialize, Serialize};
pub(crate) use split::{Gap, Piece};

/// The largest document, as stored. A file of many documents has no limit.
pub const DOCUMENT_BYTES: usize = 64 << 20;

/// One thing to migrate, as text. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Document {
    /// The file, as the user named it.
    pub source: Arc<str>,
    pub part: Option<Part>,
    /// What cannot be read is still a document, so that it is counted and reported in its place.
    #[serde(deserialize_with = "crate::worker::protocol::document_text")]
    pub text: Result<Arc<str>, ReadError>,
    pub encoding: Encoding,
    /// The document is read and reported as unchanged, and no script sees it.
    pub is_passed_over: bool,
}

/// A document's place in a file of many.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub index: u64,
    pub start: Position,
}

impl Document {
    pub fn new(source: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> Self {
        Self::read(source.into(), Ok(text.into()))
    }

    /// In bytes, without its blanks, so that two layouts of one document are equally large.
    pub(crate) fn size(&self) -> usize {
        self.text.as_ref().map_or(0, |text| text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count())
    }

    fn read(source: Arc<str>, text: Result<Arc<str>, ReadError>) -> Self {
        Self { source, part: None, text, encoding: Encoding::Utf8, is_passed_over: false }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    File(PathBuf),
    /// Text that is in no file of its own, such as a sample inside an archive.
    Held(Arc<[u8]>),
    Stdin,
    Database(Listed),
}

/// A file of one or many documents, or one document of a database.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    pub source: Arc<str>,
    /// The input's name, or its path below the folder that the user named.
    pub relative: PathBuf,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub struct Inputs {
    pub list: Vec<Input>,
    /// Files in folders that are not documents of the dialect.
    pub skipped: usize,
    /// The first few of those, without the symbolic links.
    pub skipped_names: Vec<PathBuf>,
    /// How many of the skipped files are symbolic links.
    pub links: usize,
    /// The files and folders that the user named, with links resolved.
    pub named: Vec<PathBuf>,
}

impl Inputs {
    /// A warning for each file of JSON Lines that holds nothing, as an export that broke off does.
    pub fn empty_exports(&self) -> Vec<Finding> {
        const LONGEST_BLANK: u64 = 4096;
        let is_empty = |input: &&Input| {
            let Origin::File(path) = &input.origin else { return false };
            open::has_lines_ending(path)
                && path.metadata().is_ok_and(|file| file.is_file() && file.len() <= LONGEST_BLANK)
                && std::fs::read(path).is_ok_and(|bytes| decode(&bytes).is_ok_and(|(text, _)| text.trim().is_empty()))
        };
        let warning = |input: &Input| {
            let message = format!("{} is empty. Check that the export worked, or leave the file out.", input.source);
            codes::UNREADABLE_INPUT.finding(message).with_severity(Severity::Warning)
        };
        self.list.iter().filter(is_empty).map(warning).collect()
    }
}

impl Input {
    pub fn held(name: &str, bytes: Arc<[u8]>) -> Self {
        Self { source: name.into(), relative: name.into(), origin: Origin::Held(bytes) }
    }

    pub(crate) fn listed(&self) -> Option<&Listed> {
        if let Origin::Database(listed) = &self.origin { Some(listed) } else { None }
    }

    /// The documents are read lazily.
    pub fn documents(&self, dialect: &dyn Dialect) -> impl Iterator<Item = Document> + Send + use<> {
        let source = self.source.clone();
        self.open(dialect.list_keys(), &Cancel::default()).pieces.filter_map(move |piece| match piece {
            Piece::Document(_, document) => Some(document),
            Piece::End(_) => None,
            Piece::Broken(cause) => Some(Document::read(source.clone(), Err(ReadError::at("", 0, cause)))),
        })
    }
}

impl Inputs {
    pub fn documents(&self, dialect: &'static dyn Dialect) -> impl Iterator<Item = Document> + Send {
        self.list.iter().flat_map(move |input| input.documents(dialect))
    }
}

/// Splits bytes as a file of that name is split, and gives its documents with the bytes that a migration
/// of none of them would write. For the tests of the splitters.
#[doc(hidden)]
pub fn split_and_join(name: &str, bytes: &[u8], list_keys: &[&str]) -> (Vec<Document>, Option<Vec<u8>>) {
    let opened = Input::held(name, bytes.into()).open(list_keys, &Cancel::default());
    let (mut documents, mut joined, mut is_whole) = (Vec::new(), Vec::new(), true);
    for piece in opened.pieces {
        match piece {
            Piece::Document(mut lead, document) => {
                is_whole &=
                    lead.copy_to(&mut joined).is_ok() && (document.text.is_ok() || opened.form != FileForm::Single);
                joined.extend_from_slice(&document.encoding.encode_part(document.text.as_deref().unwrap_or_default()));
                documents.push(document);
            }
            Piece::End(mut tail) => is_whole &= tail.copy_to(&mut joined).is_ok(),
            Piece::Broken(_) => is_whole = false,
        }
    }
    (documents, is_whole.then_some(joined))
}
