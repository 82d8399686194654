//! `a -> b` and `b -> c` in one version. They read like a chain, but happen at once and leave `a` at `b`.
//! A cycle is not reported, since nobody writes one but to swap names.

use std::collections::{HashMap, HashSet};

use super::LsFusionHook;
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{
        SCRIPT,
        name::NameKind,
        script::{Block, RenameLine, RenameScript},
    },
};

pub const CODE: Code = Code {
    name: "same-version-chain",
    severity: Severity::Warning,
    summary: "A change renames the new name of another change in the same version.",
    advice: "The changes of one version happen at once, so the first element stops halfway. Write one change from the first name to the last, or move the second to a higher version.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A rename will stop halfway",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[],
        wrong: &[(
            SCRIPT,
            "
            V1.1 {
                CLASS Shop.Client -> Shop.Buyer
                CLASS Shop.Buyer -> Shop.Customer
            }",
        )],
        right: &[(SCRIPT, "V1.1 { CLASS Shop.Client -> Shop.Customer }")],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Block(check)];

fn check(script: &RenameScript, block: &Block) -> Vec<Finding> {
    let mut findings = Vec::new();
    // Stored properties are among the properties.
    for kind in NameKind::ALL.into_iter().filter(|kind| *kind != NameKind::Stored) {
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

fn finding(script: &RenameScript, first: &RenameLine, second: &RenameLine) -> Finding {
    let (start, middle, end) = (&first.from.name, &first.to.name, &second.to.name);
    let message = format!(
        "The changes of V{} happen at once, so line {} leaves {start} at {middle}, and it does not become {end}. \
         If it should, rename it to {end} in one change. If these are two elements, free the name in a lower version.",
        second.version, first.position.line
    );
    CODE.finding(message).at(script.place(second.position))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_chain_is_found_in_either_order_and_a_swap_is_none() {
        Trial::of(&CHECK).with(SCRIPT, "V1 { »TABLE A.b -> A.c TABLE A.a -> A.b }").finds();
        Trial::of(&CHECK).with(SCRIPT, "V1 { TABLE A.b -> A.a TABLE A.a -> A.b }").finds_none();
    }
}
