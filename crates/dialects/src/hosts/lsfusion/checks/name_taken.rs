//! A change whose new name another element of the model keeps.

use std::collections::HashSet;

use super::{
    LsFusionHook,
    example_files::{CLIENT_SCRIPT, DATABASE, model_json},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{SCRIPT, gap::Gap, model, name::NameKind},
};

pub const CODE: Code = Code {
    name: "name-taken",
    severity: Severity::Warning,
    summary: "An element is renamed to a name that another one keeps.",
    advice: "Two columns or tables cannot share a name, and two other elements would be taken for one. Rename the other element as well, or choose another name.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Two things would end up with the same name",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(DATABASE, model_json!("1.0", "class" "Shop.Client", "class" "Shop.Customer"))],
        wrong: &[CLIENT_SCRIPT],
        right: &[(SCRIPT, "V1.1 { CLASS Shop.Client -> Shop.Buyer }")],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Finished(check)];

pub fn check(Gap { migration, .. }: &Gap) -> Vec<Finding> {
    let given: HashSet<_> = migration
        .states
        .iter()
        .filter(|state| state.by.or(state.carried_by).is_some())
        .map(|state| &state.element.name)
        .collect();
    let untouched = migration
        .states
        .iter()
        .filter(|state| state.by.or(state.carried_by).is_none() && given.contains(&state.element.name));
    let mut kept: HashSet<_> = untouched.map(|state| (state.element.kind, state.element.name.as_str())).collect();
    // A table may be named only by its properties.
    let tables = migration
        .model
        .elements
        .iter()
        .filter_map(|element| element.table.as_ref())
        .filter(|table| given.contains(table));
    kept.extend(
        tables
            .filter(|table| migration.fold.new_name(NameKind::Table, table).is_none())
            .map(|table| (NameKind::Table, table.as_str())),
    );
    let findings = migration.states.iter().enumerate().filter_map(|(at, state)| {
        let (kind, name) = (state.element.kind, state.element.name.as_str());
        let by = state.by.or(state.carried_by).filter(|_| kept.contains(&(kind, name)))?;
        let message = format!(
            "{} becomes {name}, but another {} of the model keeps that name. Rename that one too, or choose another name.",
            migration.model.elements[at].name,
            kind.noun()
        );
        Some(CODE.finding(message).on(model::pointer(at)).at(migration.script.place(by.to.position)))
    });
    findings.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_swap_frees_both_names() {
        Trial::of(&CHECK).with(SCRIPT, "V1.1 { CLASS Shop.Customer -> »Shop.Client }").finds();
        Trial::of(&CHECK)
            .with(SCRIPT, "V1.1 { CLASS Shop.Customer -> Shop.Client CLASS Shop.Client -> Shop.Customer }")
            .finds_none();
    }
}
