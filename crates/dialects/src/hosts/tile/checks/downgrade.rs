//! The installed version is newer than the tile.

use crate::{
    Code, Finding, Severity,
    hosts::tile::{product::Product, version},
};

pub const CODE: Code = Code {
    name: "downgrade",
    severity: Severity::Warning,
    summary: "The installed version is above the tile's own.",
    advice: "Migrations only lead upward, so the result would get an older version and keep the newer one's properties. Open the newer tile, and give the older one with `--from`.",
};

pub fn check(tile: &Product, installed: Option<&str>) -> Option<Finding> {
    let (installed, own) = (installed?, tile.version()?);
    let message = format!(
        "Version {installed} is installed, and this tile is {own}, which is older. Open the newer tile, and give the older one with --from."
    );
    version::is_below(own, installed).then(|| CODE.finding(message).at(tile.locate("/product_version")))
}
