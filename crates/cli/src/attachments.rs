//! The files for a ticket that a run writes beside its report: the customer's summary and the author's hand-over.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use mstudio_engine::{
    Cancel, Detail, DocumentReport, Engine, Error, Finding, OpenBundle, RunOptions, ShownPath,
    hand_over::HandOver,
    replace_file,
    report::{CustomerSummary, Occasion},
    store::Inputs,
};

use crate::output;

#[derive(clap::Args)]
#[command(next_help_heading = "For a ticket")]
pub struct AttachmentArgs {
    /// Write one printable HTML page for the customer
    #[arg(long, value_name = "FILE", conflicts_with = "reveal")]
    summary: Option<PathBuf>,
    /// Write a zip for the bundle's author, with the documents that fail and the command that shows it
    #[arg(long, value_name = "FILE.zip", conflicts_with = "reveal")]
    hand_over: Option<PathBuf>,
}

pub struct Attachments<'a> {
    engine: &'a Engine,
    bundle: &'a OpenBundle,
    inputs: &'a Inputs,
    pub summary: Option<(PathBuf, CustomerSummary<'a>)>,
    hand_over: Option<(PathBuf, HandOver)>,
}

/// The whole path. A file that is there is replaced only if it is empty, or `is_ours` by its first bytes.
fn vacant(path: &Path, is_ours: impl Fn(&[u8]) -> bool) -> Result<PathBuf, Error> {
    let mut start = Vec::new();
    let is_replaceable = path.is_file()
        && File::open(path).and_then(|file| file.take(512).read_to_end(&mut start)).is_ok()
        && (start.is_empty() || is_ours(&start));
    if path.symlink_metadata().is_ok() && !is_replaceable {
        return Err(Error::Refused(format!("{} exists already. Choose another name.", path.shown())));
    }
    std::path::absolute(path).map_err(Error::at(path))
}

impl AttachmentArgs {
    /// A summary tells the changes, and has the warnings of a preview.
    pub fn extend(&self, options: &mut RunOptions) {
        if self.summary.is_some() {
            (options.detail, options.rerun, options.finds_conversions) =
                (options.detail.max(Detail::Changes), Some(true), true);
            options.takes_inventory = true;
        }
    }

    /// Refuses before the run what could not be written after it. `out` is where the results go.
    pub fn begin<'a>(
        &self,
        (engine, bundle, inputs): (&'a Engine, &'a OpenBundle, &'a Inputs),
        occasion: Occasion,
        out: Option<&Path>,
        is_strict: bool,
    ) -> Result<Attachments<'a>, Error> {
        let is_summary = |start: &[u8]| String::from_utf8_lossy(start).contains("<title>Migration summary</title>");
        let summary = self.summary.as_deref().map(|path| vacant(path, is_summary)).transpose()?;
        let hand_over = self.hand_over.as_deref().map(|path| vacant(path, HandOver::begins)).transpose()?;
        let own: Vec<_> = summary.iter().chain(&hand_over).collect();
        let others = inputs.list.iter().filter_map(|input| input.path()).chain(out);
        let results = out.into_iter().flat_map(|out| inputs.list.iter().map(|input| out.join(&input.relative)));
        let mut taken =
            others.map(Path::to_owned).chain(results).take_while(|_| !own.is_empty()).flat_map(std::path::absolute);
        if let Some(path) = taken.find(|path| own.contains(&path)).or(summary.clone().filter(|_| summary == hand_over))
        {
            return Err(Error::Refused(format!("{} is named for two purposes. Choose another name.", path.shown())));
        }
        let summary = summary.map(|path| (path, CustomerSummary::new(bundle, inputs, occasion)));
        Ok(Attachments {
            engine,
            bundle,
            inputs,
            summary,
            hand_over: hand_over.map(|path| (path, HandOver::new(is_strict))),
        })
    }
}

impl Attachments<'_> {
    pub fn document(&mut self, report: &DocumentReport) {
        self.summary.iter_mut().for_each(|(_, summary)| summary.document(report));
        self.hand_over.iter_mut().for_each(|(_, hand_over)| hand_over.add(report));
    }

    /// Says whether all were written. `findings` are those about whole inputs.
    pub fn write(&self, findings: &[Finding]) -> bool {
        let summary = self.summary.as_ref().map(|(path, summary)| {
            let mut page = Vec::new();
            summary.end(&mut page, findings).and_then(|()| replace_file(path, &page)).map_err(Error::at(path))
        });
        let hand_over = self.hand_over.as_ref().map(|(path, hand_over)| {
            if hand_over.is_empty() {
                output::notice("Nothing failed, so no hand-over was written.");
                return Ok(());
            }
            let zip = hand_over.zip(self.engine, self.bundle, self.inputs, &Cancel::default())?;
            replace_file(path, &zip).map_err(Error::at(path))
        });
        summary.into_iter().chain(hand_over).filter_map(Result::err).inspect(output::error).count() == 0
    }
}
