//! A setting of the old tile has a new name in the new one, and no migration that is due moves it.

use super::{Metadata, TileHook, TileScript};
use crate::{
    Finding, Reason, Remedy, codes,
    hosts::tile::blueprint::{Blueprint, last_name},
    shared::near_names,
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Blueprints(check)];

fn check(old: &Metadata, new: &Metadata, due: &[&TileScript]) -> Vec<Finding> {
    let only_in =
        |tile: &Metadata, blueprint: &&Blueprint| tile.is_complete && tile.blueprint(&blueprint.key).is_none();
    let added: Vec<_> = new.blueprints.iter().filter(|blueprint| only_in(old, blueprint)).collect();
    let gone = old.blueprints.iter().filter(|blueprint| only_in(new, blueprint) && blueprint.configurable);
    let found = gone.filter(|gone| !due.iter().any(|script| script.may_name(&gone.key))).filter_map(|gone| {
        let is_alike = |added: &&&Blueprint| {
            let has_same_owner = owner(&added.key) == owner(&gone.key);
            let is_renamed = has_same_owner && near_names::has_successor(last_name(&gone.key), [last_name(&added.key)]);
            added.shape == gone.shape && (is_renamed || last_name(&added.key) == last_name(&gone.key))
        };
        let (key, meant) = (&gone.key, added.iter().find(is_alike)?);
        let message = format!(
            "'{key}' is not declared in {}, and no new migration names it, so its value would be dropped. If it is now '{}', move it in a migration.",
            new.title(),
            meant.key
        );
        let finding = codes::SCHEMA_MISMATCH.finding(message).because(Reason::Undeclared);
        Some(finding.with_remedies(&[Remedy::Draft]).at(new.locate(&meant.pointer)))
    });
    found.collect()
}

fn owner(key: &str) -> &str {
    &key[..key.len() - last_name(key).len()]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hosts::tile::checks::example_files::{FROM_OLD, METADATA, OLD_METADATA},
        shared::trial::Trial,
    };

    #[test]
    fn a_setting_with_a_new_name_needs_a_migration() {
        let tile = |name| format!("property_blueprints:\n{name}, type: string, configurable: true, optional: true }}");
        let old = tile("- { name: proxy");
        let now = |name| {
            Trial::new(&codes::SCHEMA_MISMATCH).with_all(&[FROM_OLD, (OLD_METADATA, &old), (METADATA, &tile(name))])
        };
        now("»- { name: proxy_url").finds();
        let moving = "p['.properties.proxy_url'] = p['.properties.proxy']; delete p['.properties.proxy'];";
        now("- { name: proxy_url").with_tile_body(moving).finds_none();
        now("- { name: zone").finds_none();
    }
}
