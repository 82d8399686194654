//! Runs that write. [`Engine::prepare`] refuses what would not be safe and takes the locks, and
//! [`Migration::run`] writes. A document is reported only once its fate is certain.

mod commit;
mod database;
mod input_notes;
mod once;
mod one_line;
mod pending_reports;
mod replacement;
mod review;
mod selection;
mod stream;
mod syncing;
mod targets;
mod walk;
mod writer;
mod zip_writer;

use std::{collections::HashMap, io::Write, path::PathBuf, sync::Arc};

use mstudio_sandbox::process::Cancel;
use once::ScriptSet;
pub use once::{Question, WayOut};
pub use review::Reviewed;
use selection::OnlyFilter;
use targets::Targets;
use walk::Walk;

use crate::{
    DocumentReport, Engine, Error, Finding, OpenBundle, Remedy, RunOptions, ShownPath, Summary,
    journal::{
        self, Claim,
        format::{Blake3, BundleDigests, FORMAT, Header, LOG, LeftOut},
        ledger::Ledger,
        recorder::Recorder,
        run::RunFolder,
    },
    store::Inputs,
};

pub enum Destination {
    InPlace,
    /// Keeps file names, and paths below an input folder.
    Folder(PathBuf),
    /// As [`Self::Folder`], in one zip that is written whole or not at all. The originals of those that failed stand in a
    /// folder of their own.
    Zip(PathBuf),
    /// JSON Lines, but standard input and a lone file that is not JSON keep their form. A stream cannot be undone.
    Stream(Box<dyn Write + Send + Sync>),
}

impl Destination {
    /// A zip if the name ends so, unless there is a folder of that name.
    pub fn at(path: PathBuf) -> Self {
        let is_zip = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip")) && !path.is_dir();
        if is_zip { Self::Zip(path) } else { Self::Folder(path) }
    }
}

#[non_exhaustive]
pub struct Plan {
    pub destination: Destination,
    pub options: RunOptions,
    /// Write nothing unless every document can be written.
    pub all_or_nothing: bool,
    /// Apply the bundle also to documents that it has been applied to.
    pub again: bool,
    /// Replace different files in the folder. The journal keeps them.
    pub overwrite: bool,
    /// Documents to keep as they are, each by its report's `source` and `index`, with its `id` for the journal.
    pub leave_out: HashMap<(Arc<str>, Option<u64>), Option<String>>,
    /// Where this is set, an input that differs from what [`Engine::review`] read is a conflict.
    pub reviewed: Option<Reviewed>,
    /// Unless this is empty, the run has only the documents with these ids, or at these places: `FILE#N`, from 1.
    pub only: Vec<String>,
    /// The answer for every document in doubt. [`WayOut::Redo`] applies to every result of the bundle.
    pub way_out: Option<WayOut>,
    /// Answers for single documents, each by its report's `source` and `index`.
    pub ways_out: HashMap<(Arc<str>, Option<u64>), WayOut>,
    /// Go on after an interrupted run although the bundle has changed since. So does any way out.
    pub resumes_changed: bool,
    /// Whether the user is asked about each document in doubt, so that a damaged journal need not stop the run.
    pub asks_about_each: bool,
}

impl Plan {
    pub fn new(destination: Destination) -> Self {
        Self {
            destination,
            options: RunOptions::new(mstudio_dialects::Detail::Outcome),
            all_or_nothing: false,
            again: false,
            overwrite: false,
            leave_out: HashMap::new(),
            reviewed: None,
            only: Vec::new(),
            way_out: None,
            ways_out: HashMap::new(),
            resumes_changed: false,
            asks_about_each: false,
        }
    }
}

