//! The clock and the random numbers of a preview, which depend on the document alone.
//!
//! They belong to the thread and not to a realm, since one document may pass through several realms,
//! and one realm may serve many documents.

use std::{cell::RefCell, time::Instant};

use fastrand::Rng;
use mstudio_document::Value;

/// 2026-01-01T12:00:00Z.
const FIXED_MILLIS: f64 = 1_767_268_800_000.0;
/// Over a year, and off by some in every field of a date.
const SHIFT_MILLIS: f64 = 34_743_845_678.0;
/// A script that reads the clock this often in one call is waiting for it to move.
const MOST_FIXED_CLOCK_READS: u32 = 100_000;

struct Chance {
    is_shifted: bool,
    /// Hashed only when a script first asks for a number.
    seed: Value,
    random: Option<Rng>,
    /// How far timers have moved the clock.
    waited: f64,
    reads: u32,
    spinning_since: Option<Instant>,
}

thread_local! {
    static CHANCE: RefCell<Chance> = RefCell::new(Chance::new(Value::Null, false));
}

impl Chance {
    fn new(seed: Value, is_shifted: bool) -> Self {
        Self { is_shifted, seed, random: None, waited: 0.0, reads: 0, spinning_since: None }
    }

    fn random(&mut self) -> &mut Rng {
        let shift = if self.is_shifted { u64::MAX } else { 0 };
        self.random.get_or_insert_with(|| Rng::with_seed(self.seed.fingerprint() ^ shift))
    }
}

/// Sets the clock back, and starts the numbers of this document. `is_shifted` gives another time and other numbers,
/// which shows what depends on them.
pub fn begin_document(document: &Value, is_shifted: bool) {
    CHANCE.set(Chance::new(document.clone(), is_shifted));
}

pub fn is_shifted() -> bool {
    CHANCE.with_borrow(|chance| chance.is_shifted)
}

/// Runs a module's top level on a clock and numbers of its own, since only some documents load it.
pub(crate) fn aside<T>(path: &str, work: impl FnOnce() -> T) -> T {
    let outer = CHANCE.replace(Chance::new(path.into(), is_shifted()));
    let result = work();
    CHANCE.set(outer);
    result
}

pub(crate) fn begin_call() {
    CHANCE.with_borrow_mut(|chance| {
        chance.reads = 0;
        chance.waited += chance.spinning_since.take().map_or(0.0, |since| since.elapsed().as_millis() as f64);
    });
}

pub(crate) fn wait(millis: f64) {
    CHANCE.with_borrow_mut(|chance| chance.waited += millis);
}

pub(crate) fn now() -> f64 {
    CHANCE.with_borrow_mut(|chance| {
        chance.reads = chance.reads.saturating_add(1);
        if chance.reads > MOST_FIXED_CLOCK_READS {
            chance.spinning_since.get_or_insert_with(Instant::now);
        }
        let spun = chance.spinning_since.map_or(0.0, |since| since.elapsed().as_millis() as f64);
        FIXED_MILLIS + if chance.is_shifted { SHIFT_MILLIS } else { 0.0 } + chance.waited.floor() + spun
    })
}

pub(crate) fn fraction() -> f64 {
    CHANCE.with_borrow_mut(|chance| chance.random().f64())
}

pub(crate) fn fill(bytes: &mut [u8]) {
    CHANCE.with_borrow_mut(|chance| chance.random().fill(bytes));
}
