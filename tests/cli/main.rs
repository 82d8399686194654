//! The real binary, end to end. One module a behaviour.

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
mod parsers;
mod paused;
mod q;
mod real_tasks;
mod reports;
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
mod tile;
mod tracing;
mod values;
mod watch;
