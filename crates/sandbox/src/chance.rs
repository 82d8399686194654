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
const PATIENT_READS: u32 = 100_000;

pub(crate) struct Chance {
    is_shifted: bool,
    /// Hashed only when a script first asks for a number.
    seed: Value,
    random: Option<Rng>,
    /// How far timers have moved the clock.
    waited: f64,
    reads: u32,
    impatient_since: Option<Instant>,
}

thread_local! {
    static CHANCE: RefCell<Chance> = RefCell::new(Chance::new(Value::Null, false));
}

impl Chance {
    fn new(seed: Value, is_shifted: bool) -> Self {
        Self { is_shifted, seed, random: None, waited: 0.0, reads: 0, impatient_since: None }
    }

    fn random(&mut self) -> &mut Rng {
        let shift = if self.is_shifted { u64::MAX } else { 0 };
        self.random.get_or_insert_with(|| Rng::with_seed(self.seed.fingerprint() ^ shift))
    }
}

/// Sets the clock back, and starts the numbers of this document. Shifted, both are others, which shows
/// what depends on them.
pub fn begin_document(document: &Value, is_shifted: bool) {
    CHANCE.set(Chance::new(document.clone(), is_shifted));
}

pub fn is_shifted() -> bool {
    CHANCE.with_borrow(|own| own.is_shifted)
}

/// Runs a module's top level on a clock and numbers of its own, since only some documents load it.
pub(crate) fn aside<T>(path: &str, work: impl FnOnce() -> T) -> T {
    let outer = CHANCE.replace(Chance::new(path.into(), CHANCE.with_borrow(|own| own.is_shifted)));
    let result = work();
    CHANCE.set(outer);
    result
}

pub(crate) fn begin_call() {
    CHANCE.with_borrow_mut(|own| {
        own.reads = 0;
        own.waited += own.impatient_since.take().map_or(0.0, |since| since.elapsed().as_millis() as f64);
    });
}

pub(crate) fn wait(millis: f64) {
    CHANCE.with_borrow_mut(|own| own.waited += millis);
}

pub(crate) fn now() -> f64 {
    CHANCE.with_borrow_mut(|own| {
        own.reads = own.reads.saturating_add(1);
        if own.reads > PATIENT_READS {
            own.impatient_since.get_or_insert_with(Instant::now);
        }
        let spun = own.impatient_since.map_or(0.0, |since| since.elapsed().as_millis() as f64);
        FIXED_MILLIS + if own.is_shifted { SHIFT_MILLIS } else { 0.0 } + own.waited.floor() + spun
    })
}

pub(crate) fn fraction() -> f64 {
    CHANCE.with_borrow_mut(|own| own.random().f64())
}

pub(crate) fn fill(bytes: &mut [u8]) {
    CHANCE.with_borrow_mut(|own| own.random().fill(bytes));
}
