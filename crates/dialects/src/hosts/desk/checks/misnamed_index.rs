use mstudio_document::Position;
use mstudio_sandbox::{Files, Location};

use crate::{
    Code, Finding, Severity,
    hosts::desk::{INDEX, SCRIPTS},
};

pub const CODE: Code = Code {
    name: "misnamed-index",
    severity: Severity::Warning,
    summary: "The migrations folder has an index file, but not `index.mjs`.",
    advice: "Desk loads only that name, so no function runs and renamed parameters are deleted. Rename the file.",
};

pub fn check(files: &Files) -> Option<Finding> {
    let names = files.list(SCRIPTS);
    let is_script =
        |name: &str| ["index.js", "index.cjs", "index.ts", "index.mjs"].contains(&name.to_ascii_lowercase().as_str());
    let name = &names.iter().find(|own| is_script(&own.name) && !files.is_file(INDEX))?.name;
    let message = format!("Desk loads only {INDEX}, so {name} never runs. Rename it.");
    Some(CODE.finding(message).at(Location::new(format!("{SCRIPTS}/{name}"), Position::START)))
}
