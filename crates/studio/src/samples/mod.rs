//! Which documents the preview runs on: the bundle's samples, with what the user added and without what they removed.

mod import;
mod keys;
mod loaded;
#[cfg(test)]
mod tests;

use std::{collections::BTreeMap, path::PathBuf};

pub use import::{checked_paths, copy_from_database, save_pasted};
pub use loaded::{SampleRequest, Samples};
use serde::{Deserialize, Serialize};

use crate::{background::serial, files};

/// The part of [`SampleSources`] that is stored with the session.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct SampleSet {
    pub added: Vec<PathBuf>,
    /// Whether the added samples stand in place of the bundle's.
    pub only_added: bool,
    /// Keys of documents that are left out. Their files are never touched.
    removed: Vec<String>,
}

impl SampleSet {
    pub fn only(added: Vec<PathBuf>) -> Self {
        Self { added, only_added: true, removed: Vec::new() }
    }
}

pub struct SampleSources {
    set: SampleSet,
    /// Raised when the samples may differ from those that were read.
    generation: u32,
    /// The first sample from this path is selected once it is read.
    just_added: Option<String>,
}

/// Whether `key` names a document of the file or folder at `path`. A neighbour's name may begin the same way.
fn is_from(key: &str, path: &str) -> bool {
    let rest = key.strip_prefix(path);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(" #") || rest.starts_with(std::path::is_separator))
}

impl SampleSources {
    pub fn new(set: SampleSet) -> Self {
        Self { set, generation: serial(), just_added: None }
    }

    pub fn set(&self) -> &SampleSet {
        &self.set
    }

    /// Makes the next run read the samples again.
    pub fn invalidate(&mut self) {
        self.generation = serial();
    }

    /// Also brings back the documents of `paths` that had been removed.
    pub fn add(&mut self, paths: Vec<PathBuf>) {
        self.just_added = paths.first().map(|path| files::shown(path));
        self.set.removed.retain(|key| !paths.iter().any(|path| is_from(key, &files::shown(path))));
        self.set.added.retain(|known| !paths.contains(known));
        self.set.added.extend(paths);
        self.invalidate();
    }

    /// For a new file among the bundle's samples, which needs adding only while those are not on show.
    pub fn add_from_bundle(&mut self, file: PathBuf) {
        self.just_added = Some(files::shown(&file));
        self.set.added.extend(self.set.only_added.then_some(file));
        self.invalidate();
    }

    pub fn remove(&mut self, key: String) {
        self.set.added.retain(|path| files::shown(path) != key);
        self.set.removed.push(key);
        self.invalidate();
    }

    pub fn reset(&mut self) {
        self.set = SampleSet::default();
        self.invalidate();
    }

    /// Once the user has selected something, a sample that was just added no longer takes the selection.
    pub fn selection_moved(&mut self) {
        self.just_added = None;
    }

    /// The key of the document that the selection should move to: one that was just added, or else the first if
    /// `selected` is gone.
    pub fn to_select<'a>(&self, loaded: &'a Samples, selected: Option<&str>) -> Option<&'a str> {
        let mut keys = loaded.list.iter().map(|sample| &*sample.key);
        let added = self.just_added.as_ref().and_then(|path| keys.clone().find(|key| is_from(key, path)));
        match selected.filter(|key| loaded.place_of(key).is_some()) {
            Some(selected) => added.filter(|key| *key != selected),
            None => added.or(keys.next()),
        }
    }

    /// `unsaved` stands in for the text of files.
    pub fn request(&self, unsaved: BTreeMap<PathBuf, String>) -> SampleRequest {
        SampleRequest { set: self.set.clone(), generation: self.generation, unsaved }
    }
}
