//! Franka Desk: a bundle's functions migrate the Apps and Groups of a Task, one element a step.

mod access;
mod bundle;
mod checks;
mod compiled;
mod continuation;
mod draft;
mod element;
mod installed;
mod lf;
mod machine;
mod next_step;
#[cfg(feature = "probes")]
pub(crate) mod probes;
mod release;
mod schemas;
mod variants;
mod walk;
mod writes;

use std::time::Duration;

use mstudio_document::Value;
use release::{MANIFEST, Release};

use crate::{Bundle, CheckList, Confidence, Dialect, Finding, Nouns, Root, Sample, Setup, TextFile};

const SCRIPTS: &str = "migrations";
const INDEX: &str = "migrations/index.mjs";

pub struct Desk;

impl Dialect for Desk {
    fn name(&self) -> &'static str {
        "desk"
    }

    fn title(&self) -> &'static str {
        "Franka Desk"
    }

    fn nouns(&self) -> Nouns {
        Nouns { document: "Task", documents: "Tasks", step: "element", steps: "elements" }
    }

    fn detect(&self, Root { files, file, .. }: &Root) -> Confidence {
        let has_parts = || files.is_file(INDEX) || files.is_folder("sources") || files.is_folder("statemachines");
        match file {
            Some(_) => Confidence::No,
            None if files.is_file(MANIFEST) && has_parts() => Confidence::Sure,
            None if files.is_file(MANIFEST) || files.is_file(INDEX) => Confidence::Maybe,
            None => Confidence::No,
        }
    }

    fn name_of(&self, root: &Root) -> String {
        Release::name_of(root)
    }

    fn has_several_bundles(&self) -> bool {
        true
    }

    fn word_for<'k>(&self, key: &'k str, depth: usize) -> &'k str {
        match (key, depth) {
            ("parameter", 0) => "",
            ("link", 0) => "the kind of App",
            ("libraryItemId", 0) => "the kind of Group",
            ("containers", 0) => "contents",
            ("access", 2..) => "the reference",
            _ => key,
        }
    }

    fn words_for_object(&self, object: &Value) -> Option<String> {
        access::first_field(object).filter(|_| access::is_path(object)).map(|field| format!("(a reference to {field})"))
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["task", "json"]
    }

    fn has_own_record(&self) -> bool {
        true
    }

    fn id_of(&self, document: &Value) -> Option<String> {
        document["id"].as_str().map(str::to_owned)
    }

    fn time_limit(&self) -> Duration {
        Duration::from_secs(1)
    }

    fn checks(&self) -> &'static CheckList {
        &checks::LIST
    }

    fn sample(&self) -> Sample {
        Sample {
            title: "Pick and place",
            summary: "A robot bundle renames and rescales parameters, in nested Groups and in a Task from before 5.7.0.",
            bundle: "pick_and_place",
        }
    }

    fn skeleton(&self, name: &str) -> Vec<TextFile> {
        let named = |text: &str| text.replace("\"NAME\"", &Value::from(name).to_json());
        vec![
            TextFile::new(MANIFEST, named(include_str!("skeleton/manifest.json"))),
            TextFile::new(INDEX, include_str!("skeleton/index.mjs")),
            TextFile::new("migrations/desk.d.ts", include_str!("skeleton/desk.d.ts")),
            TextFile::new("sources/press.lf", include_str!("skeleton/press.lf")),
            TextFile::new("samples/first.task", named(include_str!("skeleton/first.task"))),
            TextFile::new("studio.toml", "format = 1\n"),
        ]
    }

    fn load(&self, setup: Setup) -> Result<Box<dyn Bundle>, Finding> {
        Ok(Box::new(bundle::DeskBundle::load(&setup)?))
    }
}
