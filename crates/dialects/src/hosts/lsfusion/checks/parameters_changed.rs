//! A stored property that is renamed to a signature which its column does not fit.

use super::{
    LsFusionHook,
    example_files::{TITLE_DATABASE, TITLE_SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::lsfusion::{
        SCRIPT,
        gap::{Gap, Misfit},
        model,
        name::NameKind,
    },
};

pub const CODE: Code = Code {
    name: "parameters-changed",
    severity: Severity::Warning,
    summary: "A stored property is renamed to one with another number of parameters, or with unrelated classes.",
    advice: "The server matches the keys of a column by their position, so no line can keep this data. Keep the old property for one release, and copy its values with an action.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A renamed property cannot take its data along",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[TITLE_DATABASE],
        wrong: &[(SCRIPT, "V1.1 { STORED PROPERTY Shop.title[Shop.Item] -> Shop.name[Shop.Item,DATE] }")],
        right: &[TITLE_SCRIPT],
    },
};

pub(super) const HOOKS: &[LsFusionHook] = &[LsFusionHook::Cause(check)];

fn check(gap @ Gap { migration, .. }: &Gap) -> Vec<Finding> {
    let finding = |at: usize| {
        let (old, state) = (&migration.model.elements[at], &migration.states[at]);
        let by = state
            .by
            .filter(|_| old.kind == NameKind::Stored && old.holds_data() && !migration.script.is_dropped(&old.name))?;
        let expected = old.kind.with_classes(&old.name, |class| migration.fold.new_name(NameKind::Class, class));
        let cause = match gap.parameters.misfit(&expected, &state.element.name)? {
            Misfit::Count => "which has another number of parameters".to_owned(),
            Misfit::Classes(was, is) => format!("but no {was} is a {is}"),
        };
        let message =
            format!("{} becomes {}, {cause}, so the server cannot keep its data.", old.name, state.element.name);
        Some(CODE.finding(message).on(model::pointer(at)).at(migration.script.place(by.to.position)))
    };
    (0..migration.states.len()).filter_map(finding).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::lsfusion::checks::example_files::SHOP, shared::trial::Trial};

    #[test]
    fn a_column_may_go_to_a_class_that_shares_objects_with_its_own() {
        let trial = |mark| {
            Trial::of(&CHECK).with(
                SCRIPT,
                &format!("V1.1 {{ STORED PROPERTY Shop.title[Shop.Item] -> {mark}Shop.title[Shop.Good] }}"),
            )
        };
        let module = |classes| format!("MODULE Shop; {classes} title = DATA TEXT (Good);");
        trial("»").with(SHOP, &module("CLASS Item; CLASS Good;")).finds();
        for classes in [
            "CLASS Good; CLASS Item : Good;",
            "CLASS Item; CLASS Good; CLASS Both : Item, Good;",
            "CLASS Item : Far; CLASS Good;",
        ] {
            trial("").with(SHOP, &module(classes)).finds_none();
        }
    }
}
