//! `a -> b` and `b -> c` in one version. They read like a chain, but happen at once and leave `a` at `b`.
//! A cycle is not reported, since nobody writes one but to swap names.

use std::collections::{HashMap, HashSet};

use crate::{
    Code, Finding, Severity,
    hosts::lsfusion::{
        name::Kind,
        script::{Block, Rename, Script},
    },
};

pub const CODE: Code = Code {
    name: "same-version-chain",
    severity: Severity::Warning,
    summary: "A change renames the new name of another change in the same version.",
    advice: "The changes of one version happen at once, so the first element stops halfway. Write one change from the first name to the last, or move the second to a higher version.",
};

pub fn check(script: &Script, block: &Block) -> Vec<Finding> {
    let mut findings = Vec::new();
    // Stored properties are among the properties.
    for kind in Kind::ALL.into_iter().filter(|kind| *kind != Kind::Stored) {
        let by_source: HashMap<_, _> = block.of(kind).map(|rename| (&rename.from.key, rename)).collect();
        let targets: HashSet<_> = block.of(kind).map(|rename| &rename.to.key).collect();
        let mut seen = HashSet::new();
        // A cycle has no line whose source is nobody's target, so it is never entered.
        for mut first in block.of(kind).filter(|rename| !targets.contains(&rename.from.key)) {
            while let Some(&second) = by_source.get(&first.to.key).filter(|second| seen.insert(&second.from.key)) {
                findings.extend((second.from.key != second.to.key).then(|| finding(script, first, second)));
                first = second;
            }
        }
    }
    findings
}

fn finding(script: &Script, first: &Rename, second: &Rename) -> Finding {
    let (start, middle, end) = (&first.from.name, &first.to.name, &second.to.name);
    let message = format!(
        "The changes of V{} happen at once, so line {} leaves {start} at {middle}, and it does not become {end}. \
         If it should, rename it to {end} in one change. If these are two elements, free the name in a lower version.",
        second.version, first.position.line
    );
    CODE.finding(message).at(script.place(second.position))
}
