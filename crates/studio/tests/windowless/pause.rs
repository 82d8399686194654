//! Holds one of the studio's threads at a known point, so that a test decides the order of a race.
//!
//! The studio sends each event from the thread that made the change, with no lock held. Blocking there stops that
//! thread and nothing else.

use std::{
    cell::Cell,
    sync::{
        Mutex,
        mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError},
    },
    thread::{self, ThreadId},
};

use serde_json::Value;

use crate::window::HANG_TIMEOUT;

thread_local! {
    /// Dropped when the thread ends, which disconnects its receiver.
    static END_SIGNAL: Cell<Option<Sender<()>>> = const { Cell::new(None) };
}

struct Breakpoint {
    matches: Box<dyn Fn(&Value) -> bool + Send>,
    test_thread: ThreadId,
    progress: Sender<()>,
    released: Receiver<()>,
}

#[derive(Default)]
pub struct Breakpoints(Mutex<Option<Breakpoint>>);

impl Breakpoints {
    /// Calls `start`, and waits until a background thread sends an event that `matches`.
    pub fn pause(&self, matches: impl Fn(&Value) -> bool + Send + 'static, start: impl FnOnce()) -> PausedThread {
        let ((progress, progressed), (release, released)) = (mpsc::channel(), mpsc::channel());
        let (matches, test_thread) = (Box::new(matches), thread::current().id());
        *self.0.lock().unwrap() = Some(Breakpoint { matches, test_thread, progress, released });
        start();
        progressed.recv_timeout(HANG_TIMEOUT).expect("no thread sent that event");
        PausedThread { release, progressed }
    }

    pub fn on_event(&self, event: &Value) {
        let is_hit = |point: &mut Breakpoint| point.test_thread != thread::current().id() && (point.matches)(event);
        let Some(point) = self.0.lock().unwrap().take_if(is_hit) else { return };
        _ = point.progress.send(());
        END_SIGNAL.set(Some(point.progress));
        _ = point.released.recv();
    }
}

/// Dropping it lets the thread go on, so that a failed test does not hang.
pub struct PausedThread {
    release: Sender<()>,
    progressed: Receiver<()>,
}

impl PausedThread {
    /// Lets the thread go on, and waits until it has ended.
    pub fn finish(self) {
        drop(self.release);
        assert_eq!(self.progressed.recv_timeout(HANG_TIMEOUT), Err(RecvTimeoutError::Disconnected));
    }

    /// Gives a function that lets the thread go on, and one that says whether it has ended.
    pub fn split(self) -> (impl FnOnce(), impl FnOnce() -> bool + Send) {
        let Self { release, progressed } = self;
        (move || drop(release), move || progressed.try_recv() == Err(TryRecvError::Disconnected))
    }
}
