//! What the engine and a host agree on. `dialect.rs` has the two traits, and is the place to begin.

pub mod about;
pub mod check;
pub mod codes;
pub mod dialect;
pub mod finding;
pub mod holding;
pub mod journaled;
mod long_list;
pub mod markers;
pub mod reason;
pub mod remedy;
pub(crate) mod replay;
pub mod run;
pub mod schemas;
pub mod server;
pub mod setup;
pub mod step;
pub(crate) mod step_changes;
pub mod tally;
pub mod traced;
pub mod unchecked;
