//! Everything that the window can change.

use mstudio_engine::store;
use serde::Deserialize;
use ts_rs::TS;

use crate::{
    Result, Studio,
    app::bundle_action::BundleAction,
    files,
    migration::MigrateAction,
    persistence::settings::{Choices, Place, Preferences},
    preview::results::Phase,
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
    /// Refused once `opening` is no longer the open bundle's.
    InBundle {
        opening: u32,
        action: BundleAction,
    },
    /// Files and folders, or the address of one database.
    AddSamples {
        paths: Vec<String>,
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
                if let Some(project) = state.project_of(opening) {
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
            Action::InBundle { opening, action } => self.act_in_bundle(opening, action),
            Action::AddSamples { paths } => self.add_samples(&paths),
            Action::Migrate { action } => self.migrate(action),
        }
    }

    fn set(&self, change: impl FnOnce(&mut crate::app::State)) -> Result<()> {
        self.update(change);
        Ok(())
    }

    fn choose(&self, mut choices: Choices) -> Result<()> {
        let typed = choices.from_version.iter().chain(choices.options.values());
        typed.filter(|text| text.contains('/')).try_for_each(|text| store::refuse_password(text))?;
        self.update_project(|project| {
            let known = &project.choices;
            let is_new = |path: &&mut String| known.from.as_ref() != Some(path) && !known.with.contains(path);
            for path in choices.from.iter_mut().chain(&mut choices.with).filter(is_new) {
                *path = files::shown(&files::existing(path)?);
            }
            // The old reports show credentials, and do not say which samples hold any.
            if known.reveal && !choices.reveal {
                project.results_mut().reports.fill(None);
            }
            project.choices = choices;
            project.reread_samples();
            self.start_run(project, true);
            Ok(())
        })
    }
}
