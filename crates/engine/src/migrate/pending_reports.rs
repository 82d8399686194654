//! Holds reports back until it is known whether their documents were written, and keeps the counts.

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, BufReader, BufWriter, Seek, Write},
};

use mstudio_dialects::{Finding, Status, codes};
use mstudio_sandbox::process;
use serde::{Deserialize, Serialize};

use super::{
    Ending, Event,
    walk::{Passage, keep_stored, spool_error},
};
use crate::{DocumentReport, Error};

/// Past this many reports, or this many bytes of documents, reports wait in a temporary file.
const IN_MEMORY: (usize, usize) = (2048, 4 << 20);

/// What became of a file, or of a database's document.
#[derive(Clone)]
pub(super) enum WriteVerdict {
    /// The file or document is stored as its reports say.
    Stands,
    /// An earlier run's result stays in the place of this one's.
    Kept(Finding),
    /// The result was fit to write, and the run ended without writing it.
    Withheld,
    /// The finding goes to the changed documents, or with `is_for_all`, to all that had not failed.
    Refused { finding: Finding, is_for_all: bool },
}

impl WriteVerdict {
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Refused { .. })
    }
}

/// What is counted of a document, beside its status.
#[derive(Serialize, Deserialize)]
struct Remarks {
    is_selected: bool,
    is_migrated: bool,
    has_question: bool,
}

pub(super) struct PendingReports<'t> {
    tell: &'t mut dyn FnMut(Event<'_>) -> Result<(), Error>,
    memory: VecDeque<(DocumentReport, Remarks)>,
    bytes: usize,
    spool: Option<Spool>,
    seen: u64,
    pub has_failure: bool,
    is_deaf: bool,
    pub ending: Ending,
}

/// The temporary file of reports. All are written before any is read.
enum Spool {
    Writing(Unflushed),
    Reading(BufReader<File>),
}

/// [`process::send`] flushes after each message.
struct Unflushed(BufWriter<File>);

impl Write for Unflushed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'t> PendingReports<'t> {
    pub fn new(tell: &'t mut dyn FnMut(Event<'_>) -> Result<(), Error>) -> Self {
        let (memory, ending) = (VecDeque::new(), Ending::default());
        Self { tell, memory, bytes: 0, spool: None, seen: 0, has_failure: false, is_deaf: false, ending }
    }

    pub fn hold(&mut self, passage: Passage) -> Result<(), Error> {
        self.bytes += passage.outcome.document.text.as_ref().map_or(0, |text| text.len());
        let Passage { settled, is_selected, .. } = passage;
        let remarks =
            Remarks { is_selected, is_migrated: settled.is_migrated, has_question: settled.question.is_some() };
        let entry = (passage.outcome.report, remarks);
        // An unreadable file that the user left out does not stop an all-or-nothing run.
        self.has_failure |=
            matches!(entry.0.status, Status::Failed | Status::Conflict) && !passage.outcome.document.is_passed_over;
        self.seen += 1;
        if self.spool.is_none() && (self.memory.len() >= IN_MEMORY.0 || self.bytes > IN_MEMORY.1) {
            let file = tempfile::tempfile().map_err(spool_error)?;
            self.spool = Some(Spool::Writing(Unflushed(BufWriter::with_capacity(64 << 10, file))));
        }
        match &mut self.spool {
            Some(Spool::Writing(spool)) => process::send(spool, &entry).map_err(spool_error)?,
            _ => self.memory.push_back(entry),
        }
        (self.tell)(Event::Progress(self.seen))
    }

    /// Call it before writing, so that a full disk cannot lose the reports of what was written.
    pub fn secure(&mut self) -> Result<(), Error> {
        if let Some(Spool::Writing(spool)) = &mut self.spool {
            spool.0.flush().map_err(spool_error)?;
        }
        Ok(())
    }

    fn next(&mut self) -> io::Result<(DocumentReport, Remarks)> {
        if let Some(entry) = self.memory.pop_front() {
            return Ok(entry);
        }
        if let Some(Spool::Writing(spool)) = self.spool.take_if(|spool| matches!(spool, Spool::Writing(_))) {
            let mut file = spool.0.into_inner()?;
            file.rewind()?;
            self.spool = Some(Spool::Reading(BufReader::with_capacity(64 << 10, file)));
        }
        match &mut self.spool {
            Some(Spool::Reading(spool)) => process::receive(spool),
            _ => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }

    /// Reports the given number of documents under each verdict, and drops the rest. Counting goes on after the
    /// listener has failed.
    pub fn release(&mut self, verdicts: impl IntoIterator<Item = (u64, WriteVerdict)>) -> Result<(), Error> {
        let mut result = Ok(());
        for (count, verdict) in verdicts {
            for _ in 0..count {
                let (mut report, Remarks { is_selected, is_migrated, has_question }) =
                    self.next().map_err(spool_error)?;
                if !is_selected {
                    continue;
                }
                self.ending.in_doubt += usize::from(has_question && report.status == Status::Conflict);
                self.ending.outdated += usize::from(has_question && report.status == Status::Unchanged);
                let is_migrated =
                    is_migrated || matches!((&verdict, report.status), (WriteVerdict::Kept(_), Status::Changed));
                self.judge(&mut report, &verdict);
                self.ending.summary.count(report.status);
                self.ending.already_migrated += usize::from(is_migrated && report.status == Status::Unchanged);
                if !self.is_deaf {
                    result = (self.tell)(Event::Document(&report));
                    self.is_deaf = result.is_err();
                }
            }
        }
        self.memory.clear();
        (self.spool, self.bytes) = (None, 0);
        result
    }

    fn judge(&mut self, report: &mut DocumentReport, verdict: &WriteVerdict) {
        match (verdict, report.status) {
            (WriteVerdict::Kept(finding), Status::Changed) => keep_stored(report, Status::Unchanged, finding.clone()),
            (WriteVerdict::Withheld, Status::Changed) => {
                self.ending.withheld += 1;
                let message = "The scripts change it, but the run wrote nothing here, so it is as it was.";
                keep_stored(report, Status::Unchanged, codes::WITHHELD.finding(message));
            }
            (WriteVerdict::Refused { finding, .. }, Status::Changed)
            | (WriteVerdict::Refused { finding, is_for_all: true }, Status::Unchanged) => {
                let status = if finding.is(&codes::CONFLICT) { Status::Conflict } else { Status::Failed };
                keep_stored(report, status, finding.clone());
            }
            _ => {}
        }
    }
}
