//! The report of `mstudio release`.

mod github;
mod json;
mod markdown;
mod text;

use std::path::PathBuf;

use mstudio_engine::{
    Error, OpenBundle,
    release::{Handling, Mark, ReleaseReport, VersionRow},
};

use super::{print_styled, style::counted};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum ReleaseFormat {
    Text,
    Json,
    Markdown,
    Github,
}

/// `kept` has an entry for each problem: the sample that its document has just become.
pub fn print(
    bundle: &OpenBundle,
    report: &ReleaseReport,
    kept: &[Option<PathBuf>],
    format: ReleaseFormat,
) -> Result<(), Error> {
    match format {
        ReleaseFormat::Text => print_styled(&text::of(bundle, report, kept)).map(drop),
        ReleaseFormat::Json => json::print(bundle, report, kept),
        ReleaseFormat::Markdown => super::print(&markdown::of(bundle, report)).map(drop),
        ReleaseFormat::Github => super::print(&github::of(bundle, report)).map(drop),
    }
}

/// "my_bundle 1.1".
fn title(bundle: &OpenBundle) -> String {
    format!("{} {}", bundle.about.name, bundle.about.version.as_deref().unwrap_or_default()).trim_end().to_owned()
}

fn word(mark: Mark) -> &'static str {
    match mark {
        Mark::None => "–",
        Mark::Passed => "✓",
        Mark::Untested => "? untested",
        Mark::Failed => "✗ fails",
    }
}

/// The rows of the matrix, each with its name. Releases with one schema and the same scripts share a row.
fn folded_rows(report: &ReleaseReport) -> Vec<(String, &VersionRow)> {
    let groups = report.versions.chunk_by(|_, next| next.like.is_some());
    groups.map(|rows| (report.span(&Vec::from_iter(rows.iter().map(|row| row.name.clone()))), &rows[0])).collect()
}

/// "from 1.0", where not every row has the thing.
fn origin(report: &ReleaseReport, versions: &[String]) -> Option<String> {
    (!versions.is_empty() && report.versions.len() > 1).then(|| match versions.len() == report.versions.len() {
        true => "from every version".to_owned(),
        false => format!("from {}", report.span(versions)),
    })
}

/// The counts that follow the headline.
fn facts(bundle: &OpenBundle, report: &ReleaseReport) -> Vec<String> {
    let nouns = bundle.dialect.nouns();
    let tried = report.versions.iter().filter(|row| row.like.is_none()).map(|row| row.documents).sum();
    let handled = format!(
        "{} of {} handled",
        report.count(Handling::Handled),
        counted(report.differences.len(), "difference", "differences")
    );
    let tests = report.tests.map(|tests| {
        format!("{} of {} as accepted", tests.same, counted(tests.same + tests.different, "test", "tests"))
    });
    let runtimes = report.runtimes.zip(report.node.as_ref()).filter(|(tally, _)| tally.same + tally.different > 0);
    let runtimes =
        runtimes.map(|(tally, node)| format!("{} of {} the same in {node}", tally.same, tally.same + tally.different));
    [Some(handled), Some(counted(tried, nouns.document, nouns.documents) + " tried"), tests, runtimes]
        .into_iter()
        .flatten()
        .collect()
}
