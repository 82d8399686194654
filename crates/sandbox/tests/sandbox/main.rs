//! The sandbox, in this process, on bundles held in memory.

mod bundle;
mod calls;
mod chance;
mod errors;
mod files;
mod laziness;
mod like_node;
mod limits;
mod modules;
mod packages;
mod typescript;
mod values;
