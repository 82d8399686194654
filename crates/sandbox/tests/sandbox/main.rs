//! The sandbox, in this process, on bundles held in memory.

mod bundle;
mod calls;
mod chance;
#[cfg(target_os = "linux")]
mod confinement;
mod errors;
mod files;
mod inertness;
mod laziness;
mod like_node;
mod limits;
mod modules;
mod packages;
mod resolution;
mod traced_equal;
mod traced_lines;
mod typescript;
mod values;
