//! A script whose highest version is below the database's, as after an older build is deployed.

use crate::{
    Code, Finding, Severity,
    hosts::lsfusion::{script::Script, version::Version},
};

pub const CODE: Code = Code {
    name: "script-behind",
    severity: Severity::Error,
    summary: "The script's highest version is below the database's.",
    advice: "The server refuses to start. Use the script of the newer release, or put back the block that was removed; an empty one will do.",
};

pub fn check(script: &Script, database: &Version) -> Option<Finding> {
    let highest = script.highest().filter(|highest| *highest < database)?;
    let message = format!(
        "The script ends at V{highest}, but the database is at {database}, so the server would not start. \
         Use the newer script, or add the block V{database} {{}}."
    );
    Some(CODE.finding(message).at(script.newest_place()))
}