pub enum Event<'a> {
    /// How many documents have been through the scripts. It runs ahead of the reports.
    Progress(u64),
    Document(&'a DocumentReport),
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Ending {
    /// The run's id, for undo. `None` where nothing was written, or only to a stream.
    pub run: Option<String>,
    /// Whether this went on with a run that had been interrupted.
    pub is_resumed: bool,
    /// What happened to the stored documents, also those that could no longer be reported.
    pub summary: Summary,
    /// How many of the unchanged documents had had the bundle before.
    pub already_migrated: usize,
    /// How many of `already_migrated` had an earlier form of the bundle.
    pub outdated: usize,
    /// How many of the conflicts only a [`WayOut`] settles.
    pub in_doubt: usize,
    /// What [`Plan::only`] names and the inputs lack.
    pub unmatched: Option<Error>,
    /// How many documents count as unchanged because their results were not written.
    pub withheld: usize,
    /// Why the journal lacks results of a stream. A later run takes those for documents that were never migrated.
    pub unrecorded: Option<Error>,
    /// About whole inputs, such as an export that is empty.
    pub findings: Vec<Finding>,
    /// The folder of a returned zip that has the originals of those that failed, where any did.
    pub failed_folder: Option<String>,
    /// Why the run broke off. Running the same plan again goes on from there.
    pub stopped: Option<Error>,
}

/// A prepared migration. It holds the locks on its targets, and has written no result yet.
pub struct Migration<'a> {
    engine: &'a Engine,
    bundle: &'a OpenBundle,
    scripts: ScriptSet<'a>,
    targets: Targets<'a>,
    plan: Plan,
    ledger: Ledger,
    /// The digest of the file that a returned zip may replace.
    replaced_zip: Option<Blake3>,
    /// Only a stream may run without a journal, and then this says why it has none.
    recorder: Result<Recorder, Error>,
}

impl Engine {
    pub fn prepare<'a>(
        &'a self,
        bundle: &'a OpenBundle,
        inputs: &'a Inputs,
        plan: Plan,
    ) -> Result<Migration<'a>, Error> {
        let targets = Targets::of(inputs, &plan.destination)?;
        let (scripts, is_reviewed) = (ScriptSet::of(self, bundle, &Cancel::default())?, plan.reviewed.is_some());
        let header = header(&scripts, inputs, &targets, &plan);
        let (recorder, ledger) = match plan.destination {
            Destination::Stream(_) if is_reviewed => {
                return Err(Error::Refused("A stream cannot be held to a review. Write to a folder.".to_owned()));
            }
            // A stream replaces nothing, so it may run where no journal can be kept.
            Destination::Stream(_) => match Recorder::begin(header, &Claim::default(), |_| Ok(false)) {
                Ok((recorder, ledger)) => (Ok(recorder), ledger),
                Err(error) => (Err(error), review::ledger(bundle, plan.again)?),
            },
            _ => {
                if plan.all_or_nothing {
                    journal::take_back_unfinished(header.command, &targets.database_urls(), is_reviewed)?;
                }
                let (recorder, ledger) =
                    Recorder::begin(header, &targets.claim(), |run| resumes(run, &scripts, &plan))?;
                (Ok(recorder), ledger)
            }
        };
        refuse_unreadable_runs(&ledger, &scripts, inputs, &plan)?;
        let replaced_zip = zip_writer::replaceable(&targets, &plan, &ledger, &scripts)?;
        Ok(Migration { engine: self, bundle, scripts, targets, plan, ledger, replaced_zip, recorder })
    }
}

/// Whether to go on under the id of an interrupted run. One run never holds the results of two bundles.
fn resumes(run: &RunFolder, scripts: &ScriptSet<'_>, plan: &Plan) -> Result<bool, Error> {
    run.allow_take_up(plan.reviewed.is_some())?;
    if !scripts.have_changed_since(run) {
        return Ok(true);
    }
    let is_answered = plan.resumes_changed || plan.way_out.is_some() || !plan.ways_out.is_empty();
    // A new run with `--again` would not know what the interrupted one has done.
    if is_answered && !plan.again {
        return Ok(false);
    }
    let (run, mut remedies) = (run.id.clone(), Vec::new());
    if !plan.again {
        remedies.push(Remedy::settle("the changed bundle is also for what that run migrated", WayOut::Redo));
        remedies.push(Remedy::Resume { run: run.clone() });
    }
    let message = format!("Run {run} was interrupted, and the bundle has changed since. Nothing was written.");
    remedies.push(Remedy::Undo { run });
    Err(Error::remediable(message, remedies))
}

