//! Opens, starts and closes bundles, and follows what other programs do to their files.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_engine::{BundleRequest, Cancel, Config, Watch, dialect_named, starters, store, testing};

use crate::{
    Error, Event, Result, Studio,
    app::State,
    app::project::Project,
    files,
    migration::Migration,
    persistence::settings::{Recent, SampleSet, Session},
};

const MOST_RECENT: usize = 12;

pub fn all_existing(paths: &[String]) -> Result<Vec<PathBuf>> {
    paths.iter().map(|path| files::existing(path)).collect()
}

impl State {
    /// Puts the open bundle first among the recent ones.
    pub fn remember(&mut self) {
        let Some((project, bundle)) = self.project.as_ref().and_then(|own| Some((own, own.bundle.as_ref()?))) else {
            return;
        };
        let path = files::shown(&project.path);
        let recent = &mut self.settings.recent;
        recent.retain(|other| other.path != path);
        let (version, dialect_title) =
            (bundle.about.version.clone().unwrap_or_default(), bundle.dialect.title().into());
        recent.insert(0, Recent { path, name: project.name(), version, dialect_title });
        recent.truncate(MOST_RECENT);
        self.settings.open = Some(project.path.clone());
    }
}

impl Project {
    fn watch_targets(&self) -> BTreeSet<PathBuf> {
        let mut targets = BTreeSet::from([self.path.clone()]);
        targets.extend(self.sample_set.added.iter().cloned());
        let Some(bundle) = &self.bundle else { return targets };
        // The folder around a lone script may be the user's whole home.
        let around = bundle.folder().filter(|_| self.path.is_file());
        let roots = bundle.roots().into_iter().filter(|root| Some(root.as_path()) != around);
        targets.extend(roots.chain(bundle.config.samples.iter().cloned()).filter_map(|path| path.canonicalize().ok()));
        if let Some(folder) = around {
            let named = bundle.about.scripts.iter().chain(&bundle.about.files).chain(&bundle.about.samples);
            targets.extend(named.map(String::as_str).chain([Config::FILE, "samples"]).map(|name| folder.join(name)));
        }
        targets
    }
}

impl Studio {
    /// Opens what the program's arguments name, or else what was open last.
    pub fn start(&self, arguments: &[String]) {
        let last = self.state().settings.open.as_deref().map(files::shown);
        let opened = match (arguments, last) {
            ([bundle, inputs @ ..], _) => self.open(bundle, Some(inputs)),
            ([], Some(last)) => self.open(&last, None),
            ([], None) => Ok(()),
        };
        if let Err(error) = opened {
            self.update(|state| (state.notice, state.settings.open) = (Some(error.message), None));
        }
    }

    /// `inputs` stand in place of the bundle's samples. With `None`, those of the last time come back.
    pub(crate) fn open(&self, path: &str, inputs: Option<&[String]>) -> Result<()> {
        self.refuse_while_writing()?;
        let migration = Migration::of(inputs.unwrap_or_default());
        let (urls, files): (Vec<_>, Vec<_>) = inputs.into_iter().flatten().cloned().partition(|own| store::is_url(own));
        let (path, inputs) = (files::existing(path)?, inputs.map(|_| all_existing(&files)).transpose()?);
        let (mut session, notice): (Session, _) = self.0.keeper.load(&self.0.shelf.session(&path));
        match inputs {
            Some(added) if !added.is_empty() || !urls.is_empty() => {
                session.samples = SampleSet { added, only_added: true, removed: Vec::new() }
            }
            Some(_) if session.samples.only_added => session.samples = SampleSet::default(),
            _ => {}
        }
        self.update(|state| {
            state.notice = notice.or(state.notice.take().filter(|_| state.revision == 0));
            self.rerun(state.project.insert(Project { migration, ..Project::new(path, session) }));
        });
        for url in urls {
            let studio = self.clone();
            std::thread::spawn(move || {
                studio.sample_database(&url).map_err(|error| studio.update(|state| state.notice = Some(error.message)))
            });
        }
        Ok(())
    }

    pub(crate) fn create(&self, dialect: &str, sample: bool, parent: &str, name: &str) -> Result<()> {
        let dialect = dialect_named(dialect).ok_or_else(|| Error::new(format!("There is no dialect '{dialect}'.")))?;
        let folder = files::vacant(&files::typed(parent)?, name)?;
        let bundle = match sample {
            true => starters::copy_sample(dialect, &folder)?,
            false => starters::new_bundle(dialect, &folder).map(|()| folder)?,
        };
        self.open(&files::shown(&bundle), None)
    }

    /// Whether something that was dropped on an open bundle is another bundle, and not documents.
    pub(crate) fn is_bundle(&self, path: &Path) -> bool {
        let dialect = self.state().project.as_ref().and_then(|project| Some(project.bundle.as_ref()?.dialect));
        let is_document = path.is_file() && dialect.is_some_and(|dialect| store::is_document_file(path, dialect));
        !is_document && self.0.engine.open(&BundleRequest::new(path), &Cancel::default()).is_ok()
    }

    /// Watches what the open bundle has read, unless it does already.
    pub(crate) fn watch(&self) {
        let mut state = self.state();
        let Some(project) = &mut state.project else { return };
        let (opening, targets) = (project.opening, project.watch_targets());
        if project.watch.as_ref().is_some_and(|(watched, _)| *watched == targets) {
            return;
        }
        project.watch = Some((targets.clone(), None));
        drop(state);
        let shared = Arc::downgrade(&self.0);
        let changed = move |paths| _ = shared.upgrade().map(|shared| Studio(shared).changed_on_disk(opening, &paths));
        match Watch::new(targets.clone(), changed) {
            Ok(watch) => {
                let mut state = self.state();
                let project = state.project_of(opening);
                if let Some(own) = project.and_then(|project| project.watch.as_mut()).filter(|own| own.0 == targets) {
                    own.1 = Some(watch);
                }
            }
            Err(error) => {
                (self.0.emit)(Event::Failure(format!("{error} Use Run now after a change in another program.")))
            }
        }
    }

    fn changed_on_disk(&self, opening: u32, paths: &BTreeSet<PathBuf>) {
        self.update(|state| {
            let Some(project) = state.project_of(opening) else { return };
            let has_reloaded = project.reload_buffers();
            let accepted = project.folder().map(|folder| folder.join(testing::FOLDER));
            if accepted.is_some_and(|folder| paths.iter().all(|path| path.starts_with(&folder))) {
                return project.test_again();
            }
            let is_script =
                |path: &PathBuf| project.buffers.iter().any(|(name, own)| own.path == *path && project.is_script(name));
            let only_scripts = paths.iter().all(is_script);
            if !only_scripts {
                project.reread_samples();
            }
            // What is left is the echo of our own save.
            if has_reloaded || !only_scripts || project.bundle.as_ref().is_none_or(|bundle| bundle.is_stale()) {
                self.rerun(project);
            }
        });
    }
}
