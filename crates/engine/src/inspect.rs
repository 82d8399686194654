//! What an editor asks about a bundle's scripts: the values in them for one document, and the way around them.

use mstudio_dialects::{Status, TextFile};
use mstudio_document::Operation;
use mstudio_sandbox::{Inspection, Location, Sighting, ValueTree, process::Cancel};
use serde::{Deserialize, Serialize};

use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle,
    link::out_of_turn,
    worker::{
        protocol::{Reply, Request},
        tracing::runaway_steps,
    },
};

/// Credentials are masked in it as they are in a report.
#[derive(Debug, Serialize, Deserialize)]
pub struct Inspected {
    pub sightings: Vec<Sighting>,
    /// The variables at each throw, with the step that it was in.
    pub locals: Vec<(Option<u32>, Vec<ValueTree>)>,
    pub(crate) patch: Vec<Operation>,
    pub(crate) statuses: Vec<Status>,
}

impl Engine {
    /// Runs the last of `documents` once more, with the probes of a debugger. Those before it only give scripts the
    /// state that they had. `report` is that of the plain run, and a run that ends otherwise gives `None`.
    pub fn inspect(
        &self,
        bundle: &OpenBundle,
        documents: Vec<Document>,
        report: &DocumentReport,
        inspection: Inspection,
        cancel: &Cancel,
    ) -> Result<Option<Inspected>, Error> {
        let Some(left_out) = runaway_steps(&report.findings).filter(|_| bundle.hangs.is_none()) else {
            return Ok(None);
        };
        let is_faithful = |inspected: &Inspected| {
            inspected.patch == report.patch && report.steps.iter().map(|step| &step.status).eq(&inspected.statuses)
        };
        match bundle.link(self, cancel).ask(&Request::Inspect { documents, left_out, inspection })? {
            Reply::Inspected(inspected) => Ok(inspected.filter(is_faithful)),
            Reply::Stuck { .. } => Ok(None),
            _ => Err(out_of_turn()),
        }
    }

    /// The files that the scripts import, from the bundle and its dependencies. Packages are left out.
    pub fn imports(&self, bundle: &OpenBundle, cancel: &Cancel) -> Result<Vec<String>, Error> {
        match bundle.link(self, cancel).ask(&Request::Imports)? {
            Reply::Imports(paths) => Ok(paths),
            _ => Err(out_of_turn()),
        }
    }

    /// Where the name at a place in a script is defined, unless that is in a package or the host.
    pub fn definition(&self, bundle: &OpenBundle, at: Location, cancel: &Cancel) -> Result<Option<Location>, Error> {
        match bundle.link(self, cancel).ask(&Request::Definition(at))? {
            Reply::Definition(found) => Ok(found),
            _ => Err(out_of_turn()),
        }
    }

    /// As [`Self::draft`]. Where the draft's file exists, a dialect that can do so keeps all of its text.
    pub fn continued_draft(&self, bundle: &OpenBundle, cancel: &Cancel) -> Result<TextFile, Error> {
        self.ask_for_draft(bundle, &Request::ContinuedDraft, cancel)
    }
}
