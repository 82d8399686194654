//! Shows `oxc_resolver` a bundle's [`Files`] as a file system, since a worker can open no file.

use std::{
    io,
    path::{Component, Path, PathBuf},
};

use oxc_resolver::{FileMetadata, FileSystem, ResolveError};
use serde_json::{Map, Value};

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

/// The fields of a `package.json` that are not `null`, which to Node is absent. As there, the last of two equal keys
/// counts. A broken file counts as missing, so that it fails no import that does not need it.
pub(super) fn read_manifest(files: &Files, path: &str) -> Option<Map<String, Value>> {
    files.is_file(path).then_some(())?;
    let mut fields: Map<String, Value> = serde_json::from_str(&files.text(path).ok()?).ok()?;
    fields.retain(|_, field| !field.is_null());
    Some(fields)
}

/// In Node a condition whose target is `null` hides the path. The library goes on to the next condition, unless the
/// target is an empty list.
fn empty_null_targets(target: &mut Value) {
    match target {
        Value::Null => *target = Value::Array(Vec::new()),
        Value::Array(fallbacks) => fallbacks.iter_mut().for_each(empty_null_targets),
        Value::Object(conditions) => conditions.values_mut().for_each(empty_null_targets),
        _ => {}
    }
}

impl FileSystem for BundleFileSystem {
    fn new() -> Self {
        Self { files: None, shows_manifests: false }
    }

    /// The resolver reads only `package.json` this way.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (files, path) = if self.shows_manifests { self.locate(path)? } else { return Err(missing()) };
        let mut fields = read_manifest(files, &path).ok_or_else(missing)?;
        fields.retain(|name, _| MANIFEST_FIELDS.contains(&name.as_str()));
        fields.values_mut().for_each(empty_null_targets);
        Ok(serde_json::to_vec(&fields)?)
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

    /// [`Files`] follows links itself, so here there are none. `Scripts::real_path` says where they lead.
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
