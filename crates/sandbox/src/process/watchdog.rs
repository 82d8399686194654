//! Ends a worker whose script cannot be interrupted.
//!
//! The interpreter checks its deadline between instructions, but one built-in call, such as joining
//! a huge array, can run for minutes. The watchdog then says where the worker was, and exits.

use std::{
    sync::{
        LazyLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

/// How long past its deadline a script has to notice the interrupt.
const INTERRUPT_TIMEOUT: Duration = Duration::from_millis(300);
const POLL_INTERVAL: Duration = Duration::from_millis(50);
const NONE: u64 = u64::MAX;

static START: LazyLock<Instant> = LazyLock::new(Instant::now);
static DEADLINE_MILLIS: AtomicU64 = AtomicU64::new(NONE);
static DOCUMENT: AtomicU64 = AtomicU64::new(0);
static STEP: AtomicU64 = AtomicU64::new(NONE);

/// Starts the watchdog. `on_stuck` gets the step that was running, if any.
pub fn start(on_stuck: impl FnOnce(Option<usize>) + Send + 'static) {
    std::thread::spawn(move || {
        while (START.elapsed().as_millis() as u64) < DEADLINE_MILLIS.load(Relaxed) {
            std::thread::sleep(POLL_INTERVAL);
        }
        on_stuck(Some(STEP.load(Relaxed)).filter(|&step| step != NONE).map(|step| step as usize));
        std::process::exit(0);
    });
}

pub fn begin_document() {
    DOCUMENT.fetch_add(1, Relaxed);
    enter_step(None);
}

/// Counts the documents that this process has begun.
pub(crate) fn document() -> u64 {
    DOCUMENT.load(Relaxed)
}

pub fn enter_step(step: Option<usize>) {
    STEP.store(step.map_or(NONE, |step| step as u64), Relaxed);
}

pub(crate) fn set_deadline(deadline: Option<Instant>) {
    let millis =
        |deadline: Instant| (deadline + INTERRUPT_TIMEOUT).saturating_duration_since(*START).as_millis() as u64;
    DEADLINE_MILLIS.store(deadline.map_or(NONE, millis), Relaxed);
}
