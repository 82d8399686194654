//! The documents on show: the bundle's own samples and those that the user added, read once and kept.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use mstudio_engine::{
    Document, Finding, OpenBundle, Severity, codes,
    store::{self, Input, Origin},
};

use crate::{persistence::settings::SampleSet, rows::completions::Members};

pub struct Loaded {
    /// Its file, and its place in a file of many.
    pub key: Arc<str>,
    /// What it is called until a run finds its title.
    pub name: String,
    pub file: Option<PathBuf>,
    pub document: Document,
}

#[derive(Default)]
pub struct Samples {
    pub list: Vec<Loaded>,
    pub files: BTreeSet<PathBuf>,
    /// What could not be looked into.
    pub findings: Vec<Finding>,
    /// The project's `samples_wanted` that these answer. Nothing where they follow from the bundle's own text.
    pub answers: Option<u32>,
    pub members: OnceLock<Members>,
    places: HashMap<Arc<str>, usize>,
}

impl Samples {
    /// `unsaved` stands in for files. Gives nothing once `is_wanted` says no.
    pub fn read(
        bundle: &OpenBundle,
        set: &SampleSet,
        unsaved: &BTreeMap<PathBuf, String>,
        wanted: u32,
        is_wanted: impl Fn() -> bool,
    ) -> Option<Self> {
        let mut samples = Self { answers: Some(wanted), ..Self::default() };
        let own = (!set.only_added).then(|| bundle.samples());
        let added = set.added.iter().map(|path| store::discover(std::slice::from_ref(path), bundle.dialect));
        let mut inputs = Vec::new();
        for found in own.into_iter().chain(added) {
            match found {
                Ok(found) => inputs.extend(found.list),
                Err(error) => {
                    let finding = codes::UNREADABLE_INPUT.finding(format!("Some samples are left out. {error}."));
                    samples.findings.push(finding.with_severity(Severity::Warning));
                }
            }
        }
        let implied = bundle.about.implied_document.as_ref().map(|file| file.path.as_str());
        if inputs.len() > 1 && matches!(inputs[0].origin, Origin::Held(_)) && Some(&*inputs[0].source) == implied {
            inputs.remove(0);
        }
        let removed: HashSet<&str> = set.removed.iter().map(String::as_str).collect();
        for input in inputs {
            let file = if let Origin::File(path) = &input.origin { Some(path.clone()) } else { None };
            if matches!(input.origin, Origin::Held(_)) {
                samples.answers = None;
            }
            let text = file.as_ref().and_then(|file| unsaved.get(file));
            let edited = text.map(|text| Input::held(&input.source, text.as_bytes().into()));
            for document in edited.as_ref().unwrap_or(&input).documents(bundle.dialect) {
                is_wanted().then_some(())?;
                let number = document.part.map(|part| format!(" #{}", part.index + 1)).unwrap_or_default();
                let key: Arc<str> = format!("{}{number}", input.source).into();
                if removed.contains(&*key) || samples.places.contains_key(&key) {
                    continue;
                }
                samples.places.insert(key.clone(), samples.list.len());
                samples.files.extend(file.clone());
                let name = format!("{}{number}", input.relative.display());
                samples.list.push(Loaded { key, name, file: file.clone(), document });
            }
        }
        Some(samples)
    }

    pub fn place_of(&self, key: &str) -> Option<usize> {
        self.places.get(key).copied()
    }
}
