//! The real binary, end to end. One module a behaviour.

mod desk;
mod desk_bundles;
mod desk_checks;
mod desk_rules;
mod harness;
mod html_report;
mod lsfusion;
mod real_tasks;
mod reports;
mod sandbox_limits;
mod tile;
