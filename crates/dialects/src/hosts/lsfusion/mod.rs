//! lsFusion's `migration.script`: blocks of renames that the server applies to its database at start-up.
//!
//! No JavaScript runs here. [`syntax`] reads the script, [`fold`] composes its blocks as the platform
//! does, and a [`migration`] applies them to a [`model`], which is this dialect's document. [`modules`] builds
//! a model from a project's sources, and [`gap`] compares two.

mod about;
mod built_in;
mod bundle;
mod checks;
mod draft;
mod excerpt;
mod fold;
mod gap;
mod listing;
mod migration;
mod missing_line;
mod model;
mod modules;
mod name;
#[cfg(feature = "probes")]
pub(crate) mod probes;
mod released;
mod schemas;
mod script;
mod settings;
mod sql;
mod steps;
mod syntax;
#[cfg(test)]
mod tests;
mod version;

use std::time::Duration;

use mstudio_document::Value;

use crate::{
    Bundle, CheckList, CommandSpec, Confidence, Dialect, Finding, Nouns, OptionSpec, Root, Sample, Setup, TextFile,
};

const SCRIPT: &str = "migration.script";
const MODEL: &str = "model.json";
/// Where a project or an installed server has the root of its class path.
const SCRIPT_FOLDERS: [&str; 4] = ["", "src/main/resources/", "src/main/lsfusion/", "conf/"];

const MODEL_COMMAND: CommandSpec = CommandSpec {
    name: "model",
    help: "Print the names that an lsFusion project's modules declare, and what could not be resolved",
    example: "mstudio model my-project > release-2.1.json",
};

pub struct LsFusion;

impl Dialect for LsFusion {
    fn name(&self) -> &'static str {
        "lsfusion"
    }

    fn title(&self) -> &'static str {
        "lsFusion"
    }

    fn nouns(&self) -> Nouns {
        Nouns { document: "model", documents: "models", step: "block", steps: "blocks" }
    }

    fn detect(&self, root: &Root) -> Confidence {
        let has_model = || root.files.json(MODEL).is_ok_and(|model| model["elements"].as_array().is_some());
        match script_in(root) {
            Some(_) => Confidence::Sure,
            // A project has no script until its first rename.
            None if root.file.as_deref().is_some_and(modules::is_module) => Confidence::Sure,
            None if root.file.is_none() && (has_model() || modules::has_modules(root)) => Confidence::Maybe,
            None => Confidence::No,
        }
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["json", "csv"]
    }

    fn without_variants(&self) -> &'static str {
        "a model holds no values to vary; the check of the bundle tries every starting version"
    }

    fn has_own_record(&self) -> bool {
        true
    }

    fn id_of(&self, document: &Value) -> Option<String> {
        document["id"].as_str().map(str::to_owned)
    }

    fn has_javascript(&self) -> bool {
        false
    }

    fn time_limit(&self) -> Duration {
        Duration::from_secs(30)
    }

    fn options(&self) -> &'static [OptionSpec] {
        &[sql::Policy::OPTION]
    }

    fn commands(&self) -> &'static [CommandSpec] {
        &[sql::COMMAND, MODEL_COMMAND]
    }

    fn takes_documents(&self, command: &str) -> bool {
        command != MODEL_COMMAND.name
    }

    fn with_line(&self, script: &str, block: &str, line: &str) -> Option<String> {
        missing_line::insert(script, block, line)
    }

    fn checks(&self) -> &'static CheckList {
        &checks::LIST
    }

    fn sample(&self) -> Sample {
        Sample {
            title: "Bicycle rental",
            summary: "Clients become customers and billing gets a namespace, in two databases at different versions.",
            bundle: "rental-2.1",
        }
    }

    fn skeleton(&self, _name: &str) -> Vec<TextFile> {
        vec![
            TextFile::new(SCRIPT, include_str!("skeleton/migration.script")),
            TextFile::new("Shop.lsf", include_str!("skeleton/Shop.lsf")),
            TextFile::new("samples/database.json", include_str!("skeleton/database.json")),
        ]
    }

    fn load(&self, setup: Setup) -> Result<Box<dyn Bundle>, Finding> {
        Ok(Box::new(bundle::LsFusionBundle::new(setup)?))
    }
}

/// The path of the script that the user named, or of the one in the folder. A module stands for its folder.
fn script_in(root: &Root) -> Option<String> {
    match root.file.as_ref().filter(|file| !modules::is_module(file)) {
        Some(file) => file.to_lowercase().ends_with(".script").then(|| file.clone()),
        None => SCRIPT_FOLDERS.iter().map(|folder| [folder, SCRIPT].concat()).find(|path| root.files.is_file(path)),
    }
}

/// Where the server would find a first script.
fn place_for_script(root: &Root) -> String {
    let folder = SCRIPT_FOLDERS[1];
    if root.files.is_folder("src/main") { [folder, SCRIPT].concat() } else { SCRIPT.to_owned() }
}