/// Refuses where an unreadable run had this bundle and these files. Other work is not affected by it.
fn refuse_unreadable_runs(ledger: &Ledger, scripts: &ScriptSet<'_>, inputs: &Inputs, plan: &Plan) -> Result<(), Error> {
    if plan.again || plan.way_out.is_some() || plan.asks_about_each {
        return Ok(());
    }
    let is_in_the_way = |run: &&Arc<RunFolder>| {
        let mut places = run.header.inputs.iter().chain(&run.header.out).map(std::path::Path::new);
        let overlaps =
            places.any(|place| inputs.named.iter().any(|named| named.starts_with(place) || place.starts_with(named)));
        let is_ours = run.header.bundle.name == scripts.bundle.about.name || scripts.are_those_of(run);
        overlaps && is_ours && !scripts.is_whole_bundle
    };
    ledger.unreadable.iter().find(is_in_the_way).map_or(Ok(()), |run| {
        let message = format!(
            "The journal file {} is damaged, so it is not known which of these documents run {} migrated. Move its \
             folder elsewhere only if none of them is its result.",
            run.folder.join(LOG).shown(),
            run.id
        );
        let settle =
            |when: &'static str, way| Remedy::Settle { when: when.into(), way, only: Some("DOCUMENT".to_owned()) };
        Err(Error::remediable(message, [settle("one is", WayOut::MarkMigrated), settle("one is not", WayOut::AsNew)]))
    })
}

fn header(scripts: &ScriptSet<'_>, inputs: &Inputs, targets: &Targets<'_>, plan: &Plan) -> Header {
    let named: Vec<_> = inputs.named.iter().map(|path| path.shown().into_owned()).collect();
    let is_stream = matches!(plan.destination, Destination::Stream(_));
    let out = targets.out.as_ref().map(|out| out.shown().into_owned());
    let out = out.or_else(|| is_stream.then(|| Header::STREAM.to_owned()));
    let bundle = BundleDigests::of(scripts.bundle);
    let flags = [plan.again, plan.all_or_nothing].map(|is_set| if is_set { "1" } else { "0" }).concat();
    let others = scripts.bundle.bundles()[1..].iter().map(|other| other.about.name.as_str());
    let command = [bundle.name.as_str(), out.as_deref().unwrap_or_default(), &flags].into_iter().chain(others);
    let left_out = plan.leave_out.clone().into_iter().map(|((source, index), id)| LeftOut { source, index, id });
    Header {
        format: FORMAT,
        command: Blake3::of_parts(command.chain(named.iter().chain(&plan.only).map(String::as_str))),
        bundle,
        scripts: scripts.list.clone(),
        inputs: named,
        out,
        again: plan.again,
        all_or_nothing: plan.all_or_nothing,
        left_out: left_out.collect(),
        is_pruned: is_stream,
        ..Header::default()
    }
}

impl Migration<'_> {
    /// How many of the inputs will be read: those inside the output folder are not.
    pub fn input_count(&self) -> usize {
        self.targets.list.len()
    }

    /// An error from `tell` stops the run, as `cancel` does. The results that are complete by then are still written.
    pub fn run(self, cancel: &Cancel, mut tell: impl FnMut(Event<'_>) -> Result<(), Error>) -> Ending {
        let Self { engine, bundle, scripts, targets, mut plan, ledger, replaced_zip, recorder } = self;
        let destination = std::mem::replace(&mut plan.destination, Destination::InPlace);
        let options = RunOptions { output: true, all_or_nothing: plan.all_or_nothing, ..plan.options.clone() };
        let run = recorder.as_ref().map(|recorder| recorder.run.id.clone()).unwrap_or_default();
        let walk = Walk {
            engine,
            bundle,
            scripts: &scripts,
            targets: &targets,
            selection: &OnlyFilter::new(&plan.only),
            ledger: &ledger,
            plan: &plan,
            options: &options,
            cancel,
            run: &run,
            is_stream: matches!(destination, Destination::Stream(_)),
            notes: &Default::default(),
        };
        let reports = pending_reports::PendingReports::new(&mut tell);
        let ending = match (destination, recorder) {
            (Destination::Stream(out), recorder) => stream::write(&walk, out, recorder, reports),
            (Destination::Zip(_), Ok(recorder)) => zip_writer::write(&walk, replaced_zip, recorder, reports),
            (_, Ok(recorder)) => writer::write(&walk, recorder, reports),
            (_, Err(_)) => unreachable!("only a stream is prepared without a journal"),
        };
        let unmatched = walk.selection.unmatched().filter(|_| ending.stopped.is_none());
        Ending { unmatched, findings: walk.notes.findings(), ..ending }
    }
}
