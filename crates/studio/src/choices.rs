//! How the user wants the bundle run. The preview follows all of it, and a migration most of it.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    time::Duration,
};

use mstudio_engine::{BundleRequest, OpenBundle, Runtime, document::CodePage, git, store};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Error, Result, files};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Choices {
    pub dialect: Option<String>,
    pub from: Option<String>,
    pub from_version: Option<String>,
    pub with: Vec<String>,
    /// Further bundles, or folders of them.
    pub also: Vec<String>,
    /// By the name of one of those.
    pub also_from_versions: BTreeMap<String, String>,
    /// The name of a code page. It holds for one customer's files, so it is never stored.
    pub encoding: Option<String>,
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
    /// `bundle` is as it opened with `previous`.
    pub fn checked(mut self, previous: &Self, bundle: Option<&OpenBundle>) -> Result<Self> {
        if let Some(name) = self.encoding.as_ref().filter(|name| CodePage::named(name).is_none()) {
            return Err(Error::new(format!("There is no encoding '{name}'.")));
        }
        let typed = self.from_version.iter().chain(self.options.values());
        typed.filter(|text| text.contains('/')).try_for_each(|text| store::refuse_password(text))?;
        if let Some((bundle, version)) =
            bundle.zip(self.from_version.as_ref()).filter(|_| self.from_version != previous.from_version)
        {
            bundle.check_starting_version(version)?;
            // The old version says more than its number does.
            if self.from.is_none() && previous.from_version.is_none() && bundle.about.from_version == self.from_version
            {
                (self.from, self.from_version) = (previous.from.clone(), None);
            }
        }
        if self.also.is_empty() {
            self.also_from_versions.clear();
        }
        let is_new = |path: &&mut String| {
            previous.from.as_ref() != Some(path)
                && !previous.with.contains(path)
                && !previous.also.contains(path)
                && git::reference_in(path.as_ref()).is_none()
        };
        for path in self.from.iter_mut().chain(&mut self.with).chain(&mut self.also).filter(is_new) {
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
        let Self { dialect, from, from_version, with, options, time_limit, runtime, .. } = Self::default();
        Self { dialect, from, from_version, with, options, time_limit, runtime, ..self.clone() }
    }

    /// What comes back when the bundle is opened again. Credentials are shown only when asked for, each time.
    pub fn lasting(&self) -> Self {
        Self { reveal: false, encoding: None, ..self.clone() }
    }

    /// A further bundle that was moved since must not keep this one from opening.
    pub fn without_missing_bundles(mut self) -> Self {
        if self.also.iter().any(|path| !Path::new(path).exists()) {
            self.also.retain(|path| Path::new(path).exists());
            self.also_from_versions.clear();
        }
        self
    }

    /// The bundle at `path` as it is saved, with a fixed clock.
    pub fn request(&self, path: &Path) -> BundleRequest {
        let mut request = BundleRequest::new(path);
        request.dialect = self.dialect.clone();
        request.from = self.from.as_ref().map(PathBuf::from);
        request.from_version = self.from_version.clone();
        request.with = self.with.iter().map(PathBuf::from).collect();
        request.also = self.also.iter().map(PathBuf::from).collect();
        request.also_from_versions = self.also_from_versions.clone();
        request.code_page = self.encoding.as_deref().and_then(CodePage::named);
        request.may_be_incomplete = true;
        request.options = self.options.clone();
        request.time_limit = self.time_limit.map(|millis| Duration::from_millis(millis.into()));
        request.only_script = self.only_script.clone();
        request.reveal = self.reveal;
        (request.runtime, request.allows_weak_confinement) = (self.runtime, self.allows_weak_confinement);
        request.repeatable = true;
        request
    }
}
