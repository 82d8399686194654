//! Everything that the window can change.

use mstudio_engine::Location;
use serde::Deserialize;
use ts_rs::TS;

use crate::{
    Error, Result, Studio, disk,
    migrate::MigrateAction,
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
    /// Does nothing once `opening` is no longer the open bundle's.
    MoveTo {
        opening: u32,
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
    /// `opening` and `version` are those of the text that was typed into.
    Edit {
        opening: u32,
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
    /// Files and folders, or the address of one database.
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
    /// Records the result of one sample, or of all, as the comparison after the run `pass` found it.
    Accept {
        source: Option<String>,
        pass: u32,
    },
    /// Saves a variant that breaks the script among the bundle's samples.
    KeepCase {
        source: String,
        label: String,
    },
    /// On the line `at`, or else in the whole bundle.
    Silence {
        code: String,
        at: Option<Location>,
    },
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
            Action::MoveTo { opening, place } => self.set(|state| {
                if let Some(project) = state.project.as_mut().filter(|project| project.opening == opening) {
                    project.move_to(place);
                }
            }),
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
                if matches!(project.phase, Phase::Running | Phase::Checking) {
                    project.phase = Phase::Stopped;
                    project.job.take().inspect(|job| job.cancel.cancel());
                }
                Ok(())
            }),
            Action::Edit { opening, path, text, version } => self.change_file(&path, |project| {
                if project.opening != opening {
                    return Err(Error::new(format!("The last edit of {path} was not kept: its bundle had closed.")));
                }
                project.buffer(&path).map(|buffer| buffer.edit(text, version))
            }),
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
            Action::Accept { source, pass } => self.accept(source.as_deref(), pass),
            Action::KeepCase { source, label } => self.keep_case(&source, &label),
            Action::Silence { code, at } => {
                self.update_project(|project| project.silence(&code, at.as_ref()).map(|()| self.rerun(project)))
            }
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
}
