//! The installed version is newer than the tile.

use super::{
    TileHook,
    example_files::{METADATA, SITE, TILE},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Remedy, Severity,
    hosts::tile::{product::Product, version},
};

pub const CODE: Code = Code {
    name: "downgrade",
    severity: Severity::Warning,
    summary: "The installed version is above the tile's own.",
    advice: "Migrations only lead upward, so the result would get an older version and keep the newer one's properties. Open the newer tile instead.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This tile is older than the installed version",
    guidance: Guidance::Message,
    remedies: &[Remedy::NameOldBundle],
    example: Example::Bundle {
        given: &[SITE],
        wrong: &[(METADATA, "name: larder\nproduct_version: 0.9.0")],
        right: &[TILE],
    },
};

pub(super) const HOOKS: &[TileHook] = &[
    TileHook::Bundle(|tile| Vec::from_iter(check(&tile.new, tile.from_version.as_deref()))),
    TileHook::Document(|upgrade| Vec::from_iter(check(&upgrade.tile.new, upgrade.unchecked_version().as_deref()))),
];

fn check(tile: &Product, installed: Option<&str>) -> Option<Finding> {
    let (installed, offered) = (installed?, tile.version()?);
    let message = format!(
        "Version {installed} is installed, and this tile is {offered}, which is older. Open the newer tile instead."
    );
    version::is_below(offered, installed)
        .then(|| CODE.finding(message).with_remedies(CHECK.remedies).at(tile.locate("/product_version")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_build_of_the_same_version_is_no_downgrade() {
        let found = Trial::of(&CHECK).with(METADATA, "name: larder\n»product_version: 0.12").finds();
        assert_eq!(*found[0].remedies, [Remedy::NameOldBundle]);
        Trial::of(&CHECK).with(METADATA, "product_version: 1.0.0-build.3").finds_none();
    }
}
