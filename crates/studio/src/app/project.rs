//! The open bundle, with all that the user has done to it.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
    time::Duration,
};

use mstudio_engine::{BundleRequest, Finding, OpenBundle, Watch};

use crate::{
    editor::buffer::Buffer,
    migration::Migration,
    persistence::settings::{Choices, Place, SampleSet, Session, Unsaved},
    preview::results::{Phase, Results},
    preview::run::Job,
};

/// A number that is larger than all before it.
pub fn serial() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[derive(Default)]
pub struct Project {
    /// Tells this opening from every other, also of the same bundle.
    pub opening: u32,
    pub path: PathBuf,
    pub sample_set: SampleSet,
    pub choices: Choices,
    pub paused: bool,
    pub place: Place,
    /// By the file's name in the editor.
    pub buffers: BTreeMap<String, Buffer>,
    /// The last one that opened. `results` may be of an earlier one.
    pub bundle: Option<Arc<OpenBundle>>,
    /// Why the bundle, as it is now, did not open or did not run.
    pub failure: Option<Finding>,
    pub phase: Phase,
    pub results: Arc<Results>,
    /// Raised when the samples may differ from those that were read.
    pub samples_wanted: u32,
    /// The path of samples that were just added. The first of them is selected once it is read.
    pub arriving: Option<String>,
    pub job: Option<Job>,
    /// How long the last run took to its first result.
    pub latency: Duration,
    pub watch: Option<(BTreeSet<PathBuf>, Option<Watch>)>,
    pub migration: Migration,
}

impl Project {
    pub fn new(path: PathBuf, Session { samples, choices, paused, place, drafts }: Session) -> Self {
        let buffers = drafts.into_iter().map(|(name, own)| (name, Buffer::restore(own.file, own.draft))).collect();
        let (opening, samples_wanted) = (serial(), serial());
        Self { opening, path, sample_set: samples, choices, paused, place, buffers, samples_wanted, ..Self::default() }
    }

    pub fn session(&self) -> Session {
        let unsaved = |(name, buffer): (&String, &Buffer)| {
            Some((name.clone(), Unsaved { file: buffer.path.clone(), draft: buffer.draft.clone()? }))
        };
        Session {
            samples: self.sample_set.clone(),
            // Credentials are shown only when asked for, each time.
            choices: Choices { reveal: false, ..self.choices.clone() },
            paused: self.paused,
            place: self.place.clone(),
            drafts: self.buffers.iter().filter_map(unsaved).collect(),
        }
    }

    /// The bundle as the editor has it, for a preview.
    pub fn request(&self) -> BundleRequest {
        let choices = self.choices.clone();
        let mut request = BundleRequest::new(&self.path);
        request.dialect = choices.dialect;
        request.from = choices.from.map(PathBuf::from);
        request.from_version = choices.from_version;
        request.with = choices.with.into_iter().map(PathBuf::from).collect();
        request.options = choices.options;
        request.time_limit = choices.time_limit.map(|millis| Duration::from_millis(millis.into()));
        request.only_script = choices.only_script;
        request.reveal = choices.reveal;
        request.repeatable = true;
        let inside = self.buffers.iter().filter(|(name, _)| Path::new(name).is_relative());
        request.unsaved = inside.filter_map(|(name, own)| Some((name.clone(), own.draft.clone()?.text))).collect();
        request
    }

    pub fn name(&self) -> String {
        let own = self.bundle.as_ref().map(|bundle| bundle.about.name.clone()).filter(|name| !name.is_empty());
        own.unwrap_or_else(|| self.path.file_name().unwrap_or_default().to_string_lossy().into_owned())
    }

    pub fn folder(&self) -> Option<&Path> {
        self.bundle.as_ref()?.folder()
    }

    pub fn is_script(&self, name: &str) -> bool {
        self.bundle.as_ref().is_some_and(|bundle| bundle.about.scripts.iter().any(|script| script == name))
    }

    pub fn move_to(&mut self, place: Place) {
        if place.selection != self.place.selection {
            self.arriving = None;
        }
        self.place = place;
    }

    /// The key of the document that the selection should go to.
    pub fn fallback(&self) -> Option<&str> {
        let mut keys = self.results.samples.list.iter().map(|sample| &*sample.key);
        let arrived = self.arriving.as_ref().and_then(|path| keys.clone().find(|key| key.starts_with(path)));
        let selection = self.place.selection.as_ref().filter(|own| self.results.find(own).is_some());
        match selection {
            Some(selection) => arrived.filter(|key| *key != selection.document),
            None => arrived.or(keys.next()),
        }
    }

    pub fn reread_samples(&mut self) {
        self.samples_wanted = serial();
    }

    /// The findings that belong to no document.
    pub fn findings(&self) -> Vec<Finding> {
        let own = self.bundle.as_ref().map_or(&[][..], |bundle| &bundle.findings);
        let failure = self.failure.iter().filter(|failure| !own.contains(failure));
        failure.chain(own).chain(&self.results.findings).chain(&self.results.samples.findings).cloned().collect()
    }
}
