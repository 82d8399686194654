//! Runs that write. [`Engine::prepare`] refuses what would not be safe and takes the locks, and
//! [`Migration::run`] writes. A document is reported only once its fate is certain.

mod commit;
mod database;
mod held;
mod one_line;
mod replacement;
mod review;
mod stream;
mod syncing;
mod targets;
mod walk;
mod writer;

use std::{collections::HashMap, io::Write, path::PathBuf, sync::Arc};

use mstudio_sandbox::process::Cancel;
pub use review::Reviewed;
use targets::Targets;
use walk::Walk;

use crate::{
    DocumentReport, Engine, Error, OpenBundle, RunOptions, Summary,
    journal::{
        self,
        format::{Applied, Digest, FORMAT, Header, LeftOut, Stage},
        ledger::Ledger,
        recorder::Recorder,
    },
    store::Inputs,
};

pub enum Destination {
    InPlace,
    /// Keeps file names, and paths below an input folder.
    Folder(PathBuf),
    /// JSON Lines, but standard input and a lone file that is not JSON keep their form. A stream has no journal.
    Stream(Box<dyn Write + Send + Sync>),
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
    /// With it, an input that is not what [`Engine::review`] read is a conflict.
    pub reviewed: Option<Reviewed>,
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
    /// For undo. `None` where nothing was written, or only to a stream.
    pub run: Option<String>,
    /// It went on with a run that had been interrupted.
    pub is_resumed: bool,
    /// What happened to the stored documents, also those that could no longer be reported.
    pub summary: Summary,
    /// Of the unchanged: those that the bundle had been applied to before.
    pub already_migrated: usize,
    /// Of the unchanged: those that the scripts changed, but that were not written.
    pub withheld: usize,
    /// Why it broke off. The same plan goes on from there.
    pub stopped: Option<Error>,
}

/// Holds the locks on its targets, and has written no result yet.
pub struct Migration<'a> {
    engine: &'a Engine,
    bundle: &'a OpenBundle,
    targets: Targets<'a>,
    plan: Plan,
    ledger: Ledger,
    recorder: Option<Recorder>,
}

impl Engine {
    pub fn prepare<'a>(
        &'a self,
        bundle: &'a OpenBundle,
        inputs: &'a Inputs,
        plan: Plan,
    ) -> Result<Migration<'a>, Error> {
        let targets = Targets::of(inputs, &plan.destination)?;
        let (recorder, ledger) = match plan.destination {
            Destination::Stream(_) if plan.reviewed.is_some() => {
                return Err(Error::Refused("A stream cannot be held to a review. Write to a folder.".to_owned()));
            }
            Destination::Stream(_) => (None, review::ledger(bundle, plan.again)?),
            _ => {
                let (header, is_reviewed) = (header(bundle, inputs, &targets, &plan), plan.reviewed.is_some());
                if plan.all_or_nothing {
                    journal::take_back_unfinished(header.command, &targets.database_urls(), is_reviewed)?;
                }
                Recorder::begin(header, &targets.claim(), is_reviewed).map(|(own, ledger)| (Some(own), ledger))?
            }
        };
        Ok(Migration { engine: self, bundle, targets, plan, ledger, recorder })
    }
}

fn header(bundle: &OpenBundle, inputs: &Inputs, targets: &Targets<'_>, plan: &Plan) -> Header {
    let named: Vec<_> = inputs.named.iter().map(|path| path.to_string_lossy().into_owned()).collect();
    let out = targets.out.as_ref().map(|out| out.to_string_lossy().into_owned());
    let bundle = Applied::of(bundle);
    let flags = [plan.again, plan.all_or_nothing].map(|is_set| if is_set { "1" } else { "0" }).concat();
    let command = [bundle.name.as_str(), out.as_deref().unwrap_or_default(), &flags];
    let left_out = plan.leave_out.clone().into_iter().map(|((source, index), id)| LeftOut { source, index, id });
    Header {
        format: FORMAT,
        started: 0,
        command: Digest::of_parts(command.into_iter().chain(named.iter().map(String::as_str))),
        bundle,
        inputs: named,
        out,
        again: plan.again,
        all_or_nothing: plan.all_or_nothing,
        left_out: left_out.collect(),
        stage: Stage::Running,
        summary: None,
        changed: 0,
        is_pruned: false,
    }
}

impl Migration<'_> {
    /// How many of the inputs will be read: those inside the output folder are not.
    pub fn input_count(&self) -> usize {
        self.targets.list.len()
    }

    /// An error from `tell` stops the run, as `cancel` does. What is whole by then is still written.
    pub fn run(self, cancel: &Cancel, mut tell: impl FnMut(Event<'_>) -> Result<(), Error>) -> Ending {
        let Self { engine, bundle, targets, mut plan, ledger, recorder } = self;
        let destination = std::mem::replace(&mut plan.destination, Destination::InPlace);
        let options = RunOptions { output: true, all_or_nothing: plan.all_or_nothing, ..plan.options.clone() };
        let walk = Walk { engine, bundle, targets: &targets, ledger: &ledger, plan: &plan, options: &options, cancel };
        let held = held::Held::new(&mut tell);
        match (destination, recorder) {
            (Destination::Stream(out), _) => stream::write(&walk, out, held),
            (_, Some(recorder)) => writer::write(&walk, recorder, held),
            (_, None) => unreachable!("only a stream is prepared without a journal"),
        }
    }
}
