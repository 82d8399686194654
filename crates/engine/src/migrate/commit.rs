//! Makes a group of staged writes real. The order is what keeps originals safe: the replacements and the journal
//! reach the disk, then each target is checked and replaced, and only then are the documents reported.

use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use mstudio_sandbox::process::Cancel;

use super::{
    Ending,
    database::{self, Outbox, StagedDocument},
    pending_reports::{PendingReports, WriteVerdict},
    syncing::Syncing,
    writer::{changed_meanwhile, unwritable},
};
use crate::{
    Error,
    journal::{
        self, disk,
        format::{LogEntry, WriteRecord},
        ledger::Ledger,
        pause,
        recorder::Recorder,
    },
};

/// Groups grow from the first size to the last, so that a short run shows results early and a long one
/// seldom waits for the disk.
const GROUP_SIZES: (usize, usize) = (8, 2048);
const COMMIT_INTERVAL: Duration = Duration::from_secs(2);

pub(super) struct Staged {
    pub record: Box<WriteRecord>,
    pub target: PathBuf,
    pub temporary: PathBuf,
    /// The result goes to the output folder, so its unchanged documents are written, or not, with the changed ones.
    pub is_copy: bool,
}

pub(super) enum StagedWork {
    Settled(WriteVerdict),
    File(Staged),
    Document(Box<StagedDocument>),
    /// Nothing is replaced, but the journal records what the user said.
    Note(Box<WriteRecord>),
}

pub(super) struct Group<'t> {
    pub recorder: Recorder,
    pub reports: PendingReports<'t>,
    pub outbox: Outbox,
    /// The staged writes in input order, each with its number of documents.
    units: Vec<(u64, StagedWork)>,
    syncing: Syncing,
    pub is_whole_run: bool,
    size: usize,
    start: Instant,
}

impl<'t> Group<'t> {
    pub fn new(recorder: Recorder, reports: PendingReports<'t>, is_whole_run: bool) -> Self {
        Self {
            recorder,
            reports,
            outbox: Outbox::new(),
            units: Vec::new(),
            syncing: Syncing::default(),
            is_whole_run,
            size: GROUP_SIZES.0,
            start: Instant::now(),
        }
    }

    pub fn add(&mut self, documents: u64, work: StagedWork) -> Result<(), Error> {
        if let StagedWork::File(staged) = &work {
            self.syncing.add(staged.temporary.clone());
        }
        self.units.push((documents, work));
        if self.is_whole_run || (self.units.len() < self.size && self.start.elapsed() < COMMIT_INTERVAL) {
            return Ok(());
        }
        self.size = (self.size * 4).min(GROUP_SIZES.1);
        let result = self.commit(true);
        self.start = Instant::now();
        result
    }

    /// `result` is how the walk ended.
    pub fn end(mut self, result: Result<(), Error>) -> Ending {
        let may_write = result.is_ok() || !self.is_whole_run;
        let result = result.and(self.commit(may_write)).and_then(|()| self.settle_documents());
        let (id, is_resumed) = (self.recorder.run.id.clone(), self.recorder.is_resumed);
        let ended = self.recorder.end(self.reports.ending.summary, result.is_ok());
        let run = Some(id).filter(|_| !matches!(ended, Ok(false)));
        Ending { run, is_resumed, stopped: result.and(ended).err(), ..self.reports.ending }
    }

