//! A change whose old name is not in the model. The server at most logs that, and goes on.

use super::{
    LsFusionHook,
    example_files::{CLIENT_DATABASE, CLIENT_SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{
        SCRIPT,
        gap::{Doubts, Gap},
        migration::ModelMigration,
        model::{Element, Model, Source},
        name::{self, NameKind},
        script::RenameLine,
    },
    shared::near_names::meant,
};

/// Each hint reads the whole model, and more findings than this mean a wrong model, not misspellings.
const MOST_HINTS: usize = 20;

pub const CODE: Code = Code {
    name: "unknown-source",
    severity: Severity::Warning,
    summary: "A change renames a name that the model does not have.",
    advice: "The change does nothing to this database, and the element that was meant keeps its old name. Correct the spelling, the signature or the kind. It is harmless if the element came after the model's version.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The script renames something that this {document} does not have",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[CLIENT_DATABASE],
        wrong: &[(SCRIPT, "V1.1 { CLASS Shop.Cleint -> Shop.Customer }")],
        right: &[CLIENT_SCRIPT],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Finished(check)];

fn check(Gap { migration, .. }: &Gap) -> Vec<Finding> {
    if migration.model.is_partial {
        return Vec::new();
    }
    let doubts = Doubts::new(migration.model, &Model::default());
    let may_be_unlisted = |rename: &RenameLine| {
        let is_stored = rename.kind.holds_data() || rename.kind == NameKind::Table;
        let is_doubted = || doubts.about(&Element::named(rename.kind, &rename.from.name), false).is_some();
        !migration.model.is_from(Source::Written) && (!is_stored || is_doubted())
    };
    // Stored properties are among the properties.
    let kinds = NameKind::ALL.into_iter().filter(|kind| *kind != NameKind::Stored);
    let firsts = kinds.flat_map(|kind| migration.fold.chains(kind)).map(|chain| chain.first);
    let is_unknown = |rename: &&RenameLine| {
        let found =
            NameKind::ALL.into_iter().any(|kind| reaches(rename.kind, kind) && migration.had(kind, &rename.from.key));
        let is_carried = migration.found_carried.iter().any(|other| other.position == rename.position);
        // A blank in a name has a finding of its own.
        !found && !is_carried && rename.kind.allows(&rename.from.name) && !may_be_unlisted(rename)
    };
    let findings = firsts.filter(is_unknown).enumerate().map(|(count, rename)| {
        let hint = (count < MOST_HINTS).then(|| hint(migration, rename)).flatten();
        let message = format!(
            "The model at {} has no {} {}, so this change renames nothing. {}",
            migration.start,
            rename.kind.noun(),
            rename.from.name,
            hint.as_deref().unwrap_or("Check the name, unless the element came in a later version.")
        );
        CODE.finding(message).at(migration.script.place(rename.from.position))
    });
    findings.collect()
}

fn reaches(change: NameKind, element: NameKind) -> bool {
    change == element || [change, element].iter().all(|kind| matches!(kind, NameKind::Stored | NameKind::Property))
}

fn hint(migration: &ModelMigration, rename: &RenameLine) -> Option<String> {
    let (elements, wanted) = (&migration.model.elements, &rename.from.name);
    if let Some(other) = elements.iter().find(|element| element.name == *wanted) {
        return Some(format!("The model has that name under another kind: write {}.", other.kind.keyword()));
    }
    let candidates = elements.iter().filter(|element| reaches(rename.kind, element.kind));
    let candidates: Vec<_> = candidates.map(|element| element.name.as_str()).collect();
    // Namespaces and signatures make any two names look alike, so the last identifier decides first.
    let local = meant(name::local(wanted), candidates.iter().map(|candidate| name::local(candidate)))?;
    let alike = || candidates.iter().copied().filter(|candidate| name::local(candidate) == local);
    Some(format!("Did you mean {}?", meant(wanted, alike()).or_else(|| alike().next())?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn the_kind_must_match_and_an_earlier_block_may_give_the_name() {
        Trial::of(&CHECK).with(SCRIPT, "V1.1 { TABLE »Shop.Client -> Shop.Customer }").finds();
        Trial::of(&CHECK)
            .with(SCRIPT, "V1.1 { CLASS Shop.Client -> Shop.Buyer } V1.2 { CLASS Shop.Buyer -> Shop.Customer }")
            .finds_none();
    }
}
