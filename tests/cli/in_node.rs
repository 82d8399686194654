//! The dialects' rules and the runaway scripts once more, with `--runtime node`.
#![allow(dead_code, reason = "the modules that are left out use the rest of the harness")]

macro_rules! quickjs_only {
    ($($item:item)*) => {};
}

mod aliases;
mod checks;
mod desk;
mod desk_bundles;
mod desk_checks;
mod desk_rules;
mod differential;
mod harness;
#[cfg(unix)]
mod linked_modules;
mod livingdocs;
mod q;
mod sandbox_limits;
mod state;
mod state_differential;
mod tile;
mod values;

const RUNTIME: Option<&str> = Some("node");
