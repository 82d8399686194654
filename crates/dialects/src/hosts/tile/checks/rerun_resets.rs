//! A migration that runs on every upgrade overwrites what the operator has set since.

use super::{TileBundle, TileHook, TileScript, example_files::SITE};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::tile::script::Use};

pub const CODE: Code = Code {
    name: "rerun-resets",
    severity: Severity::Warning,
    summary: "tile-generator's migration sets a property to a constant, whatever it holds.",
    advice: "Each build gives that migration a new timestamp, so it runs on every upgrade and undoes the operator's setting. Set the property only where it is missing.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Every upgrade would reset a setting that someone chose",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[SITE],
        wrong: &[(
            "tile.yml",
            "
            name: larder
            migration: |
              properties.properties['.properties.replicas'] = { value: 3 };",
        )],
        right: &[(
            "tile.yml",
            "
            name: larder
            migration: |
              if (!properties.properties['.properties.replicas']) {
                properties.properties['.properties.replicas'] = { value: 3 };
              }",
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Script(check)];

fn check(tile: &TileBundle, script: &TileScript) -> Vec<Finding> {
    if !script.runs_every_upgrade() {
        return Vec::new();
    }
    let blueprint = |key: &str| tile.new.metadata.as_ref()?.blueprint(key);
    let is_operators = |key: &str| blueprint(key).is_none_or(|blueprint| blueprint.configurable);
    let resets = script.mentions().iter().filter(|mention| mention.usage == Use::Reset && is_operators(&mention.key));
    let found = resets.map(|mention| {
        let key = &mention.key;
        let message =
            format!("This runs on every upgrade, and so resets '{key}' each time. Set it only where it is missing.");
        CODE.finding(message).at(script.at(mention.offset))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_migration_that_runs_once_may_set_a_constant() {
        Trial::of(&CHECK).with("tile.yml", "migration: |\n  properties.properties[»'.a.b'] = { value: 1 };").finds();
        Trial::of(&CHECK).with_tile_body("p['.a.b'] = { value: 1 };").finds_none();
    }
}
