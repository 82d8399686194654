//! What the window is told about the open bundle and its surroundings.

use std::{collections::BTreeMap, sync::LazyLock};

use mstudio_engine::{About, CommandSpec, DIALECTS, Nouns, OpenBundle, OptionSpec, Remedy, Runtime, Sample};
use serde::Serialize;
use ts_rs::TS;

use super::{AppState, Project, project::BundlePlace};
use crate::{
    choices::Choices,
    editor::{BufferState, FileEntry},
    files,
    persistence::{Preferences, Recent},
};

#[derive(Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Workspace {
    pub revision: u32,
    pub preferences: Preferences,
    pub place: BundlePlace,
    pub recent: Vec<Recent>,
    pub dialects: Vec<DialectEntry>,
    /// Where a new bundle goes, unless the user says otherwise.
    pub bundles_folder: String,
    pub notice: Option<String>,
    pub project: Option<ProjectState>,
}

#[derive(Clone, Serialize, TS)]
pub struct DialectEntry {
    name: &'static str,
    title: &'static str,
    sample: Sample,
}

#[derive(Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "Project")]
pub struct ProjectState {
    opening: u32,
    path: String,
    name: String,
    /// Absent until the bundle has opened once.
    about: Option<BundleFacts>,
    /// Why the bundle has never opened.
    failure: Option<String>,
    failure_remedies: Vec<Remedy>,
    files: Vec<FileEntry>,
    buffers: Vec<BufferState>,
    writable: bool,
    live: bool,
    choices: Choices,
    /// Whether some of `choices` are settings that `studio.toml` could hold, and `mstudio test` does not know.
    has_unsaved_choices: bool,
}

#[derive(Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct BundleFacts {
    dialect_title: &'static str,
    nouns: Nouns,
    version: Option<String>,
    from_version: Option<String>,
    starting_versions: Vec<String>,
    /// `studio.toml` names an old version that did not come with the bundle.
    lacks_old_version: bool,
    has_several_bundles: bool,
    /// The further bundles of the run.
    also: Vec<OtherBundleFacts>,
    is_chain: bool,
    previews_old_defaults: bool,
    next_script: Option<String>,
    keywords: Vec<String>,
    time_limit_micros: u64,
    /// `None` for scripts that are no JavaScript.
    runtime: Option<Runtime>,
    options: &'static [OptionSpec],
    /// Includes the values from `studio.toml`.
    option_values: BTreeMap<String, String>,
    commands: &'static [CommandSpec],
}

#[derive(Clone, Serialize, TS)]
#[serde(rename_all = "camelCase")]
struct OtherBundleFacts {
    name: String,
    path: String,
    version: Option<String>,
    from_version: Option<String>,
    starting_versions: Vec<String>,
}

impl OtherBundleFacts {
    fn of(bundle: &OpenBundle) -> Self {
        let About { name, version, from_version, starting_versions, .. } = bundle.about.clone();
        Self { name, path: files::shown(bundle.path()), version, from_version, starting_versions }
    }
}

impl BundleFacts {
    fn of(bundle: &OpenBundle) -> Self {
        let (about, dialect) = (&bundle.about, bundle.dialect);
        Self {
            dialect_title: dialect.title(),
            nouns: dialect.nouns(),
            version: about.version.clone(),
            from_version: about.from_version.clone(),
            starting_versions: about.starting_versions.clone(),
            lacks_old_version: bundle.lacks_old_version && about.from_version.is_none(),
            has_several_bundles: dialect.has_several_bundles(),
            also: bundle.bundles()[1..].iter().map(OtherBundleFacts::of).collect(),
            is_chain: about.is_chain,
            previews_old_defaults: dialect.previews_old_defaults(),
            next_script: about.new_script.as_ref().map(|file| file.path.clone()),
            keywords: about.keywords.clone(),
            time_limit_micros: bundle.time_limit().as_micros() as u64,
            runtime: dialect.has_javascript().then(|| bundle.runtime()),
            options: dialect.options(),
            option_values: bundle.options().clone(),
            commands: dialect.commands(),
        }
    }
}

impl ProjectState {
    fn of(project: &Project) -> Self {
        let preview = &project.preview;
        let failure = preview.failure().filter(|_| preview.bundle().is_none()).map(|finding| {
            let place = finding.location.as_ref().map(|at| format!("{}, line {}: ", at.file, at.line));
            place.unwrap_or_default() + &finding.message
        });
        Self {
            opening: project.opening,
            path: files::shown(&project.path),
            name: project.name(),
            about: preview.bundle().map(|bundle| BundleFacts::of(bundle)),
            failure,
            failure_remedies: preview.failure().map(|finding| finding.remedies.to_vec()).unwrap_or_default(),
            files: project.files(),
            buffers: project.editor.states(),
            writable: preview.folder().is_some(),
            live: !preview.is_paused(),
            choices: preview.choices().clone(),
            has_unsaved_choices: *preview.choices() != preview.choices().without_settings(),
        }
    }
}

impl Workspace {
    pub(super) fn of(state: &AppState) -> Self {
        static BUNDLES_FOLDER: LazyLock<String> =
            LazyLock::new(|| files::shown(&files::documents_folder().join("Migration Studio")));
        let dialects = DIALECTS.iter().map(|dialect| DialectEntry {
            name: dialect.name(),
            title: dialect.title(),
            sample: dialect.sample(),
        });
        Self {
            revision: state.revision,
            preferences: state.settings.preferences.clone(),
            place: state.project.as_ref().map(|project| project.place.clone()).unwrap_or_default(),
            recent: state.settings.recent.clone(),
            dialects: dialects.collect(),
            bundles_folder: BUNDLES_FOLDER.clone(),
            notice: state.notice.clone(),
            project: state.project.as_ref().map(ProjectState::of),
        }
    }

    /// Differs when the window needs an event. It leaves out preferences and place, which come from the window.
    pub(super) fn fingerprint(&self) -> String {
        serde_json::to_string(&(&self.recent, &self.notice, &self.project)).unwrap_or_default()
    }
}

/// An entry of the version menu.
#[derive(Serialize, TS)]
pub struct EarlierRelease {
    name: String,
    /// For [`Choices::from`].
    from: String,
}

impl EarlierRelease {
    /// Newest first. A bundle that is in no repository has none.
    pub(super) fn all_of(bundle: &OpenBundle) -> crate::Result<Vec<Self>> {
        let releases = bundle.path_in_repository().map(|_| bundle.earlier_releases()).transpose()?.unwrap_or_default();
        Ok(releases
            .into_iter()
            .rev()
            .map(|release| Self { from: files::shown(&release.path), name: release.name })
            .collect())
    }
}
