//! Adds to the bundle's own samples: a document from the schema, one that reaches a branch, or one that was dropped.

use std::path::Path;

use mstudio_engine::{Cancel, Location, ShownPath, generated::NewSample, store::Origin};
use serde::Serialize;
use ts_rs::TS;

use super::{Studio, bundle_action::BundleAction};
use crate::{Error, Result, files, preview::Results, rows::Selection};

/// Variants are made of this many samples.
const MOST_SAMPLES: usize = 20;

#[derive(Serialize, TS)]
pub struct SampleSearch {
    tried: usize,
    /// What the document that was found is like.
    found: Option<String>,
}

impl Studio {
    fn keep(&self, opening: u32, sample: &NewSample) -> Result<()> {
        let file = files::resolved(&self.bundle()?.keep_sample(&sample.label, &sample.document)?)?;
        self.change_samples(opening, |samples| samples.add_from_bundle(file))
    }

    pub(super) fn add_new_sample(&self, opening: u32, kind: Option<&str>) -> Result<()> {
        self.keep(opening, &self.0.engine.new_sample(&*self.bundle()?, kind, &Cancel::default())?)
    }

    pub(super) fn search_sample(&self, results: &Results, is_current: bool, at: &Location) -> Result<SampleSearch> {
        let outdated = || Error::new("The script has changed since that branch was marked. Run it, then look again.");
        let bundle = results.bundle.as_ref().filter(|_| is_current).ok_or_else(outdated)?;
        let opening = self.state().project()?.opening;
        let samples: Vec<_> =
            results.samples.list.iter().take(MOST_SAMPLES).map(|sample| sample.document.clone()).collect();
        let reached = self.0.engine.reach(bundle, &samples, at, &Cancel::default())?;
        let found = reached.sample.as_ref().map(|sample| sample.label.clone());
        self.state()
            .project_of(opening)
            .into_iter()
            .for_each(|project| project.found_sample.clone_from(&reached.sample));
        Ok(SampleSearch { tried: reached.tried, found })
    }

    pub(super) fn keep_found(&self, opening: u32, label: &str) -> Result<()> {
        let found = self.state().project()?.found_sample.take_if(|sample| sample.label == label);
        self.keep(opening, &found.ok_or_else(|| Error::new("Look for that sample again."))?)
    }

    /// Copies the selected document, or only the selected element of it, to the bundle's samples, and accepts its result.
    pub(super) fn keep_as_test(&self, opening: u32, selection: &Selection) -> Result<()> {
        let (engine, cancel, bundle) = (&self.0.engine, Cancel::default(), self.bundle()?);
        let results = self.state().project()?.preview.results().clone();
        let (at, step) = results.find(selection).ok_or_else(|| Error::new("That sample is no longer there."))?;
        let (sample, element) = (&results.samples.list[at], step.map(|step| &results.steps(at)[step]));
        let element = element.filter(|step| !step.pointer.is_empty());
        let is_same =
            |file: &Path| sample.file.as_ref().is_some_and(|own| own.canonicalize().ok() == file.canonicalize().ok());
        let mut own = bundle.samples()?.list.into_iter();
        let own = own.find_map(|input| match input.origin {
            Origin::File(file) if element.is_none() && is_same(&file) => Some(file),
            _ => None,
        });
        let file = match own {
            Some(file) => file,
            None => {
                let stem = Path::new(&*sample.document.source).file_stem().unwrap_or_default().to_string_lossy();
                let (label, document) = match element {
                    Some(step) => (
                        format!("{stem} {}", step.name),
                        engine.isolate(&bundle, &sample.document, &step.pointer, &cancel)?,
                    ),
                    None if sample.document.part.is_some() => (results.title(at).to_owned(), sample.document.clone()),
                    None => (stem.into_owned(), sample.document.clone()),
                };
                let file = bundle.keep_sample(&label, &engine.without_credentials(&bundle, document, &cancel)?)?;
                let resolved = files::resolved(&file)?;
                self.change_samples(opening, |samples| {
                    // The copy takes the place of the whole document.
                    element.is_none().then(|| samples.remove(sample.key.to_string()));
                    samples.add_from_bundle(resolved);
                })?;
                file
            }
        };
        self.act_in_bundle(opening, BundleAction::SaveChoices)?;
        let mut request = self.state().project()?.run_input(false).request;
        request.only_script = None;
        let bundle = engine.open(&request, &cancel)?;
        engine.test(&bundle, false, &cancel)?.accept(&bundle, Some(&file.shown()))?;
        self.change_project(|project| project.preview.test_again())
    }
}
