//! The list of files beside the editor.

use std::{
    collections::{BTreeSet, HashSet},
    path::PathBuf,
};

use mstudio_engine::{Config, OpenBundle};
use serde::Serialize;
use ts_rs::TS;

use crate::files;

/// More sample files than this are reached through the tree of samples.
const MOST_SAMPLES_LISTED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum FileKind {
    Script,
    /// A file that a script imports.
    Import,
    Schema,
    Sample,
    /// A file that the user made or named, and that the host does not load.
    Unused,
}

#[derive(Clone, Debug, Serialize, TS)]
pub struct FileEntry {
    pub path: String,
    pub kind: FileKind,
}

/// Those of `named_here` that are nothing else are listed as unused.
pub fn file_list<'a>(
    bundle: &OpenBundle,
    imports: &[String],
    sample_files: &BTreeSet<PathBuf>,
    named_here: impl Iterator<Item = &'a str>,
) -> Vec<FileEntry> {
    let config = bundle.text(Config::FILE).is_ok().then(|| Config::FILE.to_owned());
    let scripts = bundle.about.scripts.iter().map(|path| (path.clone(), FileKind::Script));
    let imports =
        imports.iter().filter(|path| !bundle.about.files.contains(path)).map(|path| (path.clone(), FileKind::Import));
    let is_sample = |name: &&str| bundle.folder().is_some_and(|folder| sample_files.contains(&folder.join(name)));
    let unused = named_here.filter(|name| !is_sample(name)).map(|name| (name.to_owned(), FileKind::Unused));
    let schemas = bundle.about.files.iter().cloned().chain(config).map(|path| (path, FileKind::Schema));
    let samples = sample_files.iter().filter(|_| sample_files.len() <= MOST_SAMPLES_LISTED);
    let samples = samples.map(|file| (files::name_of(file, bundle.folder()), FileKind::Sample));
    let mut seen = HashSet::new();
    let all = scripts
        .chain(imports)
        .chain(schemas)
        .chain(samples)
        .chain(unused)
        .filter(|(path, _)| seen.insert(path.clone()));
    all.map(|(path, kind)| FileEntry { path, kind }).collect()
}
