//! Everything that the window can change.

use mstudio_engine::store;
use serde::Deserialize;
use ts_rs::TS;

use crate::{
    Error, Result, Studio, disk,
    migrate::MigrateAction,
    opening::all_existing,
    project::Project,
    results::Phase,
    stored::{Choices, Place, Preferences, SampleSet},
};

#[derive(Debug, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Action {
    Open {
        path: String,
        inputs: Vec<String>,
    },
    /// A copy of a dialect's sample, or else its skeleton, in the new folder `name` inside `parent`.
    Create {
        dialect: String,
        sample: bool,
        parent: String,
        name: String,
    },
    Close,
    /// Takes a bundle off the list of recent ones.
    Forget {
        path: String,
    },
    /// Opens a bundle, or adds documents as samples.
    Drop {
        paths: Vec<String>,
    },
    Prefer {
        preferences: Preferences,
    },
    MoveTo {
        place: Place,
    },
    Choose {
        choices: Choices,
    },
    SetLive {
        live: bool,
    },
    Run,
    Stop,
    /// `version` is that of the text that was typed into.
    Edit {
        path: String,
        text: String,
        version: u32,
    },
    /// Puts text into the editor, unsaved.
    Propose {
        path: String,
        text: String,
    },
    Save {
        path: String,
    },
    Revert {
        path: String,
    },
    /// Ends a conflict with the disk in favour of the unsaved text.
    KeepUnsaved {
        path: String,
    },
    CreateScript {
        path: String,
    },
    RenameScript {
        path: String,
        to: String,
    },
    DeleteScript {
        path: String,
    },
    AddSamples {
        paths: Vec<String>,
    },
    PasteSample {
        name: String,
        text: String,
    },
    RemoveSample {
        document: String,
    },
    ResetSamples,
    Migrate {
        action: MigrateAction,
    },
}

impl Studio {
    pub fn act(&self, action: Action) -> Result<()> {
        match action {
            Action::Open { path, inputs } => self.open(&path, Some(&inputs[..]).filter(|inputs| !inputs.is_empty())),
            Action::Create { dialect, sample, parent, name } => self.create(&dialect, sample, &parent, &name),
            Action::Close => {
                self.refuse_while_writing()?;
                self.set(|state| (state.project, state.settings.open, state.notice) = (None, None, None))
            }
            Action::Forget { path } => self.set(|state| state.settings.recent.retain(|recent| recent.path != path)),
            Action::Drop { paths } => match paths.split_first() {
                Some((first, inputs)) if self.is_bundle(first.as_ref()) => {
                    self.act(Action::Open { path: first.clone(), inputs: inputs.to_vec() })
                }
                _ => self.add_samples(&paths),
            },
            Action::Prefer { preferences } => self.set(|state| state.settings.preferences = preferences),
            Action::MoveTo { place } => self.set(|state| _ = state.project().map(|project| project.move_to(place))),
            Action::Choose { choices } => self.choose(choices),
            Action::SetLive { live } => self.update_project(|project| {
                project.paused = !live;
                if live && matches!(project.phase, Phase::Waiting | Phase::Stopped) {
                    self.rerun(project);
                }
                Ok(())
            }),
            Action::Run => self.update_project(|project| {
                project.reload_buffers();
                project.reread_samples();
                self.start_run(project, true);
                Ok(())
            }),
            Action::Stop => self.update_project(|project| {
                if project.phase == Phase::Running {
                    project.phase = Phase::Stopped;
                    project.job.take().inspect(|job| job.cancel());
                }
                Ok(())
            }),
            Action::Edit { path, text, version } => {
                self.change_file(&path, |project| project.buffer(&path).map(|buffer| buffer.edit(text, version)))
            }
            Action::Propose { path, text } => self.change_file(&path, |project| project.propose(&path, text)),
            Action::Save { path } => self.update_project(|project| project.buffer(&path)?.save()),
            Action::Revert { path } => self.change_file(&path, |project| project.buffer(&path).map(|own| own.revert())),
            Action::KeepUnsaved { path } => {
                self.update_project(|project| project.buffer(&path).map(|own| own.keep_draft()))
            }
            Action::CreateScript { path } => self.change_file(&path, |project| project.create_script(&path)),
            Action::RenameScript { path, to } => self.change_file(&path, |project| project.rename_script(&path, &to)),
            Action::DeleteScript { path } => self.change_file(&path, |project| project.delete_script(&path)),
            Action::AddSamples { paths } => self.add_samples(&paths),
            Action::PasteSample { name, text } => self.paste_sample(&name, &text),
            Action::RemoveSample { document } => self.change_samples(|set| {
                set.added.retain(|path| disk::shown(path) != document);
                set.removed.push(document);
            }),
            Action::ResetSamples => self.change_samples(|set| *set = SampleSet::default()),
            Action::Migrate { action } => self.migrate(action),
        }
    }

    fn set(&self, change: impl FnOnce(&mut crate::studio::State)) -> Result<()> {
        self.update(change);
        Ok(())
    }

    fn change_file(&self, name: &str, change: impl FnOnce(&mut Project) -> Result<()>) -> Result<()> {
        self.update_project(|project| {
            change(project)?;
            if !project.is_script(name) {
                project.reread_samples();
            }
            self.rerun(project);
            Ok(())
        })
    }

    fn choose(&self, mut choices: Choices) -> Result<()> {
        self.update_project(|project| {
            let known = &project.choices;
            let is_new = |path: &&mut String| known.from.as_ref() != Some(path) && !known.with.contains(path);
            for path in choices.from.iter_mut().chain(&mut choices.with).filter(is_new) {
                *path = disk::shown(&disk::existing(path)?);
            }
            project.choices = choices;
            project.reread_samples();
            self.start_run(project, true);
            Ok(())
        })
    }

    pub(crate) fn change_samples(&self, change: impl FnOnce(&mut SampleSet)) -> Result<()> {
        self.update_project(|project| {
            change(&mut project.sample_set);
            project.reread_samples();
            self.rerun(project);
            Ok(())
        })
    }

    fn add_samples(&self, paths: &[String]) -> Result<()> {
        let (paths, bundle) = (all_existing(paths)?, self.bundle()?);
        if store::discover(&paths, bundle.dialect)?.list.is_empty() {
            let (documents, endings) = (bundle.dialect.nouns().documents, bundle.dialect.extensions().join(" or ."));
            return Err(Error::new(format!("There are no {documents} in that folder. Their names end in .{endings}.")));
        }
        self.state().project()?.arriving = paths.first().map(|path| disk::shown(path));
        self.change_samples(|set| {
            set.removed.retain(|key| !paths.iter().any(|path| key.starts_with(&disk::shown(path))));
            set.added.retain(|known| !paths.contains(known));
            set.added.extend(paths);
        })
    }

    /// Pasted text is kept in the studio's own folder, since it may be a customer's and the bundle may be shared.
    fn paste_sample(&self, name: &str, text: &str) -> Result<()> {
        mstudio_document::parse(text).map_err(|error| Error::new(format!("This is not JSON: {error}")))?;
        let bundle = self.bundle()?;
        let (folder, ending) =
            (self.0.shelf.pasted(bundle.path()), bundle.dialect.extensions().first().unwrap_or(&"json"));
        let file = disk::vacant(&folder, &disk::numbered(&folder, name, ending))?;
        disk::write(&file, text.as_bytes())?;
        let file = disk::shown(&disk::existing(&disk::shown(&file))?);
        self.add_samples(std::slice::from_ref(&file))
    }
}
