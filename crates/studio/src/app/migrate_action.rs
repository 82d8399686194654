//! The actions of the Migrate view. What may wait for a disk or a network is done before the lock is taken.

use std::path::PathBuf;

use mstudio_engine::migrate::WayOut;
use serde::Deserialize;
use ts_rs::TS;

use super::Studio;
use crate::{
    Error, Result,
    choices::Choices,
    migration::{self, AnswerTarget, Attachment, EntryFilter, MigrationFlow, Pruning, TaskRequest, WriteChoices},
};

#[derive(Debug, Deserialize, TS)]
#[serde(tag = "step", rename_all = "camelCase")]
pub enum MigrateAction {
    /// The view is shown.
    Enter,
    /// Opens the bundles among them, or else adds.
    Drop {
        sources: Vec<String>,
    },
    /// Adds the inputs of an earlier run, and leaves out what it left out. `database` is as for `Undo`.
    TakeUp {
        run: String,
        database: Option<String>,
    },
    /// Files, folders and the addresses of databases.
    Add {
        sources: Vec<String>,
    },
    /// Gives a database the view that lists the bundle's documents.
    AddView {
        database: String,
    },
    Remove {
        source: usize,
    },
    StartOver,
    Review {
        again: bool,
    },
    /// Looks whether the review still holds.
    Verify,
    LeaveOut {
        entry: usize,
        out: bool,
    },
    LeaveOutAll {
        filter: EntryFilter,
        out: bool,
    },
    /// Settles a doubt, or with no `way` takes that back, and reviews again.
    Answer {
        asked: AnswerTarget,
        way: Option<WayOut>,
    },
    /// Goes on after an interrupted run although the bundle has changed since.
    ResumeChanged,
    /// `review` is the number of the review that the user saw.
    Write {
        review: u32,
        choices: WriteChoices,
    },
    Cancel,
    /// For the outcome's run, this takes back every write since the sources were chosen.
    /// `database` is its address with the password, which the journal does not keep.
    Undo {
        run: String,
        database: Option<String>,
    },
    /// Takes back this run and no other.
    UndoOne {
        run: String,
        database: Option<String>,
    },
    /// Copies a run's originals into a new folder, for those that undo must refuse.
    Salvage {
        run: String,
        folder: String,
    },
    Prune {
        days: u32,
    },
    /// `made` is the time, as the user's system writes it.
    Export {
        path: String,
        replace: bool,
        made: String,
    },
    Attach {
        attachment: Attachment,
        path: String,
        replace: bool,
    },
    /// Opens the folder of the results in the system's file manager.
    ShowInFolder,
    DismissNotices,
}

