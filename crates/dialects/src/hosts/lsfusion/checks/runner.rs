//! Runs the hooks on a script, on one model, and for every version that a database could start at.

use std::collections::HashSet;

use super::{
    LsFusionHook, VanishedElement, column_left_behind, data_lost, hooks, name_taken, parameters_changed, renamed_twice,
    script_behind,
};
use crate::{
    Finding, Severity,
    hosts::lsfusion::{
        gap::Gap,
        migration::ModelMigration,
        model::{Known, Model, Source},
        script::{Block, RenameScript},
        sql::Policy,
        version::DbVersion,
    },
    interface::check::findings_at,
};

/// What the script and these of its blocks show by themselves.
pub fn of_script(script: &RenameScript, blocks: &[Block]) -> Vec<Finding> {
    let of_blocks =
        blocks.iter().flat_map(|block| findings_at!(LsFusionHook::Block(script, block)).collect::<Vec<_>>());
    findings_at!(LsFusionHook::Script(script)).chain(of_blocks).collect()
}

pub fn of_start(start: &DbVersion, chosen: Option<&DbVersion>) -> Vec<Finding> {
    findings_at!(LsFusionHook::Start(start, chosen)).collect()
}

/// What a finished migration shows. An element gets only the finding that is closest to the cause.
pub fn of_migration(gap: &Gap) -> Vec<Finding> {
    let mut findings: Vec<_> = findings_at!(LsFusionHook::Cause(gap)).collect();
    for &gone in &gap.missing {
        let vanished = VanishedElement { gap, gone };
        findings.extend(findings_at!(LsFusionHook::Vanished(&vanished)));
    }
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.pointer.clone()));
    findings.extend(findings_at!(LsFusionHook::Finished(gap)));
    sort(&mut findings);
    findings
}

/// What would happen to a database at any version, and to each of `models` at its own.
pub fn of_every_start(
    script: &RenameScript,
    models: &[Known],
    new: Option<&Model>,
    policy: Option<Policy>,
) -> Vec<Finding> {
    let (mut findings, lowest_sound) = renamed_twice::check(script);
    // The lowest start is enough: each chain of renames from a later start is the end of a chain from there.
    let implied = Model::implied(script, &lowest_sound);
    let (mut messages, mut places) = (HashSet::new(), HashSet::new());
    for (model, path) in models.iter().map(|known| (&known.model, Some(&known.path))).chain([(&implied, None)]) {
        for mut finding in of_model(script, model, new, policy) {
            let is_new_place = places.insert((finding.code.clone(), finding.location.clone()));
            // A real model has said more about the same line, or the same about another database.
            if messages.insert(finding.message.clone()) && (path.is_some() || is_new_place || models.is_empty()) {
                finding.message.extend(path.map(|path| format!(" (Model: {path})")));
                findings.push(Finding { pointer: None, ..finding });
            }
        }
    }
    if let Some(new) = new.filter(|_| models.is_empty()) {
        findings.extend(findings_at!(LsFusionHook::NewModelOnly(script, new)));
    }
    findings
}

fn of_model(script: &RenameScript, model: &Model, new: Option<&Model>, policy: Option<Policy>) -> Vec<Finding> {
    let Some(start) = model.version.clone() else { return Vec::new() };
    if let Some(finding) = script_behind::check(script, &start) {
        return vec![finding];
    }
    let migration = ModelMigration::new(script, model, start).finish();
    let Ok(migration) = migration else { return Vec::new() };
    let mut findings = of_migration(&Gap::between(&migration, new, Policy::of(policy, model, new)));
    // Modules are what the server runs, so a loss that they show is certain. A model that someone wrote may be behind.
    if new.is_some_and(|new| new.is_from(Source::Modules)) && !model.is_partial {
        let losses = [&data_lost::CODE, &column_left_behind::CODE, &parameters_changed::CODE, &name_taken::CODE];
        for finding in findings.iter_mut().filter(|finding| losses.iter().any(|code| finding.is(code))) {
            finding.severity = Severity::Error;
        }
    }
    findings
}

pub fn sort(findings: &mut [Finding]) {
    findings.sort_by_cached_key(|finding| {
        finding.location.as_ref().map(|location| (location.file.clone(), location.position()))
    });
}
