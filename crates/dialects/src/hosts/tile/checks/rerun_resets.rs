//! A migration that runs on every upgrade overwrites what the operator has set since.

use super::{TileBundle, TileHook, TileScript, example_files::SITE};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{
        blueprint::PropertyShape,
        resets::{self, Reset},
    },
};

pub const CODE: Code = Code {
    name: "rerun-resets",
    severity: Severity::Warning,
    summary: "tile-generator's migration sets a property to a constant on every path, whatever it holds.",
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
            properties: [{ name: port, type: port }, { name: replicas, type: integer, configurable: true }]
            migration: |
              properties.properties['.properties.replicas'] = { value: 3 };",
        )],
        right: &[(
            "tile.yml",
            "
            name: larder
            properties: [{ name: port, type: port }, { name: replicas, type: integer, configurable: true }]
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
    let is_loss = |(key, reset): &(String, Reset)| {
        blueprint(key).is_none_or(|blueprint| {
            // Constants for all that it can hold only bring a value into its usual form.
            let count = if blueprint.shape == PropertyShape::Boolean { 2 } else { blueprint.choices.len() };
            blueprint.configurable && !(count > 1 && reset.constants.len() >= count)
        })
    };
    let resets = script.visit(|program| resets::find(program, &|key| blueprint(key).is_some()));
    let mut resets: Vec<_> = resets.into_iter().filter(is_loss).collect();
    resets.sort_by_key(|(_, reset)| reset.offset);
    let found = resets.into_iter().map(|(key, reset)| {
        let message =
            format!("This runs on every upgrade, and so resets '{key}' each time. Set it only where it is missing.");
        CODE.finding(message).at(script.at(reset.offset))
    });
    found.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    fn generated(body: &str) -> Trial {
        let form = "forms: [{ properties: [{ name: b, type: string }, { name: on_off, type: boolean }] }]";
        let body = body.replace("B", "'.properties.b'");
        Trial::new(&CODE).with("tile.yml", &format!("{form}\nmigration: |\n  var p = properties.properties;\n  {body}"))
    }

    #[test]
    fn a_migration_that_runs_once_may_set_a_constant() {
        generated("p[»B] = { value: 1 };").finds();
        Trial::of(&CHECK).with_tile_body("p['.a.b'] = { value: 1 };").finds_none();
    }

    #[test]
    fn every_path_sets_a_constant() {
        for body in [
            "if (p[B].value == true) { p[»B].value = 'x'; } else { p[B].value = ''; }",
            "p[»B].value = p[B].value ? 'x' : '';",
            "var b = p[B]; if (b.value) { »b.value = 'x'; return properties; } b.value = '';",
            "switch (p[B].value) { case 1: case 2: p[»B].value = 'x'; break; default: p[B].value = ''; }",
            "const key = B, usual = 'x'; if (p[key]) »p[key] = { value: usual };",
            "if (p[B] === undefined) return properties; p[»B].value = 'x';",
            "if (p[B].value > 3) abortMigration('Too many.'); p[»B].value = 'x';",
        ] {
            generated(body).finds();
        }
    }

    #[test]
    fn one_path_that_keeps_the_value_is_a_guard() {
        for body in [
            "if (p[B].value === true) p[B].value = 'x'; else if (p[B].value === false) p[B].value = '';",
            "if (p[B].value) return properties; p[B].value = 'x';",
            "if (!p[B]) p[B] = { value: 'x' };",
            "if (p['.properties.old']) { p[B].value = 'x'; delete p['.properties.old']; }",
            "var old = p[B].value; p[B].value = 'x'; if (old) p[B].value = old;",
            "for (var key in p) if (key == 'a') return properties; p[B].value = 'x';",
            "switch (p[B].value) { case 1: p[B].value = 'x'; }",
            "var flag = p['.properties.on_off']; flag.value = flag.value === 'yes' || flag.value === true ? true : false;",
        ] {
            generated(body).finds_none();
        }
    }
}
