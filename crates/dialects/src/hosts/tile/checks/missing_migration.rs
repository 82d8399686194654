//! A migration that already ran is not in the new tile.

use std::collections::BTreeSet;

use super::{
    TileBundle, TileHook, TileScript,
    example_files::{SAMPLE, SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::tile::{generator, layout::timestamp, product::Product, record},
};

pub const CODE: Code = Code {
    name: "missing-migration",
    severity: Severity::Warning,
    summary: "A migration of an earlier version is missing from the new tile.",
    advice: "This breaks the chain: whoever skips a version never gets that migration, and a renamed one runs twice. Keep every migration, under its first name.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A migration of an earlier version is missing from this one",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(SAMPLE, r#"{ "applied_migrations": ["202401010000_upgrade.js"], "properties": {} }"#)],
        wrong: &[("migrations/v1/202401010000_rename_port.js", "exports.migrate = (input) => input;")],
        right: &[(SCRIPT, "exports.migrate = (input) => input;")],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Bundle(of_tiles), TileHook::Record(of_record)];

fn installed_names(tile: &TileBundle) -> impl Iterator<Item = &str> {
    tile.old.iter().flat_map(Product::migration_names)
}

fn of_tiles(tile: &TileBundle) -> Vec<Finding> {
    installed_names(tile).filter_map(|name| find(tile, name, "is in the installed tile")).collect()
}

fn of_record(tile: &TileBundle, applied: &BTreeSet<String>) -> Vec<Finding> {
    let is_reported = |entry: &str| installed_names(tile).any(|name| record::is_entry_for(entry, name));
    let missing =
        applied.iter().filter(|entry| !is_reported(entry)).filter_map(|entry| find(tile, entry, "already ran"));
    missing.map(|finding| finding.on(format!("/{}", record::APPLIED))).collect()
}

fn find(tile: &TileBundle, name: &str, known_as: &str) -> Option<Finding> {
    let is_whole = !tile.new.layout.is_bare && !tile.new.layout.is_one_script;
    let is_present = || tile.new.migration_names().any(|present| record::is_entry_for(name, present));
    if !is_whole || generator::is_built_migration(name) || is_present() {
        return None;
    }
    let old_text =
        tile.old.iter().flat_map(|old| &old.scripts).find(|script| script.name() == name).map(|script| &script.text);
    let renamed = tile.new.scripts.iter().find(|script| {
        Some(&script.text) == old_text || timestamp(&script.path).is_some_and(|digits| Some(digits) == timestamp(name))
    });
    let fix = match renamed.map(TileScript::name) {
        Some(name) => format!("If {name} is the same migration, it would run again under that name: rename it back."),
        None => "Whoever skips a version would never get it: put it back.".to_owned(),
    };
    let message = format!("{name} {known_as}, but is missing from this tile. {fix}");
    Some(CODE.finding(message).at(renamed.map(|script| script.at(0))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hosts::tile::checks::example_files::{FROM_OLD, RENAME_PORT},
        shared::trial::Trial,
    };

    #[test]
    fn a_migration_of_the_old_tile_keeps_its_name() {
        let old = || Trial::new(&CODE).with_all(&[FROM_OLD, (&format!("../old/{SCRIPT}"), RENAME_PORT)]);
        old().with("migrations/v1/202401010000_port.js", "»exports.migrate = (input) => input;").finds();
        old().with(SCRIPT, RENAME_PORT).finds_none();
    }
}
