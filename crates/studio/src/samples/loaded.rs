//! The samples as they were read. They are kept from run to run, so that a keystroke reads no file.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use mstudio_engine::{
    Document, Finding, OpenBundle, Severity, ShownPath, codes,
    store::{self, Input, Origin},
};

use super::{SampleSet, keys::SampleKeys};

/// What a run needs to read the samples, with no lock held.
pub struct SampleRequest {
    pub(super) set: SampleSet,
    pub(super) generation: u32,
    /// Stands in for the text of files.
    pub unsaved: BTreeMap<PathBuf, String>,
}

pub struct LoadedSample {
    /// Its file, and its place in a file of many.
    pub key: Arc<str>,
    /// What the sample is called until a run finds its title.
    pub name: String,
    pub file: Option<PathBuf>,
    pub document: Document,
}

#[derive(Default)]
pub struct Samples {
    pub list: Vec<LoadedSample>,
    pub files: BTreeSet<PathBuf>,
    /// What could not be looked into.
    pub findings: Vec<Finding>,
    /// Filled by the first call of [`Self::keys`].
    pub(super) keys: OnceLock<SampleKeys>,
    /// The generation of the request that read them. `None` where samples come from the bundle's text, so that every
    /// run reads them again.
    generation: Option<u32>,
    places: HashMap<Arc<str>, usize>,
}

impl Samples {
    /// Whether reading them again would give the same.
    pub fn satisfy(&self, request: &SampleRequest) -> bool {
        self.generation == Some(request.generation)
    }

    /// Gives `None` once `is_wanted` says no.
    pub fn read(bundle: &OpenBundle, request: &SampleRequest, is_wanted: impl Fn() -> bool) -> Option<Self> {
        let SampleRequest { set, generation, unsaved } = request;
        let mut samples = Self { generation: Some(*generation), ..Self::default() };
        let of_bundle = (!set.only_added).then(|| bundle.samples());
        let added = set.added.iter().map(|path| store::discover(std::slice::from_ref(path), bundle.dialect));
        let mut inputs = Vec::new();
        for found in of_bundle.into_iter().chain(added) {
            match found {
                Ok(found) => inputs.extend(found.list),
                Err(error) => {
                    let crate::Error { message, remedies } = error.into();
                    let finding = codes::UNREADABLE_INPUT.finding(format!("Some samples are left out. {message}"));
                    samples.findings.push(finding.with_remedies(&remedies).with_severity(Severity::Warning));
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
                samples.generation = None;
            }
            let text = file.as_ref().and_then(|file| unsaved.get(file));
            let edited = text.map(|text| Input::held(&input.source, text.as_bytes().into()));
            for document in edited.as_ref().unwrap_or(&input).documents_for(bundle) {
                is_wanted().then_some(())?;
                let number = document.part.map(|part| format!(" #{}", part.index + 1)).unwrap_or_default();
                let key: Arc<str> = format!("{}{number}", document.source).into();
                if removed.contains(&*key) || samples.places.contains_key(&key) {
                    continue;
                }
                samples.places.insert(key.clone(), samples.list.len());
                samples.files.extend(file.clone());
                let in_archive = document.source.strip_prefix(&*input.source).unwrap_or_default();
                let name = format!("{}{in_archive}{number}", input.relative.shown());
                samples.list.push(LoadedSample { key, name, file: file.clone(), document });
            }
        }
        Some(samples)
    }

    /// These stand in until the next run reads them again.
    pub fn provisional(self) -> Self {
        Self { generation: None, ..self }
    }

    pub fn place_of(&self, key: &str) -> Option<usize> {
        self.places.get(key).copied()
    }
}
