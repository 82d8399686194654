//! Shows `oxc_resolver` a bundle's [`Files`] as a file system, since a worker can open no file.

use std::{
    io,
    path::{Component, Path, PathBuf},
};

use oxc_resolver::{FileMetadata, FileSystem, ResolveError};

use crate::Files;

/// The bundle's folder. It is not `/`, where `..` would stay inside instead of leading to nothing.
const ROOT: &str = "/bundle";

pub(super) fn mounted(path: &str) -> PathBuf {
    Path::new(ROOT).join(path)
}

/// The reverse of [`mounted`]. `None` for what is outside the bundle.
pub(super) fn unmounted(path: &Path) -> Option<String> {
    let names = path.strip_prefix(ROOT).ok()?.components().map(|component| match component {
        Component::Normal(name) => name.to_str(),
        _ => None,
    });
    Some(names.collect::<Option<Vec<_>>>()?.join("/"))
}

pub(super) struct BundleFileSystem {
    /// `None` only in the empty file system that the trait asks for.
    pub files: Option<Files>,
    /// Otherwise each `package.json` seems to be missing.
    pub shows_manifests: bool,
}

impl BundleFileSystem {
    fn locate(&self, path: &Path) -> io::Result<(&Files, String)> {
        self.files.as_ref().zip(unmounted(path)).ok_or_else(missing)
    }
}

fn missing() -> io::Error {
    io::ErrorKind::NotFound.into()
}

impl FileSystem for BundleFileSystem {
    fn new() -> Self {
        Self { files: None, shows_manifests: false }
    }

    /// The resolver reads only `package.json` this way. A broken one counts as missing, so that it fails no import
    /// that does not need it.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = if self.shows_manifests { self.read_to_string(path)? } else { return Err(missing()) };
        mstudio_document::parse(&text).map(|_| text.into_bytes()).map_err(|_| missing())
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        let (files, path) = self.locate(path)?;
        if files.is_file(&path) { files.text(&path).map_err(io::Error::other) } else { Err(missing()) }
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let (files, path) = self.locate(path)?;
        let is_folder = path.is_empty() || files.is_folder_in_parent(&path).ok_or_else(missing)?;
        Ok(FileMetadata::new(!is_folder, is_folder, false))
    }

    /// [`Files`] follows links itself, so here there are none.
    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.metadata(path)
    }

    fn read_link(&self, _: &Path) -> Result<PathBuf, ResolveError> {
        Err(missing().into())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }
}
