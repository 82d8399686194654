//! The top layer, and the only one that knows every concern. It holds their state behind one lock, hands each action
//! and query to them, and sends the events that follow a change.

mod action;
mod bundle_action;
mod detail_cache;
mod dropping;
mod explanation;
mod migrate_action;
mod new_samples;
mod opening;
mod project;
mod proposal;
mod query;
mod run_state;
mod sample_action;
mod topics;
mod watcher;
mod workspace;

use std::{
    path::Path,
    sync::{Arc, Mutex, MutexGuard},
    thread,
};

pub use action::Action;
use mstudio_engine::{Engine, OpenBundle};
pub use query::{Answer, Query};
use serde::Serialize;
use ts_rs::TS;

use self::{
    project::Project,
    query::Snapshot,
    run_state::PreviewState,
    topics::{Reach, TopicAnswers, Topics},
    workspace::Workspace,
};
use crate::{
    Error, Result,
    background::{Publish, TaskContext, lock},
    migration::MigrationState,
    persistence::{BottomTab, Storage, WindowSettings},
    preview::PostRunTask,
};

#[derive(Clone, Serialize, TS)]
#[serde(tag = "kind", content = "value", rename_all = "camelCase")]
pub enum Event {
    Workspace(Box<Workspace>),
    Run(Box<PreviewState>),
    Migration(Box<MigrationState>),
    /// New answers to the queries that the window follows.
    Topics(TopicAnswers),
    /// Background work failed, and no action is waiting to be told.
    Failure(String),
}

#[derive(Default)]
struct AppState {
    settings: WindowSettings,
    project: Option<Project>,
    /// What went wrong at the start, when there was no window yet to tell.
    notice: Option<String>,
    /// Numbers what is sent, so that the window can tell the newer of two messages.
    revision: u32,
    /// What the window was last sent. An event goes out only where the state differs from these.
    sent_workspace: String,
    sent_run: PreviewState,
    sent_migration: MigrationState,
}

impl AppState {
    fn project(&mut self) -> Result<&mut Project> {
        self.project.as_mut().ok_or_else(|| Error::new("No bundle is open. Open one first."))
    }

    /// `None` once that bundle has closed, also if it was opened again.
    fn project_of(&mut self, opening: u32) -> Option<&mut Project> {
        self.project.as_mut().filter(|project| project.opening == opening)
    }

    fn run_state(&self) -> Box<PreviewState> {
        self.sent_run.at_revision(self.revision).into()
    }

    fn migration_state(&self) -> Box<MigrationState> {
        self.sent_migration.at_revision(self.revision).into()
    }

    fn take_events(&mut self) -> Vec<Event> {
        self.revision += 1;
        let mut events = Vec::new();
        let workspace = Workspace::of(self);
        if replace_if_changed(&mut self.sent_workspace, workspace.fingerprint()) {
            events.push(Event::Workspace(workspace.into()));
        }
        if replace_if_changed(&mut self.sent_run, self.project.as_ref().map(PreviewState::of).unwrap_or_default()) {
            events.push(Event::Run(self.run_state()));
        }
        let migration =
            self.project.as_ref().map(|project| MigrationState::of(&project.migration, &self.sent_migration));
        if replace_if_changed(&mut self.sent_migration, migration.unwrap_or_default()) {
            events.push(Event::Migration(self.migration_state()));
        }
        events
    }
}

fn replace_if_changed<T: PartialEq>(sent: &mut T, now: T) -> bool {
    std::mem::replace(sent, now) != *sent
}

struct StudioInner {
    engine: Arc<Engine>,
    storage: Storage,
    emit: Arc<dyn Fn(Event) + Send + Sync>,
    state: Mutex<AppState>,
    topics: Topics,
}

/// Cheap to clone. No call holds the lock while a script runs.
#[derive(Clone)]
pub struct Studio(Arc<StudioInner>);

impl Studio {
    /// `home` is the studio's data folder. `emit` is called from any thread.
    pub fn new(engine: Engine, home: &Path, emit: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let emit = Arc::new(emit);
        let emit_failure = emit.clone();
        let storage = Storage::new(home, move |error| emit_failure(Event::Failure(error.message)));
        let (settings, notice) = storage.load_settings();
        let state = Mutex::new(AppState { settings, notice, ..AppState::default() });
        Self(Arc::new(StudioInner { engine: engine.into(), storage, emit, state, topics: Topics::default() }))
    }

    /// Ends all scripts and writes what is to be remembered.
    pub fn stop(&self) {
        let project = self.state().project.take();
        self.0.storage.flush();
        if let Some(mut project) = project {
            project.preview.cancel_now();
            project.migration.cancel_and_wait();
        }
    }

