//! The release gate: whether every customer, on any old version, comes through.
//!
//! `versions` finds the old versions, and `row` tries each of them on samples and on [`crate::generated`] documents.

mod declarations;
mod differences;
mod direct;
mod edits;
mod new_documents;
mod report;
mod row;
mod runtimes;
mod stepwise;
mod versions;
mod wording;

use std::path::PathBuf;

use mstudio_dialects::{Remedy, Severity, Unchecked, UncheckedKind, schemas::Claim};
use mstudio_sandbox::process::Cancel;
pub use report::{
    Declaration, Difference, Handling, Mark, Problem, ProblemKind, ReleaseReport, Tally, VersionRow, Witness,
};
use row::{RowInput, RowResult};
use stepwise::Hop;
use versions::OldVersion;

use crate::{
    BundleRequest, Document, Engine, Error, OpenBundle, Runtime, ShownPath,
    generated::Trial,
    report::{labels, wording::counted},
    testing::{self, Verdict},
};

/// Of one version. Generated documents do most of the work, and further samples seldom show more.
const MOST_SAMPLES: usize = 200;

/// An old version that differs from the one before it.
struct Distinct<'a> {
    old: &'a OldVersion,
    direct: Trial<'a>,
    /// The bundle's samples, and then those that the old version had.
    samples: Vec<Document>,
    /// The later versions with the same schema and scripts.
    alike: Vec<&'a OldVersion>,
}

impl Engine {
    /// Opens the bundle for [`Self::release`], as `studio.toml` has it. `from` stands in where that names a version
    /// which is not there.
    pub fn open_for_release(
        &self,
        request: &BundleRequest,
        from: &[PathBuf],
        cancel: &Cancel,
    ) -> Result<OpenBundle, Error> {
        let request = BundleRequest { repeatable: true, only_script: None, reveal: false, ..request.clone() };
        self.open(&request, cancel).or_else(|error| match from.first() {
            Some(first) => self.open(&BundleRequest { from: Some(first.clone()), ..request }, cancel),
            None => Err(error),
        })
    }

    /// With no `from`, the old versions are those of `studio.toml`, or else the earlier releases in git. Writes nothing.
    pub fn release(&self, bundle: &OpenBundle, from: &[PathBuf], cancel: &Cancel) -> Result<ReleaseReport, Error> {
        let runtime = if bundle.runtime() == Runtime::Node { Runtime::Node } else { Runtime::QuickJs };
        let old = self.old_versions(bundle, from, runtime, cancel)?;
        let mut report = ReleaseReport { unchecked: old.unchecked, notes: old.notes, ..ReleaseReport::default() };
        let alone = self.open_upgrade(bundle, None, bundle.tree(), runtime, cancel)?;
        self.check_for_release(&alone, &mut report, cancel)?;
        if alone.hangs.is_some() {
            let message = "the upgrade from any old version, since a script never finishes loading. Mend that first.";
            report.unchecked.push(Unchecked::new(UncheckedKind::Documents, message));
            return Ok(report);
        }

        let own = samples_of(bundle)?;
        let versions = self.distinct(&old.all, &own, cancel)?;
        let mut hops = Vec::new();
        for (earlier, later) in versions.iter().zip(&versions[1..]) {
            let (from, to) = (&earlier.old.release, &later.old.release);
            let upgrade = self.open_upgrade(bundle, Some(&from.tree), &to.tree, runtime, cancel)?;
            hops.push(Hop::new(to.name.clone(), Trial::new(self, upgrade, &[], cancel)?));
        }
        let last = versions[versions.len() - 1].direct.bundle.clone();
        hops.push(Hop::new(String::new(), Trial::new(self, last, &[], cancel)?));

        let compares = self.can_compare_runtimes(bundle, &mut report);
        let mut shows_in_older_rows = None;
        for (index, version) in versions.iter().enumerate() {
            let release = &version.old.release;
            let both = compares.then(|| {
                let both = self.open_upgrade(bundle, Some(&release.tree), bundle.tree(), Runtime::Both, cancel)?;
                report.node = both.node_title();
                Trial::new(self, both, &version.samples, cancel)
            });
            let result = row::judge(RowInput {
                name: &release.name,
                direct: &version.direct,
                both: both.transpose()?,
                samples: samples_for(&versions, index, own.len(), bundle),
                hops: &hops[index..],
                is_found: old.are_found,
                shows_in_older_rows,
            })?;
            if result.row.stepwise != Mark::None {
                shows_in_older_rows = Some(shows_in_older_rows == Some(true) || result.row.stepwise == Mark::Failed);
            }
            report.add(version, result, compares);
        }
        if versions.iter().any(|version| version.direct.outline.runs_on_new_documents) {
            let itself = self.open_upgrade(bundle, Some(bundle.tree()), bundle.tree(), runtime, cancel)?;
            let problems = new_documents::judge(&Trial::new(self, itself, &[], cancel)?, &report.problems)?;
            report.problems.extend(problems);
        }
        self.test_for_release(bundle, &mut report, cancel)?;
        report.problems.sort_by_key(|problem| problem.kind);
        report.differences.sort_by_key(|difference| difference.status);
        Ok(report)
    }

