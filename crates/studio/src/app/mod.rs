//! The one lock around the window's state, and the events that follow each change to it.

pub mod action;
pub mod bundle_action;
pub mod detail_cache;
pub mod opening;
pub mod project;
pub mod query;
pub mod workspace;

use std::{
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use mstudio_engine::Engine;
use serde::Serialize;
use ts_rs::TS;

use crate::{
    Error, Result,
    app::project::Project,
    app::workspace::Workspace,
    migration::MigrationState,
    persistence::autosave::Keeper,
    persistence::settings::{Settings, Shelf},
    preview::results::RunState,
};

#[derive(Clone, Serialize, TS)]
#[serde(tag = "kind", content = "value", rename_all = "camelCase")]
pub enum Event {
    Workspace(Box<Workspace>),
    Run(Box<RunState>),
    Migration(Box<MigrationState>),
    /// Of work that nobody was waiting for.
    Failure(String),
}

#[derive(Default)]
pub(crate) struct State {
    pub settings: Settings,
    pub project: Option<Project>,
    /// What went wrong at the start, when there was no window yet to tell.
    pub notice: Option<String>,
    /// Numbers what is sent, so that the window can tell the newer of two messages.
    pub revision: u32,
    told_workspace: String,
    told_run: RunState,
    pub told_migration: MigrationState,
}

impl State {
    pub fn project(&mut self) -> Result<&mut Project> {
        self.project.as_mut().ok_or_else(|| Error::new("No bundle is open. Open one first."))
    }

    /// `None` once that bundle has closed, also if it was opened again.
    pub fn project_of(&mut self, opening: u32) -> Option<&mut Project> {
        self.project.as_mut().filter(|project| project.opening == opening)
    }

    pub fn run_state(&self) -> RunState {
        RunState { revision: self.revision, ..self.told_run.clone() }
    }
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) struct Shared {
    pub engine: Engine,
    pub shelf: Shelf,
    pub keeper: Keeper,
    pub emit: Arc<dyn Fn(Event) + Send + Sync>,
    state: Mutex<State>,
}

/// Cheap to clone. No call holds the lock while a script runs.
#[derive(Clone)]
pub struct Studio(pub(crate) Arc<Shared>);

impl Studio {
    /// `home` is the studio's data folder. `emit` is called from any thread.
    pub fn new(engine: Engine, home: &Path, emit: impl Fn(Event) + Send + Sync + 'static) -> Self {
        let emit: Arc<dyn Fn(Event) + Send + Sync> = Arc::new(emit);
        let tell = emit.clone();
        let keeper = Keeper::new(move |error| tell(Event::Failure(error.message)));
        let shelf = Shelf::new(home);
        let (settings, notice) = keeper.load(&shelf.settings());
        let state = Mutex::new(State { settings, notice, ..State::default() });
        Self(Arc::new(Shared { engine, shelf, keeper, emit, state }))
    }

    /// Ends all scripts and writes what is to be remembered.
    pub fn stop(&self) {
        self.end_migration();
        if let Some(job) = self.state().project.take().and_then(|project| project.job) {
            job.cancel.cancel();
        }
        self.0.keeper.flush();
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.0.state)
    }

    /// Changes the state, stores what outlives the window, and tells the window what is new.
    pub(crate) fn update<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.state();
        let outcome = change(&mut state);
        self.0.keeper.keep(self.0.shelf.settings(), &state.settings);
        if let State { project: Some(project), settings, .. } = &mut *state {
            self.follow_up(project, &settings.preferences);
            self.0.keeper.keep(self.0.shelf.session(&project.path), &project.session());
        }
        state.revision += 1;
        let mut events = Vec::new();
        let workspace = Workspace::of(&state);
        let fingerprint = workspace.fingerprint();
        if fingerprint != state.told_workspace {
            state.told_workspace = fingerprint;
            events.push(Event::Workspace(workspace.into()));
        }
        let run = state.project.as_ref().map(RunState::of).unwrap_or_default();
        if run != state.told_run {
            state.told_run = run;
            events.push(Event::Run(state.run_state().into()));
        }
        events.extend(state.migration_news());
        drop(state);
        events.into_iter().for_each(&*self.0.emit);
        outcome
    }

    pub(crate) fn update_project<T>(&self, change: impl FnOnce(&mut Project) -> Result<T>) -> Result<T> {
        self.update(|state| change(state.project()?))
    }
}
