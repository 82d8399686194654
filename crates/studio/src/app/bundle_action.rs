//! Changes to a bundle's files and samples, which must never reach another bundle.

use mstudio_engine::{Config, Location, release::Declaration};
use serde::Deserialize;
use ts_rs::TS;

use super::{Project, Studio};
use crate::{
    Error, Result,
    editor::outside,
    rows::Selection,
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
    /// As `Propose`, for what [`super::Query::Proposal`] gave. Refused if the file's text has changed since.
    TakeProposal {
        path: String,
        text: String,
        basis: String,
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
    /// Writes the run options that `studio.toml` can hold into it.
    SaveChoices,
    /// Shows a document's failed run in place of the last one that worked.
    ShowFailedRun {
        document: String,
    },
    /// In the user's own editor.
    OpenOutside {
        at: Location,
    },
    /// Saves a variant that breaks the script among the bundle's samples.
    KeepCase {
        source: String,
        label: String,
    },
    /// Saves the document that shows a problem of the release, by its index in the report that followed the run `pass`.
    KeepWitness {
        pass: u32,
        problem: usize,
    },
    /// Saves what [`super::Query::Reach`] found.
    KeepFound {
        label: String,
    },
    /// Saves a document, or one element of it, among the bundle's samples, and accepts its result.
    KeepAsTest {
        selection: Selection,
    },
    /// Saves a document that is made from the old schema, or from one kind of element in it.
    NewSample {
        element: Option<String>,
    },
    /// Says in `studio.toml` why a problem of the release is meant.
    Declare {
        declaration: Declaration,
        reason: String,
    },
    /// Carries out a `Remedy::AddLine`, as unsaved text.
    AddLine {
        path: String,
        block: String,
        line: String,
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
            BundleAction::Propose { path, text } => self.change_file(&path, |project| {
                self.follow_disk(project);
                project.editing().propose(&path, &text)
            }),
            BundleAction::TakeProposal { path, text, basis } => self.change_file(&path, |project| {
                self.follow_disk(project);
                project.take_proposal(&path, &text, &basis)
            }),
            BundleAction::Save { path } => self.update_project(|project| {
                self.follow_disk(project);
                project.editing().buffer(&path)?.save()
            }),
            BundleAction::Revert { path } => {
                self.change_file(&path, |project| project.editing().buffer(&path).map(|buffer| buffer.revert()))
            }
            BundleAction::KeepUnsaved { path } => {
                self.change_file(&path, |project| project.editing().buffer(&path).map(|buffer| buffer.keep_draft()))
            }
            BundleAction::CreateScript { path } => self.change_file(&path, |project| project.create_script(&path)),
            BundleAction::RenameScript { path, to } => {
                self.change_file(&path, |project| project.rename_script(&path, &to))
            }
            BundleAction::DeleteScript { path } => self.change_file(&path, |project| project.delete_script(&path)),
            BundleAction::PasteSample { name, text } => {
                let bundle = self.bundle()?;
                let folder = self.0.storage.pasted_folder(bundle.path());
                let file = samples::save_pasted(&self.0.engine, &bundle, &folder, &name, &text)?;
                self.change_samples(opening, |samples| samples.add(vec![file]))
            }
            BundleAction::RemoveSample { document } => self.change_samples(opening, |samples| samples.remove(document)),
            BundleAction::ResetSamples => self.change_samples(opening, SampleSources::reset),
            BundleAction::Accept { source, pass } => self.update_project(|project| {
                self.follow_disk(project);
                // `mstudio test` knows no other options, and must get what was accepted.
                let settings = project.settings_with_choices()?;
                project.preview.accept(source.as_deref(), pass)?;
                self.save_settings(project, settings)
            }),
            BundleAction::SaveChoices => self.update_project(|project| {
                self.follow_disk(project);
                let settings = project.settings_with_choices()?;
                self.save_settings(project, settings)
            }),
            BundleAction::ShowFailedRun { document } => {
                self.change_project(|project| project.preview.forget_last_working(&document))
            }
            BundleAction::OpenOutside { at } => {
                let (bundle, command) = (self.bundle()?, self.editor_command());
                outside::open(&command.unwrap_or_default(), &outside::file_of(&bundle, &at.file)?, &at)
            }
            BundleAction::KeepCase { source, label } => {
                let file = self.state().project()?.preview.keep_case(&source, &label)?;
                self.change_samples(opening, |samples| samples.add_from_bundle(file))
            }
            BundleAction::KeepWitness { pass, problem } => {
                let file = self.state().project()?.preview.keep_witness(pass, problem)?;
                self.change_samples(opening, |samples| samples.add_from_bundle(file))
            }
            BundleAction::KeepFound { label } => self.keep_found(opening, &label),
            BundleAction::KeepAsTest { selection } => self.keep_as_test(opening, &selection),
            BundleAction::NewSample { element } => self.add_new_sample(opening, element.as_deref()),
            BundleAction::Declare { declaration, reason } => self.change_file(Config::FILE, |project| {
                self.follow_disk(project);
                project.declare(&declaration, &reason)
            }),
            BundleAction::AddLine { path, block, line } => {
                let dialect = self.bundle()?.dialect;
                self.change_file(&path, |project| {
                    self.follow_disk(project);
                    let text = project.editing().text_in_run(&path)?.to_owned();
                    let no_place = || Error::new("The line was not added: its block in the script is not closed.");
                    project.editing().propose(&path, &dialect.with_line(&text, &block, &line).ok_or_else(no_place)?)
                })
            }
            BundleAction::Silence { code, at } => self.update_project(|project| {
                self.follow_disk(project);
                project.silence(&code, at.as_ref()).map(|()| self.rerun(project))
            }),
        }
    }

    fn save_settings(&self, project: &mut Project, text: Option<String>) -> Result<()> {
        let Some(text) = text else { return Ok(()) };
        let saved = project.save_settings(&text);
        project.samples.invalidate();
        self.rerun(project);
        saved
    }

    /// The command that opens a file in the user's own editor, where one is set or can be found.
    pub(super) fn editor_command(&self) -> Option<String> {
        let chosen = self.state().settings.preferences.editor_command.clone();
        Some(chosen).filter(|command| !command.trim().is_empty()).or_else(outside::usual_command)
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
