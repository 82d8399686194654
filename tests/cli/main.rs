//! The real binary, end to end. One module a behaviour.

mod couchdb;
mod desk;
mod desk_bundles;
mod desk_checks;
mod desk_rules;
mod differential;
mod harness;
mod html_report;
mod livingdocs;
mod lsfusion;
mod q;
mod real_tasks;
mod reports;
mod sandbox_limits;
mod tile;
