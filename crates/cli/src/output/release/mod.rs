//! The report of `mstudio release`.

mod github;
mod json;
mod markdown;
mod text;

use std::path::PathBuf;

use mstudio_engine::{
    Error, OpenBundle,
    release::{Mark, ReleaseReport},
};

use super::print_styled;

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
