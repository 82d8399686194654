//! Tanzu Operations Manager: a chain of scripts that upgrades a tile's properties.
//!
//! [`product`] reads a tile, [`forms`] turns a document into a script's input and back, [`upgrade`]
//! runs the chain, and [`checks`] says what is wrong.

mod blueprint;
mod bundle;
mod call;
mod checks;
mod clock;
mod computations;
mod credentials;
mod declaration;
mod draft;
mod earlier_steps;
mod forms;
mod generator;
mod guid;
mod host;
mod layout;
mod metadata;
#[cfg(feature = "probes")]
pub(crate) mod probes;
mod product;
mod record;
mod references;
mod resets;
mod schemas;
mod script;
mod skeleton;
mod unchecked;
mod upgrade;
mod variants;
mod version;

use std::time::Duration;

use mstudio_document::Value;

use crate::{Bundle, CheckList, Confidence, Dialect, Finding, Nouns, OptionSpec, Root, Sample, Setup, TextFile};

const APPLIED_THROUGH: &str = "applied-through";
const MIGRATIONS: &str = "migrations";
const TILE_NAME: &str = "tile-name";

pub struct Tile;

impl Dialect for Tile {
    fn name(&self) -> &'static str {
        "tile"
    }

    fn title(&self) -> &'static str {
        "Tanzu Operations Manager"
    }

    fn nouns(&self) -> Nouns {
        Nouns { document: "configuration", documents: "configurations", step: "migration", steps: "migrations" }
    }

    fn detect(&self, root: &Root) -> Confidence {
        layout::detect(root)
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["json", "yml", "yaml"]
    }

    fn without_documents(&self) -> Option<&'static str> {
        Some("With --from, the installed tile's defaults are previewed.")
    }

    fn previews_old_defaults(&self) -> bool {
        true
    }

    fn without_variants(&self) -> &'static str {
        "variants come from the old version's blueprints, for what operators can set"
    }

    fn may_hold_credentials(&self, text: &str) -> bool {
        credentials::is_named_in(text)
    }

    fn has_own_record(&self) -> bool {
        true
    }

    fn evident_credentials(&self, document: &Value) -> crate::Mask {
        credentials::evident(document)
    }

    fn id_of(&self, document: &Value) -> Option<String> {
        document["product-name"].as_str().map(str::to_owned)
    }

    fn time_limit(&self) -> Duration {
        Duration::from_secs(5)
    }

    fn options(&self) -> &'static [OptionSpec] {
        &[
            OptionSpec {
                name: APPLIED_THROUGH,
                value_name: Some("TIMESTAMP"),
                choices: &[],
                help: "The last of a tile's migrations that already ran, as YYYYMMDDHHMM",
            },
            OptionSpec {
                name: MIGRATIONS,
                value_name: Some("FOLDERS"),
                choices: &[],
                help: "The folders of migrations to run, with commas, in a tile's source that has several",
            },
            OptionSpec {
                name: TILE_NAME,
                value_name: Some("NAME"),
                choices: &[],
                help: "The tile to read, where Kiln builds several from one source",
            },
        ]
    }

    fn options_of_one_run(&self) -> &'static [&'static str] {
        &[APPLIED_THROUGH]
    }

    fn checks(&self) -> &'static CheckList {
        &checks::LIST
    }

    fn sample(&self) -> Sample {
        Sample {
            title: "A cache service tile",
            summary: "Larder 2.4 renames a limit, turns a password into a secret, and makes a list of networks a collection.",
            bundle: "larder-2.4.0",
        }
    }

    fn skeleton(&self, name: &str) -> Vec<TextFile> {
        skeleton::files(name)
    }

    fn load(&self, setup: Setup) -> Result<Box<dyn Bundle>, Finding> {
        Ok(Box::new(bundle::TileBundle::load(setup)?))
    }
}
