//! A selector was deleted, and the properties of its options stayed.

use std::sync::LazyLock;

use regex::Regex;

use super::{
    FinishedChain, Metadata, TileHook, TileScript,
    example_files::{SAMPLE, SCRIPT},
};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::tile::script::Use};

pub const CODE: Code = Code {
    name: "orphaned-option",
    severity: Severity::Error,
    summary: "A script deleted a selector and left the properties of its options.",
    advice: "Each of them is a property of its own, `.properties.SELECTOR.OPTION.NAME`, and Operations Manager refuses a result that has one without its selector, so the upgrade fails. Move or delete them too.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Settings of a removed choice are left behind, so the upgrade would fail",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(
            SAMPLE,
            r#"
            { "applied_migrations": [],
              "properties": { ".properties.backups": { "value": "s3" }, ".properties.backups.s3.bucket": { "value": "files" } } }"#,
        )],
        wrong: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              input.properties['.properties.backup_store'] = input.properties['.properties.backups'];
              delete input.properties['.properties.backups'];
              return input;
            };",
        )],
        right: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              input.properties['.properties.backup_store'] = input.properties['.properties.backups'];
              input.properties['.properties.bucket'] = input.properties['.properties.backups.s3.bucket'];
              delete input.properties['.properties.backups'];
              delete input.properties['.properties.backups.s3.bucket'];
              return input;
            };",
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Blueprints(of_tiles), TileHook::Chain(check)];

/// The deleted selector that a property belonged to.
pub fn selector_of<'k>(chain: &FinishedChain, key: &'k str) -> Option<&'k str> {
    let selector = key.rsplitn(3, '.').nth(2)?;
    let is_deleted = chain.last().get(selector).is_none() && chain.writer(selector).is_some();
    (is_deleted && chain.export.new_blueprint(key).is_none()).then_some(selector)
}

fn check(chain: &FinishedChain) -> Vec<Finding> {
    let mut orphans: Vec<(&str, Vec<&str>)> = Vec::new();
    for (key, _) in chain.last().members() {
        let Some(selector) = selector_of(chain, key) else { continue };
        match orphans.iter_mut().find(|(known, _)| *known == selector) {
            Some((_, keys)) => keys.push(key),
            None => orphans.push((selector, vec![key])),
        }
    }
    orphans.into_iter().map(|(selector, keys)| chain.place(finding(selector, &keys), selector)).collect()
}

/// A script deletes a selector by its name, and no script that is due can mean its options' properties.
fn of_tiles(old: &Metadata, new: &Metadata, due: &[&TileScript]) -> Vec<Finding> {
    static LISTING: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"Object\.(keys|entries|getOwnPropertyNames)|\bfor\s*\([^)]*\sin\s").expect("it is valid")
    });
    let selectors = old.blueprints.iter().filter(|selector| new.is_complete && new.blueprint(&selector.key).is_none());
    let found = selectors.filter_map(|selector| {
        let deleted =
            due.iter().find_map(|script| Some(script.at(script.mention(&selector.key, &[Use::Delete])?.offset)))?;
        let may_mean = |key: &str| {
            let lists_keys = |script: &TileScript| script.may_name(&selector.key) && LISTING.is_match(&script.text);
            due.iter().any(|script| script.may_name(key) || lists_keys(script))
        };
        let options = old
            .blueprints
            .iter()
            .filter(|option| option.parent.as_ref().is_some_and(|(parent, _)| *parent == selector.key));
        let keys: Vec<_> = options.map(|option| option.key.as_str()).filter(|key| !may_mean(key)).collect();
        (!keys.is_empty()).then(|| finding(&selector.key, &keys).at(deleted))
    });
    found.collect()
}

fn finding(selector: &str, keys: &[&str]) -> Finding {
    CODE.finding(format!(
        "The selector '{selector}' was deleted, and its options' properties were not: '{}'. Operations Manager refuses this, and the upgrade fails. Move or delete them too.",
        keys.join("', '")
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn an_option_may_go_without_its_selector_but_not_the_reverse() {
        Trial::of(&CHECK).with_tile_body("delete p[»'.properties.backups'];").finds();
        Trial::of(&CHECK).with_tile_body("delete p['.properties.backups.s3.bucket'];").finds_none();
    }
}
