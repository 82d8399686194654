//! Where documents come from: files of one or many, archives, standard input, and databases. Nothing here writes a document.

pub(crate) mod archive;
mod code_pages;
mod cursor;
pub(crate) mod database;
mod discover;
mod names;
mod open;
mod saved_reply;
mod split;
mod stdin;
mod survey;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::ShownPath;
pub use archive::{Archive, FAILED_FOLDER, Member, stem_of};
pub use code_pages::LegacyText;
pub use database::{Listed, is_url, refuse_password, with_password, without_password};
pub(crate) use discover::RealPaths;
pub use discover::{discover, is_document_file};
use mstudio_dialects::Dialect;
use mstudio_document::{Encoding, Position, ReadError};
use mstudio_sandbox::process::Cancel;
pub use names::RelativeNames;
pub(crate) use open::{FileForm, Reading, ReadingChoices};
use serde::{Deserialize, Serialize};
pub(crate) use split::{Gap, Piece};
pub(crate) use survey::Prefix;

/// The largest document, as stored. A file of many documents has no limit.
pub const DOCUMENT_BYTES: usize = 64 << 20;

/// Of the files that are skipped.
const MOST_NAMED: usize = 5;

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

    /// Its bytes as a file of its own would have them. `lead` is what stood before it, and can give them only once.
    pub(crate) fn write_stored(&self, lead: &mut Gap, sink: &mut impl std::io::Write) -> std::io::Result<()> {
        sink.write_all(self.encoding.mark())?;
        match (&self.text, lead.undecoded()?) {
            (Ok(text), _) => sink.write_all(&self.encoding.encode_part(text)),
            (Err(_), stored) => stored.map_or(Ok(()), |stored| std::io::copy(stored, sink).map(drop)),
        }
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
    /// Its files become inputs of their own only as they are read, since it may have a million.
    Archive(Archive),
    /// One of those.
    Member(Box<Member>),
}

/// A file of one or many documents, an archive of such files, or one document of a database.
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
    /// Files in folders and archives that are not documents of the dialect.
    pub skipped: usize,
    /// The first few of those, without the symbolic links.
    pub skipped_names: Vec<PathBuf>,
    /// How many of the skipped files are symbolic links.
    pub links: usize,
    /// The files and folders that the user named, with links resolved.
    pub named: Vec<PathBuf>,
    pub names: RelativeNames,
    pub(crate) choices: ReadingChoices,
}

impl Inputs {
    fn skip(&mut self, path: &Path, is_link: bool) {
        self.skipped += 1;
        self.links += usize::from(is_link);
        if !is_link && self.skipped_names.len() < MOST_NAMED {
            self.skipped_names.push(path.to_owned());
        }
    }

    /// [`Self::skipped_names`], below what the user named.
    pub fn relative_skipped_names(&self) -> Vec<String> {
        self.skipped_names.iter().map(|path| self.names.of(&path.shown()).to_owned()).collect()
    }

    /// How many files hold documents, with those in archives. Each document of a database counts as one.
    pub fn files(&self) -> usize {
        self.list.iter().map(Input::file_count).sum()
    }

    /// Their size as they are stored. `None` where one can be read only once, or only over a network.
    pub fn stored_bytes(&self) -> Option<u64> {
        let size = |input: &Input| match &input.origin {
            Origin::Held(bytes) => Some(bytes.len() as u64),
            _ => input.path()?.metadata().ok().filter(|file| file.is_file()).map(|file| file.len()),
        };
        self.list.iter().map(size).sum()
    }

    pub fn documents(&self, dialect: &'static dyn Dialect) -> impl Iterator<Item = Document> + Send {
        let reading = Reading { list_keys: dialect.list_keys(), choices: self.choices.clone() };
        self.list.iter().flat_map(move |input| input.documents_by(&reading))
    }
}

impl Input {
    pub fn held(name: &str, bytes: Arc<[u8]>) -> Self {
        Self { source: name.into(), relative: name.into(), origin: Origin::Held(bytes) }
    }

    pub(crate) fn listed(&self) -> Option<&Listed> {
        if let Origin::Database(listed) = &self.origin { Some(listed) } else { None }
    }

    pub fn archive(&self) -> Option<&Archive> {
        if let Origin::Archive(archive) = &self.origin { Some(archive) } else { None }
    }

    pub(crate) fn member(&self) -> Option<&Member> {
        if let Origin::Member(member) = &self.origin { Some(member) } else { None }
    }

    /// Of a file or an archive.
    pub fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            _ => self.archive().map(|archive| archive.contents().real.as_path()),
        }
    }

    /// How many items [`Self::files`] has.
    pub(crate) fn file_count(&self) -> usize {
        self.archive().map_or(1, Archive::files)
    }

    /// An archive's files of documents, or else the input itself.
    pub(crate) fn files(&self) -> impl Iterator<Item = Result<Self, crate::Error>> + Send + use<> {
        let members = self.archive().map(|archive| archive.members(archive::Role::Documents));
        members.is_none().then(|| Ok(self.clone())).into_iter().chain(members.into_iter().flatten())
    }

    /// The documents are read lazily.
    pub fn documents(&self, dialect: &dyn Dialect) -> impl Iterator<Item = Document> + Send + use<> {
        self.documents_by(&Reading { list_keys: dialect.list_keys(), choices: ReadingChoices::default() })
    }

    /// As [`Self::documents`], with the encoding that the bundle was opened with.
    pub fn documents_for(&self, bundle: &crate::OpenBundle) -> impl Iterator<Item = Document> + Send + use<> {
        self.documents_by(&bundle.reading())
    }

    pub(crate) fn documents_by(&self, reading: &Reading<'static>) -> impl Iterator<Item = Document> + Send + use<> {
        let (reading, whole) = (reading.clone(), self.source.clone());
        self.files().flat_map(move |file| {
            let (source, pieces) = match file {
                Ok(file) => (file.source.clone(), file.open(&reading, &Cancel::default()).pieces),
                Err(error) => (whole.clone(), Box::new([Piece::Broken(error.message())].into_iter()) as _),
            };
            pieces.filter_map(move |piece| match piece {
                Piece::Document(_, document) => Some(document),
                Piece::End(_) => None,
                Piece::Broken(cause) => Some(Document::read(source.clone(), Err(ReadError::at("", 0, cause)))),
            })
        })
    }
}

/// Splits bytes as a file of that name is split, and gives its documents with the bytes that a migration
/// of none of them would write. For the tests of the splitters.
#[doc(hidden)]
pub fn split_and_join(name: &str, bytes: &[u8], list_keys: &[&str]) -> (Vec<Document>, Option<Vec<u8>>) {
    split_and_join_in(None, name, bytes, list_keys)
}

pub(crate) fn split_and_join_in(
    code_page: Option<mstudio_document::CodePage>,
    name: &str,
    bytes: &[u8],
    list_keys: &[&str],
) -> (Vec<Document>, Option<Vec<u8>>) {
    let reading = Reading { list_keys, choices: ReadingChoices { code_page, view: None } };
    let opened = Input::held(name, bytes.into()).open(&reading, &Cancel::default());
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
