//! Saves the review or the outcome as the HTML report.

use mstudio_engine::report::{HtmlReport, Occasion, wording::grouped};

use super::Migration;
use crate::{Error, Result, Studio, files};

const MOST_SOURCES: usize = 5;

impl Migration {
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
        let undone = written.undone.iter().map(|undone| match undone.refused.is_empty() && undone.stopped.is_none() {
            true => "This run has since been undone.".to_owned(),
            false => "This run has since been partly undone.".to_owned(),
        });
        stopped.chain(undone).collect()
    }
}

impl Studio {
    /// The name must end in `.html`, so that a report can never replace a document.
    pub(super) fn export(&self, path: &str, replace: bool, made: String) -> Result<()> {
        let path = files::typed(path)?;
        if !path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("html")) {
            return Err(Error::new("A report's name ends in .html. Add that to the name."));
        }
        if path.symlink_metadata().is_ok_and(|found| !replace || !found.is_file()) {
            return Err(Error::new(format!("{} exists already. Choose another name.", path.display())));
        }
        let mut state = self.state();
        let own = &state.project()?.migration;
        let (listing, facts, notices) = (own.listing()?.clone(), own.facts(), own.notices());
        let occasion = if own.written.is_some() { Occasion::Migration } else { Occasion::Preview };
        drop(state);

        let (mut report, mut html) = (HtmlReport::new(&listing.bundle, occasion), Vec::new());
        report.facts.push(("Made", made));
        report.facts.extend(facts);
        report.notices = notices;
        let mut entries = listing.entries.list.iter().enumerate();
        let made = entries.try_for_each(|(at, own)| report.document_as(listing.standing(at), &own.report, &own.story));
        report.digest = listing.digest.clone();
        made.and_then(|()| report.end(&mut html, &listing.findings)).map_err(Error::cannot("written", &path))?;
        files::write(&path, &html)
    }

    pub(crate) fn report_path(&self) -> Result<String> {
        let sources = self.state().project()?.migration.sources.clone();
        Ok(sources.suggest(|stem, number| format!("{stem}migration-report{number}.html")))
    }
}
