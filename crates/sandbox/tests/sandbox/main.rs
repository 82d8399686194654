//! The sandbox, in this process, on bundles held in memory.

mod bundle;
mod calls;
mod errors;
mod limits;
mod modules;
mod values;
