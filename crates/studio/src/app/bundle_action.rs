//! Changes to a bundle's files and samples, which must never reach another bundle.

use mstudio_engine::Location;
use serde::Deserialize;
use ts_rs::TS;

use super::{Project, Studio};
use crate::{
    Error, Result,
    samples::{self, SampleSources},
};

#[derive(Debug, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum BundleAction {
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
}

impl Studio {
    /// Only an action opens a bundle, and the window gives one at a time, so `opening` holds until this one ends.
    pub(super) fn act_in_bundle(&self, opening: u32, action: BundleAction) -> Result<()> {
        if self.state().project_of(opening).is_none() {
            return Err(Error::new("The last change was not made: its bundle had closed."));
        }
        match action {
            BundleAction::Edit { path, text, version } => self
                .change_file(&path, |project| project.editing().buffer(&path).map(|buffer| buffer.edit(text, version))),
            BundleAction::Propose { path, text } => {
                self.change_file(&path, |project| project.editing().propose(&path, &text))
            }
            BundleAction::Save { path } => self.update_project(|project| project.editing().buffer(&path)?.save()),
            BundleAction::Revert { path } => {
                self.change_file(&path, |project| project.editing().buffer(&path).map(|buffer| buffer.revert()))
            }
            BundleAction::KeepUnsaved { path } => {
                self.update_project(|project| project.editing().buffer(&path).map(|buffer| buffer.keep_draft()))
            }
            BundleAction::CreateScript { path } => self.change_file(&path, |project| project.create_script(&path)),
            BundleAction::RenameScript { path, to } => {
                self.change_file(&path, |project| project.rename_script(&path, &to))
            }
            BundleAction::DeleteScript { path } => self.change_file(&path, |project| project.delete_script(&path)),
            BundleAction::PasteSample { name, text } => {
                let bundle = self.bundle()?;
                let file = samples::save_pasted(&bundle, &self.0.storage.pasted_folder(bundle.path()), &name, &text)?;
                self.change_samples(opening, |samples| samples.add(vec![file]))
            }
            BundleAction::RemoveSample { document } => self.change_samples(opening, |samples| samples.remove(document)),
            BundleAction::ResetSamples => self.change_samples(opening, SampleSources::reset),
            BundleAction::Accept { source, pass } => {
                self.update_project(|project| project.preview.accept(source.as_deref(), pass))
            }
            BundleAction::KeepCase { source, label } => {
                let file = self.state().project()?.preview.keep_case(&source, &label)?;
                self.change_samples(opening, |samples| samples.add_from_bundle(file))
            }
            BundleAction::Silence { code, at } => {
                self.update_project(|project| project.silence(&code, at.as_ref()).map(|()| self.rerun(project)))
            }
        }
    }

    /// Any file but a script may be a sample, or may say which files are.
    fn change_file(&self, name: &str, change: impl FnOnce(&mut Project) -> Result<()>) -> Result<()> {
        self.update_project(|project| {
            change(project)?;
            if !project.preview.is_script(name) {
                project.samples.invalidate();
            }
            self.rerun(project);
            Ok(())
        })
    }
}