impl Studio {
    pub(super) fn migrate(&self, action: MigrateAction) -> Result<()> {
        match action {
            MigrateAction::Enter => {
                let given = self.state().project()?.migration.take_given();
                if given.is_empty() { Ok(()) } else { self.add_sources(&given) }
            }
            MigrateAction::Drop { sources } => self.take_dropped(&sources, Self::add_sources),
            MigrateAction::TakeUp { run, database } => {
                let (inputs, left_out) = migration::inputs_of_run(&run, database)?;
                let inputs = migration::inspect_sources(&*self.bundle()?, &inputs)?;
                self.update_migration(|migration| migration.take_up(inputs, left_out))
            }
            MigrateAction::Add { sources } => self.add_sources(&sources),
            MigrateAction::AddView { database } => Ok(self.bundle()?.add_view(&database).map(drop)?),
            MigrateAction::Remove { source } => self.update_migration(|migration| migration.remove_source(source)),
            MigrateAction::StartOver => {
                self.update_migration(MigrationFlow::start_over).and_then(|()| self.forget_encoding())
            }
            MigrateAction::Review { again } => self.start_task(|migration, request| migration.review(request, again)),
            MigrateAction::Verify => self.verify_review(),
            MigrateAction::Answer { asked, way } => {
                self.verify_review()?;
                self.start_task(|migration, request| migration.answer(request, asked, way))
            }
            MigrateAction::ResumeChanged => {
                self.verify_review()?;
                self.start_task(MigrationFlow::resume_changed)
            }
            MigrateAction::LeaveOut { entry, out } => {
                self.update_migration(|migration| migration.leave_out(&[entry], out))
            }
            MigrateAction::LeaveOutAll { filter, out } => {
                self.update_migration(|migration| migration.leave_out(&migration.listing()?.matching(&filter), out))
            }
            MigrateAction::Write { review, choices } => {
                self.verify_review()?;
                self.start_task(|migration, request| migration.write(request.context, review, choices))
            }
            MigrateAction::Cancel => self.change_project(|project| project.migration.cancel()),
            MigrateAction::Undo { run, database } => {
                self.start_task(|migration, request| migration.undo(request.context, run, database, false))
            }
            MigrateAction::UndoOne { run, database } => {
                self.start_task(|migration, request| migration.undo(request.context, run, database, true))
            }
            MigrateAction::Salvage { run, folder } => migration::salvage(&run, &self.whole_path(&folder)?),
            MigrateAction::Prune { days } => {
                self.state().project()?.migration.refuse_while_busy()?;
                let pruning = Pruning::older_than(days)?;
                self.update_migration(|migration| migration.note_pruning(pruning))
            }
            MigrateAction::Export { path, replace, made } => {
                let path = migration::file_for("report", "html", self.whole_path(&path)?, replace)?;
                let export = self.state().project()?.migration.report_export()?;
                export.save(&path, made)
            }
            MigrateAction::Attach { attachment, path, replace } => {
                let path =
                    migration::file_for(attachment.noun(), attachment.ending(), self.whole_path(&path)?, replace)?;
                let export = self.state().project()?.migration.report_export()?;
                export.attach(&self.0.engine, attachment, &path)
            }
            MigrateAction::ShowInFolder => {
                let folder = self.state().project()?.migration.folder_of_results()?;
                open::that_detached(&folder).map_err(Error::cannot("shown", &folder))
            }
            MigrateAction::DismissNotices => self.update_migration(MigrationFlow::dismiss_notices),
        }
    }

    fn update_migration(&self, change: impl FnOnce(&mut MigrationFlow) -> Result<()>) -> Result<()> {
        self.update_project(|project| change(&mut project.migration))
    }

    fn start_task(&self, start: impl FnOnce(&mut MigrationFlow, TaskRequest) -> Result<()>) -> Result<()> {
        self.update_project(|project| {
            let (bundle, choices) = (project.path.clone(), project.preview.choices().clone());
            let context = self.context(project.opening, |project| &mut project.migration);
            start(&mut project.migration, TaskRequest { bundle, choices, context })
        })
    }

    fn add_sources(&self, typed: &[String]) -> Result<()> {
        let sources = migration::inspect_sources(&*self.bundle()?, typed)?;
        let begins_another = self.state().project()?.migration.has_outcome();
        self.update_migration(|migration| migration.add_sources(sources))?;
        if begins_another { self.forget_encoding() } else { Ok(()) }
    }

    /// The next customer's files may be in another.
    fn forget_encoding(&self) -> Result<()> {
        let choices = self.state().project()?.preview.choices().clone();
        if choices.encoding.is_some() { self.choose(Choices { encoding: None, ..choices }) } else { Ok(()) }
    }

    pub(super) fn whole_path(&self, typed: &str) -> Result<PathBuf> {
        self.state().project()?.migration.whole_path(typed)
    }

    /// Marks the review if it no longer holds. A marked review is neither written nor answered.
    fn verify_review(&self) -> Result<()> {
        let Some(basis) = self.state().project()?.migration.review_basis() else { return Ok(()) };
        let choices = self.state().project()?.preview.choices().clone();
        let stale = basis.staleness(&choices);
        self.change_project(|project| project.migration.mark_review(&basis, stale))
    }
}
