//! A stored property that a plain `PROPERTY` change renames. The settings move and the data does not.

use std::collections::{BTreeMap, HashMap};

use super::disappeared::fate;
use crate::{
    Code, Finding, Severity,
    hosts::lsfusion::{migration::Migration, model, name::Kind, script::Rename, sql::Policy},
};

pub const CODE: Code = Code {
    name: "column-left-behind",
    severity: Severity::Warning,
    summary: "A stored property is renamed by a plain `PROPERTY` change.",
    advice: "Only its settings move. The column is set aside and the property starts empty. Write `STORED PROPERTY`.",
};

/// The plain change that leaves each such element behind, by the element's index.
pub fn causes<'a>(migration: &Migration<'a>) -> BTreeMap<usize, &'a Rename> {
    let mut plain = HashMap::<_, Vec<_>>::new();
    for rename in migration.renames(Kind::Property).filter(|rename| rename.from.key != rename.to.key) {
        plain.entry(&rename.from.name).or_default().push(rename);
    }
    let stored = migration.states.iter().enumerate().filter(|(_, state)| state.element.kind == Kind::Stored);
    let causes = stored.filter_map(|(at, state)| {
        let is_later = |rename: &&&Rename| state.by.is_none_or(|by| by.version < rename.version);
        Some((at, *plain.get(&state.element.name)?.iter().find(is_later)?))
    });
    causes.collect()
}

pub fn check(migration: &Migration, policy: Policy) -> Vec<Finding> {
    let causes = causes(migration).into_iter().filter(|(_, rename)| !migration.script.is_dropped(&rename.from.name));
    let findings = causes.map(|(at, rename)| {
        let evidence = match migration.states[at].by {
            Some(by) => format!("line {} says", by.position.line),
            None => "the model says".to_owned(),
        };
        let message = format!(
            "{} is stored, as {evidence}, but PROPERTY moves only its settings: {}. Write STORED PROPERTY.",
            rename.from.name,
            fate(&migration.model.elements[at], policy)
        );
        CODE.finding(message).on(model::pointer(at)).at(migration.script.place(rename.position))
    });
    findings.collect()
}
