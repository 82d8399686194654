//! NZZ Q: a tool's `migration-scripts`, run on its items.

mod bundle;
mod chain;
mod checks;
mod order;
#[cfg(feature = "probes")]
pub(crate) mod probes;
mod release;
mod route_draft;
mod server;
mod skeleton;

use std::{collections::BTreeMap, time::Duration};

use mstudio_document::Value;

use crate::{
    About, Bundle, CheckList, Confidence, Dialect, Finding, Nouns, OptionSpec, Root, Sample, Setup, TextFile,
    server::{Endpoints, View},
    shared::syntax,
};

/// The schema's path within a tool.
const SCHEMA: &str = "resources/schema.json";

pub struct Q;

impl Dialect for Q {
    fn name(&self) -> &'static str {
        "q"
    }

    fn title(&self) -> &'static str {
        "NZZ Q"
    }

    fn without_variants(&self) -> &'static str {
        "variants come from the properties in the schema, and from a sample to vary"
    }

    fn nouns(&self) -> Nouns {
        Nouns { document: "item", documents: "items", step: "script", steps: "scripts" }
    }

    fn detect(&self, root: &Root) -> Confidence {
        let mentions = |path: &str, word: &str| root.files.text(path).is_ok_and(|text| text.contains(word));
        let is_sure = match &root.file {
            Some(file) => {
                order::version_of(file).is_some()
                    || (syntax::module_stem(file).is_some() && mentions(file, "isChanged"))
            }
            None => {
                !order::scripts_by_version(&root.files).is_empty()
                    || order::route(&root.files).is_some_and(|route| mentions(route, order::LIST))
                    || mentions(SCHEMA, "\"Q:")
            }
        };
        match is_sure {
            true => Confidence::Sure,
            false if root.files.is_file(SCHEMA) || root.files.is_folder(order::FOLDERS[0]) => Confidence::Maybe,
            false => Confidence::No,
        }
    }

    fn name_of(&self, root: &Root) -> String {
        bundle::package_field(root, "name").unwrap_or_else(|| root.name.clone())
    }

    fn id_of(&self, document: &Value) -> Option<String> {
        document["_id"].as_str().map(str::to_owned)
    }

    fn time_limit(&self) -> Duration {
        Duration::from_secs(5)
    }

    fn keeps_scripts_loaded(&self) -> bool {
        true
    }

    fn checks(&self) -> &'static CheckList {
        &checks::LIST
    }

    fn options(&self) -> &'static [OptionSpec] {
        &[server::TOOL]
    }

    fn view(&self, about: &About, options: &BTreeMap<String, String>) -> Option<View> {
        Some(server::view(&about.name, options))
    }

    fn view_field(&self) -> Option<&'static str> {
        Some("tool")
    }

    fn endpoints(&self) -> Option<&'static dyn Endpoints> {
        Some(&server::QEndpoints)
    }

    fn sample(&self) -> Sample {
        Sample {
            title: "Poll results",
            summary: "A newsroom's poll chart renames its answers, and learns to highlight more than one.",
            bundle: "poll-3.0.0",
        }
    }

    fn skeleton(&self, name: &str) -> Vec<TextFile> {
        skeleton::files(name)
    }

    fn load(&self, setup: Setup) -> Result<Box<dyn Bundle>, Finding> {
        Ok(Box::new(bundle::QBundle::load(setup)?))
    }
}
