//! Each host's migration rules, behind one trait.
//!
//! A [`Dialect`] recognises a bundle and loads it. The loaded [`Bundle`] lives in a worker process, and
//! migrates one document at a time, telling a [`Run`] about each step. To add a dialect, add a folder
//! and name it in [`DIALECTS`].

mod about;
pub mod checks;
pub mod codes;
mod cut;
mod desk;
mod dialect;
mod drafting;
mod finding;
mod journaled;
mod livingdocs;
mod lsfusion;
pub mod markers;
mod mask;
mod names;
#[doc(hidden)]
pub mod probes;
mod q;
mod run;
pub mod server;
mod setup;
mod step;
mod syntax;
mod tally;
mod tile;
mod traced;

pub use about::{About, Completion, Nouns, Sample, TextFile};
pub use checks::Effect;
pub use cut::cut;
pub use dialect::{Bundle, CommandSpec, Confidence, Dialect, Identity, OptionSpec, Scope, Variant};
pub use finding::{Code, Finding, Severity};
pub use journaled::{JournaledScript, ScriptUse};
pub use mask::Mask;
pub use run::{Detail, Functions, Run};
pub use setup::{Root, Setup};
pub use step::{Status, Step, StepHead, StepReport, Values};
pub use tally::Tally;
pub use traced::Traced;

/// The one place outside a dialect's folder that names it.
pub const DIALECTS: &[&dyn Dialect] = &[&desk::Desk, &tile::Tile, &q::Q, &livingdocs::Livingdocs, &lsfusion::LsFusion];

/// The same list, of what tests and fuzz targets give their bytes to.
mod dialect_probes {
    use crate::{desk, lsfusion, q, tile};
    pub use crate::{
        desk::probes::lf,
        livingdocs::probes::template,
        lsfusion::probes::{csv_model, script},
        tile::probes::{tile_config, yaml},
    };

    pub fn versions(bytes: &[u8]) {
        for probe in [desk::probes::versions, tile::probes::versions, q::probes::versions, lsfusion::probes::versions] {
            probe(bytes);
        }
    }
}

pub fn dialect_named(name: &str) -> Option<&'static dyn Dialect> {
    DIALECTS.iter().copied().find(|dialect| dialect.name() == name)
}
