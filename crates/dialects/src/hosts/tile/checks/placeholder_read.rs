//! A script decided or computed something from a `((placeholder))`.

use mstudio_document::Value;

use super::Called;
use crate::{
    Code, Finding, Severity,
    hosts::tile::{
        forms::{PROPERTIES, is_placeholder},
        script::Use,
    },
};

pub const CODE: Code = Code {
    name: "placeholder-read",
    severity: Severity::Warning,
    summary: "A script read a value that is only a `((placeholder))` in this configuration, and did more than copy it.",
    advice: "In Operations Manager the script sees the real value, and may do something else. Run `om interpolate` on the file first, or confirm the result by hand.",
};

pub fn check(called: &Called) -> Vec<Finding> {
    let before = called.before[PROPERTIES].members().iter().filter(|(_, entry)| is_placeholder(&entry["value"]));
    let found = before.filter_map(|(key, entry)| {
        let placeholder = entry["value"].as_str()?;
        let read = called.script.mention(key, &[Use::ReadValue]);
        let is_replaced = called.written().any(|(own, _)| own == key.as_str()) && called.script.mention(key, &[Use::Reset]).is_none();
        let is_carried = || called.written().any(|(_, entry)| holds(entry, placeholder));
        if !(read.is_some() || is_replaced) || is_carried() {
            return None;
        }
        let message = format!("The script read '{key}', which is only {placeholder} here, so the real result may differ. Run `om interpolate` on the file first.");
        Some(called.place(CODE.finding(message).at(read.map(|read| called.script.at(read.offset))), key))
    });
    found.collect()
}

fn holds(value: &Value, placeholder: &str) -> bool {
    let mut parts = value.items().iter().chain(value.members().iter().map(|(_, member)| member));
    value.as_str().is_some_and(|text| text.contains(placeholder)) || parts.any(|part| holds(part, placeholder))
}
