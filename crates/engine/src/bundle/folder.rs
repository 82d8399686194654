//! A bundle's folder on disk. A link may lead anywhere inside it, and nowhere else.

use std::{
    io,
    path::{Path, PathBuf},
};

use mstudio_sandbox::{Entry, Name};

use super::tree::{FILE_BYTES, listing, too_large};
use crate::{Error, error::cause_of, paths::IGNORES_CASE};

/// How many folders above a single script are searched for its `package.json`.
const PACKAGE_LEVELS: usize = 3;

pub(super) struct BundleFolder {
    pub path: PathBuf,
    real: PathBuf,
}

impl BundleFolder {
    pub fn new(path: &Path) -> Result<Self, Error> {
        let named = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        Ok(Self { path: named.to_owned(), real: named.canonicalize().map_err(Error::at(named))? })
    }

    /// The package or else the folder that holds a file, and the file's path within it.
    pub fn around(file: &Path) -> Result<(Self, String), Error> {
        let real = file.canonicalize().map_err(Error::at(file))?;
        let home = dirs::home_dir();
        let is_package = |folder: &&Path| folder.join("package.json").is_file() && Some(*folder) != home.as_deref();
        let root = real.ancestors().skip(1).take(PACKAGE_LEVELS).find(is_package).or(real.parent()).unwrap_or(&real);
        let within = real.strip_prefix(root).unwrap_or(&real);
        // Keep the path as the user spelled it, where it leads to the same place.
        let spelled = file.ancestors().nth(within.iter().count()).and_then(|folder| Self::new(folder).ok());
        let folder = spelled.filter(|folder| folder.real == root).map_or_else(|| Self::new(root), Ok)?;
        Ok((folder, within.iter().map(|name| name.to_string_lossy()).collect::<Vec<_>>().join("/")))
    }

    pub fn entry(&self, path: &str) -> Entry {
        self.read(path).unwrap_or_else(|error| match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Entry::Missing,
            _ => Entry::Unreadable(cause_of(&error)),
        })
    }

    pub fn link_target(&self, path: &str) -> Option<String> {
        let real = self.real.join(path).canonicalize().ok()?;
        let names: Option<Vec<_>> = real.strip_prefix(&self.real).ok()?.iter().map(|name| name.to_str()).collect();
        Some(names?.join("/")).filter(|target| target != path)
    }

    fn read(&self, path: &str) -> io::Result<Entry> {
        let named = self.real.join(path);
        let real = named.canonicalize()?;
        let metadata = real.metadata()?;
        // The host's system tells capitals apart, so a script that imports './Lib.js' does not find lib.js there.
        if IGNORES_CASE && real != named && real.as_os_str().eq_ignore_ascii_case(&named) {
            return Ok(Entry::Missing);
        }
        Ok(if !real.starts_with(&self.real) {
            Entry::Outside
        } else if metadata.is_dir() {
            // Each folder is entered through one path only, so that a ring of links has an end.
            let follows_links = real == named;
            let names = real.read_dir()?.flatten().filter_map(|entry| {
                let kind = entry.file_type().ok()?;
                let is_folder = kind.is_dir() || (kind.is_symlink() && follows_links && entry.path().is_dir());
                Some(Name { name: entry.file_name().into_string().ok()?, is_folder })
            });
            listing(names.collect())
        } else if !metadata.is_file() {
            Entry::Unreadable("it is not an ordinary file".to_owned())
        } else if metadata.len() > FILE_BYTES {
            too_large()
        } else {
            Entry::File(std::fs::read(real)?.into())
        })
    }
}
