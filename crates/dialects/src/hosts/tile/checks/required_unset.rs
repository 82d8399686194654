//! A property that the new version requires has no value and no default.

use mstudio_document::Value;

use super::Upgraded;
use crate::{
    Finding, codes,
    hosts::tile::{blueprint::Blueprint, forms::Form, metadata::Metadata, script::Script},
};

fn finding(new: &Metadata, blueprint: &Blueprint) -> Finding {
    codes::SCHEMA_MISMATCH.finding(format!(
        "'{}' is required in {} and has no value, so the operator must enter one before deploying. Set it in a migration, or give it a default.",
        blueprint.key,
        new.title()
    ))
}

pub fn check(upgraded: &Upgraded) -> Vec<Finding> {
    let (export, Some(new)) = (upgraded.export, upgraded.export.new) else { return Vec::new() };
    let is_unset = |blueprint: &Blueprint, properties: &Value, metadata: &Metadata| {
        let has_none =
            properties.get(&blueprint.key).is_none_or(|entry| entry.get("value").is_some_and(Value::is_null));
        blueprint.is_required() && has_none && metadata.is_selected(blueprint, properties) == Some(true)
    };
    let found =
        new.blueprints.iter().filter(|blueprint| is_unset(blueprint, upgraded.last(), new)).filter(|blueprint| {
            let key = blueprint.key.as_str();
            match export.old {
                Some(old) => !old.blueprint(key).is_some_and(|own| is_unset(own, upgraded.first(), old)),
                // `om` leaves credentials out, so only the old metadata could say that one is new.
                None => !(export.form == Form::Staged && blueprint.is_credential()) || upgraded.writer(key).is_some(),
            }
        });
    found.map(|blueprint| upgraded.place(finding(new, blueprint), &blueprint.key)).collect()
}

pub fn of_tiles(old: &Metadata, new: &Metadata, due: &[&Script]) -> Vec<Finding> {
    let is_missed = |blueprint: &&Blueprint| {
        blueprint.is_required()
            && old.is_complete
            && old.blueprint(&blueprint.key).is_none()
            && new.is_selected(blueprint, &Value::Null) == Some(true)
            && !due.iter().any(|script| script.may_name(&blueprint.key))
    };
    new.blueprints
        .iter()
        .filter(is_missed)
        .map(|blueprint| finding(new, blueprint).at(new.locate(&blueprint.pointer)))
        .collect()
}