    fn distinct<'a>(
        &'a self,
        all: &'a [OldVersion],
        own: &[Document],
        cancel: &'a Cancel,
    ) -> Result<Vec<Distinct<'a>>, Error> {
        let (mut versions, mut last_print) = (Vec::<Distinct>::new(), None);
        for old in all {
            let bare = Trial::new(self, old.direct.clone(), &[], cancel)?;
            let print = bare.released.checksum.clone().map(|scripts| {
                (scripts, serde_json::to_string(&(&bare.outline.old, bare.obstacle.is_some())).unwrap_or_default())
            });
            match versions.last_mut().filter(|_| print.is_some() && print == last_print) {
                Some(same) => same.alike.push(old),
                None => {
                    let earlier = self.open_upgrade(&old.direct, None, &old.release.tree, old.direct.runtime(), cancel);
                    let mut samples = own.to_vec();
                    // An old version need not be a whole bundle.
                    for sample in earlier
                        .iter()
                        .flat_map(|earlier| earlier.usual_samples())
                        .flat_map(|inputs| documents(&old.direct, &inputs))
                    {
                        samples.extend(samples.iter().all(|known| known.text != sample.text).then_some(sample));
                    }
                    let direct = Trial::new(self, old.direct.clone(), &samples, cancel)?;
                    versions.push(Distinct { old, direct, samples, alike: Vec::new() });
                }
            }
            last_print = print;
        }
        Ok(versions)
    }

    fn check_for_release(&self, bundle: &OpenBundle, report: &mut ReleaseReport, cancel: &Cancel) -> Result<(), Error> {
        let findings = self.check(bundle, cancel)?;
        let errors = findings.iter().filter(|finding| finding.is_error());
        report.problems.extend(errors.map(|finding| Problem::of_finding(ProblemKind::Bundle, finding)));
        let mut codes: Vec<_> = findings
            .iter()
            .filter(|finding| finding.severity == Severity::Warning)
            .map(|finding| &*finding.code)
            .collect();
        let count = codes.len();
        codes.sort_unstable();
        codes.dedup();
        let note =
            format!("A check of the bundle has {}: {}.", counted(count, "warning", "warnings"), codes.join(", "));
        report.notes.extend((count > 0).then_some(note));
        Ok(())
    }

    fn can_compare_runtimes(&self, bundle: &OpenBundle, report: &mut ReleaseReport) -> bool {
        if !bundle.dialect.has_javascript() || bundle.runtime() == Runtime::Node || bundle.about.scripts.is_empty() {
            return false;
        }
        let Err(error) = self.node_workers(Runtime::Both, bundle.dialect, bundle.allows_weak_confinement) else {
            return true;
        };
        let remedies = error.remedies().into_iter().filter(|remedy| *remedy == Remedy::AllowWeakConfinement).collect();
        let message = format!("whether Node gives the same results. {}", error.message());
        report.unchecked.push(Unchecked { remedies, ..Unchecked::new(UncheckedKind::Scripts, message) });
        false
    }

    fn test_for_release(&self, bundle: &OpenBundle, report: &mut ReleaseReport, cancel: &Cancel) -> Result<(), Error> {
        if !bundle.files().is_folder(testing::FOLDER) {
            return Ok(());
        }
        let run = self.test(bundle, false, cancel)?;
        let (same, different) = (run.count(Verdict::Same), run.count(Verdict::Differs));
        report.tests = Some(Tally { same, different });
        for test in run.tests.iter().filter(|test| test.verdict == Verdict::Differs) {
            let first_change = test.changes.first().map(|change| {
                format!("The first difference is at {}.", mstudio_document::pointer::readable(&change.pointer))
            });
            let name = mstudio_sandbox::file_name(&test.report.place()).to_owned();
            let detail = test.notes.first().cloned().or(first_change).unwrap_or_default();
            let problem = Problem::new(
                ProblemKind::Test,
                format!("{name} {}. {detail}", labels::verdict(test.verdict, &test.file)),
            );
            let location = crate::Location::new(&test.file, mstudio_document::Position::START);
            report.problems.push(Problem { subject: Some(name), location: Some(location), ..problem });
        }
        let new = counted(run.count(Verdict::New), "sample has", "samples have");
        report.notes.extend((run.count(Verdict::New) > 0).then(|| format!("{new} no accepted result yet.")));
        report.notes.extend(run.orphans.iter().map(|file| format!("{file} {}.", labels::ORPHAN)));
        Ok(())
    }
}

