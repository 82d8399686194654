//! The dialect's checks, one a file, and which of them run on a script, on a model and for every start.

pub mod column_left_behind;
pub mod disappeared;
mod forgotten_rename;
pub mod name_taken;
pub mod renamed_twice;
mod same_version_chain;
pub mod script_behind;
pub mod syntax_error;
mod unknown_source;
mod unmatchable_name;
pub mod version_ignored;

use std::collections::HashSet;

use super::{
    migration::Migration,
    model::{Known, Model, OLDER_MODEL},
    script::{Block, Script},
    sql::Policy,
};
use crate::{Code, Finding};

pub const CODES: &[&Code] = &[
    &renamed_twice::CODE,
    &script_behind::CODE,
    &same_version_chain::CODE,
    &unmatchable_name::CODE,
    &column_left_behind::CODE,
    &forgotten_rename::CODE,
    &unknown_source::CODE,
    &name_taken::CODE,
    &disappeared::DATA_LOST,
    &disappeared::NOT_RENAMED,
    &version_ignored::CODE,
    &OLDER_MODEL,
];

/// What a block shows by itself.
pub fn of_block(script: &Script, block: &Block) -> Vec<Finding> {
    [same_version_chain::check(script, block), unmatchable_name::check(script, block)].concat()
}

/// What a finished migration shows. An element gets only the finding that is closest to the cause.
pub fn of_migration(migration: &Migration, new: Option<&Model>, policy: Policy) -> Vec<Finding> {
    let mut findings = column_left_behind::check(migration, policy);
    findings.extend(forgotten_rename::check(migration, new, policy));
    findings.extend(new.into_iter().flat_map(|new| disappeared::check(migration, new, policy)));
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.pointer.clone()));
    findings.extend(name_taken::check(migration));
    findings.extend(unknown_source::check(migration));
    sort(&mut findings);
    findings
}

/// What would happen to a database at any version, and to each of `models` at its own.
pub fn of_every_start(script: &Script, models: &[Known], new: Option<&Model>, policy: Policy) -> Vec<Finding> {
    let (mut findings, lowest_sound) = renamed_twice::check(script);
    let mut of_models = Vec::new();
    let mut add = |model: &Model, source: Option<&str>| {
        let Some(start) = model.version.clone() else { return };
        let own = match script_behind::check(script, &start) {
            Some(finding) => vec![finding],
            None => {
                let migration = Migration::new(script, model, start).finish();
                migration.map_or(Vec::new(), |migration| of_migration(&migration, new, policy))
            }
        };
        of_models
            .extend(own.into_iter().map(|finding| (Finding { pointer: None, ..finding }, source.map(str::to_owned))));
    };
    models.iter().for_each(|known| add(&known.model, Some(&known.path)));
    // Each chain from a later start is the end of one from here.
    add(&Model::implied(script, &lowest_sound), None);
    let (mut messages, mut places) = (HashSet::new(), HashSet::new());
    for (mut finding, source) in of_models {
        let is_new_place = places.insert((finding.code.clone(), finding.location.clone()));
        // A real model has said more about the same line, or the same about another database.
        if messages.insert(finding.message.clone()) && (source.is_some() || is_new_place || models.is_empty()) {
            finding.message.extend(source.map(|source| format!(" (Model: {source})")));
            findings.push(finding);
        }
    }
    if let Some(new) = new.filter(|_| models.is_empty()) {
        findings.extend(forgotten_rename::check_without_old_model(script, new));
    }
    findings
}

pub fn sort(findings: &mut [Finding]) {
    findings.sort_by_key(|finding| finding.location.as_ref().map(|location| location.position()));
}
