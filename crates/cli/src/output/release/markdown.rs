//! The release report for a pull request.

use std::fmt::Write;

use mstudio_engine::{
    OpenBundle,
    release::{Difference, Handling, Problem, ReleaseReport, VersionRow},
    report::wording::cut,
};

use super::{title, word};
use crate::output::{
    style::{counted, lines, plain},
    unchecked,
};

/// A comment on GitHub holds about 65,000 characters.
const MOST_PROBLEMS: usize = 20;
const MOST_DIFFERENCES: usize = 100;
const LONGEST_DOCUMENT: usize = 1500;

/// A schema's and a script's words stay words: no markup, no link and no mention.
fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '@' => "@\u{200B}".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '#' | '&' | '~' | '$' => format!("\\{letter}"),
        _ => letter.to_string(),
    };
    plain(text).chars().map(escape).collect()
}

fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}\n", lines(text))
}

pub fn of(bundle: &OpenBundle, report: &ReleaseReport) -> String {
    let mut text = format!(
        "## {}: {}\n\n{}\n",
        escaped(&title(bundle)),
        escaped(&report.headline()),
        report.facts(bundle.dialect.nouns()).join(" · ")
    );
    if !report.versions.is_empty() {
        _ = writeln!(text, "\n| From | {} |\n|---|---|---|---|---|", VersionRow::COLUMNS.join(" | "));
    }
    for (name, row) in report.folded_rows() {
        _ = writeln!(text, "| {} | {} |", escaped(&name), row.marks().map(word).join(" | "));
    }
    for (index, found) in report.problems.iter().enumerate().take(MOST_PROBLEMS) {
        text += &problem(report, index + 1, found);
    }
    if report.problems.len() > MOST_PROBLEMS {
        _ = writeln!(
            text,
            "\nAnd {}.",
            counted(report.problems.len() - MOST_PROBLEMS, "more problem", "more problems")
        );
    }
    let (handled, open): (Vec<_>, Vec<_>) =
        report.differences.iter().partition(|found| found.status == Handling::Handled);
    if !open.is_empty() {
        text += &table(report, &open);
    }
    if !handled.is_empty() {
        let summary = counted(handled.len(), "difference is", "differences are");
        _ = writeln!(text, "\n<details><summary>{summary} handled</summary>\n{}\n</details>", table(report, &handled));
    }
    let remarks: Vec<_> =
        report.notes.iter().cloned().chain(report.unchecked.iter().map(unchecked::sentence)).collect();
    text.extend((!remarks.is_empty()).then_some('\n'));
    text.extend(remarks.iter().map(|remark| format!("- {}\n", escaped(remark))));
    text
}

fn table(report: &ReleaseReport, differences: &[&Difference]) -> String {
    let mut text = "\n| Difference | From | Status |\n|---|---|---|\n".to_owned();
    for Difference { name, change, status, reason, versions } in differences.iter().take(MOST_DIFFERENCES) {
        let reason = reason.as_ref().map(|reason| format!(": {}", escaped(reason))).unwrap_or_default();
        _ = writeln!(
            text,
            "| **{}** {} | {} | {}{reason} |",
            escaped(name),
            escaped(change),
            escaped(&report.span(versions)),
            status.word()
        );
    }
    if differences.len() > MOST_DIFFERENCES {
        _ = writeln!(text, "| And {} more | | |", differences.len() - MOST_DIFFERENCES);
    }
    text
}

fn problem(report: &ReleaseReport, number: usize, problem: &Problem) -> String {
    let from = report.origin(&problem.versions).map(|from| format!(", {}", escaped(&from))).unwrap_or_default();
    let place =
        problem.location.as_ref().map(|at| format!(" ({}, line {})", escaped(&at.file), at.line)).unwrap_or_default();
    let mut text = format!("\n### {number}. {}{from}\n\n{}{place}\n", problem.kind.title(), escaped(&problem.message));
    if let Some(witness) = &problem.witness {
        _ = write!(
            text,
            "\nShown by {}:\n\n{}",
            escaped(&witness.description),
            fenced("json", &cut(&witness.shown, LONGEST_DOCUMENT))
        );
    }
    if let Some(declaration) = &problem.declaration {
        let entry = format!("[{}]\n{}", declaration.table, declaration.line());
        _ = write!(text, "\nIf that is meant, say so in `studio.toml`:\n\n{}", fenced("toml", &entry));
    }
    text
}
