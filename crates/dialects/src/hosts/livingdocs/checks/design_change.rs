//! Lists each change between two designs, and says whether it needs a data migration or only a version bump. A bump over
//! a breaking change leaves documents with content that the editor cannot show. Write a migration for it.

use crate::{
    Code, Finding, Scope, Severity,
    hosts::livingdocs::design::{Change, Design, compare},
};

pub const VERSION_BUMP: Code = Code {
    name: "version-bump",
    severity: Severity::Note,
    summary: "A change to a Livingdocs design that leaves stored documents valid.",
    advice: "It needs no script. When all changes are of this kind, `mstudio migrate --version-bump` lifts documents to the new version.",
};

pub const DATA_MIGRATION: Code = Code {
    name: "data-migration",
    severity: Severity::Note,
    summary: "A Livingdocs design removes, renames or retypes a component, a directive or a metadata property.",
    advice: "Stored documents no longer fit, so a data migration or an on-read migration must convert them. `mstudio draft` writes a first one.",
};

pub const BUMP_NOT_ENOUGH: Code = Code {
    name: "bump-not-enough",
    severity: Severity::Warning,
    summary: "A Livingdocs design has a breaking change, and no script runs.",
    advice: "A version bump only sets the version, so documents keep content that the new design cannot show. Write a migration; `mstudio draft` makes a first one.",
};

pub fn check(old: &Design, new: &Design, scope: Scope, runs_no_script: bool) -> Vec<Finding> {
    let changes = compare(old, new);
    let breaking: Vec<_> = changes.iter().filter(|change| change.breaks.is_some()).collect();
    let mut findings = Vec::new();
    if scope == Scope::Everything {
        findings.extend(changes.iter().map(|Change { what, reason, at, breaks }| {
            let (code, need) = if breaks.is_some() {
                (&DATA_MIGRATION, "a data migration")
            } else {
                (&VERSION_BUMP, "only a version bump")
            };
            code.finding(format!("The design {what}. This needs {need}. {reason}")).at(new.place(at))
        }));
        findings.extend(verdict(old, new, changes.len(), breaking.len()).map(|own| own.at(new.place("/version"))));
    }
    if let Some(first) = breaking.first().filter(|_| runs_no_script) {
        let message = format!(
            "No script runs, but the design {}. A version bump is not enough: write a data migration, starting from `mstudio draft`.",
            first.what
        );
        findings.push(BUMP_NOT_ENOUGH.finding(message).at(new.place(&first.at)));
    }
    findings
}

fn verdict(old: &Design, new: &Design, all: usize, breaking: usize) -> Option<Finding> {
    let is_same_version = old.version() == new.version();
    Some(match (all, breaking) {
        (0, _) if is_same_version => return None,
        (_, 0) if is_same_version => VERSION_BUMP.finding("In all, a version bump is enough, but the version is still the same. Raise it first."),
        (_, 0) => VERSION_BUMP.finding("In all, a version bump is enough: no change touches stored content. Preview and apply it with --version-bump."),
        _ => {
            let version = if is_same_version { ", although the version is the same" } else { "" };
            let count = if all == 1 { "its one change breaks".to_owned() } else { format!("{breaking} of its {all} changes would break") };
            DATA_MIGRATION.finding(format!("In all, the design needs a data migration{version}: {count} stored documents."))
        }
    })
}
