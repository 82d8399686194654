//! A review, a write or an undo: its thread, its progress, and why it may have come to nothing.

use std::{
    cell::Cell,
    panic::{AssertUnwindSafe, catch_unwind},
    path::PathBuf,
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use mstudio_engine::{Cancel, Engine};
use serde::Serialize;
use ts_rs::TS;

use super::MigrationFlow;
use crate::{
    Error,
    background::{Publish, TaskContext, serial},
    choices::Choices,
};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Doing {
    Reviewing,
    Writing,
    Undoing,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct WorkProgress {
    pub doing: Doing,
    done: usize,
    /// Unknown for a file of many documents, which does not say how many.
    total: Option<usize>,
    is_stopping: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Trouble {
    doing: Doing,
    #[serde(flatten)]
    error: Error,
}

/// What a task needs from outside the migration. A review opens the bundle as it is saved, whatever the editor holds.
pub struct TaskRequest {
    pub bundle: PathBuf,
    pub choices: Choices,
    pub context: TaskContext<MigrationFlow>,
}

/// The migration's side of a task. Dropping it cancels the task.
pub struct RunningTask {
    pub(super) progress: WorkProgress,
    cancel: Cancel,
    thread: Option<JoinHandle<()>>,
}

impl Drop for RunningTask {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// The thread's side of a task.
pub struct TaskHandle {
    context: TaskContext<MigrationFlow>,
    pub cancel: Cancel,
    last_report: Cell<Option<Instant>>,
}

/// The engine's error is kept, since a cancel is no trouble.
pub type TaskResult<T> = Result<T, mstudio_engine::Error>;

/// What a finished task does to the migration.
pub type TaskEffect = Box<dyn FnOnce(&mut MigrationFlow) + Send>;

impl TaskHandle {
    pub fn engine(&self) -> &Engine {
        &self.context.engine
    }

    pub fn report_progress(&self, done: usize, total: Option<usize>) {
        if self.last_report.get().is_none_or(|last| last.elapsed() > PROGRESS_INTERVAL) || Some(done) == total {
            self.last_report.set(Some(Instant::now()));
            self.context.update(Publish::Now, |migration| {
                migration.task.as_mut().map(|task| task.progress = WorkProgress { done, total, ..task.progress })
            });
        }
    }
}

impl MigrationFlow {
    /// The task stays until its thread has ended, so no other can begin before that.
    pub(super) fn start_task(
        &mut self,
        context: TaskContext<Self>,
        doing: Doing,
        work: impl FnOnce(&TaskHandle) -> TaskResult<TaskEffect> + Send + 'static,
    ) {
        let cancel = Cancel::default();
        let task = TaskHandle { context, cancel: cancel.clone(), last_report: Cell::default() };
        let thread = thread::spawn(move || {
            let ended = catch_unwind(AssertUnwindSafe(|| work(&task)));
            task.context.update(Publish::Now, |migration| {
                (migration.task, migration.edition) = (None, serial());
                let error = match ended {
                    Ok(Ok(effect)) => {
                        effect(migration);
                        None
                    }
                    Ok(Err(mstudio_engine::Error::Cancelled)) => None,
                    Ok(Err(error)) => Some(error.into()),
                    Err(_) => Some(Error::new(
                        "Migration Studio itself failed. The history shows whether anything was written.",
                    )),
                };
                error.map(|error| migration.trouble = Some(Trouble { doing, error }))
            });
        });
        let progress = WorkProgress { doing, done: 0, total: None, is_stopping: false };
        (self.task, self.trouble) = (Some(RunningTask { progress, cancel, thread: Some(thread) }), None);
    }

    pub fn cancel(&mut self) {
        if let Some(task) = &mut self.task {
            task.progress.is_stopping = true;
            task.cancel.cancel();
        }
    }

    /// For quitting: waits, so that a write closes its journal and leaves no temporary file. The caller holds no lock.
    pub fn cancel_and_wait(mut self) {
        self.cancel();
        self.task.and_then(|mut task| task.thread.take()).map(JoinHandle::join);
    }
}
