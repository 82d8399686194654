//! The configuration or the installed tile is another product's.

use mstudio_document::Value;

use crate::{
    Code, Finding, Severity,
    hosts::tile::{bundle::TileBundle, forms::is_placeholder, metadata::Metadata, product::Product},
};

pub const CODE: Code = Code {
    name: "other-product",
    severity: Severity::Warning,
    summary: "The configuration, or the `--from` tile, names another product than this tile.",
    advice: "Operations Manager upgrades a tile only with a tile of the same name. Check that you gave the right files.",
};

pub fn is_foreign(document: &Value, tile: &Metadata) -> bool {
    let name = &document["product-name"];
    name.as_str().zip(tile.name.as_deref()).is_some_and(|(own, tile)| own != tile) && !is_placeholder(name)
}

pub fn of_document(document: &Value, tile: &Product) -> Option<Finding> {
    let tile = tile.metadata.as_ref().filter(|tile| is_foreign(document, tile))?;
    let (own, tile) = (document["product-name"].as_str()?, tile.name.as_deref()?);
    let message = format!(
        "This configuration is for '{own}', and the tile is '{tile}', so its blueprints were not applied. Check that you gave the right file."
    );
    Some(CODE.finding(message).on("/product-name"))
}

pub fn of_tiles(tile: &TileBundle) -> Option<Finding> {
    let (old, new) = (tile.old_metadata()?.name.as_ref()?, tile.own.metadata.as_ref()?.name.as_ref()?);
    let message =
        format!("--from names the tile '{old}', and this one is '{new}'. Give an earlier version of the same tile.");
    (old != new).then(|| CODE.finding(message).at(tile.own.locate("/name")))
}
