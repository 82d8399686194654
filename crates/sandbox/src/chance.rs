//! The clock and the random numbers that the studio holds: a preview's, which depend on the document alone, and the real
//! ones that two runtimes share in a migration.
//!
//! They belong to the thread and not to a realm, since one document may pass through several realms,
//! and one realm may serve many documents.

use std::{
    cell::{Cell, RefCell},
    io,
    time::{Instant, SystemTime},
};

use fastrand::Rng;
use mstudio_document::Value;
use serde::{Deserialize, Serialize};

/// 2026-01-01T12:00:00Z.
const FIXED_MILLIS: f64 = 1_767_268_800_000.0;
/// Over a year, and off by some in every field of a date.
const SHIFT_MILLIS: f64 = 34_743_845_678.0;
/// A script that reads the clock this often in one call is waiting for it to move.
const MOST_FIXED_CLOCK_READS: u32 = 100_000;

/// The real time and a random key, from which two runtimes get the same clock and numbers for one document.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Moment {
    millis: u64,
    key: [u8; 32],
}

impl Moment {
    pub fn now() -> io::Result<Self> {
        let mut key = [0; 32];
        from_system(&mut key)?;
        let millis = SystemTime::UNIX_EPOCH.elapsed().map_err(io::Error::other)?.as_millis() as u64;
        Ok(Self { millis, key })
    }
}

#[derive(Clone)]
enum Random {
    Seeded(Rng),
    /// Fit for secrets, since a migration stores them.
    Keyed(blake3::OutputReader),
}

impl Random {
    fn fill(&mut self, bytes: &mut [u8]) {
        match self {
            Self::Seeded(numbers) => numbers.fill(bytes),
            Self::Keyed(stream) => stream.fill(bytes),
        }
    }

    fn fraction(&mut self) -> f64 {
        let mut bytes = [0; 8];
        match self {
            Self::Seeded(numbers) => return numbers.f64(),
            Self::Keyed(stream) => stream.fill(&mut bytes),
        }
        (u64::from_le_bytes(bytes) >> 11) as f64 / (1u64 << 53) as f64
    }
}

struct Chance {
    is_shifted: bool,
    /// `None` in a preview.
    moment: Option<Moment>,
    /// Hashed only when a script first asks for a number.
    seed: Value,
    random: Option<Random>,
    /// How far timers have moved the clock.
    waited: f64,
    reads: u32,
    spinning_since: Option<Instant>,
}

thread_local! {
    static CHANCE: RefCell<Chance> = RefCell::new(Chance::new(Value::Null, false, None));
    static IS_SHARED: Cell<bool> = const { Cell::new(false) };
}

impl Chance {
    fn new(seed: Value, is_shifted: bool, moment: Option<Moment>) -> Self {
        Self { is_shifted, moment, seed, random: None, waited: 0.0, reads: 0, spinning_since: None }
    }

    fn random(&mut self) -> &mut Random {
        let shift = if self.is_shifted { u64::MAX } else { 0 };
        self.random.get_or_insert_with(|| {
            let seed = self.seed.fingerprint() ^ shift;
            let keyed =
                |moment: Moment| blake3::Hasher::new_keyed(&moment.key).update(&seed.to_le_bytes()).finalize_xof();
            self.moment.map_or_else(|| Random::Seeded(Rng::with_seed(seed)), |moment| Random::Keyed(keyed(moment)))
        })
    }
}

/// Sets the clock back, and starts the numbers of this document. `is_shifted` gives another time and other numbers,
/// which shows what depends on them.
pub fn begin_document(document: &Value, is_shifted: bool) {
    CHANCE.set(Chance::new(document.clone(), is_shifted, None));
}

/// Has the realms that start from now on use each document's [`Moment`], where they would use the system's clock.
pub fn share(is_shared: bool) {
    IS_SHARED.set(is_shared);
}

/// As [`begin_document`], after [`share`].
pub fn begin_moment(moment: Moment) {
    CHANCE.set(Chance::new(Value::Null, false, Some(moment)));
}

/// Whether scripts get this module's clock and numbers, and not the system's.
pub(crate) fn is_held(is_repeatable: bool) -> bool {
    is_repeatable || IS_SHARED.get()
}

pub fn is_shifted() -> bool {
    CHANCE.with_borrow(|chance| chance.is_shifted)
}

/// Runs a module's top level on a clock and numbers of its own, since only some documents load it.
pub(crate) fn aside<T>(path: &str, work: impl FnOnce() -> T) -> T {
    // In a migration, a module that is loaded twice for one document must not get the same numbers twice.
    let moment = CHANCE.with_borrow_mut(|chance| {
        let mut moment = chance.moment?;
        chance.random().fill(&mut moment.key);
        Some(moment)
    });
    let outer = CHANCE.replace(Chance::new(path.into(), is_shifted(), moment));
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

/// `reads` is how often the script has read the clock since this was last asked.
pub(crate) fn now(reads: u32) -> f64 {
    CHANCE.with_borrow_mut(|chance| {
        chance.reads = chance.reads.saturating_add(reads);
        if chance.reads > MOST_FIXED_CLOCK_READS {
            chance.spinning_since.get_or_insert_with(Instant::now);
        }
        let spun = chance.spinning_since.map_or(0.0, |since| since.elapsed().as_millis() as f64);
        let start = chance.moment.map_or(FIXED_MILLIS, |moment| moment.millis as f64);
        start + if chance.is_shifted { SHIFT_MILLIS } else { 0.0 } + chance.waited.floor() + spun
    })
}

pub(crate) fn fraction() -> f64 {
    CHANCE.with_borrow_mut(|chance| chance.random().fraction())
}

/// What the next calls of [`fraction`] will give.
pub(crate) fn next_fractions(count: usize) -> Vec<f64> {
    let mut random = CHANCE.with_borrow_mut(|chance| chance.random().clone());
    std::iter::repeat_with(|| random.fraction()).take(count).collect()
}

/// Random bytes, which are the system's unless the run is repeatable or shared.
pub fn fill(bytes: &mut [u8], is_repeatable: bool) -> io::Result<()> {
    if !is_held(is_repeatable) {
        return from_system(bytes);
    }
    CHANCE.with_borrow_mut(|chance| chance.random().fill(bytes));
    Ok(())
}

fn from_system(bytes: &mut [u8]) -> io::Result<()> {
    getrandom::fill(bytes).map_err(|error| io::Error::other(error.to_string()))
}
