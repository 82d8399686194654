use std::path::PathBuf;

use mstudio_engine::{
    Cancel, Detail, Error, ShownPath,
    migrate::{Destination, Event},
    report::Occasion,
    store,
};

use crate::{
    Exit,
    arguments::{BundleArgs, PastArgs, ReportArgs},
    attachments::AttachmentArgs,
    output::{self, Report},
    signals,
};

/// Migrate documents and write the results
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("destination").required(true),
    after_help = "Examples:
  mstudio migrate my_bundle exports/ --out migrated/
  mstudio migrate my_bundle ticket.zip --also other_bundles/ --out migrated.zip --summary summary.html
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
    /// Files, folders, archives, CouchDB URLs, or - for JSON Lines on standard input
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// The folder for the results, NAME.zip, or - for standard output; file names, and paths below an input folder, are kept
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
    /// Replace the --out zip, or different files in the --out folder; the journal keeps them
    #[arg(long, conflicts_with = "in_place")]
    overwrite: bool,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    past: PastArgs,
    #[command(flatten)]
    attachments: AttachmentArgs,
}

impl Migrate {
    pub fn run(mut self) -> Result<Exit, Error> {
        self.bundle.may_be_incomplete = true;
        let engine = self.bundle.engine();
        let bundle = engine.open(&self.bundle.request(), &Cancel::default())?;
        let inputs = bundle.inputs(&self.input)?;
        let mut attachments = self.attachments.begin(
            (&engine, &bundle, &inputs),
            Occasion::Migration,
            self.out.as_deref(),
            self.report.strict,
        )?;
        let is_like_a_file = |out: &&PathBuf| {
            store::is_document_file(out, bundle.dialect)
                || out.extension().is_some_and(|ending| ending == "gz" || ending == "tgz" || ending == "tar")
        };
        let like_a_file = self.out.as_ref().filter(|out| !out.exists()).filter(is_like_a_file);
        let (destination, is_stream) = match self.out.clone() {
            Some(out) if out.as_os_str() == "-" => (Destination::Stream(output::verbatim(std::io::stdout())), true),
            Some(out) => (Destination::at(out), false),
            None => (Destination::InPlace, false),
        };
        let mut plan = self.past.plan(destination);
        plan.options = self.report.run_options(Detail::Outcome);
        plan.options.takes_inventory = true;
        self.attachments.extend(&mut plan.options);
        let (is_narrowed, is_zip) = (!plan.only.is_empty(), matches!(plan.destination, Destination::Zip(_)));
        (plan.all_or_nothing, plan.resumes_changed, plan.overwrite) =
            (self.all_or_nothing, self.resume, self.overwrite);
        let migration = engine.prepare(&bundle, &inputs, plan)?;
        let cancel = signals::cancel_on_interrupt();
        let mut report = Report::begin(&bundle, &bundle.findings, &self.report, Occasion::Migration, is_stream)?;
        report.expect(&inputs, self.out.as_deref());
        let inside = inputs.list.len() - migration.input_count();
        if inside == 0 && !is_narrowed {
            report.open_with_inventory(&engine, &inputs, &cancel);
        }
        if inside > 0 {
            output::notice(&format!("Left out {} inside the --out folder.", output::counted(inside, "file", "files")));
        }
        if is_narrowed && is_zip {
            output::notice("With --only, the zip gets only the files that hold those documents.");
        }
        if let Some(out) = like_a_file {
            output::notice(&format!("--out names a folder, so the results go inside {}.", out.shown()));
        }
        let ending = migration.run(&cancel, |event| match event {
            Event::Document(document) => {
                attachments.document(document);
                report.document(document)
            }
            Event::Progress(done) => {
                report.reach(done);
                Ok(())
            }
        });
        if let Some((_, summary)) = &mut attachments.summary {
            (summary.has_stopped, summary.failed_folder) = (ending.stopped.is_some(), ending.failed_folder.clone());
        }
        let is_attached = attachments.write(&ending.findings);
        Ok(Exit::success_if(report.end_migration(ending) == Exit::Success && is_attached))
    }
}
