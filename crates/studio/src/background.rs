//! What work on another thread needs: a way back to the state that started it, and a way to tell that it is outdated.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU32, Ordering},
    },
    thread,
    time::Duration,
};

use mstudio_engine::{Cancel, Engine};

/// How long outdated work may take to end by itself. A worker that is killed has to be started again.
const CANCEL_DELAY: Duration = Duration::from_millis(250);

/// A number that is larger than all before it.
pub fn serial() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Ignores poisoning, so that a panic in one thread does not take the whole window with it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn cancel_soon(cancel: &Cancel) {
    let cancel = cancel.clone();
    thread::spawn(move || {
        thread::sleep(CANCEL_DELAY);
        cancel.cancel();
    });
}

/// Whether the window is told of a change at once, or along with the next one.
#[derive(Clone, Copy)]
pub enum Publish {
    Now,
    /// As `Now`, but of the panes only the selected diff is sent. The window then says when it has painted that.
    DiffFirst,
    Later,
}

/// Locks the state and calls the function with it, or does nothing if the state is gone.
type StateVisitor<T> = dyn Fn(Publish, &mut dyn FnMut(&mut T)) + Send + Sync;

/// Gives a background thread the engine and the state of one concern, and nothing else of the studio.
pub struct TaskContext<T> {
    pub engine: Arc<Engine>,
    visit: Box<StateVisitor<T>>,
}

impl<T> TaskContext<T> {
    pub fn new(engine: Arc<Engine>, visit: impl Fn(Publish, &mut dyn FnMut(&mut T)) + Send + Sync + 'static) -> Self {
        Self { engine, visit: Box::new(visit) }
    }

    /// Gives `None` if `change` does, or once the bundle has closed.
    pub fn update<R>(&self, publish: Publish, change: impl FnOnce(&mut T) -> Option<R>) -> Option<R> {
        let (mut change, mut outcome) = (Some(change), None);
        (self.visit)(publish, &mut |state| outcome = change.take().and_then(|change| change(state)));
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl<T: Send + 'static> TaskContext<T> {
        /// For testing a concern on its own.
        pub fn of(state: &Arc<Mutex<T>>) -> Self {
            let state = state.clone();
            Self::new(Engine::new(None).into(), move |_, change| change(&mut lock(&state)))
        }
    }
}
