//! Nothing says which migrations already ran.

use crate::{
    Code, Finding, Severity,
    hosts::tile::{bundle::TileBundle, upgrade::Start},
};

pub const CODE: Code = Code {
    name: "unknown-record",
    severity: Severity::Warning,
    summary: "Nothing says which of the tile's migrations already ran, so all of them run.",
    advice: "Operations Manager runs each migration once, and a second run can undo the operator's settings. Give the installed tile with `--from`, or the last applied migration with `--applied-through`.",
};

pub fn check(tile: &TileBundle, start: &Start) -> Option<Finding> {
    let is_unknown = start.applied.is_none() && tile.only_script.is_none() && !tile.own.layout.scripts.is_empty();
    is_unknown.then(|| {
        CODE.finding("Nothing says which migrations already ran, so all of them run. Give the installed tile with --from, or use --applied-through TIMESTAMP.")
    })
}
