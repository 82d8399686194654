//! What a dialect says about itself and a bundle, so that the window and the command line need not know it.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The host's words, as they stand inside a sentence: "record", "records", "script", "scripts".
#[derive(Clone, Copy, Debug, Serialize, TS)]
pub struct Nouns {
    pub document: &'static str,
    pub documents: &'static str,
    pub step: &'static str,
    pub steps: &'static str,
}

/// The story in `sample-bundles/DIALECT/`.
#[derive(Clone, Copy, Debug, Serialize, TS)]
pub struct Sample {
    pub title: &'static str,
    pub summary: &'static str,
    /// The bundle to open, within that folder.
    pub bundle: &'static str,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct TextFile {
    /// Within the bundle.
    pub path: String,
    pub text: String,
}

impl TextFile {
    pub fn new(path: impl Into<String>, text: impl Into<String>) -> Self {
        Self { path: path.into(), text: text.into() }
    }
}

/// A name that the editor offers: the host's API, or a name from the schema.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Completion {
    pub label: String,
    pub detail: String,
    /// The kinds of element that have a field of this name, as scripts name them.
    #[serde(default)]
    pub elements: Vec<String>,
}

impl Completion {
    pub fn new(label: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { label: label.into(), detail: detail.into(), elements: Vec::new() }
    }

    pub fn field_of(self, element: impl Into<String>) -> Self {
        Self { elements: vec![element.into()], ..self }
    }

    /// Keeps the first of each label, with the elements of all.
    pub fn merged(all: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let (mut merged, mut places) = (Vec::<Self>::new(), std::collections::HashMap::new());
        for completion in all {
            let place = *places.entry(completion.label.clone()).or_insert(merged.len());
            match merged.get_mut(place) {
                Some(first) => first.elements.extend(completion.elements),
                None => merged.push(completion),
            }
        }
        merged
    }
}

/// Paths are within the bundle.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct About {
    pub name: String,
    pub version: Option<String>,
    /// The version that this setup migrates from, where it is known.
    pub from_version: Option<String>,
    /// Versions that are worth offering for `--from-version`.
    pub starting_versions: Vec<String>,
    /// The main one first, or else in the order that they run.
    pub scripts: Vec<String>,
    /// Whether the scripts form a chain, of which one can run alone.
    pub is_chain: bool,
    /// The manifest and the schema.
    pub files: Vec<String>,
    /// Files or folders of samples where the host keeps them. A `samples` folder needs no mention.
    pub samples: Vec<String>,
    /// The document to preview when there is no other.
    pub implied_document: Option<TextFile>,
    /// Whether it is previewed beside the samples too, because none of them is at the version that was chosen.
    pub always_implied: bool,
    /// What "new script" proposes.
    pub new_script: Option<TextFile>,
    pub completions: Vec<Completion>,
    /// For scripts in a language other than JavaScript or TypeScript.
    pub keywords: Vec<String>,
    /// Whether a script with a syntax error still runs as far as it could be read, so that its preview stays live.
    pub reads_past_errors: bool,
    /// Whether the scripts are not proved to keep no state between documents. They then run in order, in one worker.
    pub keeps_state: bool,
    /// What this setup keeps the checks from looking at.
    #[serde(default)]
    pub unchecked: Vec<crate::Unchecked>,
}
