//! A property's type changed between two versions, and no migration that is due names it.

use crate::{
    Code, Finding, Severity,
    hosts::tile::{metadata::Metadata, script::Script},
};

pub const CODE: Code = Code {
    name: "unmigrated-type",
    severity: Severity::Warning,
    summary: "A property's type changed to one with another form of value, and no new migration names it.",
    advice: "The stored value keeps its old form, which the new tile cannot read. Convert it in a migration; `mstudio draft` writes a first one.",
};

pub fn check(old: &Metadata, new: &Metadata, due: &[&Script]) -> Vec<Finding> {
    let found = new.blueprints.iter().filter_map(|blueprint| {
        let key = &blueprint.key;
        let old = old.blueprint(key).filter(|old| blueprint.changes_shape_from(old) && !due.iter().any(|script| script.may_name(key)))?;
        let message = format!("The type of '{key}' changed from {} to {}, and no new migration names it. Add one that converts its value.", old.kind, blueprint.kind);
        Some(CODE.finding(message).at(new.locate(&blueprint.pointer)))
    });
    found.collect()
}
