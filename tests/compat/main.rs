//! Holds today's code to what release b973b51 offered and wrote. See the README in this folder.

mod accepted;
mod api;
mod commands;
mod config;
#[cfg(unix)]
mod journal;
#[cfg(unix)]
mod journal_history;
#[cfg(unix)]
mod journal_one_run;
mod records;
#[cfg(unix)]
mod stored_journal;

// Shared with `tests/cli`, which uses more of them.
#[allow(dead_code)]
#[path = "../cli/stores/counter.rs"]
mod counter;
#[allow(dead_code)]
#[path = "../cli/harness.rs"]
mod harness;
#[allow(dead_code)]
#[path = "../cli/history/times_ten.rs"]
mod times_ten;

use harness::{Scratch, copy, repository};

/// For each dialect, its name and the folder of its bundle in the store.
const BUNDLES: [(&str, &str); 5] = [
    ("desk", "desk/pick_and_place"),
    ("tile", "tile/larder-2.4.0"),
    ("q", "q/poll-3.0.0"),
    ("livingdocs", "livingdocs/magazine-2.0.0"),
    ("lsfusion", "lsfusion/rental-2.1"),
];

/// Holding the bundles and documents as b973b51 left them, and no journal.
fn store() -> Scratch {
    let scratch = Scratch::new();
    copy(&repository("tests/compat/fixtures/b973b51/store"), &scratch.path(""));
    scratch
}

/// The harness gives no `--runtime`.
const RUNTIME: Option<&str> = None;
