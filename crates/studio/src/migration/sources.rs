//! The files, folders and databases that the user chose. They live in memory only, since an address may hold
//! a password.

use std::{collections::HashSet, path::PathBuf, sync::Arc};

use mstudio_engine::{OpenBundle, store};
use serde::Serialize;
use ts_rs::TS;

use super::MigrationFlow;
use crate::{
    Error, Result, files,
    rows::{Page, Viewport},
};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum SourceKind {
    File,
    Folder,
    Archive,
    Database,
}

#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SourceRow {
    source: usize,
    kind: SourceKind,
    /// With no password.
    name: String,
    /// In a folder or an archive, the files that hold documents, and the others. In a database, the documents.
    files: usize,
    skipped: usize,
    /// The first few of those.
    skipped_names: Vec<String>,
}

#[derive(Clone)]
pub struct ChosenSource {
    argument: PathBuf,
    row: SourceRow,
}

#[derive(Clone, Default)]
pub struct ChosenSources(Arc<Vec<ChosenSource>>);

impl ChosenSources {
    pub fn arguments(&self) -> Vec<PathBuf> {
        self.0.iter().map(|source| source.argument.clone()).collect()
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(|source| source.row.name.as_str())
    }

    /// The arguments without the databases.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.0
            .iter()
            .filter(|source| source.row.kind != SourceKind::Database)
            .map(|source| source.argument.clone())
            .collect()
    }

    pub fn has_archive(&self) -> bool {
        self.0.iter().any(|source| source.row.kind == SourceKind::Archive)
    }

    /// The addresses, with their passwords.
    pub fn databases(&self) -> impl Iterator<Item = String> {
        let databases = self.0.iter().filter(|source| source.row.kind == SourceKind::Database);
        databases.map(|source| files::shown(&source.argument))
    }

    pub fn remove(&mut self, source: usize) {
        if source < self.0.len() {
            Arc::make_mut(&mut self.0).remove(source);
        }
    }

    /// The same source again replaces the first, which may have had a wrong password.
    pub fn add(&mut self, mut added: Vec<ChosenSource>) {
        let mut names = HashSet::new();
        added.retain(|source| names.insert(source.row.name.clone()));
        let list = Arc::make_mut(&mut self.0);
        list.retain(|source| !names.contains(&source.row.name));
        list.extend(added);
    }

    /// The folder that holds the first source.
    fn folder(&self) -> PathBuf {
        let first = self.0.first().filter(|source| source.row.kind != SourceKind::Database);
        first.and_then(|source| source.argument.parent()).map_or_else(files::documents_folder, Into::into)
    }

    /// A path beside the first source that is not yet taken. A folder's or an archive's name goes before `name`.
    pub fn suggest(&self, name: &str, ending: &str) -> String {
        let first = self.0.first().filter(|source| matches!(source.row.kind, SourceKind::Folder | SourceKind::Archive));
        let stem = first.map_or(name.to_owned(), |source| format!("{}-{name}", store::stem_of(&source.argument)));
        files::shown(&self.folder().join(files::unused_name(&self.folder(), &stem, ending)))
    }
}

/// Finds the documents of each typed path or address, and refuses one that has none. This may wait for a network.
pub fn inspect_sources(bundle: &OpenBundle, typed: &[String]) -> Result<Vec<ChosenSource>> {
    let inspect = |typed: &String| {
        let (kind, argument) = match store::is_url(typed) {
            true => (SourceKind::Database, PathBuf::from(typed.trim())),
            false => files::existing(typed)
                .map(|path| (if path.is_dir() { SourceKind::Folder } else { SourceKind::File }, path))?,
        };
        let found = bundle.inputs(std::slice::from_ref(&argument))?;
        let name = store::without_password(&files::shown(&argument));
        let kind = if found.list.iter().any(|input| input.archive().is_some()) { SourceKind::Archive } else { kind };
        let (files, skipped, skipped_names) = (found.files(), found.skipped, found.relative_skipped_names());
        if files == 0 {
            let endings = format!(" Their names end in .{}.", bundle.dialect.extensions().join(" or ."));
            let hint = if kind == SourceKind::Database { "" } else { &endings };
            return Err(Error::new(format!("There are no {} in {name}.{hint}", bundle.dialect.nouns().documents)));
        }
        Ok(ChosenSource { argument, row: SourceRow { source: 0, kind, name, files, skipped, skipped_names } })
    };
    typed.iter().map(inspect).collect()
}

impl MigrationFlow {
    pub fn files_chosen(&self) -> Vec<PathBuf> {
        self.sources.paths()
    }

    /// A relative path counts from where the sources lie, since a window has no working folder that its user knows.
    pub fn whole_path(&self, typed: &str) -> Result<PathBuf> {
        files::typed_in(&self.sources.folder(), typed)
    }

    pub fn source_rows(&self, view: Viewport) -> Page<SourceRow> {
        let numbered: Vec<_> = self.sources.0.iter().enumerate().collect();
        view.page(&numbered, |&(source, chosen)| SourceRow { source, ..chosen.row.clone() })
    }
}
