//! Everything that the window can change.

use mstudio_engine::Cancel;
use serde::Deserialize;
use ts_rs::TS;

use super::{Studio, bundle_action::BundleAction, migrate_action::MigrateAction, project::BundlePlace};
use crate::{Result, choices::Choices, persistence::Preferences};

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
    /// Opens the bundles among them, or adds documents as samples.
    Drop {
        paths: Vec<String>,
    },
    Prefer {
        preferences: Preferences,
    },
    /// Does nothing once `opening` is no longer the open bundle's.
    MoveTo {
        opening: u32,
        place: BundlePlace,
    },
    Choose {
        choices: Choices,
    },
    SetLive {
        live: bool,
    },
    Run,
    Stop,
    /// The window has painted the diff that [`super::Event::Topics`] brought for the run `pass`.
    Painted {
        pass: u32,
    },
    /// Ends what [`super::Query::Follow`] began.
    Unfollow {
        topic: u32,
    },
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
            Action::Open { path, inputs } => self.open_with(&path, &inputs),
            Action::Create { dialect, sample, parent, name } => self.create(&dialect, sample, &parent, &name),
            Action::Close => self.close(),
            Action::Forget { path } => self.change(|state| state.settings.forget(&path)),
            Action::Drop { paths } => self.take_dropped(&paths, Self::add_samples),
            Action::Prefer { preferences } => self.change(|state| state.settings.preferences = preferences),
            Action::MoveTo { opening, place } => {
                self.change(|state| _ = state.project_of(opening).map(|project| project.move_to(place)))
            }
            Action::Choose { choices } => self.choose(choices),
            Action::SetLive { live } => self.change_project(|project| {
                if project.preview.set_live(live) {
                    self.rerun(project);
                }
            }),
            Action::Run => self.change_project(|project| self.run_now(project)),
            Action::Painted { pass } => self.state().project().map(|project| project.preview.painted(pass)).or(Ok(())),
            Action::Unfollow { topic } => {
                self.0.topics.unfollow(topic);
                Ok(())
            }
            Action::Stop => self.change_project(|project| project.preview.stop()),
            Action::InBundle { opening, action } => self.act_in_bundle(opening, action),
            Action::AddSamples { paths } => self.add_samples(&paths),
            Action::Migrate { action } => self.migrate(action),
        }
    }

    /// Further bundles are tried first, so that a wrong one is refused and does not close the open one.
    pub(super) fn choose(&self, choices: Choices) -> Result<()> {
        let (path, previous, bundle) = {
            let mut state = self.state();
            let project = state.project()?;
            (project.path.clone(), project.preview.choices().clone(), project.preview.bundle().cloned())
        };
        let choices = choices.checked(&previous, bundle.as_deref())?;
        if !choices.also.is_empty()
            && (&choices.also, &choices.also_from_versions) != (&previous.also, &previous.also_from_versions)
        {
            self.0.engine.open(&choices.request(&path), &Cancel::default())?;
        }
        self.change_project(|project| {
            if choices.encoding != previous.encoding {
                project.samples.invalidate();
            }
            project.preview.choose(choices);
            self.run_now(project);
        })
    }
}
