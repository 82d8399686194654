//! What the engine and a host agree on. `dialect.rs` has the two traits, and is the place to begin.

pub mod about;
pub mod check;
pub mod codes;
pub mod dialect;
pub mod finding;
pub mod journaled;
pub mod markers;
pub mod remedy;
pub mod run;
pub mod server;
pub mod setup;
pub mod step;
pub mod tally;
pub mod traced;
