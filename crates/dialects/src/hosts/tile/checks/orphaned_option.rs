//! A selector was deleted, and the properties of its options stayed.

use super::{
    FinishedChain, TileHook,
    example_files::{SAMPLE, SCRIPT},
};
use crate::{Check, Code, Example, Finding, Guidance, Severity};

pub const CODE: Code = Code {
    name: "orphaned-option",
    severity: Severity::Warning,
    summary: "A script deleted a selector and left the properties of its options.",
    advice: "Each of them is a property of its own, `.properties.SELECTOR.OPTION.NAME`, and stays behind. Move or delete them too.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Settings of a removed choice are left behind",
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

pub(super) const HOOKS: &[TileHook] = &[TileHook::Chain(check)];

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
    let found = orphans.into_iter().map(|(selector, keys)| {
        let message = format!("The selector '{selector}' was deleted, and its options' properties were not: '{}'. Move or delete them too.", keys.join("', '"));
        chain.place(CODE.finding(message), selector)
    });
    found.collect()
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
