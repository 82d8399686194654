//! The open bundle: one of each concern, and what passes from one of them to another.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::{Arc, Weak},
};

use mstudio_engine::{Location, OpenBundle, generated::NewSample};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{detail_cache::DetailCache, watcher::FileWatcher};
use crate::{
    Error, Result,
    background::serial,
    choices::Choices,
    editor::{Editing, Editor, FileEntry, FileKind, FileText, UnsavedFile, file_list},
    files,
    migration::MigrationFlow,
    persistence::{Recent, WindowSettings},
    preview::{LivePreview, RunInput},
    rows::Selection,
    samples::{SampleSet, SampleSources},
};

/// Where the user is in a bundle.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[ts(rename = "Place")]
pub struct BundlePlace {
    /// Absent until a first file is opened, which is not the same as all tabs closed.
    pub tabs: Option<Vec<String>>,
    pub file: Option<String>,
    pub selection: Option<Selection>,
    /// Paths hidden as noise.
    pub hidden: Vec<String>,
    /// By file.
    pub cursors: BTreeMap<String, EditorCursor>,
}

/// Offsets as the window's editor counts them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct EditorCursor {
    anchor: u32,
    head: u32,
    /// The start of the first line in view.
    top: u32,
}

/// What is stored of a bundle, and comes back when it is opened again.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct StoredSession {
    pub samples: SampleSet,
    pub choices: Choices,
    paused: bool,
    place: BundlePlace,
    /// By the file's name in the editor.
    drafts: BTreeMap<String, UnsavedFile>,
}

pub struct Project {
    /// Tells this opening from every other, also of the same bundle.
    pub opening: u32,
    pub path: PathBuf,
    pub place: BundlePlace,
    pub editor: Editor,
    pub samples: SampleSources,
    pub preview: LivePreview,
    pub migration: MigrationFlow,
    pub watcher: FileWatcher,
    /// What the last search for a sample found, until it is kept.
    pub found_sample: Option<NewSample>,
    detail_cache: Arc<DetailCache>,
    /// The bundle whose name and version the list of recent bundles has.
    noted_as_recent: Weak<OpenBundle>,
}

impl Project {
    pub fn new(path: PathBuf, session: StoredSession, inputs: &[String]) -> Self {
        Self {
            opening: serial(),
            path,
            place: session.place,
            editor: Editor::restore(session.drafts),
            samples: SampleSources::new(session.samples),
            preview: LivePreview::new(session.choices.without_missing_bundles(), session.paused),
            migration: MigrationFlow::new(inputs),
            watcher: FileWatcher::default(),
            found_sample: None,
            detail_cache: Arc::default(),
            noted_as_recent: Weak::new(),
        }
    }

    pub fn session(&self) -> StoredSession {
        StoredSession {
            samples: self.samples.set().clone(),
            choices: self.preview.choices().lasting(),
            paused: self.preview.is_paused(),
            place: self.place.clone(),
            drafts: self.editor.unsaved(),
        }
    }

    pub fn name(&self) -> String {
        let declared = self.preview.bundle().map(|bundle| bundle.about.name.clone()).filter(|name| !name.is_empty());
        declared.unwrap_or_else(|| self.path.file_name().unwrap_or_default().to_string_lossy().into_owned())
    }

    /// Only a bundle that has opened is listed, and it is listed anew each time that the preview reads it.
    pub fn note_as_recent(&mut self, settings: &mut WindowSettings) {
        let is_new = |bundle: &&Arc<OpenBundle>| Arc::as_ptr(bundle) != self.noted_as_recent.as_ptr();
        let Some(bundle) = self.preview.bundle().filter(is_new) else { return };
        let (path, version) = (files::shown(&self.path), bundle.about.version.clone().unwrap_or_default());
        let recent = Recent { path, name: self.name(), version, dialect_title: bundle.dialect.title().into() };
        settings.opened(&self.path, recent);
        self.noted_as_recent = Arc::downgrade(bundle);
    }

