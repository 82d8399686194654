//! Follows what other programs do to the open bundle's files.

use std::{collections::BTreeSet, path::PathBuf, sync::Arc};

use mstudio_engine::{Config, Watch};

use super::{Event, Project, Studio};

#[derive(Default)]
pub struct FileWatcher {
    targets: BTreeSet<PathBuf>,
    /// `None` while it is being set up, or if that failed.
    watch: Option<Watch>,
}

fn watch_targets(project: &Project) -> BTreeSet<PathBuf> {
    let mut targets = BTreeSet::from([project.path.clone()]);
    targets.extend(project.samples.set().added.iter().cloned());
    let Some(bundle) = project.preview.bundle() else { return targets };
    // The folder around a lone script may be the user's whole home.
    let around = bundle.folder().filter(|_| project.path.is_file());
    let roots = bundle.roots().into_iter().filter(|root| Some(root.as_path()) != around);
    targets.extend(roots.chain(bundle.config.samples.iter().cloned()).filter_map(|path| path.canonicalize().ok()));
    if let Some(folder) = around {
        let named = bundle.about.scripts.iter().chain(&bundle.about.files).chain(&bundle.about.samples);
        targets.extend(named.map(String::as_str).chain([Config::FILE, "samples"]).map(|name| folder.join(name)));
    }
    targets
}

impl Studio {
    /// Watches what the open bundle has read, unless it does already.
    pub(super) fn watch_files(&self) {
        let mut state = self.state();
        let Some(project) = &mut state.project else { return };
        let (opening, targets) = (project.opening, watch_targets(project));
        if project.watcher.targets == targets {
            return;
        }
        project.watcher = FileWatcher { targets: targets.clone(), watch: None };
        // Setting up a watch walks every folder, so it is done with no lock held.
        drop(state);
        let inner = Arc::downgrade(&self.0);
        let on_change = move |paths| _ = inner.upgrade().map(|inner| Studio(inner).changed_on_disk(opening, &paths));
        match Watch::new(targets.clone(), on_change) {
            Ok(watch) => {
                self.update(|state| {
                    let Some(project) = state.project_of(opening).filter(|project| project.watcher.targets == targets)
                    else {
                        return;
                    };
                    project.watcher.watch = Some(watch);
                    // Something may have changed before the watch began.
                    if project.reload() || project.preview.bundle().is_some_and(|bundle| bundle.is_stale()) {
                        project.samples.invalidate();
                        self.rerun(project);
                    }
                });
            }
            Err(error) => {
                (self.0.emit)(Event::Failure(format!("{error} Use Run now after a change in another program.")))
            }
        }
    }

    /// Reads the open files again, and runs again if one has changed. The watcher reports a change only after a while.
    pub(super) fn follow_disk(&self, project: &mut Project) {
        if project.reload() {
            self.rerun(project);
        }
    }

    fn changed_on_disk(&self, opening: u32, paths: &BTreeSet<PathBuf>) {
        self.update(|state| {
            let Some(project) = state.project_of(opening) else { return };
            let has_reloaded = project.reload();
            let Project { editor, preview, .. } = project;
            let only_accepted = |folder: PathBuf| paths.iter().all(|path| path.starts_with(&folder));
            if !has_reloaded && preview.accepted_folder().is_some_and(only_accepted) {
                return preview.test_again();
            }
            let only_scripts =
                paths.iter().all(|path| editor.name_of(path).is_some_and(|name| preview.is_script(name)));
            if !only_scripts {
                project.samples.invalidate();
            }
            // If none of these holds, the change was the editor's save, whose text has run already.
            if has_reloaded || !only_scripts || project.preview.bundle().is_none_or(|bundle| bundle.is_stale()) {
                self.rerun(project);
            }
        });
    }
}
