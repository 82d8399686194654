//! One believable document of the old version.

use std::collections::BTreeSet;

use mstudio_dialects::{
    first_few,
    schemas::{Field, Role},
};
use mstudio_document::parse;
use mstudio_sandbox::process::Cancel;

use super::{rounds, trial::Trial};
use crate::{Detail, Document, Engine, Error, OpenBundle, Outcome, RunOptions};

const MOST_NAMED: usize = 30;

/// A document that the studio has made, and that is in no file yet.
#[derive(Clone, Debug)]
pub struct NewSample {
    /// What to name its file after.
    pub label: String,
    pub document: Document,
}

impl Engine {
    fn trial_for_samples<'a>(&'a self, bundle: &OpenBundle, cancel: &'a Cancel) -> Result<Trial<'a>, Error> {
        let samples: Vec<_> =
            bundle.samples().map(|inputs| inputs.documents(bundle.dialect).collect()).unwrap_or_default();
        let trial = Trial::new(self, bundle.clone(), &samples, cancel)?;
        trial.obstacle.clone().map_or(Ok(trial), |finding| Err(Error::bundle(bundle.path(), finding)))
    }

    /// The kinds of element that [`Self::new_sample`] can be asked for. Some hosts have none.
    pub fn sample_kinds(&self, bundle: &OpenBundle, cancel: &Cancel) -> Result<Vec<String>, Error> {
        Ok(kinds(&self.trial_for_samples(bundle, cancel)?.outline.old))
    }

    /// A document with its credentials masked, so that it can stand in a repository. One with none stays as it is.
    pub fn without_credentials(
        &self,
        bundle: &OpenBundle,
        document: Document,
        cancel: &Cancel,
    ) -> Result<Document, Error> {
        let masked = self.masked_json(bundle, document.clone(), cancel)?;
        let pretty = |json: String| parse(&json).map_or(json, |value| value.to_pretty_json() + "\n");
        Ok(masked.map_or(document, |json| Document::new("masked.json", pretty(json))))
    }

    /// A document as JSON, with its credentials masked. `None` for one that has none, or cannot be read.
    pub(crate) fn masked_json(
        &self,
        bundle: &OpenBundle,
        document: Document,
        cancel: &Cancel,
    ) -> Result<Option<String>, Error> {
        let (options, mut masked) =
            (RunOptions { conceal: true, rerun: Some(false), ..RunOptions::new(Detail::Values) }, None);
        self.run(bundle, [document], &options, cancel, |Outcome { report, .. }| {
            masked = report.values.filter(|_| report.masked).map(|values| values.before);
            Ok(())
        })?;
        Ok(masked)
    }

    /// A valid document of the old version with every field set, or with those of one kind of element.
    pub fn new_sample(&self, bundle: &OpenBundle, kind: Option<&str>, cancel: &Cancel) -> Result<NewSample, Error> {
        let trial = self.trial_for_samples(bundle, cancel)?;
        let (fields, kinds) = (&trial.outline.old, kinds(&trial.outline.old));
        let chosen = kind.filter(|_| !kinds.is_empty());
        if let Some(unknown) = chosen.filter(|kind| !kinds.iter().any(|known| known == kind)) {
            let known = first_few(&kinds, MOST_NAMED);
            return Err(Error::Refused(format!("The old version has no '{unknown}'. It has {known}.")));
        }
        // A kind that is no element, such as a content type, needs elements to fill it.
        let is_element = |field: &&Field| rounds::with_role(field, Role::Presence).next().is_some();
        let elements: BTreeSet<_> = fields.iter().filter(is_element).map(|field| field.part.as_str()).collect();
        let is_wanted =
            |part: &str| chosen.is_none_or(|kind| part == kind || !elements.contains(kind) && elements.contains(part));
        let choice = |(index, field): (usize, &Field)| {
            let first =
                field.settings.first().filter(|first| [Role::Value, Role::Shape, Role::Presence].contains(&first.role));
            Some((index, first.filter(|_| is_wanted(&field.part))?.clone()))
        };
        let made = trial.make(vec![fields.iter().enumerate().filter_map(choice).collect()])?.remove(0);
        let unfit = || {
            Error::Refused("No document that the studio can make fits the old schema. Write a sample by hand.".into())
        };
        let version = bundle.about.from_version.as_ref().map(|version| format!(" {version}")).unwrap_or_default();
        Ok(NewSample {
            label: format!("{}{version}", kind.unwrap_or("sample")),
            document: made.ok_or_else(unfit)?.document,
        })
    }
}

fn kinds(fields: &[Field]) -> Vec<String> {
    let parts: BTreeSet<_> = fields.iter().map(|field| &field.part).filter(|part| !part.is_empty()).collect();
    parts.into_iter().cloned().collect()
}
