//! The installed version is older than the tile can be upgraded from.

use super::{
    TileHook,
    example_files::{METADATA, SITE},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Reason, Severity,
    hosts::tile::{product::Product, version},
};

pub const CODE: Code = Code {
    name: "below-minimum",
    severity: Severity::Error,
    summary: "The installed version is below the tile's `minimum_version_for_upgrade`.",
    advice: "Operations Manager refuses this upgrade, so the result shown would never be made. Upgrade to a version in between first, or lower the minimum.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The installed version is too old for this upgrade",
    guidance: Guidance::Message,
    remedies: &[],
    example: Example::Bundle {
        given: &[SITE],
        wrong: &[(METADATA, "product_version: 2.0.0\nminimum_version_for_upgrade: 1.5.0")],
        right: &[(METADATA, "product_version: 2.0.0\nminimum_version_for_upgrade: 1.0.0")],
    },
};

pub(super) const HOOKS: &[TileHook] = &[
    TileHook::Bundle(|tile| Vec::from_iter(check(&tile.new, tile.from_version.as_deref()))),
    TileHook::Document(|upgrade| Vec::from_iter(check(&upgrade.tile.new, upgrade.start.version.as_deref()))),
];

fn check(tile: &Product, installed: Option<&str>) -> Option<Finding> {
    let (installed, minimum) = (installed?, tile.metadata.as_ref()?.minimum_version.as_deref()?);
    let message = format!(
        "Version {installed} is installed, and this tile upgrades only from {minimum} or later, so Operations Manager would refuse. Upgrade to {minimum} first."
    );
    version::is_below(installed, minimum)
        .then(|| CODE.finding(message).because(Reason::Refused).at(tile.locate("/minimum_version_for_upgrade")))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{markers::CONFIG, shared::trial::Trial};

    #[test]
    fn versions_are_compared_by_their_numbers() {
        let from = |version| Trial::new(&CODE).with(CONFIG, &format!("from-version = '{version}'"));
        from("1.9").with(METADATA, "product_version: 2.0.0\n»minimum_version_for_upgrade: 1.10.0").finds();
        from("1.10").with(METADATA, "product_version: 2.0.0\nminimum_version_for_upgrade: 1.9.0").finds_none();
    }
}
