//! A change whose old name is not in the model. The server at most logs that, and goes on.

use crate::{
    Code, Finding, Severity,
    hosts::lsfusion::{
        migration::Migration,
        name::{self, Kind},
        script::Rename,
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

pub fn check(migration: &Migration) -> Vec<Finding> {
    if migration.model.is_partial {
        return Vec::new();
    }
    // Stored properties are among the properties.
    let kinds = Kind::ALL.into_iter().filter(|kind| *kind != Kind::Stored);
    let firsts = kinds.flat_map(|kind| migration.fold.chains(kind)).map(|chain| chain.first);
    let is_unknown = |rename: &&Rename| {
        let found =
            Kind::ALL.into_iter().any(|kind| reaches(rename.kind, kind) && migration.had(kind, &rename.from.key));
        let is_carried = migration.found_carried.iter().any(|other| other.position == rename.position);
        // A blank in a name has a finding of its own.
        !found && !is_carried && rename.kind.allows(&rename.from.name)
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

fn reaches(change: Kind, element: Kind) -> bool {
    change == element || [change, element].iter().all(|kind| matches!(kind, Kind::Stored | Kind::Property))
}

fn hint(migration: &Migration, rename: &Rename) -> Option<String> {
    let (elements, wanted) = (&migration.model.elements, &rename.from.name);
    if let Some(other) = elements.iter().find(|element| element.name == *wanted) {
        return Some(format!("The model has that name under another kind: write {}.", other.kind.keyword()));
    }
    let candidates = elements.iter().filter(|element| reaches(rename.kind, element.kind));
    let candidates: Vec<_> = candidates.map(|element| element.name.as_str()).collect();
    // Namespaces and signatures make any two names look alike, so the last identifier decides first.
    let local = meant(name::local(wanted), candidates.iter().map(|own| name::local(own)))?;
    let alike = || candidates.iter().copied().filter(|own| name::local(own) == local);
    Some(format!("Did you mean {}?", meant(wanted, alike()).or_else(|| alike().next())?))
}
