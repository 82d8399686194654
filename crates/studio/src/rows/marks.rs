//! What a run says about the lines of one file.

use std::collections::BTreeMap;

use mstudio_document::Cause;
use mstudio_engine::{Finding, report::wording::cut};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{SelectionIndex, limits::shown_finding};
use crate::preview::{PassDepth, Results};

const MOST_MARKS: usize = 500;
/// Short, since a value is drawn beside its line of code.
const LONGEST_VALUE: usize = 28;

#[derive(Clone, Debug, PartialEq, Deserialize, TS)]
pub struct ScriptLine {
    file: String,
    line: u32,
}

impl ScriptLine {
    pub fn is(&self, cause: Option<&Cause>) -> bool {
        matches!(cause, Some(Cause::Line { file, line }) if *file == self.file && *line == self.line)
    }
}

/// A field is `None` until the latest run has found it out, so that the editor can keep its old marks meanwhile.
#[derive(Debug, Default, Serialize, TS)]
pub struct Marks {
    /// Whether the file is a sample with credentials that the user has not asked to see.
    pub masked: Option<bool>,
    findings: Vec<Underline>,
    assignments: Option<Vec<LineValues>>,
    unreached: Option<Vec<Stretch>>,
}

/// The first finding of its code at its place, and how many there are.
#[derive(Debug, Serialize, TS)]
struct Underline {
    finding: Finding,
    count: usize,
}

/// The first assignment of a line.
#[derive(Debug, Default, Serialize, TS)]
struct LineValues {
    line: u32,
    before: Option<String>,
    after: Option<String>,
    /// How often it ran for the selection.
    here: u64,
    /// How often it ran for all samples, once they have run.
    total: Option<u64>,
}

/// From one line and column up to another.
#[derive(Debug, Serialize, TS)]
struct Stretch {
    from: (u32, u32),
    to: (u32, u32),
    /// A routine guard, which no author expects a sample for.
    guard: bool,
}

impl Marks {
    /// `bundle_findings` are those that belong to no document.
    pub fn new(file: &str, bundle_findings: &[Finding], results: Option<&Results>) -> Self {
        let of_documents =
            results.into_iter().flat_map(Results::reported).flat_map(|(_, reported)| &reported.report.findings);
        let mut found = BTreeMap::new();
        for finding in bundle_findings.iter().chain(of_documents) {
            if let Some(at) = finding.location.as_ref().filter(|at| at.file == file) {
                found.entry((at.line, at.column, &finding.code)).or_insert((finding, 0)).1 += 1;
            }
        }
        let underline = |(finding, count)| Underline { finding: shown_finding(finding), count };
        Self { findings: found.into_values().take(MOST_MARKS).map(underline).collect(), ..Self::default() }
    }

    /// `results` must be those of the text in the editor.
    pub fn traced(self, file: &str, results: &Results, selected: Option<SelectionIndex>) -> Self {
        let unreached = results.coverage.as_ref().map(|coverage| {
            // A document that could not be traced may have reached any of them.
            let sites = coverage.unreached(file).into_iter().filter(|_| results.is_covered);
            let stretches = sites.map(|site| Stretch {
                from: (site.line, site.column),
                to: (site.end_line, site.end_column),
                guard: site.is_guard,
            });
            stretches.take(MOST_MARKS).collect()
        });
        Self { unreached, assignments: results.line_values(file, selected), ..self }
    }
}

impl Results {
    fn line_values(&self, file: &str, selected: Option<SelectionIndex>) -> Option<Vec<LineValues>> {
        let reported = selected.and_then(|(at, _)| self.reports[at].as_deref());
        let is_ready =
            reported.is_some_and(|reported| reported.pass == self.pass && reported.depth == PassDepth::Thorough);
        // A short run soon has the totals too, so waiting for them saves a second redraw.
        (self.coverage.is_some() || is_ready && self.is_long()).then_some(())?;

        let mut lines = BTreeMap::<u32, (u32, LineValues)>::new();
        let step = selected.and_then(|(_, step)| step);
        let seen = reported.iter().flat_map(|reported| &reported.report.trace).flat_map(|trace| &trace.assignments);
        let seen = seen.filter(|assignment| assignment.location.file == file);
        for assignment in seen.filter(|assignment| step.is_none_or(|step| step == assignment.step as usize)) {
            let short = |text: &Option<String>| text.as_deref().map(|text| cut(text, LONGEST_VALUE));
            let (line, before, after) = (assignment.location.line, short(&assignment.before), short(&assignment.after));
            let first = || (assignment.location.column, LineValues { line, before, after, ..LineValues::default() });
            let (column, values) = lines.entry(line).or_insert_with(first);
            values.here += if *column == assignment.location.column { u64::from(assignment.count) } else { 0 };
        }
        for site in self.coverage.iter().flat_map(|coverage| coverage.assignments(file)).filter(|site| site.count > 0) {
            let first = || (site.column, LineValues { line: site.line, ..LineValues::default() });
            let (column, values) = lines.entry(site.line).or_insert_with(first);
            if *column == site.column {
                values.total = Some(site.count.into());
            }
        }
        Some(lines.into_values().map(|(_, values)| values).take(MOST_MARKS).collect())
    }
}
