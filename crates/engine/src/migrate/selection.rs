//! `--only`: the documents that a run is narrowed to.

use std::{
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
};

use super::targets::Route;
use crate::{DocumentReport, Error, store::without_password};

/// A value of `--only`: a document's id, which may also read as `FILE#N`.
struct OnlyValue {
    text: String,
    /// The file as it was typed, its real path, and the document's index.
    place: Option<(String, Option<PathBuf>, u64)>,
    is_found: AtomicBool,
}

pub(super) struct OnlyFilter(Vec<OnlyValue>);

impl OnlyValue {
    fn is_at(&self, route: &Route<'_>, index: Option<u64>) -> bool {
        self.place.as_ref().is_some_and(|(file, real, at)| {
            *at == index.unwrap_or(0) && (*file == *route.input.source || (real.is_some() && *real == route.real))
        })
    }
}

impl OnlyFilter {
    pub fn new(names: &[String]) -> Self {
        let place = |text: &str| {
            let (file, number) = text.rsplit_once('#')?;
            // A report puts a space before the number.
            let file = if Path::new(file).exists() { file } else { file.trim_end() };
            Some((file.to_owned(), Path::new(file).canonicalize().ok(), number.parse::<u64>().ok()?.checked_sub(1)?))
        };
        let value = |text: &String| OnlyValue { text: text.clone(), place: place(text), is_found: false.into() };
        Self(names.iter().map(value).collect())
    }

    /// Whether a document is chosen whatever its id, which only a worker can read.
    pub fn has_place(&self, route: &Route<'_>, index: Option<u64>) -> bool {
        self.0.is_empty() || self.0.iter().any(|name| name.is_at(route, index))
    }

    pub fn has(&self, route: &Route<'_>, report: &DocumentReport) -> bool {
        let fitting =
            self.0.iter().filter(|name| name.is_at(route, report.index) || report.id.as_ref() == Some(&name.text));
        fitting.map(|name| name.is_found.store(true, Ordering::Relaxed)).count() > 0 || self.0.is_empty()
    }

    /// Names those that no document so far has had.
    pub fn unmatched(&self) -> Option<Error> {
        let names = self.0.iter().filter(|name| !name.is_found.load(Ordering::Relaxed));
        let names: Vec<_> = names.map(|name| format!("'{}'", without_password(&name.text))).collect();
        (!names.is_empty()).then(|| {
            Error::Refused(format!(
                "No document among the inputs is {}. Give --only an id, or FILE#N for the Nth document of a file.",
                names.join(" or ")
            ))
        })
    }
}