    /// Replaces the cache of an earlier run with an empty one, and ends its work.
    pub fn refresh_detail_cache(&mut self) -> Arc<DetailCache> {
        DetailCache::follow(&mut self.detail_cache, self.preview.results().pass);
        self.detail_cache.clone()
    }

    /// The key of the selected document.
    pub fn selected(&self) -> Option<&str> {
        self.place.selection.as_ref().map(|selection| selection.document.as_str())
    }

    pub fn move_to(&mut self, place: BundlePlace) {
        if place.selection != self.place.selection {
            self.samples.selection_moved();
        }
        self.place = place;
    }

    /// Reads the open files again, and says whether any had changed on disk.
    pub fn reload(&mut self) -> bool {
        let changed = self.editor.reload();
        if changed.iter().any(|name| !self.preview.is_script(name)) {
            self.samples.invalidate();
        }
        !changed.is_empty()
    }

    /// The bundle and its samples as the editor has them.
    pub fn run_input(&self, is_forced: bool) -> RunInput {
        let (mut request, mut by_path) = (self.preview.choices().request(&self.path), BTreeMap::new());
        for (name, UnsavedFile { file, draft }) in self.editor.unsaved() {
            if Path::new(&name).is_relative() {
                request.unsaved.insert(name, draft.text.clone());
            }
            by_path.insert(file, draft.text);
        }
        let selected = self.selected().map(str::to_owned);
        RunInput { request, samples: self.samples.request(by_path), selected, is_forced }
    }

    pub fn editing(&mut self) -> Editing<'_> {
        // A bundle that does not open can still be mended.
        let unopened = Some(&*self.path).filter(|path| self.preview.bundle().is_none() && path.is_dir());
        self.editor.within(self.preview.folder().or(unopened), &self.preview.results().samples.files)
    }

    pub fn files(&self) -> Vec<FileEntry> {
        let results = self.preview.results();
        if let Some(bundle) = self.preview.bundle() {
            return file_list(bundle, &results.imports, &results.samples.files, self.editor.named_here());
        }
        let at_fault = self.preview.failure().and_then(|failure| Some(failure.location.as_ref()?.file.clone()));
        let names =
            at_fault.into_iter().filter(|name| self.path.join(name).is_file()).chain(self.editor.unsaved().into_keys());
        BTreeSet::from_iter(names).into_iter().map(|path| FileEntry { path, kind: FileKind::Schema }).collect()
    }

    pub fn file_text(&mut self, name: &str) -> Result<FileText> {
        let file = match self.editing().text(name)? {
            Some(file) => file,
            None => FileText::read_only(&*self.preview.require_bundle()?, name, self.preview.results().pass)?,
        };
        if self.preview.withholds(name, &file.text) {
            return Err(Error::new(format!("{name} may hold credentials. Reveal them to see its text.")));
        }
        Ok(file)
    }

    pub fn create_script(&mut self, name: &str) -> Result<()> {
        let template = self.preview.bundle().and_then(|bundle| Some(bundle.about.new_script.as_ref()?.text.clone()));
        self.editing().create(name, &template.unwrap_or_default())
    }

    pub fn rename_script(&mut self, name: &str, to: &str) -> Result<()> {
        if name == to {
            return Ok(());
        }
        let (old, new) = self.editing().rename(name, to)?;
        self.preview.script_moved(name, Some(to));
        // A bundle that is one script moves with it.
        if self.path == old {
            self.path = new;
        }
        Ok(())
    }

    pub fn delete_script(&mut self, name: &str) -> Result<()> {
        self.editing().delete(name).map(|()| self.preview.script_moved(name, None))
    }

    /// On one line of a script, or else in the whole bundle.
    pub fn silence(&mut self, code: &str, at: Option<&Location>) -> Result<()> {
        match at {
            Some(at) if self.preview.is_current() => self.editing().silence_on_line(code, at),
            Some(_) => Err(Error::new("The script has changed since that finding. Run it, then silence it again.")),
            None => self.editing().silence_in_bundle(code),
        }
    }
}
