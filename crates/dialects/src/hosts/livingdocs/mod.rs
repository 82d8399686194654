//! Livingdocs: data migrations, on-read migrations and version bumps, run on a project's documents.

mod bundle;
mod chain;
mod checks;
mod commit;
mod design;
mod document;
mod draft;
mod filter;
mod layout;
mod loaded;
mod on_read;
#[cfg(feature = "probes")]
pub(crate) mod probes;
mod released;
mod schemas;
mod skeleton;
mod variants;

use std::time::Duration;

use mstudio_document::Value;

use crate::{Bundle, CheckList, Confidence, Dialect, Finding, Nouns, OptionSpec, Root, Sample, Setup, Tally, TextFile};

const VERSION_BUMP: &str = "version-bump";
const CONTEXT: &str = "context";
const APPLIED_SEQUENCE: &str = "applied-sequence";

const fn option(name: &'static str, value_name: Option<&'static str>, help: &'static str) -> OptionSpec {
    OptionSpec { name, value_name, choices: &[], help }
}

const OPTIONS: &[OptionSpec] = &[
    option(VERSION_BUMP, None, "Set each document's design version to the design's, and run no script"),
    option(filter::CONTENT_TYPE, Some("TYPES"), "Migrate only these content types, separated by commas"),
    option(filter::ID, Some("IDS"), "Migrate only these document ids, separated by commas"),
    option(filter::ID_FROM, Some("ID"), "Migrate only documents with this id or a higher one"),
    option(filter::ID_TO, Some("ID"), "Migrate only documents with this id or a lower one"),
    option(CONTEXT, Some("JSON"), "The context for on-read functions, where no content type lists any"),
    option(
        APPLIED_SEQUENCE,
        Some("N"),
        "The last on-read migration that documents without a record have had, or 0 for none",
    ),
];

pub struct Livingdocs;

impl Dialect for Livingdocs {
    fn name(&self) -> &'static str {
        "livingdocs"
    }

    fn title(&self) -> &'static str {
        "Livingdocs"
    }

    fn nouns(&self) -> Nouns {
        Nouns { document: "document", documents: "documents", step: "migration", steps: "migrations" }
    }

    fn detect(&self, root: &Root) -> Confidence {
        layout::confidence(root)
    }

    fn name_of(&self, root: &Root) -> String {
        let design = layout::design_path(root).and_then(|path| root.files.json(&path).ok());
        design.and_then(|design| Some(design["name"].as_str()?.to_owned())).unwrap_or_else(|| root.name.clone())
    }

    fn list_keys(&self) -> &'static [&'static str] {
        &["results"]
    }

    fn id_of(&self, document: &Value) -> Option<String> {
        document::id(document)
    }

    fn time_limit(&self) -> Duration {
        Duration::from_secs(5)
    }

    fn keeps_scripts_loaded(&self) -> bool {
        true
    }

    fn options(&self) -> &'static [OptionSpec] {
        OPTIONS
    }

    fn options_of_one_run(&self) -> &'static [&'static str] {
        &[filter::CONTENT_TYPE, filter::ID, filter::ID_FROM, filter::ID_TO, APPLIED_SEQUENCE]
    }

    fn checks(&self) -> &'static CheckList {
        &checks::LIST
    }

    fn host_report(&self, tally: &Tally) -> Option<Value> {
        let count = |count: usize| Value::from(count as i64);
        let ids = |ids: &[String]| {
            ids.iter().map(|id| id.parse::<i64>().map_or_else(|_| id.as_str().into(), Value::from)).collect()
        };
        Some(Value::object([
            ("completed", count(tally.changed)),
            ("skipped", count(tally.unchanged)),
            // The server counts a document that is being edited as failed.
            ("failed", count(tally.failed.len() + tally.conflict.len())),
            ("failedDocumentIds", ids(&[&tally.failed[..], &tally.conflict].concat())),
            ("not_applied_documents", ids(&tally.conflict)),
        ]))
    }

    fn sample(&self) -> Sample {
        Sample {
            title: "Magazine redesign",
            summary: "A magazine's new design renames its quotes and its photo credits, and articles must follow.",
            bundle: "magazine-2.0.0",
        }
    }

    fn skeleton(&self, name: &str) -> Vec<TextFile> {
        skeleton::files(name)
    }

    fn load(&self, setup: Setup) -> Result<Box<dyn Bundle>, Finding> {
        Ok(Box::new(bundle::LivingdocsBundle::load(setup)?))
    }
}
