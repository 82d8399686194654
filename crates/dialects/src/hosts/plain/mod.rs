//! Any product that stores documents with a version in them, and has a function for each version.

mod bundle;
mod chain;
mod checks;
mod draft;
mod exports;
mod layout;
mod outline;
mod release;
mod stamp;
mod text;
mod version;

use std::time::Duration;

use mstudio_document::Value;

use crate::{Bundle, CheckList, Confidence, Dialect, Finding, Nouns, OptionSpec, Root, Sample, Setup, TextFile};

pub struct Plain;

impl Dialect for Plain {
    fn name(&self) -> &'static str {
        "plain"
    }

    fn title(&self) -> &'static str {
        "Plain"
    }

    fn nouns(&self) -> Nouns {
        Nouns { document: "document", documents: "documents", step: "migration", steps: "migrations" }
    }

    fn detect(&self, root: &Root) -> Confidence {
        layout::confidence(root)
    }

    fn is_general(&self) -> bool {
        true
    }

    fn name_of(&self, root: &Root) -> String {
        let package = root.files.json("package.json").unwrap_or_default();
        package["name"].as_str().unwrap_or(&root.name).to_owned()
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["json", "yml", "yaml"]
    }

    fn without_variants(&self) -> &'static str {
        "variants come from the properties in schema.json, and from a sample to vary"
    }

    fn has_own_record(&self) -> bool {
        true
    }

    fn id_of(&self, document: &Value) -> Option<String> {
        let id = ["id", "_id"]
            .into_iter()
            .map(|key| &document[key])
            .find(|id| id.as_str().is_some() || id.as_f64().is_some())?;
        Some(id.as_str().map_or_else(|| id.to_json(), str::to_owned))
    }

    fn time_limit(&self) -> Duration {
        Duration::from_secs(5)
    }

    fn keeps_scripts_loaded(&self) -> bool {
        true
    }

    fn options(&self) -> &'static [OptionSpec] {
        &[stamp::OPTION]
    }

    fn checks(&self) -> &'static CheckList {
        &checks::LIST
    }

    fn sample(&self) -> Sample {
        Sample {
            title: "Recipe box",
            summary: "Recipes in JSON and YAML get their tags as a list, and their times in one place.",
            bundle: "recipes-3",
        }
    }

    fn skeleton(&self, _name: &str) -> Vec<TextFile> {
        vec![
            TextFile::new(layout::FIRST_SCRIPT, include_str!("skeleton/migrations.js")),
            TextFile::new(layout::SCHEMA, include_str!("skeleton/schema.json")),
            TextFile::new("samples/first.json", include_str!("skeleton/first.json")),
        ]
    }

    fn load(&self, setup: Setup) -> Result<Box<dyn Bundle>, Finding> {
        Ok(Box::new(bundle::PlainBundle::load(setup)?))
    }
}
