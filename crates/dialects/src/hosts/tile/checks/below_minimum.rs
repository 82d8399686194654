//! The installed version is older than the tile can be upgraded from.

use crate::{
    Code, Finding, Severity,
    hosts::tile::{product::Product, version},
};

pub const CODE: Code = Code {
    name: "below-minimum",
    severity: Severity::Warning,
    summary: "The installed version is below the tile's `minimum_version_for_upgrade`.",
    advice: "Operations Manager refuses this upgrade, so the result shown would never be made. Upgrade to a version in between first, or lower the minimum.",
};

pub fn check(tile: &Product, installed: Option<&str>) -> Option<Finding> {
    let (installed, minimum) = (installed?, tile.metadata.as_ref()?.minimum_version.as_deref()?);
    let message = format!(
        "Version {installed} is installed, and this tile upgrades only from {minimum} or later, so Operations Manager would refuse. Upgrade to {minimum} first."
    );
    version::is_below(installed, minimum).then(|| CODE.finding(message).at(tile.locate("/minimum_version_for_upgrade")))
}