    fn state(&self) -> MutexGuard<'_, AppState> {
        lock(&self.0.state)
    }

    /// The bundle as the editor has it.
    fn bundle(&self) -> Result<Arc<OpenBundle>> {
        self.state().project()?.preview.require_bundle()
    }

    /// Changes the state, lets the other concerns follow, stores what outlives the window, and sends the events.
    fn update<T>(&self, change: impl FnOnce(&mut AppState) -> T) -> T {
        self.publish(Reach::Results, change)
    }

    fn publish<T>(&self, reach: Reach, change: impl FnOnce(&mut AppState) -> T) -> T {
        let mut state = self.state();
        let outcome = change(&mut state);
        if let AppState { project: Some(project), settings, .. } = &mut *state {
            project.note_as_recent(settings);
            project.refresh_detail_cache();
            self.start_post_runs(project, settings);
            self.0.storage.save_session(&project.path, &project.session());
        }
        self.0.storage.save_settings(&state.settings);
        let events = state.take_events();
        let has_new_files = events.iter().any(|event| matches!(event, Event::Workspace(_)));
        let preview = state.project.as_ref().map(|project| &project.preview);
        let (revision, pass) =
            preview.map(|preview| (preview.results().revision, preview.results().pass)).unwrap_or_default();
        let waiting_pass = (reach == Reach::Diff && !self.0.topics.is_empty()).then_some(pass);
        if reach == Reach::Diff && waiting_pass.is_none() {
            preview.into_iter().for_each(|preview| preview.painted(pass));
        }
        let due = self.0.topics.take_due(revision, if has_new_files { Reach::All } else { reach });
        let snapshot = (!due.is_empty()).then(|| Snapshot::of(&mut state));
        drop(state);
        let answers = snapshot.map(|snapshot| self.new_answers(due, &snapshot)).unwrap_or_default();
        if !answers.is_empty() || waiting_pass.is_some() {
            (self.0.emit)(Event::Topics(TopicAnswers { answers, waiting_pass }));
        }
        events.into_iter().for_each(&*self.0.emit);
        outcome
    }

    /// As [`Self::update`], for an action that cannot fail.
    fn change(&self, change: impl FnOnce(&mut AppState)) -> Result<()> {
        self.update(change);
        Ok(())
    }

    fn update_project<T>(&self, change: impl FnOnce(&mut Project) -> Result<T>) -> Result<T> {
        self.update(|state| change(state.project()?))
    }

    /// As [`Self::update_project`], for a change that cannot fail.
    fn change_project(&self, change: impl FnOnce(&mut Project)) -> Result<()> {
        self.update(|state| state.project().map(change))
    }

    /// Lets a background thread reach one concern of the project, for as long as `opening` is the open one.
    fn context<T: 'static>(&self, opening: u32, concern: fn(&mut Project) -> &mut T) -> TaskContext<T> {
        let studio = self.clone();
        TaskContext::new(self.0.engine.clone(), move |publish, change| {
            let mut visit = |state: &mut AppState| _ = state.project_of(opening).map(concern).map(&mut *change);
            match publish {
                Publish::Now => studio.update(visit),
                Publish::DiffFirst => studio.publish(Reach::Diff, visit),
                Publish::Later => visit(&mut studio.state()),
            }
        })
    }

    /// Starts the run that follows a change. While live runs are paused, the bundle is only read again.
    fn rerun(&self, project: &mut Project) {
        self.start_run(project, false);
    }

    /// Reads the samples again and runs them, also while live runs are paused.
    fn run_now(&self, project: &mut Project) {
        project.samples.invalidate();
        self.start_run(project, true);
    }

    fn start_run(&self, project: &mut Project, is_forced: bool) {
        // The run reads the disk, so the editor must show what is there.
        project.reload();
        let (studio, context) = (self.clone(), self.context(project.opening, |project| &mut project.preview));
        let run = project.preview.start_run(project.run_input(is_forced), context);
        thread::spawn(move || run.work(|| studio.watch_files()));
    }

    fn start_post_runs(&self, project: &mut Project, settings: &WindowSettings) {
        let on_show = match settings.preferences.bottom_tab {
            _ if !settings.preferences.bottom_open => None,
            BottomTab::Tests => Some(PostRunTask::Test),
            BottomTab::Explore => Some(PostRunTask::Explore),
            BottomTab::Release => Some(PostRunTask::Release),
            _ => None,
        };
        for task in project.preview.start_post_runs(on_show) {
            let context = self.context(project.opening, |project| &mut project.preview);
            thread::spawn(move || task.work(&context));
        }
    }
}
