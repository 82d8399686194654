//! How a worker ends when the system gives it no more memory. It cannot allocate a message, so its exit code says so.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(super) const EXIT_CODE: i32 = 12;

static EXITS: AtomicBool = AtomicBool::new(false);

/// A worker calls this as it starts. It takes effect only where the program's allocator is [`super::Allocator`].
pub fn exit_when_refused() {
    EXITS.store(true, Relaxed);
}

#[cold]
pub(crate) fn refused() {
    if EXITS.load(Relaxed) {
        std::process::exit(EXIT_CODE);
    }
}
