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
    Schema,
    Sample,
}

#[derive(Clone, Debug, Serialize, TS)]
pub struct FileEntry {
    pub path: String,
    pub kind: FileKind,
}

pub fn file_list(bundle: &OpenBundle, sample_files: &BTreeSet<PathBuf>) -> Vec<FileEntry> {
    let config = bundle.text(Config::FILE).is_ok().then(|| Config::FILE.to_owned());
    let scripts = bundle.about.scripts.iter().map(|path| (path.clone(), FileKind::Script));
    let schemas = bundle.about.files.iter().cloned().chain(config).map(|path| (path, FileKind::Schema));
    let samples = sample_files.iter().filter(|_| sample_files.len() <= MOST_SAMPLES_LISTED);
    let samples = samples.map(|file| (files::name_of(file, bundle.folder()), FileKind::Sample));
    let mut seen = HashSet::new();
    let all = scripts.chain(schemas).chain(samples).filter(|(path, _)| seen.insert(path.clone()));
    all.map(|(path, kind)| FileEntry { path, kind }).collect()
}