    fn commit(&mut self, may_write: bool) -> Result<(), Error> {
        let (units, syncing) = (std::mem::take(&mut self.units), std::mem::take(&mut self.syncing));
        let verdict = |(_, work): &(u64, StagedWork)| match work {
            StagedWork::Settled(verdict) => verdict.clone(),
            StagedWork::Note(_) => WriteVerdict::Stands,
            StagedWork::File(staged) if self.is_whole_run => staged.obstacle().unwrap_or(WriteVerdict::Withheld),
            _ => WriteVerdict::Withheld,
        };
        let mut verdicts: Vec<_> = units.iter().map(verdict).collect();
        let is_spoiled = |reports: &PendingReports<'_>, verdicts: &[WriteVerdict]| {
            reports.has_failure || verdicts.iter().any(WriteVerdict::is_refusal)
        };
        let mut result =
            if may_write && self.is_whole_run { database::find_conflicts(&units, &mut verdicts) } else { Ok(()) };
        if may_write && result.is_ok() && !(self.is_whole_run && is_spoiled(&self.reports, &verdicts)) {
            result =
                self.write(&units, syncing, &mut verdicts).and_then(|()| self.write_documents(&units, &mut verdicts));
            if self.is_whole_run && (result.is_err() || is_spoiled(&self.reports, &verdicts)) {
                result = self.roll_back(&units, &mut verdicts).and(result);
            } else {
                result = result.and_then(|()| self.write_notes(&units));
            }
        } else {
            files(&units).for_each(|(_, staged)| _ = std::fs::remove_file(&staged.temporary));
        }
        result.and(self.reports.release(units.iter().map(|(documents, _)| *documents).zip(verdicts)))
    }

    /// After an error, `verdicts` still say what was written, and recovery clears up the rest.
    fn write(
        &mut self,
        units: &[(u64, StagedWork)],
        syncing: Syncing,
        verdicts: &mut [WriteVerdict],
    ) -> Result<(), Error> {
        let Some((_, first)) = files(units).next() else { return Ok(()) };
        let folder = first.target.parent().unwrap_or(&first.target);
        self.reports.secure()?;
        let journal = self.recorder.files()?;
        pause::before("sync");
        journal.originals.sync()?;
        journal.marks.sync()?;
        syncing.finish().map_err(Error::at(folder))?;
        files(units).for_each(|(_, staged)| journal.log.add(&LogEntry::Intent(staged.record.clone())));
        journal.log.sync()?;

        let (mut written, mut dropped): (Vec<&Path>, Vec<&Path>) = Default::default();
        for (at, staged) in files(units) {
            pause::before("rename");
            verdicts[at] = staged.obstacle().unwrap_or_else(|| {
                match crate::replace::rename_over(&staged.temporary, &staged.target) {
                    Ok(()) => WriteVerdict::Stands,
                    Err(error) => unwritable(&staged.target, &error, staged.is_copy),
                }
            });
            if verdicts[at].is_refusal() { dropped.push(&staged.temporary) } else { written.push(&staged.target) }
        }
        disk::sync_names(&written).map_err(Error::at(folder))?;
        for (at, Staged { record, .. }) in files(units) {
            let number = record.number;
            journal.log.add(&match verdicts[at] {
                WriteVerdict::Stands => LogEntry::Written { number, revision: None },
                _ => LogEntry::Dropped { number },
            });
        }
        // Until the log records the outcome, a replacement file that still exists proves that the target was not
        // written.
        if dropped.is_empty() { journal.log.flush() } else { journal.log.sync() }?;
        dropped.into_iter().for_each(|temporary| _ = std::fs::remove_file(temporary));
        Ok(())
    }

    fn write_notes(&mut self, units: &[(u64, StagedWork)]) -> Result<(), Error> {
        let notes =
            units.iter().filter_map(|(_, work)| if let StagedWork::Note(record) = work { Some(record) } else { None });
        if notes.clone().next().is_none() {
            return Ok(());
        }
        self.recorder.files()?.marks.sync()?;
        notes.into_iter().try_for_each(|record| self.recorder.add_done(record))?;
        self.recorder.files()?.log.sync()
    }

    fn roll_back(&mut self, units: &[(u64, StagedWork)], verdicts: &mut [WriteVerdict]) -> Result<(), Error> {
        self.recorder.close()?;
        let (urls, id) = (self.outbox.urls(), self.recorder.run.id.clone());
        let undone = journal::restore(&mut self.recorder.run, &Ledger::default(), &urls, &Cancel::default(), |_, _| {})
            .map_err(|error| left_standing(&error.to_string(), &id))?;
        let standing = self.recorder.run.log().standing;
        let documents = database::documents(units).map(|(at, staged)| (at, staged.number));
        for (at, number) in files(units).map(|(at, staged)| (at, staged.record.number)).chain(documents) {
            if !verdicts[at].is_refusal() && !standing.contains_key(&number) {
                verdicts[at] = WriteVerdict::Withheld;
            }
        }
        let refused = undone.refused.first().map(|refusal| format!("{}: {}", refusal.name, refusal.reason));
        undone.stopped.or(refused).map_or(Ok(()), |cause| Err(left_standing(&cause, &id)))
    }
}

fn left_standing(cause: &str, run: &str) -> Error {
    let cause = cause.trim_end_matches('.');
    Error::Refused(format!("Not all that was written could be taken back ({cause}). Undo run {run} to try again."))
}

/// Each write comes with its index among the units.
fn files(units: &[(u64, StagedWork)]) -> impl Iterator<Item = (usize, &Staged)> {
    units.iter().enumerate().filter_map(|(at, (_, work))| match work {
        StagedWork::File(staged) => Some((at, staged)),
        _ => None,
    })
}

impl Staged {
    /// Why the target may no longer be replaced.
    fn obstacle(&self) -> Option<WriteVerdict> {
        let stamp = || self.target.symlink_metadata().ok().map(|file| (file.len(), file.modified().ok()));
        let earlier = stamp();
        if earlier.is_none() && self.record.before.is_none() {
            return None;
        }
        match disk::digest_of(&self.target) {
            // Reading a large file takes long enough for someone to edit the part that was read already.
            Ok(now) if now == self.record.before.map(|before| before.digest) && stamp() == earlier => None,
            Ok(_) => Some(changed_meanwhile(&self.target, self.is_copy)),
            Err(error) => Some(unwritable(&self.target, &error, self.is_copy)),
        }
    }
}
