//! What a journal holds on the disk. A change to any of it needs a new [`FORMAT`], and a reader for the old.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{
    applied::{Applications, AppliedScript},
    revisions::Replaced,
};
use crate::Summary;

pub(crate) const FORMAT: u32 = 2;

pub(crate) const HEADER: &str = "run.json";
pub(crate) const LOG: &str = "log.jsonl";
pub(crate) const ORIGINALS: &str = "originals";
pub(crate) const DOCUMENTS: &str = "documents";
pub(crate) const INDEX: &str = "index";
/// What format 1 had in the place of [`DOCUMENTS`].
pub(crate) const MARKS: &str = "marks";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Header {
    pub format: u32,
    /// Milliseconds since 1970, as all times here.
    pub started: u64,
    /// When it was last resumed.
    #[serde(default)]
    pub resumed: Option<u64>,
    pub bundle: BundleDigests,
    /// Format 1 has none.
    #[serde(default)]
    pub scripts: Vec<AppliedScript>,
    /// The inputs as the history shows them.
    pub inputs: Vec<String>,
    pub out: Option<String>,
    #[serde(default)]
    pub again: bool,
    #[serde(default)]
    pub all_or_nothing: bool,
    /// The documents that a resume must leave out again. A finished run has none.
    #[serde(default)]
    pub left_out: Vec<LeftOut>,
    /// Identifies the command for a resume: the inputs, the destination, `--again`, `--all-or-nothing` and `--only`.
    pub command: Blake3,
    pub stage: Stage,
    pub summary: Option<Summary>,
    /// How many documents it had changed when it ended, over all the times that it was resumed.
    pub changed: u64,
    /// The originals are gone. The log and the marks stay, so that nothing is applied twice.
    pub is_pruned: bool,
    /// The log is at least so long, unless it is damaged.
    #[serde(default)]
    pub log_length: u64,
    /// What was found wrong with its files.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub damage: Option<String>,
}

impl Header {
    pub const STREAM: &str = "-";

    /// A run that printed its results keeps no originals, and is not listed.
    pub fn is_stream(&self) -> bool {
        self.out.as_deref() == Some(Self::STREAM)
    }
}

/// A document that the user keeps out of a run, as its report names it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LeftOut {
    pub source: Arc<str>,
    pub index: Option<u64>,
    pub id: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stage {
    /// A killed run stays in this stage too. No process then holds its lock.
    #[default]
    Running,
    Interrupted,
    Finished,
    /// An undo has begun, and either broke off or refused some documents.
    PartlyUndone,
    Undone,
}

/// The digests are all that format 1 knew of what was applied.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct BundleDigests {
    pub dialect: String,
    pub name: String,
    pub version: Option<String>,
    /// Covers the name, the version and the scripts' names. Mending a script keeps it.
    pub lineage: Blake3,
    /// Covers the scripts' text and the options. Renaming the bundle keeps it.
    pub content: Blake3,
    /// Covers every file that loading the bundle read. Any edit changes it.
    #[serde(default)]
    pub edition: Option<Blake3>,
}

/// One line of the log.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum LogEntry {
    /// Temporary files may follow in this folder.
    Folder {
        path: StoredPath,
        created: bool,
    },
    /// What some documents have had. Marks name it by its number.
    Past {
        number: u32,
        applied: Applications,
    },
    /// Until one of the entries below follows, it may or may not have been carried out.
    Intent(Box<WriteRecord>),
    Written {
        number: u64,
        /// The database's name for what was written.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        revision: Option<String>,
    },
    Dropped {
        number: u64,
    },
    Undone {
        number: u64,
    },
}

/// One replacement of a file or of a database's document.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct WriteRecord {
    pub number: u64,
    pub target: Target,
    /// `None` where the run made the file.
    pub before: Option<KeptOriginal>,
    pub after: Blake3,
    /// How many documents it changed.
    pub changed: u64,
    /// The marks of all its documents that have a past. Format 1 has none.
    #[serde(default)]
    pub documents: Option<ByteRange>,
    /// What a returned zip, or a file out of an archive, was made from. Its marks do not follow any one of these files.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sources: Vec<(StoredPath, Blake3)>,
    /// [`Header::resumed`], as it was at the time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub turn: Option<u64>,
    /// Nothing was replaced: it only records what its documents have had.
    #[serde(default, rename = "note", skip_serializing_if = "std::ops::Not::not")]
    pub is_note: bool,
    /// The write changed documents, and none of its documents had a past before.
    #[serde(default, rename = "first", skip_serializing_if = "std::ops::Not::not")]
    pub is_first: bool,
}

impl WriteRecord {
    /// The file that its documents were read from.
    pub fn input(&self) -> Option<(&Path, Blake3)> {
        match &self.target {
            Target::File { source: Some((path, digest)), .. } => Some((&path.0, *digest)),
            Target::File { path, .. } => Some((&path.0, self.before?.digest)),
            _ => None,
        }
    }

    pub fn replaced(&self) -> Option<&Replaced> {
        if let Target::Document(replaced) = &self.target { Some(replaced) } else { None }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Target {
    File {
        path: StoredPath,
        length: u64,
        modified: u64,
        /// In format 1, its documents that the bundle has been applied to.
        #[serde(default, skip_serializing)]
        marks: ByteRange,
        /// For a file in `--out`, the file that it was made from.
        source: Option<(StoredPath, Blake3)>,
    },
    Document(Replaced),
    /// Results that were printed. They cannot be undone, but they are known again.
    #[default]
    Stream,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct KeptOriginal {
    pub digest: Blake3,
    pub bytes: ByteRange,
}

/// Bytes of the originals or of the marks.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ByteRange {
    pub offset: u64,
    pub length: u64,
}

/// BLAKE3, in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Blake3(blake3::Hash);

impl Default for Blake3 {
    fn default() -> Self {
        Self(blake3::Hash::from_bytes([0; 32]))
    }
}

impl Blake3 {
    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }

    /// Each part's length is hashed too, so that moving a boundary changes the digest.
    pub fn of_parts(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut hasher = blake3::Hasher::new();
        for part in parts {
            hasher.update(&(part.as_ref().len() as u64).to_le_bytes()).update(part.as_ref());
        }
        hasher.finalize().into()
    }
}

impl From<blake3::Hash> for Blake3 {
    fn from(hash: blake3::Hash) -> Self {
        Self(hash)
    }
}

impl Serialize for Blake3 {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.to_hex())
    }
}

impl<'de> Deserialize<'de> for Blake3 {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(serde::de::Error::custom)
    }
}

/// A path is stored as text where it is Unicode, and else as the system's bytes, for names in a legacy code page.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "PathSpelling", into = "PathSpelling")]
pub(crate) struct StoredPath(pub PathBuf);

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum PathSpelling {
    Text(String),
    System(std::ffi::OsString),
}

impl From<StoredPath> for PathSpelling {
    fn from(path: StoredPath) -> Self {
        path.0.into_os_string().into_string().map_or_else(Self::System, Self::Text)
    }
}

impl From<PathSpelling> for StoredPath {
    fn from(spelling: PathSpelling) -> Self {
        match spelling {
            PathSpelling::Text(text) => Self(text.into()),
            PathSpelling::System(name) => Self(name.into()),
        }
    }
}

pub(crate) fn millis(time: std::time::SystemTime) -> u64 {
    time.duration_since(std::time::UNIX_EPOCH).map_or(0, |since| since.as_millis() as u64)
}
