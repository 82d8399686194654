//! Work that takes a while: its thread, its progress, and why it may have come to nothing.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use mstudio_engine::Cancel;
use serde::Serialize;
use ts_rs::TS;

use super::{Migration, wording::worded};
use crate::{Studio, app::project::serial};

const TELL_EVERY: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Doing {
    Reviewing,
    Writing,
    Undoing,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "WorkProgress")]
pub struct Progress {
    pub doing: Doing,
    done: usize,
    /// A file of many documents does not say how many.
    total: Option<usize>,
    is_stopping: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Trouble {
    doing: Doing,
    message: String,
}

pub struct Work {
    number: u32,
    pub progress: Progress,
    cancel: Cancel,
    thread: Option<JoinHandle<()>>,
}

impl Work {
    pub fn cancel(&mut self) {
        self.progress.is_stopping = true;
        self.cancel.cancel();
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// What the thread has of its work.
pub struct Shift {
    pub studio: Studio,
    pub cancel: Cancel,
    number: u32,
    told: Option<Instant>,
}

/// What finished work does to the migration.
pub type Finish = Box<dyn FnOnce(&mut Migration) + Send>;

impl Shift {
    pub fn reach(&mut self, done: usize, total: Option<usize>) {
        if self.told.is_none_or(|told| told.elapsed() > TELL_EVERY) || Some(done) == total {
            self.told = Some(Instant::now());
            self.commit(|own| {
                own.work.iter_mut().for_each(|work| work.progress = Progress { done, total, ..work.progress })
            });
        }
    }

    /// Does nothing once the bundle has been closed.
    fn commit(&self, change: impl FnOnce(&mut Migration)) {
        self.studio.update(|state| {
            let own = state.project.as_mut().map(|project| &mut project.migration);
            own.filter(|own| own.work.as_ref().is_some_and(|work| work.number == self.number)).map(change)
        });
    }
}

impl Migration {
    pub(super) fn begin(
        &mut self,
        studio: &Studio,
        doing: Doing,
        work: impl FnOnce(&mut Shift) -> Result<Finish, mstudio_engine::Error> + Send + 'static,
    ) {
        let (number, cancel) = (serial(), Cancel::default());
        let mut shift = Shift { studio: studio.clone(), cancel: cancel.clone(), number, told: None };
        let thread = thread::spawn(move || {
            let ended = catch_unwind(AssertUnwindSafe(|| work(&mut shift)));
            shift.commit(|own| {
                (own.work, own.edition) = (None, serial());
                let message = match ended {
                    Ok(Ok(finish)) => return finish(own),
                    Ok(Err(mstudio_engine::Error::Cancelled)) => return,
                    Ok(Err(error)) => worded(&error),
                    Err(_) => "Migration Studio itself failed. The history shows whether anything was written.".into(),
                };
                own.trouble = Some(Trouble { doing, message });
            });
        });
        let progress = Progress { doing, done: 0, total: None, is_stopping: false };
        (self.work, self.trouble) = (Some(Work { number, progress, cancel, thread: Some(thread) }), None);
    }
}

impl Studio {
    /// Before the program ends, so that a write closes its journal and leaves no temporary file.
    pub(crate) fn end_migration(&self) {
        let work = self.state().project.as_mut().and_then(|project| project.migration.work.take());
        if let Some(mut work) = work {
            work.cancel();
            work.thread.take().map(JoinHandle::join);
        }
    }
}
