//! Calls the hooks of each moment.

use super::{
    CommittedCall, DesignComparison, LivingdocsHook, LoadedScripts, MigratedDocument, ScriptsAndDesign, hooks,
};
use crate::{
    Finding, Scope,
    hosts::livingdocs::design::{Design, compare},
    interface::check::findings_at,
};

pub fn of_scripts(scripts: &LoadedScripts) -> Vec<Finding> {
    findings_at!(LivingdocsHook::Scripts(scripts)).collect()
}

pub fn of_bundle(bundle: &ScriptsAndDesign) -> Vec<Finding> {
    findings_at!(LivingdocsHook::Bundle(bundle)).collect()
}

pub fn of_designs(old: &Design, new: &Design, scope: Scope, runs_no_script: bool) -> Vec<Finding> {
    let comparison = &DesignComparison { old, new, changes: compare(old, new), scope, runs_no_script };
    let listed = comparison.changes.iter().filter(|_| scope == Scope::Everything);
    let of_changes = listed.flat_map(|change| findings_at!(LivingdocsHook::DesignChange(change, new)));
    of_changes.chain(findings_at!(LivingdocsHook::Comparison(comparison))).collect()
}

pub fn after_call(call: &CommittedCall) -> Vec<Finding> {
    findings_at!(LivingdocsHook::Call(call)).collect()
}

pub fn of_result(migrated: &MigratedDocument, is_thorough: bool) -> Vec<Finding> {
    let mut findings: Vec<_> = findings_at!(LivingdocsHook::Result(migrated)).collect();
    if is_thorough && migrated.after != migrated.before {
        findings.extend(findings_at!(LivingdocsHook::ChangedResult(migrated)));
    }
    findings
}
