//! Samples as tests: each result against the accepted one, and the cases near a sample that break the script.

mod accepted;
mod compare;
mod explore;
mod junit;
mod known_codes;
mod remask;

use std::{
    collections::{BTreeMap, BTreeSet},
    path::PathBuf,
    sync::Arc,
};

pub use accepted::FOLDER;
pub use explore::{Case, Explored};
use mstudio_dialects::{Detail, Effect, Finding, Reason, Severity};
use mstudio_document::Change;
use mstudio_sandbox::process::Cancel;
use serde::Serialize;
use ts_rs::TS;

use crate::{
    DocumentReport, Engine, Error, OpenBundle, RunOptions, Runtime, Tracing,
    run::TaskOutcome,
    store::{Input, Origin},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Same,
    Differs,
    /// The document has no accepted result yet.
    New,
}

/// One document of a sample, compared with its accepted result.
#[derive(Clone, Debug)]
pub struct Tested {
    pub report: DocumentReport,
    /// The file of its accepted result, within the bundle.
    pub file: String,
    pub verdict: Verdict,
    /// What differs apart from values, and the warnings of checks that are newer than the accepted result. Those
    /// warnings alone leave the verdict [`Verdict::Same`].
    pub notes: Vec<String>,
    /// From the accepted result to the present one.
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug, Default)]
pub struct TestRun {
    /// The bundle's own findings that fail the run, whatever the results are.
    pub faults: Vec<Finding>,
    pub effect: Effect,
    pub tests: Vec<Tested>,
    /// Accepted results whose sample is gone.
    pub orphans: Vec<String>,
    /// What accepting would write, for each sample that is new, differs, has a later check's warning, or was accepted
    /// with a secret in it.
    pending: Vec<PendingFile>,
}

#[derive(Clone, Debug)]
struct PendingFile {
    source: Arc<str>,
    file: String,
    text: String,
}

impl TestRun {
    pub fn count(&self, verdict: Verdict) -> usize {
        self.tests.iter().filter(|test| test.verdict == verdict).count()
    }

    pub fn has_passed(&self) -> bool {
        self.faults.is_empty() && self.orphans.is_empty() && self.count(Verdict::Same) == self.tests.len()
    }

    /// The run as it would end once all of it is accepted.
    pub fn as_accepted(&self) -> Self {
        let same =
            |test: &Tested| Tested { verdict: Verdict::Same, notes: Vec::new(), changes: Vec::new(), ..test.clone() };
        Self { tests: self.tests.iter().map(same).collect(), effect: self.effect.clone(), ..Self::default() }
    }

    /// Why nothing can be accepted: a fault of the bundle, or a script that does not load.
    pub fn obstacle(&self) -> Option<&Finding> {
        let mut findings =
            self.tests.iter().filter(|test| test.verdict != Verdict::Same).flat_map(|test| &test.report.findings);
        self.faults.first().or_else(|| findings.find(|finding| finding.reason == Some(Reason::DoesNotLoad)))
    }

    /// Records the results of this run as the accepted ones, and gives the files that it wrote or removed.
    /// `only` is the `source` of one sample.
    pub fn accept(&self, bundle: &OpenBundle, only: Option<&str>) -> Result<Vec<String>, Error> {
        let folder = bundle.editable_folder()?;
        if let Some(error) = self.obstacle() {
            let message = format!("Nothing was accepted. Mend this first: {}", error.message);
            return Err(Error::remediable(message, &*error.remedies));
        }
        let mut touched = Vec::new();
        for pending in self.pending.iter().filter(|pending| only.is_none_or(|source| *pending.source == *source)) {
            // The file may have been replaced since the run, by one that must not be overwritten.
            accepted::read(bundle, &pending.file)?;
            let path = folder.join(&pending.file);
            crate::replace_file(&path, pending.text.as_bytes()).map_err(Error::at(&path))?;
            touched.push(pending.file.clone());
        }
        for orphan in self.orphans.iter().filter(|_| only.is_none()) {
            let path = folder.join(orphan);
            std::fs::remove_file(&path).map_err(Error::at(&path))?;
            touched.push(orphan.clone());
        }
        Ok(touched)
    }
}

impl Engine {
    /// Runs the bundle's samples and compares each with its accepted result. Writes nothing.
    pub fn test(&self, bundle: &OpenBundle, strict: bool, cancel: &Cancel) -> Result<TestRun, Error> {
        self.test_unsaved(bundle, &BTreeMap::new(), strict, cancel)
    }

    /// As [`Self::test`], where `unsaved` stands in for the text of samples, by their files.
    pub fn test_unsaved(
        &self,
        bundle: &OpenBundle,
        unsaved: &BTreeMap<PathBuf, String>,
        strict: bool,
        cancel: &Cancel,
    ) -> Result<TestRun, Error> {
        if !bundle.is_repeatable() {
            return Err(Error::Refused("A test needs a bundle that was opened with a fixed clock.".to_owned()));
        }
        let samples = bundle.samples()?;
        let (mut documents, mut counts) = (Vec::new(), Vec::new());
        for input in &samples.list {
            let known = documents.len();
            let text = if let Origin::File(file) = &input.origin { unsaved.get(file) } else { None };
            let edited = text.map(|text| Input::held(&input.source, text.as_bytes().into()));
            documents.extend(edited.as_ref().unwrap_or(input).documents_for(bundle));
            counts.push(documents.len() - known);
        }
        let options = RunOptions { strict, conceal: true, tracing: Tracing::Lines, ..RunOptions::new(Detail::Values) };
        let mut reports = Vec::new();
        let mut run = TestRun::default();
        let tasks = documents.into_iter().map(Into::into);
        self.run_tasks(bundle, tasks, &options, cancel, |TaskOutcome { outcome, mask, .. }| {
            run.effect.add(&outcome.report.effect);
            reports.push((outcome.report, mask.unwrap_or_default()));
            Ok(())
        })?;
        let worst = if strict { Severity::Warning } else { Severity::Error };
        let findings = bundle.findings.iter().chain(run.effect.finding());
        run.faults = findings.filter(|finding| finding.severity <= worst).cloned().collect();

        let (mut files, mut reports) = (BTreeSet::new(), reports.into_iter());
        for (input, count) in samples.list.iter().zip(counts).filter(|(_, count)| *count > 0) {
            let (name, file) = accepted::place(bundle, input, &mut files);
            let (reports, masks): (Vec<_>, Vec<_>) = reports.by_ref().take(count).unzip();
            let text = accepted::text(&name, bundle.dialect, &reports);
            let mut stored = accepted::read(bundle, &file)?;
            let shows_a_secret = remask::stored(&mut stored, &reports, &masks);
            if bundle.runtime() != Runtime::QuickJs {
                compare::forget_suspicions(&mut stored);
            }
            let tests = compare::sample(reports, &file, stored, strict, bundle.about.version.as_deref());
            if shows_a_secret || tests.iter().any(|test| test.verdict != Verdict::Same || !test.notes.is_empty()) {
                run.pending.push(PendingFile { source: input.source.clone(), file, text });
            }
            run.tests.extend(tests);
        }
        run.orphans = accepted::all(bundle).into_iter().filter(|file| !files.contains(&file.to_lowercase())).collect();
        Ok(run)
    }
}
