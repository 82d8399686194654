//! Two changes with one source or one target. Whether they meet depends on the database's version, so
//! a script can start on the developer's machine and stop at a customer who skipped a release.

use std::collections::HashSet;

use super::LsFusionHook;
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{
        SCRIPT,
        fold::{Conflict, RenameFold, Twice},
        name::NameKind,
        script::RenameScript,
        version::DbVersion,
    },
};

pub const CODE: Code = Code {
    name: "renamed-twice",
    severity: Severity::Error,
    summary: "Two changes rename the same name, or rename to the same name.",
    advice: "The server refuses to start on a database that needs both. Remove one, or let the later change continue from the earlier one's new name.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The server would not start, since two renames contradict each other",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[],
        wrong: &[(
            SCRIPT,
            "
            V1.1 { CLASS Shop.Client -> Shop.Buyer }
            V1.2 { CLASS Shop.Client -> Shop.Customer }",
        )],
        right: &[(
            SCRIPT,
            "
            V1.1 { CLASS Shop.Client -> Shop.Buyer }
            V1.2 { CLASS Shop.Buyer -> Shop.Customer }",
        )],
    },
};

/// A conflict ends the folding of blocks, so those who fold them raise it.
pub(super) const HOOKS: &[LsFusionHook] = &[];

/// `databases` ends the sentence "a database …": "at 1.2".
pub fn finding(script: &RenameScript, conflict: &Conflict, databases: &str) -> Finding {
    let Conflict { twice, earlier, later } = conflict;
    let (line, from, to) = (earlier.position.line, &later.from.name, &later.to.name);
    let (fault, fix) = match twice {
        Twice::SourceInOneVersion => (
            format!("{from} is renamed twice in V{}, here and on line {line}", later.version),
            match earlier.kind == later.kind {
                true => "Remove one of the two".to_owned(),
                false => "STORED PROPERTY counts as PROPERTY too, so keep only the STORED line".to_owned(),
            },
        ),
        Twice::Source => (
            format!("{from} was already renamed in V{}, on line {line}", earlier.version),
            format!("If this is the same element, rename it from its later name, {}", earlier.to.name),
        ),
        Twice::Target => {
            (format!("{to} is also the new name on line {line}"), "Give one of the two another name".to_owned())
        }
    };
    let side = if *twice == Twice::Target { &later.to } else { &later.from };
    CODE.finding(format!("{fault}. The server would not start on a database {databases}. {fix}."))
        .at(script.place(side.position))
}

/// Tries each starting version. Also gives the lowest that has no conflict.
pub fn check(script: &RenameScript) -> (Vec<Finding>, DbVersion) {
    let starts = script.starting_versions();
    let last_reuse = last_reuse(script);
    let conflict_from =
        |start| last_reuse.filter(|version| *version > start).and_then(|_| RenameFold::of(script.above(start)).err());
    let conflicts: Vec<_> = starts.iter().map(conflict_from).enumerate().collect();
    let lines = |conflict: &Option<Conflict>| {
        conflict.as_ref().map(|conflict| (conflict.earlier.position, conflict.later.position))
    };
    let mut findings = Vec::new();
    for same in conflicts.chunk_by(|left, right| lines(&left.1) == lines(&right.1)) {
        if let (first, Some(conflict)) = &same[0] {
            // The highest version has no block left to apply, so a conflict always has a next start.
            let below = &starts[first + same.len()];
            let databases = match first {
                0 => format!("below {below}"),
                _ => format!("at {} or above, and below {below}", starts[*first]),
            };
            findings.push(finding(script, conflict, &databases));
        }
    }
    let sound = conflicts.iter().position(|(_, conflict)| conflict.is_none()).unwrap_or_default();
    (findings, starts[sound].clone())
}

/// The highest version with a source or a target that is used again, in it or above. No start from there on can conflict.
fn last_reuse(script: &RenameScript) -> Option<&DbVersion> {
    let (mut sources, mut targets) = (HashSet::new(), HashSet::new());
    let mut renames = script.blocks.iter().rev().flat_map(|block| &block.renames);
    let reused = renames.find(|rename| {
        let kind = if rename.kind == NameKind::Stored { NameKind::Property } else { rename.kind };
        !(sources.insert((kind, &rename.from.key)) && targets.insert((kind, &rename.to.key)))
    });
    reused.map(|rename| &rename.version)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_new_name_may_be_used_again_once_it_is_free() {
        Trial::of(&CHECK).with(SCRIPT, "V1 { TABLE A.a -> A.c } V2 { TABLE A.b -> »A.c }").finds();
        Trial::of(&CHECK)
            .with(SCRIPT, "V1 { TABLE A.a -> A.c } V2 { TABLE A.c -> A.d } V3 { TABLE A.b -> A.c }")
            .finds_none();
    }
}
