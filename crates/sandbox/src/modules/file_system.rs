//! Shows `oxc_resolver` a bundle's [`Files`] as a file system, since a worker can open no file.

use std::{
    io,
    path::{Component, Path, PathBuf},
};

use mstudio_document::Value;
use oxc_resolver::{FileMetadata, FileSystem, ResolveError};

use crate::Files;

/// The bundle's folder. It is not `/`, where `..` would stay inside instead of leading to nothing.
const ROOT: &str = "/bundle";
/// All of a `package.json` that bears on resolution.
const MANIFEST_FIELDS: [&str; 5] = ["name", "main", "exports", "imports", "tsconfig"];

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

/// In Node a condition whose target is `null` hides the path. The library goes on to the next condition, unless the
/// target is an empty list.
fn with_empty_lists_for_null(target: &Value) -> Value {
    match target {
        Value::Null => Vec::<Value>::new().into(),
        Value::Object(_) => {
            Value::object(target.members().iter().map(|(key, inner)| (key.as_str(), with_empty_lists_for_null(inner))))
        }
        _ => target.clone(),
    }
}

impl FileSystem for BundleFileSystem {
    fn new() -> Self {
        Self { files: None, shows_manifests: false }
    }

    /// The resolver reads only `package.json` this way. A broken one counts as missing, so that it fails no import
    /// that does not need it.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = if self.shows_manifests { self.read_to_string(path)? } else { return Err(missing()) };
        let manifest = mstudio_document::parse(&text).map_err(|_| missing())?;
        // To Node a field that is `null` is absent, where the library would take it for an empty `exports`.
        let fields = MANIFEST_FIELDS.into_iter().filter(|name| !manifest[*name].is_null());
        Ok(Value::object(fields.map(|name| (name, with_empty_lists_for_null(&manifest[name])))).to_json().into_bytes())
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
