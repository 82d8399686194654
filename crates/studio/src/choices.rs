//! How the user wants the bundle run. The preview follows all of it, and a migration most of it.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    time::Duration,
};

use mstudio_engine::{BundleRequest, Runtime, git, store};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Result, files};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Choices {
    pub dialect: Option<String>,
    pub from: Option<String>,
    pub from_version: Option<String>,
    pub with: Vec<String>,
    pub options: BTreeMap<String, String>,
    /// In milliseconds.
    pub time_limit: Option<u32>,
    pub runtime: Option<Runtime>,
    /// Only ever from the user's own answer, so `studio.toml` does not hold it.
    pub allows_weak_confinement: bool,
    pub only_script: Option<String>,
    /// Keys of the documents to run, or none for all.
    pub only_documents: Vec<String>,
    pub reveal: bool,
}

impl Choices {
    /// Refuses a password, which would be stored, and resolves each path that `previous` does not have.
    pub fn checked(mut self, previous: &Self) -> Result<Self> {
        let typed = self.from_version.iter().chain(self.options.values());
        typed.filter(|text| text.contains('/')).try_for_each(|text| store::refuse_password(text))?;
        let is_new = |path: &&mut String| {
            previous.from.as_ref() != Some(path)
                && !previous.with.contains(path)
                && git::reference_in(path.as_ref()).is_none()
        };
        for path in self.from.iter_mut().chain(&mut self.with).filter(is_new) {
            *path = files::shown(&files::existing(path)?);
        }
        Ok(self)
    }

    /// What an author narrows or reveals for a preview never reaches a migration.
    pub fn for_migration(&self) -> Self {
        Self { only_script: None, only_documents: Vec::new(), reveal: false, ..self.clone() }
    }

    /// Without those that `studio.toml` can hold.
    pub fn without_settings(&self) -> Self {
        let Self { only_script, only_documents, reveal, allows_weak_confinement, .. } = self.clone();
        Self { only_script, only_documents, reveal, allows_weak_confinement, ..Self::default() }
    }

    /// The bundle at `path` as it is saved, with a fixed clock.
    pub fn request(&self, path: &Path) -> BundleRequest {
        let mut request = BundleRequest::new(path);
        request.dialect = self.dialect.clone();
        request.from = self.from.as_ref().map(PathBuf::from);
        request.from_version = self.from_version.clone();
        request.with = self.with.iter().map(PathBuf::from).collect();
        request.options = self.options.clone();
        request.time_limit = self.time_limit.map(|millis| Duration::from_millis(millis.into()));
        request.only_script = self.only_script.clone();
        request.reveal = self.reveal;
        (request.runtime, request.allows_weak_confinement) = (self.runtime, self.allows_weak_confinement);
        request.repeatable = true;
        request
    }
}
