//! The configuration or the installed tile is another product's.

use mstudio_document::Value;

use super::{Metadata, TileBundle, TileHook, example_files::TILE};
use crate::{Check, Code, Example, Finding, Guidance, Remedy, Severity, hosts::tile::forms::is_placeholder};

pub const CODE: Code = Code {
    name: "other-product",
    severity: Severity::Warning,
    summary: "The configuration, or the old version, names another product than this tile.",
    advice: "Operations Manager upgrades a tile only with a tile of the same name. Check that you gave the right files.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The files that were chosen belong to different products",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[TILE],
        wrong: &[("samples/site.yml", "product-name: pantry")],
        right: &[("samples/site.yml", "product-name: larder")],
    },
};

pub(super) const HOOKS: &[TileHook] = &[
    TileHook::Bundle(|tile| Vec::from_iter(of_tiles(tile))),
    TileHook::Document(|upgrade| Vec::from_iter(of_document(upgrade.document, upgrade.tile))),
];

pub fn is_foreign(document: &Value, tile: &Metadata) -> bool {
    let name = &document["product-name"];
    name.as_str().zip(tile.name.as_deref()).is_some_and(|(product, tile)| product != tile) && !is_placeholder(name)
}

fn of_document(document: &Value, tile: &TileBundle) -> Option<Finding> {
    let tile = tile.new.metadata.as_ref().filter(|tile| is_foreign(document, tile))?;
    let (product, tile) = (document["product-name"].as_str()?, tile.name.as_deref()?);
    let message = format!(
        "This configuration is for '{product}', and the tile is '{tile}', so its blueprints were not applied. Check that you gave the right file."
    );
    Some(CODE.finding(message).on("/product-name"))
}

fn of_tiles(tile: &TileBundle) -> Option<Finding> {
    let (old, new) = (tile.old_metadata()?.name.as_ref()?, tile.new.metadata.as_ref()?.name.as_ref()?);
    let message = format!(
        "The old version is of the tile '{old}', and this one is '{new}'. Both must be versions of the same tile."
    );
    (old != new).then(|| CODE.finding(message).with_remedies(&[Remedy::NameOldBundle]).at(tile.new.locate("/name")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hosts::tile::checks::example_files::{FROM_OLD, METADATA, OLD_METADATA},
        shared::trial::Trial,
    };

    #[test]
    fn the_old_version_must_have_the_same_name() {
        let old = (OLD_METADATA, "name: pantry\nproduct_version: 1.0.0");
        let found =
            Trial::new(&CODE).with_all(&[FROM_OLD, old, (METADATA, "product_version: 2.0.0\n»name: larder")]).finds();
        assert_eq!(*found[0].remedies, [Remedy::NameOldBundle]);
    }

    #[test]
    fn a_placeholder_names_no_other_product() {
        Trial::of(&CHECK).with("samples/site.yml", "product-name: ((name))").finds_none();
    }
}
