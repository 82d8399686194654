use std::path::PathBuf;

use mstudio_engine::{
    Cancel, Detail, Error,
    migrate::{Destination, Event},
    report::Occasion,
    store,
};

use crate::{
    Exit,
    arguments::{BundleArgs, PastArgs, ReportArgs},
    output::{self, Report},
    signals,
};

/// Migrate documents and write the results
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("destination").required(true),
    after_help = "Examples:
  mstudio migrate my_bundle exports/ --out migrated/
  mstudio migrate my_bundle exports/ --in-place --all-or-nothing
  mstudio migrate my_bundle exports/ --in-place --redo
  mstudio migrate my_bundle exports/ --in-place --only 17 --again
  mstudio migrate my_bundle - --out - < old.jsonl > new.jsonl
  mstudio migrate my_tool http://admin@localhost:5984/items --in-place

An interrupted run resumes with the same command, and `mstudio undo` takes a run back."
)]
pub struct Migrate {
    #[command(flatten)]
    bundle: BundleArgs,
    /// Files, folders, CouchDB URLs, or - for JSON Lines on standard input
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// The folder for the results, or - for standard output; file names, and paths below an input folder, are kept
    #[arg(long, value_name = "DIR", group = "destination")]
    out: Option<PathBuf>,
    /// Replace the inputs; the journal keeps the originals
    #[arg(long, group = "destination")]
    in_place: bool,
    /// Write nothing unless every document can be written
    #[arg(long)]
    all_or_nothing: bool,
    /// Go on after an interrupted run although the bundle has changed since
    #[arg(long)]
    resume: bool,
    /// Replace different files in the --out folder; the journal keeps them
    #[arg(long, conflicts_with = "in_place")]
    overwrite: bool,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    past: PastArgs,
}

impl Migrate {
    pub fn run(self) -> Result<Exit, Error> {
        let engine = self.bundle.engine();
        let bundle = engine.open(&self.bundle.request(), &Cancel::default())?;
        let inputs = bundle.inputs(&self.input)?;
        let like_a_file = self.out.clone().filter(|out| !out.exists() && store::is_document_file(out, bundle.dialect));
        let (destination, is_stream) = match self.out {
            Some(out) if out.as_os_str() == "-" => (Destination::Stream(output::verbatim(std::io::stdout())), true),
            Some(out) => (Destination::Folder(out), false),
            None => (Destination::InPlace, false),
        };
        let mut plan = self.past.plan(destination);
        plan.options = self.report.run_options(Detail::Outcome);
        (plan.all_or_nothing, plan.resumes_changed, plan.overwrite) =
            (self.all_or_nothing, self.resume, self.overwrite);
        let migration = engine.prepare(&bundle, &inputs, plan)?;
        let cancel = signals::cancel_on_interrupt();
        let mut report = Report::begin(&bundle, &bundle.findings, &self.report, Occasion::Migration, is_stream)?;
        report.expect(&inputs);
        if let inside @ 1.. = inputs.list.len() - migration.input_count() {
            output::notice(&format!("Left out {} inside the --out folder.", output::counted(inside, "file", "files")));
        }
        if let Some(out) = like_a_file {
            output::notice(&format!("--out names a folder, so the results go inside {}.", out.display()));
        }
        let ending = migration.run(&cancel, |event| match event {
            Event::Document(document) => report.document(document),
            Event::Progress(done) => {
                report.reach(done);
                Ok(())
            }
        });
        Ok(report.end_migration(ending))
    }
}
