//! A folder for each host. No host imports another, and only this file names them.

mod desk;
mod livingdocs;
mod lsfusion;
mod plain;
mod q;
mod tile;

use crate::Dialect;

pub const DIALECTS: &[&dyn Dialect] =
    &[&desk::Desk, &tile::Tile, &q::Q, &livingdocs::Livingdocs, &lsfusion::LsFusion, &plain::Plain];

pub fn dialect_named(name: &str) -> Option<&'static dyn Dialect> {
    DIALECTS.iter().copied().find(|dialect| dialect.name() == name)
}

/// Each host's parsers, as the seeded tests and the fuzz targets call them.
#[cfg(feature = "probes")]
pub mod probes {
    use super::{desk, lsfusion, q, tile};
    pub use super::{
        desk::probes::lf,
        livingdocs::probes::template,
        lsfusion::probes::{csv_model, module, script, structure},
        tile::probes::{tile_config, yaml},
    };

    pub fn versions(bytes: &[u8]) {
        for probe in [desk::probes::versions, tile::probes::versions, q::probes::versions, lsfusion::probes::versions] {
            probe(bytes);
        }
    }
}