fn documents(bundle: &OpenBundle, inputs: &crate::store::Inputs) -> Vec<Document> {
    inputs.documents(bundle.dialect).filter(|document| document.text.is_ok()).take(MOST_SAMPLES).collect()
}

/// Without the document that a bundle implies, which the generated ones cover.
fn samples_of(bundle: &OpenBundle) -> Result<Vec<Document>, Error> {
    let implied = bundle.about.implied_document.as_ref().map(|file| file.path.as_str());
    let mut samples = documents(bundle, &bundle.samples()?);
    samples.retain(|sample| Some(&*sample.source) != implied);
    Ok(samples)
}

/// A sample that states no version goes to one row only: that of the bundle's own old version, or else the oldest whose
/// shape it has. `own` counts the samples that all rows were offered.
fn samples_for(versions: &[Distinct<'_>], index: usize, own: usize, bundle: &OpenBundle) -> Vec<Document> {
    let is_configured = |version: &Distinct| bundle.config.from.as_ref() == Some(&version.old.release.path);
    let is_taken = |(at, _): &(usize, &Document)| match versions[index].direct.claims[*at] {
        Claim::Maybe if *at < own => {
            let claimants = (0..versions.len()).filter(|row| versions[*row].direct.claims[*at] != Claim::No);
            claimants
                .min_by_key(|row| (versions[*row].direct.claims[*at] != Claim::Yes, !is_configured(&versions[*row])))
                == Some(index)
        }
        // An old version's own samples are mostly of a still older one.
        claim => claim == Claim::Yes,
    };
    versions[index].samples.iter().enumerate().filter(is_taken).map(|(_, sample)| sample.clone()).collect()
}

impl ReleaseReport {
    /// What several rows share is listed once, with the names of them all.
    fn add(&mut self, version: &Distinct<'_>, result: RowResult, has_compared: bool) {
        let all = || [version.old].into_iter().chain(version.alike.iter().copied()).map(|old| &old.release);
        let names: Vec<_> = all().map(|release| release.name.clone()).collect();
        self.versions.extend(all().map(|release| VersionRow {
            name: release.name.clone(),
            from: release.path.shown().into_owned(),
            like: (release.name != names[0]).then(|| names[0].clone()),
            ..result.row.clone()
        }));
        let key = |problem: &Problem| {
            let message = problem.subject.is_none().then(|| problem.message.clone());
            (
                problem.kind,
                problem.subject.clone(),
                problem.code.clone(),
                problem.location.clone(),
                problem.declaration.clone(),
                message,
            )
        };
        let is_same = |known: &Problem, new: &Problem| {
            key(known) == key(new) || known.kind == ProblemKind::Bundle && known.message == new.message
        };
        for problem in result.problems {
            match self.problems.iter_mut().find(|known| is_same(known, &problem)) {
                Some(known) if known.versions.contains(&names[0]) => {}
                Some(known) => known.versions.extend(names.clone()),
                None => self.problems.push(Problem { versions: names.clone(), ..problem }),
            }
        }
        let known = self.differences.len();
        for difference in result.differences {
            let is_same = |known: &&mut Difference| {
                (&known.name, &known.change, known.status) == (&difference.name, &difference.change, difference.status)
            };
            match self.differences[..known].iter_mut().find(is_same) {
                Some(known) => known.versions.extend(names.clone()),
                None => self.differences.push(Difference { versions: names.clone(), ..difference }),
            }
        }
        for note in result.notes {
            self.notes.extend((!self.notes.contains(&note)).then_some(note));
        }
        for unchecked in result.unchecked {
            self.unchecked.extend((!self.unchecked.contains(&unchecked)).then_some(unchecked));
        }
        if has_compared {
            let tally = self.runtimes.get_or_insert_default();
            (tally.same, tally.different) =
                (tally.same + result.runtimes.same, tally.different + result.runtimes.different);
        }
    }
}
