//! A property's type changed between two versions, and no migration that is due names it.

use super::{
    Metadata, TileHook, TileScript,
    example_files::{FROM_OLD, METADATA, OLD_METADATA, SCRIPT, SITE},
};
use crate::{Check, Code, Example, Finding, Guidance, Remedy, Severity};

pub const CODE: Code = Code {
    name: "unmigrated-type",
    severity: Severity::Warning,
    summary: "A property's type changed to one with another form of value, and no new migration names it.",
    advice: "The stored value keeps its old form, which the new tile cannot read. Convert it in a migration.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A setting has changed its type, and no migration converts it",
    guidance: Guidance::AskAuthor,
    remedies: &[Remedy::Draft],
    example: Example::Bundle {
        given: &[FROM_OLD, SITE, (OLD_METADATA, "property_blueprints: [{ name: port, type: integer }]")],
        wrong: &[(METADATA, "property_blueprints: [{ name: port, type: string }]")],
        right: &[
            (METADATA, "property_blueprints: [{ name: port, type: string }]"),
            (
                SCRIPT,
                "
            exports.migrate = function (input) {
              input.properties['.properties.port'].value = String(input.properties['.properties.port'].value);
              return input;
            };",
            ),
        ],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Blueprints(check)];

fn check(old: &Metadata, new: &Metadata, due: &[&TileScript]) -> Vec<Finding> {
    let found = new.blueprints.iter().filter_map(|blueprint| {
        let key = &blueprint.key;
        let is_named = || due.iter().any(|script| script.may_name(key));
        let old = old.blueprint(key).filter(|old| blueprint.changes_shape_from(old) && !is_named())?;
        let message = format!("The type of '{key}' changed from {} to {}, and no new migration names it. Add one that converts its value.", old.kind, blueprint.kind);
        Some(CODE.finding(message).with_remedies(CHECK.remedies).at(new.locate(&blueprint.pointer)))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_type_with_the_same_form_of_value_needs_no_migration() {
        Trial::of(&CHECK).with(METADATA, "property_blueprints:\n»- { name: port, type: boolean }").finds();
        Trial::of(&CHECK).with(METADATA, "property_blueprints:\n- { name: port, type: port }").finds_none();
    }
}
