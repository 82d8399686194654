//! A stored property that a plain `PROPERTY` change renames. The settings move and the data does not.

use std::collections::{BTreeMap, HashMap};

use super::{
    LsFusionHook,
    example_files::{TITLE_DATABASE, TITLE_SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{SCRIPT, gap::Gap, migration::ModelMigration, model, name::NameKind, script::RenameLine},
};

pub const CODE: Code = Code {
    name: "column-left-behind",
    severity: Severity::Warning,
    summary: "A stored property is renamed by a plain `PROPERTY` change.",
    advice: "Only its settings move. The column is set aside and the property starts empty. Write `STORED PROPERTY`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A renamed property will start empty, with its data set aside",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[TITLE_DATABASE],
        wrong: &[(SCRIPT, "V1.1 { PROPERTY Shop.title[Shop.Item] -> Shop.name }")],
        right: &[TITLE_SCRIPT],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Cause(check)];

/// The plain change that leaves each such element behind, by the element's index.
pub fn causes<'a>(migration: &ModelMigration<'a>) -> BTreeMap<usize, &'a RenameLine> {
    let mut plain = HashMap::<_, Vec<_>>::new();
    for rename in migration.renames(NameKind::Property).filter(|rename| rename.from.key != rename.to.key) {
        plain.entry(&rename.from.name).or_default().push(rename);
    }
    let stored = migration
        .states
        .iter()
        .enumerate()
        .filter(|(_, state)| state.element.kind == NameKind::Stored && state.element.holds_data());
    let causes = stored.filter_map(|(at, state)| {
        let is_later = |rename: &&&RenameLine| state.by.is_none_or(|by| by.version < rename.version);
        Some((at, *plain.get(&state.element.name)?.iter().find(is_later)?))
    });
    causes.collect()
}

fn check(gap @ Gap { migration, .. }: &Gap) -> Vec<Finding> {
    let causes = causes(migration).into_iter().filter(|(_, rename)| !migration.script.is_dropped(&rename.from.name));
    let findings = causes.map(|(at, rename)| {
        let evidence = match migration.states[at].by {
            Some(by) => format!("line {} says", by.position.line),
            None => "the model says".to_owned(),
        };
        let message = format!(
            "{} is stored, as {evidence}, but PROPERTY moves only its settings: {}. Write STORED PROPERTY.",
            rename.from.name,
            gap.fate(at)
        );
        CODE.finding(message).on(model::pointer(at)).at(migration.script.place(rename.position))
    });
    findings.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn an_earlier_block_can_show_that_a_property_is_stored() {
        Trial::new(&CODE).with(SCRIPT, "V1 { STORED PROPERTY A.a[] -> A.b }\nV2 { »PROPERTY A.b[] -> A.c }").finds();
        Trial::new(&CODE).with(SCRIPT, "V1 { PROPERTY A.a[] -> A.b }\nV2 { PROPERTY A.b[] -> A.c }").finds_none();
    }
}
