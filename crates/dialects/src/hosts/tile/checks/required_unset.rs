//! A property that the new version requires has no value and no default.

use mstudio_document::Value;

use super::{FinishedChain, TileHook};
use crate::{
    Finding, Reason, codes,
    hosts::tile::{blueprint::Blueprint, forms::ExportForm, metadata::Metadata, script::TileScript},
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Blueprints(of_tiles), TileHook::Chain(check)];

fn finding(new: &Metadata, blueprint: &Blueprint) -> Finding {
    let message = format!(
        "'{}' is required in {} and has no value, so the operator must enter one before deploying. Set it in a migration, or give it a default.",
        blueprint.key,
        new.title()
    );
    codes::SCHEMA_MISMATCH.finding(message).because(Reason::RequiredUnset)
}

fn check(chain: &FinishedChain) -> Vec<Finding> {
    let (export, Some(new)) = (chain.export, chain.export.new) else { return Vec::new() };
    let is_unset = |blueprint: &Blueprint, properties: &Value, metadata: &Metadata| {
        let has_none =
            properties.get(&blueprint.key).is_none_or(|entry| entry.get("value").is_some_and(Value::is_null));
        blueprint.is_required() && has_none && metadata.is_selected(blueprint, properties) == Some(true)
    };
    let found = new.blueprints.iter().filter(|blueprint| is_unset(blueprint, chain.last(), new)).filter(|blueprint| {
        let key = blueprint.key.as_str();
        match export.old {
            Some(old) => !old.blueprint(key).is_some_and(|earlier| is_unset(earlier, chain.first(), old)),
            // `om` leaves credentials out, so only the old metadata could say that one is new.
            None => !(export.form == ExportForm::Staged && blueprint.is_credential()) || chain.writer(key).is_some(),
        }
    });
    found.map(|blueprint| chain.place(finding(new, blueprint), &blueprint.key)).collect()
}

fn of_tiles(old: &Metadata, new: &Metadata, due: &[&TileScript]) -> Vec<Finding> {
    let is_missed = |blueprint: &&Blueprint| {
        blueprint.is_required()
            && old.is_complete
            && old.blueprint(&blueprint.key).is_none()
            && new.is_selected(blueprint, &Value::Null) == Some(true)
            && !due.iter().any(|script| script.may_name(&blueprint.key))
    };
    let missed = new.blueprints.iter().filter(is_missed);
    missed.map(|blueprint| finding(new, blueprint).at(new.locate(&blueprint.pointer))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hosts::tile::checks::example_files::{FROM_OLD, METADATA, OLD_METADATA},
        shared::trial::Trial,
    };

    #[test]
    fn a_new_required_property_needs_a_default_or_a_migration() {
        let new = |blueprint| format!("property_blueprints:\n{blueprint}");
        let old = (OLD_METADATA, "property_blueprints: [{ name: port, type: port }]");
        let declaring =
            |blueprint| Trial::new(&codes::SCHEMA_MISMATCH).with_all(&[FROM_OLD, old, (METADATA, &new(blueprint))]);
        declaring("»- { name: zone, type: string, configurable: true }").finds();
        declaring("- { name: zone, type: string, configurable: true, default: z1 }").finds_none();
    }
}
