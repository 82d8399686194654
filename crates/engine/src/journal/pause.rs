//! Lets a test hold a debug build between any two steps that touch the disk, to kill it or to race it there.
//!
//! With `MSTUDIO_PAUSE=N` it stops before step N, and with `NAME:N` before that kind's Nth. It then says
//! `paused` on standard error, and goes on when standard input gives a line or closes.

use std::sync::{
    LazyLock,
    atomic::{AtomicU64, Ordering},
};

pub(crate) fn before(step: &str) {
    static WANTED: LazyLock<Option<String>> = LazyLock::new(|| std::env::var("MSTUDIO_PAUSE").ok());
    static PASSED: AtomicU64 = AtomicU64::new(0);
    if cfg!(debug_assertions)
        && let Some(wanted) = &*WANTED
        && let (kind, number) = wanted.split_once(':').unwrap_or((step, wanted))
        && kind == step
        && number.parse() == Ok(PASSED.fetch_add(1, Ordering::Relaxed) + 1)
    {
        eprintln!("paused before {step}");
        _ = std::io::stdin().read_line(&mut String::new());
    }
}
