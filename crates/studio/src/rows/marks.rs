//! What a run says about the lines of one file.

use std::collections::BTreeMap;

use mstudio_engine::Finding;
use serde::Serialize;
use ts_rs::TS;

use super::shown::shown_finding;
use crate::results::Results;

const MOST_MARKS: usize = 500;

#[derive(Debug, Serialize, TS)]
pub struct Marks {
    findings: Vec<Underline>,
}

/// The first finding of its code at its place, and how many there are.
#[derive(Debug, Serialize, TS)]
struct Underline {
    finding: Finding,
    count: usize,
}

impl Marks {
    /// `own` are the findings that belong to no document.
    pub fn new(file: &str, own: &[Finding], results: Option<&Results>) -> Self {
        let of_documents = results.into_iter().flat_map(Results::reported).flat_map(|(_, own)| &own.report.findings);
        let mut found = BTreeMap::new();
        for finding in own.iter().chain(of_documents) {
            if let Some(at) = finding.location.as_ref().filter(|at| at.file == file) {
                found.entry((at.line, at.column, &finding.code)).or_insert((finding, 0)).1 += 1;
            }
        }
        let underline = |(finding, count)| Underline { finding: shown_finding(finding), count };
        Self { findings: found.into_values().take(MOST_MARKS).map(underline).collect() }
    }
}
