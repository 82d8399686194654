//! Saves the review or the outcome as the HTML report.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_engine::report::{HtmlReport, Occasion, wording::grouped};

use super::{MigrationFlow, listing::DocumentListing};
use crate::{Error, Result, files};

const MOST_SOURCES: usize = 5;

impl MigrationFlow {
    fn facts(&self) -> Vec<(&'static str, String)> {
        let mut sources: Vec<_> = self.sources.names().take(MOST_SOURCES).map(str::to_owned).collect();
        let more = self.sources.names().len() - sources.len();
        sources.extend((more > 0).then(|| format!("and {} more", grouped(more))));
        let mut facts = vec![("From", sources.join("\n"))];
        if let Some(receipt) = self.written.as_ref().map(|written| &written.receipt) {
            facts.push(("Written", receipt.folder.clone().unwrap_or_else(|| "In place".to_owned())));
            facts.extend(receipt.run.clone().map(|run| ("Run", run)));
        }
        facts
    }

    fn notices(&self) -> Vec<String> {
        let Some(written) = &self.written else {
            return self.review.iter().filter_map(|review| review.stale.clone()).collect();
        };
        let stopped = written.receipt.stopped.iter().map(|why| format!("The run stopped early. {why}"));
        let undone = written.undone.iter().map(|undone| match undone.is_whole() {
            true => "This run has since been undone.".to_owned(),
            false => "This run has since been partly undone.".to_owned(),
        });
        stopped.chain(undone).collect()
    }

    pub fn report_export(&self) -> Result<ReportExport> {
        let occasion = if self.written.is_some() { Occasion::Migration } else { Occasion::Preview };
        Ok(ReportExport { listing: self.listing()?, occasion, facts: self.facts(), notices: self.notices() })
    }

    pub fn suggested_report_path(&self) -> String {
        self.sources.suggest("migration-report", ".html")
    }
}

/// The name must end in `.html`, so that a report can never replace a document.
pub fn report_file(typed: &str, replace: bool) -> Result<PathBuf> {
    let path = files::typed(typed)?;
    if !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("html")) {
        return Err(Error::new("A report's name ends in .html. Add that to the name."));
    }
    if path.symlink_metadata().is_ok_and(|found| !replace || !found.is_file()) {
        return Err(Error::new(format!("{} exists already. Choose another name.", path.display())));
    }
    Ok(path)
}

/// All that goes into a report, so that it can be written with no lock held.
pub struct ReportExport {
    listing: Arc<DocumentListing>,
    occasion: Occasion,
    facts: Vec<(&'static str, String)>,
    notices: Vec<String>,
}

impl ReportExport {
    pub fn save(self, path: &Path, made: String) -> Result<()> {
        let listing = &self.listing;
        let (mut report, mut html) = (HtmlReport::new(&listing.bundle, self.occasion), Vec::new());
        report.names_flags = false;
        report.facts.push(("Made", made));
        report.facts.extend(self.facts);
        report.notices = self.notices;
        let mut entries = listing.entries.list.iter().enumerate();
        let added =
            entries.try_for_each(|(at, entry)| report.document_as(listing.standing(at), &entry.report, &entry.story));
        report.digest = listing.digest.clone();
        added.and_then(|()| report.end(&mut html, &listing.findings)).map_err(Error::cannot("written", path))?;
        files::write(path, &html)
    }
}
