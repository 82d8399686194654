//! The real binary, end to end. One module a behaviour.

/// For tests of what only QuickJS does, such as naming lines. `in_node.rs` leaves them out.
macro_rules! quickjs_only {
    ($($item:item)*) => { $($item)* };
}

mod accepted;
mod aliases;
mod causes;
mod checks;
mod couchdb;
mod desk;
mod desk_bundles;
mod desk_checks;
mod desk_drafts;
mod desk_rules;
mod differential;
mod explain;
mod explore;
mod harness;
mod history;
mod html_report;
#[cfg(unix)]
mod linked_modules;
mod livingdocs;
mod lsfusion;
mod manual;
mod mistaken_use;
mod parsers;
mod paused;
mod plain;
mod q;
mod real_tasks;
mod release;
mod reports;
mod runtimes;
mod sample_bundles;
#[cfg(target_os = "linux")]
mod sandbox_confinement;
mod sandbox_limits;
mod silencing;
mod slips;
mod stacks;
mod state;
mod state_differential;
mod stores;
mod stray_passwords;
mod ticket;
mod tile;
mod tracing;
mod unchecked;
mod values;
mod watch;

/// What the harness gives as `--runtime`. `in_node.rs` runs many of these modules again with another.
const RUNTIME: Option<&str> = None;
#[cfg(windows)]
mod windows;
