//! Calls the hooks of each moment.

use super::{CommittedCall, DesignComparison, LivingdocsHook, MigratedDocument, ScriptsAndDesign, hooks};
use crate::{
    Finding, Scope,
    hosts::livingdocs::design::{Design, compare},
};

/// The findings of all hooks of one moment, in the order of the list.
macro_rules! findings_at {
    ($moment:ident $subject:tt) => {
        hooks().flat_map(move |hook| match hook {
            LivingdocsHook::$moment(check) => check $subject,
            _ => Vec::new(),
        })
    };
}

pub fn of_bundle(bundle: &ScriptsAndDesign) -> Vec<Finding> {
    findings_at!(Bundle(bundle)).collect()
}

pub fn of_designs(old: &Design, new: &Design, scope: Scope, runs_no_script: bool) -> Vec<Finding> {
    let comparison = &DesignComparison { old, new, changes: compare(old, new), scope, runs_no_script };
    let listed = comparison.changes.iter().filter(|_| scope == Scope::Everything);
    let of_changes = listed.flat_map(|change| findings_at!(DesignChange(change, new)));
    of_changes.chain(findings_at!(Comparison(comparison))).collect()
}

pub fn after_call(call: &CommittedCall) -> Vec<Finding> {
    findings_at!(Call(call)).collect()
}

pub fn of_result(migrated: &MigratedDocument, is_thorough: bool) -> Vec<Finding> {
    let mut findings: Vec<_> = findings_at!(Result(migrated)).collect();
    if is_thorough && migrated.after != migrated.before {
        findings.extend(findings_at!(ChangedResult(migrated)));
    }
    findings
}
