//! The release report for a terminal.

use std::path::PathBuf;

use anstyle::Style;
use mstudio_engine::{
    OpenBundle, ShownPath,
    document::parse,
    release::{Handling, Mark, Problem, ReleaseReport, VersionRow},
    report::wording::cut,
};

use super::{title, word};
use crate::output::{
    findings::path_of,
    style::{BAD, CHANGED, GOOD, QUIET, STRONG, counted, lines, paint, plain},
    unchecked,
};

/// Handled differences beyond these are only counted. The other formats list them all.
const MOST_HANDLED: usize = 30;
const LONGEST_DOCUMENT: usize = 400;
const LONGEST_CHANGE: usize = 200;

fn style_of(mark: Mark) -> Style {
    match mark {
        Mark::None => QUIET,
        Mark::Passed => GOOD,
        Mark::Untested => CHANGED,
        Mark::Failed => BAD,
    }
}

pub fn of(bundle: &OpenBundle, report: &ReleaseReport, kept: &[Option<PathBuf>]) -> String {
    let mut text = format!("{} {}\n\n", paint(STRONG, &title(bundle)), paint(QUIET, bundle.dialect.title()));
    text += &matrix(report);
    text += &differences(report);
    for (index, (found, kept)) in report.problems.iter().zip(kept).enumerate() {
        text += &problem(bundle, report, index + 1, found);
        text.extend(kept.iter().map(|path| format!("   {}\n", paint(GOOD, &format!("Kept as {}", path.shown())))));
        text.push('\n');
    }
    text.extend(report.notes.iter().map(|note| format!("{} {}\n", paint(QUIET, "Note:"), lines(note))));
    text += &unchecked::text(&report.unchecked);
    let verdict = style_of(report.verdict());
    let can_keep = report.problems.iter().any(|problem| problem.witness.is_some()) && kept.iter().all(Option::is_none);
    let hint = can_keep.then(|| "--keep N saves a problem's document as a sample".to_owned());
    let facts: Vec<_> = report.facts(bundle.dialect.nouns()).into_iter().chain(hint).collect();
    format!("{text}{}\n{}\n", paint(verdict.bold(), &report.headline()), paint(QUIET, &facts.join(" · ")))
}

fn matrix(report: &ReleaseReport) -> String {
    let rows = report.folded_rows();
    let Some(width) = rows.iter().map(|(name, _)| name.chars().count().max(4)).max() else { return String::new() };
    let mut text = format!("{}\n", paint(QUIET, &format!("{:width$}  {}", "From", VersionRow::COLUMNS.join("  "))));
    for (name, row) in rows {
        text += &paint(STRONG, &format!("{name:width$}"));
        for (index, (mark, column)) in row.marks().into_iter().zip(VersionRow::COLUMNS).enumerate() {
            let width = if index + 1 == VersionRow::COLUMNS.len() { 0 } else { column.len() };
            text += &format!("  {}", paint(style_of(mark), &format!("{:width$}", word(mark))));
        }
        text.push('\n');
    }
    text + "\n"
}

fn differences(report: &ReleaseReport) -> String {
    let shown = report.differences.len() - report.count(Handling::Handled).saturating_sub(MOST_HANDLED);
    let mut text = String::new();
    for difference in &report.differences[..shown] {
        let style = match difference.status {
            Handling::Unhandled => BAD,
            Handling::Untested => CHANGED,
            Handling::Handled => GOOD,
        };
        let remarks = report.origin(&difference.versions).filter(|_| difference.versions.len() < report.versions.len());
        let remarks: String =
            remarks.iter().chain(&difference.reason).map(|remark| format!("  {}", paint(QUIET, remark))).collect();
        let status = paint(style, &format!("{:9}", difference.status.word()));
        text += &format!(
            "{status}  {} {}{remarks}\n",
            paint(STRONG, &difference.name),
            plain(&cut(&difference.change, LONGEST_CHANGE))
        );
    }
    if shown < report.differences.len() {
        let more = counted(report.differences.len() - shown, "more difference is", "more differences are");
        text += &format!("{}\n", paint(QUIET, &format!("{more} handled.")));
    }
    if text.is_empty() { text } else { text + "\n" }
}

fn problem(bundle: &OpenBundle, report: &ReleaseReport, number: usize, problem: &Problem) -> String {
    let from = report.origin(&problem.versions).map(|from| format!("  {}", paint(QUIET, &from))).unwrap_or_default();
    let mut text = format!("{} {}{from}\n", paint(BAD, &format!("{number}.")), paint(STRONG, problem.kind.title()));
    text += &format!("   {}\n", lines(&problem.message).replace('\n', "\n   "));
    let mut remark = |remark: String| text += &format!("   {}\n", paint(QUIET, &remark));
    if let Some(at) = &problem.location {
        remark(format!("--> {}:{}:{}", path_of(bundle, at, false), at.line, at.column));
    }
    if let Some(witness) = &problem.witness {
        let document = parse(&witness.shown).map_or_else(|_| witness.shown.to_string(), |value| value.to_json());
        remark(format!("= shown by {}: {}", witness.description, cut(&document, LONGEST_DOCUMENT)));
    }
    if let Some(declaration) = &problem.declaration {
        remark(format!("= if that is meant, add to [{}] in studio.toml: {}", declaration.table, declaration.line()));
    }
    text
}
