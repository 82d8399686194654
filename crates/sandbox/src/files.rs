//! A bundle's files, wherever they are: a folder, an archive, an editor, or another process.

use std::sync::Arc;

use mstudio_document::{Position, decode};
use serde::{Deserialize, Serialize};

use crate::Location;

/// Which bundle a path belongs to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Mount {
    Own,
    /// The version that is installed now.
    From,
    Dependency(String),
    /// The installed version of a further bundle of the run.
    FromOf(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Name {
    pub name: String,
    pub is_folder: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Entry {
    Missing,
    File(Arc<[u8]>),
    /// Sorted by name.
    Folder(Arc<[Name]>),
    /// A link that leads out of the bundle.
    Outside,
    Unreadable(String),
    /// The file is too large to read. The text names the limit.
    PastLimit(String),
}

/// Paths are relative to a bundle's root, which is `""`, and are joined by `/`.
pub trait Source: Send + Sync {
    fn entry(&self, mount: &Mount, path: &str) -> Entry;

    /// Where a path leads once its links are followed. `None` if it has no link, or leads to nothing in the bundle.
    fn link_target(&self, _mount: &Mount, _path: &str) -> Option<String> {
        None
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum FileError {
    #[error("{0} does not exist")]
    Missing(String),
    #[error("{0} is a link that leads out of the bundle")]
    Outside(String),
    #[error("{path} cannot be read: {cause}")]
    Unreadable { path: String, cause: String, position: Position },
    #[error("{path} is past the limit of {limit}")]
    PastLimit { path: String, limit: String },
}

impl FileError {
    pub fn location(&self) -> Option<Location> {
        match self {
            Self::Unreadable { path, position, .. } => Some(Location::new(path, *position)),
            _ => None,
        }
    }
}

pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub fn path_in(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") }
}

/// Splits `../NAME/rest`, which is how a dependency's files are named beside the bundle's own.
pub fn split_mount(path: &str) -> Option<(Mount, &str)> {
    let outside = path.strip_prefix("../")?;
    let (name, rest) = outside.split_once('/').unwrap_or((outside, ""));
    Some((Mount::Dependency(name.to_owned()), rest))
}

#[derive(Clone)]
pub struct Files {
    source: Arc<dyn Source>,
    mount: Mount,
}

impl Files {
    pub fn new(source: Arc<dyn Source>, mount: Mount) -> Self {
        Self { source, mount }
    }

    /// The files of the bundle or the dependency that a path is in.
    pub(crate) fn of_bundle_with(&self, path: &str) -> Self {
        split_mount(path).map_or_else(|| self.clone(), |(mount, _)| Self::new(self.source.clone(), mount))
    }

    pub fn entry(&self, path: &str) -> Entry {
        match split_mount(path) {
            Some((mount, rest)) => self.source.entry(&mount, rest),
            None => self.source.entry(&self.mount, path),
        }
    }

    /// The path with its links followed.
    pub(crate) fn real_path(&self, path: &str) -> String {
        let target = split_mount(path).is_none().then(|| self.source.link_target(&self.mount, path));
        target.flatten().unwrap_or_else(|| path.to_owned())
    }

    /// A folder's names, and none for anything else.
    pub fn list(&self, folder: &str) -> Arc<[Name]> {
        match self.entry(folder) {
            Entry::Folder(names) => names,
            _ => Arc::default(),
        }
    }

    /// The paths of all files below a folder, leaving out hidden names and `node_modules`.
    pub fn walk(&self, folder: &str) -> Vec<String> {
        let mut paths = Vec::new();
        for Name { name, is_folder } in self.list(folder).iter() {
            let path = path_in(folder, name);
            match is_folder {
                _ if name.starts_with('.') || name == "node_modules" => {}
                true => paths.extend(self.walk(&path)),
                false => paths.push(path),
            }
        }
        paths
    }

    /// Asks the parent folder, so the file is not read.
    pub fn is_file(&self, path: &str) -> bool {
        self.is_folder_in_parent(path) == Some(false)
    }

    pub fn is_folder(&self, path: &str) -> bool {
        self.is_folder_in_parent(path) == Some(true)
    }

    /// `None` where the parent folder does not list the path.
    pub(crate) fn is_folder_in_parent(&self, path: &str) -> Option<bool> {
        let (folder, wanted) = path.rsplit_once('/').unwrap_or(("", path));
        let names = self.list(folder);
        names.binary_search_by(|entry| entry.name.as_str().cmp(wanted)).ok().map(|at| names[at].is_folder)
    }

    pub fn bytes(&self, path: &str) -> Result<Arc<[u8]>, FileError> {
        let unreadable = |cause| FileError::Unreadable { path: path.to_owned(), cause, position: Position::START };
        match self.entry(path) {
            Entry::File(bytes) => Ok(bytes),
            Entry::Missing => Err(FileError::Missing(path.to_owned())),
            Entry::Outside => Err(FileError::Outside(path.to_owned())),
            Entry::Folder(_) => Err(unreadable("it is a folder".to_owned())),
            Entry::Unreadable(cause) => Err(unreadable(cause)),
            Entry::PastLimit(limit) => Err(FileError::PastLimit { path: path.to_owned(), limit }),
        }
    }

    /// Decoded, with no byte-order mark.
    pub fn text(&self, path: &str) -> Result<String, FileError> {
        decode(&self.bytes(path)?).map(|(text, _)| text.into_owned()).map_err(|error| malformed(path, error))
    }

    pub fn json(&self, path: &str) -> Result<mstudio_document::Value, FileError> {
        mstudio_document::parse(&self.text(path)?).map_err(|error| malformed(path, error))
    }
}

fn malformed(path: &str, error: mstudio_document::ReadError) -> FileError {
    FileError::Unreadable { path: path.to_owned(), cause: error.message, position: error.position }
}
