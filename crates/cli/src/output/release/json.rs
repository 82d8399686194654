//! The release report for programs: the object that every command prints, with the key `release`.

use std::path::PathBuf;

use mstudio_engine::{
    Error, OpenBundle, ShownPath,
    release::{Problem, ReleaseReport},
};
use serde_json::{Value, json};

use crate::output::{tests::as_json, unchecked};

pub fn print(bundle: &OpenBundle, report: &ReleaseReport, kept: &[Option<PathBuf>]) -> Result<(), Error> {
    let problem = |(problem, kept): (&Problem, &Option<PathBuf>)| {
        let document = problem.witness.as_ref().map(
            |witness| json!({ "version": witness.version, "label": witness.sample.label, "text": &*witness.shown }),
        );
        let at = problem.location.as_ref();
        json!({
            "kind": problem.kind,
            "subject": problem.subject,
            "message": problem.message,
            "code": problem.code,
            "file": at.map(|at| &at.file),
            "line": at.map(|at| at.line),
            "column": at.map(|at| at.column),
            "versions": problem.versions,
            "document": document,
            "declaration": problem.declaration,
            "kept": kept.as_ref().map(|path| path.shown()),
        })
    };
    let release = json!({
        "passed": report.has_passed(),
        "versions": report.versions,
        "differences": report.differences,
        "problems": report.problems.iter().zip(kept).map(problem).collect::<Value>(),
        "notes": report.notes,
        "tests": report.tests,
        "runtimes": report.runtimes,
    });
    as_json(bundle, std::iter::empty(), &[("release", release), unchecked::json(&report.unchecked)])
}
