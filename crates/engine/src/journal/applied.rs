//! What has been applied to one document: a record for each script, with its checksum. The log stores these.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::format::{Blake3, BundleDigests, StoredPath};

/// One script as it was when it ran.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AppliedScript {
    pub name: String,
    /// The file within the bundle. Empty where this record stands for a whole bundle whose documents carry their own
    /// record.
    pub path: String,
    /// Covers the script's text, the text of all that it imports, and its options. No name is part of it.
    pub checksum: Blake3,
    /// The other files that the script loaded while it ran, with their digests.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reads: Vec<(String, Blake3)>,
    pub bundle: String,
    pub version: Option<String>,
    /// The bundle's folder. `None` once the user has said that no later script stands in for this one.
    pub home: Option<StoredPath>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum AppliedWork {
    Script(AppliedScript),
    /// Format 1 recorded only the bundle.
    Bundle(BundleDigests),
    /// The journal's record of what was applied is damaged.
    Unknown,
}

/// Why the journal cannot tell whether a document has had a script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Doubt {
    /// The document was edited or replaced after the script was applied to it.
    Edited,
    /// The document has no id, and its file's documents are no longer where they were.
    Shifted,
    /// The journal knows the same content from before the script and from after it.
    Ambiguous,
    /// The journal's record of it is damaged.
    Damaged,
    /// The script, something that it loads, or its options have changed since it was applied.
    ScriptChanged,
    /// A script that was applied is gone from the bundle, and this one may be its mended form.
    ScriptReplaced,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Application {
    #[serde(flatten)]
    pub work: AppliedWork,
    pub run: String,
    /// `None` where the document has certainly had it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doubt: Option<Doubt>,
}

/// A document's past, oldest first. Documents with the same past mostly share one allocation.
pub(crate) type Applications = Arc<[Application]>;

impl Application {
    pub fn script(&self) -> Option<&AppliedScript> {
        if let AppliedWork::Script(script) = &self.work { Some(script) } else { None }
    }

    pub fn is_same_work(&self, other: &Self) -> bool {
        match (self.script(), other.script()) {
            (Some(script), Some(other)) => (&script.name, script.checksum) == (&other.name, other.checksum),
            _ => self.work == other.work,
        }
    }
}

pub(crate) fn unknown(run: &str) -> Applications {
    [Application { work: AppliedWork::Unknown, run: run.to_owned(), doubt: Some(Doubt::Damaged) }].into()
}

/// The past of a document that has one of these pasts: what all of them share is certain, and the rest is in doubt.
pub(crate) fn one_of<'a>(pasts: impl IntoIterator<Item = &'a Applications>, doubt: Doubt) -> Applications {
    let pasts: Vec<_> = pasts.into_iter().collect();
    if let Some(first) = pasts.first().filter(|first| pasts.iter().all(|past| Arc::ptr_eq(first, past))) {
        return (*first).clone();
    }
    let mut merged: Vec<Application> = Vec::new();
    for application in pasts.iter().flat_map(|past| past.iter()) {
        if !merged.iter().any(|known| known.is_same_work(application)) {
            let is_in = |past: &&Applications| {
                past.iter().any(|known| known.doubt.is_none() && known.is_same_work(application))
            };
            let doubt = application.doubt.or((!pasts.iter().all(is_in)).then_some(doubt));
            merged.push(Application { doubt, ..application.clone() });
        }
    }
    merged.into()
}

/// The past of a document that has one of these pasts, or none.
pub(crate) fn perhaps<'a>(pasts: impl IntoIterator<Item = &'a Applications>, doubt: Doubt) -> Applications {
    let none = Applications::default();
    let mut pasts: Vec<&Applications> = pasts.into_iter().collect();
    pasts.push(&none);
    one_of(pasts, doubt)
}
