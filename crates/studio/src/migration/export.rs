//! Saves the review or the outcome as the HTML report, as a summary for the customer, or as a hand-over for the author.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use mstudio_engine::{
    Cancel, Engine, ShownPath,
    hand_over::HandOver,
    report::{CustomerSummary, HtmlReport, Occasion, Standing, wording::grouped},
};
use serde::Deserialize;
use ts_rs::TS;

use super::{MigrationFlow, listing::DocumentListing, write::Receipt};
use crate::{Error, Result, files};

const MOST_SOURCES: usize = 5;

#[derive(Clone, Copy, Debug, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Attachment {
    Summary,
    HandOver,
}

impl Attachment {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Summary => "summary",
            Self::HandOver => "hand-over",
        }
    }

    pub fn ending(self) -> &'static str {
        match self {
            Self::Summary => "html",
            Self::HandOver => "zip",
        }
    }
}

impl MigrationFlow {
    /// Files go by their own names, since a report leaves this computer.
    fn facts(&self) -> Vec<(&'static str, String)> {
        let own_name = |path: &str| path.rsplit(std::path::is_separator).next().unwrap_or(path).to_owned();
        let mut sources: Vec<_> = self.sources.names().take(MOST_SOURCES).map(own_name).collect();
        let more = self.sources.names().len() - sources.len();
        sources.extend((more > 0).then(|| format!("and {} more", grouped(more))));
        let mut facts = vec![("From", sources.join("\n"))];
        if let Some(receipt) = self.written.as_ref().map(|written| &written.receipt) {
            facts.push(("Written", receipt.folder.as_deref().map_or_else(|| "In place".to_owned(), own_name)));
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
            false if undone.restored + undone.removed == 0 => "An undo of this run could take back nothing.".to_owned(),
            false => "This run has since been partly undone.".to_owned(),
        });
        stopped.chain(undone).collect()
    }

    pub fn report_export(&self) -> Result<ReportExport> {
        let occasion = if self.written.is_some() { Occasion::Migration } else { Occasion::Preview };
        let receipt = self.written.as_ref().map(|written| written.receipt.clone());
        Ok(ReportExport { listing: self.listing()?, occasion, receipt, facts: self.facts(), notices: self.notices() })
    }

    pub fn suggested_path(&self, attachment: Attachment) -> String {
        self.sources.suggest(attachment.noun(), &format!(".{}", attachment.ending()))
    }

    pub fn suggested_report_path(&self) -> String {
        self.sources.suggest("migration-report", ".html")
    }
}

/// The name must have the ending, so that the file can never replace a document.
pub fn file_for(noun: &str, ending: &str, path: PathBuf, replace: bool) -> Result<PathBuf> {
    if !path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending)) {
        return Err(Error::new(format!("A {noun}'s name ends in .{ending}. Add that to the name.")));
    }
    if path.symlink_metadata().is_ok_and(|found| !replace || !found.is_file()) {
        return Err(Error::new(format!("{} exists already. Choose another name.", path.shown())));
    }
    Ok(path)
}

/// All that goes into a report, so that it can be written with no lock held.
pub struct ReportExport {
    listing: Arc<DocumentListing>,
    occasion: Occasion,
    receipt: Option<Receipt>,
    facts: Vec<(&'static str, String)>,
    notices: Vec<String>,
}

impl ReportExport {
    pub fn attach(self, engine: &Engine, attachment: Attachment, path: &Path) -> Result<()> {
        let listing = &self.listing;
        let is_result = self
            .receipt
            .as_ref()
            .and_then(|receipt| receipt.folder.as_deref())
            .is_some_and(|out| path == Path::new(out));
        if is_result || listing.inputs.named.iter().any(|input| files::resolved(path).is_ok_and(|path| path == *input))
        {
            return Err(Error::new(format!("{} holds the customer's files. Choose another name.", path.shown())));
        }
        let entries = listing.entries.list.iter().enumerate().map(|(at, entry)| (listing.standing(at), entry));
        let mut bytes = Vec::new();
        match attachment {
            Attachment::Summary => {
                let mut summary = CustomerSummary::new(&listing.bundle, &listing.inputs, self.occasion);
                entries.for_each(|(standing, entry)| summary.document_as(standing, &entry.report, &entry.story));
                summary.digest = listing.digest.clone();
                if let Some(receipt) = self.receipt {
                    (summary.has_stopped, summary.failed_folder) = (receipt.stopped.is_some(), receipt.failed_folder);
                }
                summary.end(&mut bytes, &listing.findings).map_err(Error::cannot("written", path))?;
            }
            Attachment::HandOver => {
                let mut hand_over = HandOver::default();
                entries
                    .filter(|(standing, _)| *standing == Standing::Failed)
                    .for_each(|(_, entry)| hand_over.add(&entry.report));
                if hand_over.is_empty() {
                    return Err(Error::new("Nothing failed, so there is nothing to hand over."));
                }
                bytes = hand_over.zip(engine, &listing.bundle, &listing.inputs, &Cancel::default())?;
            }
        }
        files::write(path, &bytes)
    }

    pub fn save(self, path: &Path, made: String) -> Result<()> {
        let listing = &self.listing;
        let (mut report, mut html) = (HtmlReport::new(&listing.bundle, self.occasion), Vec::new());
        (report.names_flags, report.names) = (false, listing.inputs.names.clone());
        self.receipt.iter().flat_map(|receipt| &receipt.folder).for_each(|out| report.names.add_beside(out.as_ref()));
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
