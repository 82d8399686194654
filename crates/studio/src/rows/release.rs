//! The release gate's report, as its pane shows it.

use mstudio_engine::{
    Location, Remedy, Unchecked,
    release::{Declaration, Difference, Mark, Problem, ReleaseReport, VersionRow},
    report::wording::cut,
};
use serde::Serialize;
use ts_rs::TS;

use super::limits::LONGEST_MESSAGE;
use crate::preview::{PostRunResult, Results};

const MOST_PROBLEMS: usize = 100;
const MOST_DIFFERENCES: usize = 300;
const LONGEST_DOCUMENT: usize = 4000;

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct ReleaseSummary {
    /// The run that it followed.
    pass: u32,
    /// `None` where the gate could not start.
    verdict: Option<Mark>,
    /// The verdict in words, or else why there is none.
    headline: String,
    remedies: Vec<Remedy>,
    problems: usize,
}

#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ReleaseDetails {
    pass: u32,
    columns: [&'static str; 4],
    rows: Vec<MatrixRow>,
    problems: Vec<ReleaseProblem>,
    differences: Vec<Difference>,
    /// How many problems and differences are past those listed.
    left_out: usize,
    notes: Vec<String>,
    unchecked: Vec<Unchecked>,
    facts: Vec<String>,
}

#[derive(Debug, Serialize, TS)]
pub struct MatrixRow {
    /// Of one version, or of several that upgrade alike.
    title: String,
    row: VersionRow,
}

#[derive(Debug, Serialize, TS)]
pub struct ReleaseProblem {
    title: &'static str,
    message: String,
    /// "from 1.0".
    origin: Option<String>,
    versions: Vec<String>,
    location: Option<Location>,
    /// What the smallest document that shows it is like, and its text.
    document: Option<(String, String)>,
    declaration: Option<Declaration>,
}

impl PostRunResult<ReleaseReport> {
    pub fn summary(&self) -> ReleaseSummary {
        let (verdict, headline, remedies, problems) = match &self.outcome {
            Ok(report) => (Some(report.verdict()), report.headline(), Vec::new(), report.problems.len()),
            Err(error) => (None, error.message.clone(), error.remedies.clone(), 0),
        };
        ReleaseSummary { pass: self.pass, verdict, headline, remedies, problems }
    }
}

impl Results {
    pub fn release_details(&self) -> Option<Box<ReleaseDetails>> {
        let task = self.release.as_ref()?;
        let report = task.outcome.as_ref().ok()?;
        let problem = |problem: &Problem| ReleaseProblem {
            title: problem.kind.title(),
            message: cut(&problem.message, LONGEST_MESSAGE),
            origin: report.origin(&problem.versions),
            versions: problem.versions.clone(),
            location: problem.location.clone(),
            document: problem
                .witness
                .as_ref()
                .map(|witness| (witness.description.clone(), cut(&witness.shown, LONGEST_DOCUMENT))),
            declaration: problem.declaration.clone(),
        };
        Some(Box::new(ReleaseDetails {
            pass: task.pass,
            columns: VersionRow::COLUMNS,
            rows: report.folded_rows().into_iter().map(|(title, row)| MatrixRow { title, row: row.clone() }).collect(),
            problems: report.problems.iter().take(MOST_PROBLEMS).map(problem).collect(),
            differences: report.differences.iter().take(MOST_DIFFERENCES).cloned().collect(),
            left_out: report.problems.len().saturating_sub(MOST_PROBLEMS)
                + report.differences.len().saturating_sub(MOST_DIFFERENCES),
            notes: report.notes.clone(),
            unchecked: report.unchecked.clone(),
            facts: report.facts(task.bundle.dialect.nouns()),
        }))
    }
}
