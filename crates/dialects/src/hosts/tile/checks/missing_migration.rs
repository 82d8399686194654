//! A migration that already ran is not in the new tile.

use mstudio_document::Value;

use crate::{
    Code, Finding, Severity,
    hosts::tile::{bundle::TileBundle, layout::timestamp, product::Product, record},
};

pub const CODE: Code = Code {
    name: "missing-migration",
    severity: Severity::Warning,
    summary: "A migration of an earlier version is missing from the new tile.",
    advice: "This breaks the chain: whoever skips a version never gets that migration, and a renamed one runs twice. Keep every migration, under its first name.",
};

pub fn of_tiles(tile: &TileBundle) -> Vec<Finding> {
    tile.from
        .iter()
        .flat_map(Product::migration_names)
        .filter_map(|name| find(tile, name, "is in the installed tile"))
        .collect()
}

pub fn of_document(tile: &TileBundle, document: &Value) -> Vec<Finding> {
    let is_reported = |entry: &&String| {
        tile.from.iter().flat_map(Product::migration_names).any(|name| record::is_entry_for(entry, name))
    };
    let applied = record::applied(document).unwrap_or_default();
    let missing =
        applied.iter().filter(|entry| !is_reported(entry)).filter_map(|entry| find(tile, entry, "already ran"));
    missing.map(|finding| finding.on(format!("/{}", record::APPLIED))).collect()
}

fn find(tile: &TileBundle, name: &str, known_as: &str) -> Option<Finding> {
    let is_whole = !tile.own.layout.is_bare && !tile.own.layout.is_one_script;
    let is_restamped = name.get(12..) == Some("_noop.js");
    if !is_whole || is_restamped || tile.own.migration_names().any(|own| record::is_entry_for(name, own)) {
        return None;
    }
    let old_text =
        tile.from.iter().flat_map(|from| &from.scripts).find(|script| script.name() == name).map(|script| &script.text);
    let renamed = tile.own.scripts.iter().find(|own| {
        Some(&own.text) == old_text || timestamp(&own.path).is_some_and(|own| Some(own) == timestamp(name))
    });
    let fix = match renamed {
        Some(own) => {
            format!("If {} is the same migration, it would run again under that name: rename it back.", own.name())
        }
        None => "Whoever skips a version would never get it: put it back.".to_owned(),
    };
    Some(
        CODE.finding(format!("{name} {known_as}, but is missing from this tile. {fix}"))
            .at(renamed.map(|own| own.at(0))),
    )
}
