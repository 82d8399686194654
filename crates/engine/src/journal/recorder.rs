//! The journal of the run in progress. Its folder is made only when the run has something to write.

use std::{
    collections::HashSet,
    fs::File,
    io::{self, BufWriter, Read, Seek, Write},
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use super::{
    Claim, Gate, Lock,
    applied::Applications,
    disk::{self, Digesting},
    format::{
        Blake3, ByteRange, DOCUMENTS, FORMAT, Header, KeptOriginal, LogEntry, ORIGINALS, Stage, StoredPath, Target,
        WriteRecord, millis,
    },
    index,
    ledger::Ledger,
    log::{Appender, RunLog},
    marks::{Mark, MarkLayout},
    run::RunFolder,
};
use crate::{Error, Summary};

pub(crate) struct Recorder {
    pub run: RunFolder,
    pub is_resumed: bool,
    /// An interrupted run of the same command that this one completes with a changed bundle, under a new id.
    succeeded: Option<RunFolder>,
    has_header: bool,
    files: Option<RunFiles>,
    folders: HashSet<PathBuf>,
    next_number: u64,
    /// The pasts that this process has put in the log, with their numbers.
    pasts: Vec<(Applications, u32)>,
    last_past: u32,
    _lock: Lock,
}

pub(crate) struct RunFiles {
    pub log: Appender,
    pub originals: Pack,
    pub marks: Pack,
}

/// A document's mark, with the pasts that it is to name.
pub(crate) struct NewMark {
    pub mark: Mark,
    pub before: Applications,
    pub after: Applications,
}

impl Recorder {
    /// Locks `claim`. Where the same command left a run unfinished, `resumes` says whether to go on under its id.
    pub fn begin(
        mut header: Header,
        claim: &Claim,
        resumes: impl FnOnce(&RunFolder) -> Result<bool, Error>,
    ) -> Result<(Self, Ledger), Error> {
        let gate = Gate::enter_for(claim)?;
        let last = gate.runs.iter().rev().find(|run| run.header.command == header.command);
        let unfinished = last.filter(|RunFolder { header: old, .. }| {
            matches!(old.stage, Stage::Interrupted | Stage::Running) && !old.is_pruned && old.damage.is_none()
        });
        let is_resumed = unfinished.map_or(Ok(false), resumes)?;
        // The order of runs must hold when the clock is set back.
        let latest = gate.runs.iter().map(|run| run.header.resumed.unwrap_or(run.header.started).saturating_add(1));
        let now = latest.fold(millis(SystemTime::now()), u64::max);
        let left_out = std::mem::take(&mut header.left_out);
        let mut run = match unfinished.filter(|_| is_resumed).cloned() {
            Some(run) => {
                let (format, resumed, scripts) = (FORMAT, Some(now), header.scripts);
                RunFolder { header: Header { format, resumed, scripts, ..run.header }, ..run }
            }
            None => {
                let mut ids = std::iter::repeat_with(|| format!("{:08x}", fastrand::u32(..)));
                let id = ids.find(|id| !gate.folder.join(id).exists() && !gate.is_live(id)).unwrap_or_default();
                RunFolder { folder: gate.folder.join(&id), id, header: Header { started: now, ..header } }
            }
        };
        run.header.left_out = left_out;
        let _lock = gate.lock(&run.id, claim)?;
        if is_resumed && run.header.stage == Stage::Running {
            run.recover()?;
        }
        let ledger = Ledger::for_dialect(&gate.runs, &run.header.bundle.dialect)?;
        let mut recorder = Self {
            run,
            is_resumed,
            succeeded: unfinished.filter(|_| !is_resumed).cloned(),
            has_header: is_resumed,
            files: None,
            folders: HashSet::new(),
            next_number: 0,
            pasts: Vec::new(),
            last_past: 0,
            _lock,
        };
        if is_resumed {
            recorder.files()?;
        }
        Ok((recorder, ledger))
    }

    pub fn files(&mut self) -> Result<&mut RunFiles, Error> {
        let files = self.files.take().map_or_else(|| self.open(), Ok)?;
        Ok(self.files.insert(files))
    }

    fn open(&mut self) -> Result<RunFiles, Error> {
        let folder = &self.run.folder;
        disk::private_folder(folder).map_err(Error::at(folder))?;
        let log = if self.has_header { self.run.log() } else { RunLog::default() };
        self.next_number = self.next_number.max(log.next_number);
        self.last_past = log.pasts.keys().copied().fold(self.last_past, u32::max);
        let (originals, mut marks) = (Pack::open(folder.join(ORIGINALS))?, Pack::open(folder.join(DOCUMENTS))?);
        // A kill may have cut the last mark short, and marks are found by their number.
        let (end, size) = (marks.add(&[])?.offset, MarkLayout::Format2.size());
        marks.add(&vec![0; (end.next_multiple_of(size) - end) as usize])?;
        let files = RunFiles { log: self.run.append(&log.reading)?, originals, marks };
        self.run.header.stage = Stage::Running;
        self.run.save()?;
        self.has_header = true;
        Ok(files)
    }

    pub fn take_number(&mut self) -> u64 {
        self.next_number += 1;
        self.next_number - 1
    }

    /// A record of one write with no original, no changes and no marks.
    pub fn record(&self, number: u64, target: Target, after: Blake3) -> WriteRecord {
        let (documents, turn) = (Some(ByteRange::default()), self.run.header.resumed);
        WriteRecord { number, target, after, documents, turn, ..WriteRecord::default() }
    }

    /// Logs a record that has no write to wait for.
    pub fn add_done(&mut self, record: &WriteRecord) -> Result<(), Error> {
        let log = &mut self.files()?.log;
        log.add(&LogEntry::Intent(record.clone().into()));
        let revision = record.replaced().map(|replaced| replaced.revision.clone());
        log.add(&LogEntry::Written { number: record.number, revision });
        Ok(())
    }

    /// Gives the mark's place in the file. The marks of one record follow each other.
    pub fn add_mark(&mut self, new: &NewMark) -> Result<ByteRange, Error> {
        let mark =
            Mark { past_before: self.past_number(&new.before)?, past_after: self.past_number(&new.after)?, ..new.mark };
        self.files()?.marks.add(mark.to_bytes().as_flattened())
    }

    fn past_number(&mut self, past: &Applications) -> Result<u32, Error> {
        if past.is_empty() {
            return Ok(0);
        }
        let shared = self.pasts.iter().find(|(known, _)| Arc::ptr_eq(known, past));
        if let Some((_, number)) = shared.or_else(|| self.pasts.iter().find(|(known, _)| known == past)) {
            return Ok(*number);
        }
        self.files()?;
        self.last_past += 1;
        let entry = LogEntry::Past { number: self.last_past, applied: past.clone() };
        self.files()?.log.add(&entry);
        self.pasts.push((past.clone(), self.last_past));
        Ok(self.last_past)
    }

    /// Notes a folder before the first temporary file in it, and those above it that are yet to be made.
    pub fn note_folder(&mut self, folder: &Path) -> Result<(), Error> {
        if !self.folders.contains(folder) {
            let log = &mut self.files()?.log;
            for path in folder.ancestors().take_while(|above| *above == folder || !above.exists()) {
                log.add(&LogEntry::Folder { path: StoredPath(path.to_owned()), created: !path.exists() });
            }
            log.flush()?;
            self.folders.insert(folder.to_owned());
        }
        Ok(())
    }

    /// Leaves the journal settled on the disk, as undo expects it.
    pub fn close(&mut self) -> Result<(), Error> {
        if let Some(mut files) = self.files.take() {
            // Recovery finds out what an entry that is lost here would have said.
            _ = files.log.flush();
        }
        self.run.recover()
    }

    /// Says whether there is a run to undo. A journal that records no write is removed.
    pub fn end(mut self, summary: Summary, is_finished: bool) -> Result<bool, Error> {
        if let Some(mut run) = self.succeeded.take().filter(|_| is_finished) {
            (run.header.stage, run.header.changed) = (Stage::Finished, run.log().changed());
            // If this fails, the same command only asks once more.
            _ = run.save();
        }
        let flushed = match self.files.take() {
            Some(mut files) => files.log.sync(),
            None if self.has_header => Ok(()),
            None => {
                _ = self.run.remove();
                return Ok(false);
            }
        };
        if !is_finished || flushed.is_err() {
            // Where this fails too, the next command recovers the run.
            _ = self.run.recover();
        }
        let log = self.run.log();
        if log.standing.is_empty() && log.reading.damage.is_none() {
            log.folders.iter().for_each(|(folder, _)| disk::remove_temporaries(folder, &self.run.id));
            log.remove_empty_folders();
            _ = self.run.remove();
            return Ok(false);
        }
        flushed?;
        self.run.header.summary = Some(summary);
        self.run.header.changed = log.changed();
        self.run.note(&log.reading);
        drop(log);
        if is_finished {
            self.run.header.stage = Stage::Finished;
            self.run.header.left_out.clear();
        }
        self.run.save()?;
        // If this fails, the next reader of the index rebuilds it.
        _ = index::rebuild(&self.run);
        Ok(true)
    }
}

/// A file that is only added to.
pub(crate) struct Pack {
    file: BufWriter<File>,
    path: PathBuf,
    /// `None` after a failed write, since what the file holds is then not known.
    length: Option<u64>,
}

impl Pack {
    fn open(path: PathBuf) -> Result<Self, Error> {
        let mut file = disk::private().open(&path).map_err(Error::at(&path))?;
        let length = file.seek(io::SeekFrom::End(0)).map_err(Error::at(&path))?;
        Ok(Self { file: BufWriter::with_capacity(256 << 10, file), path, length: Some(length) })
    }

    pub fn add(&mut self, bytes: &[u8]) -> Result<ByteRange, Error> {
        let offset = self.length.take().ok_or_else(|| io::Error::other("an earlier write to it failed"));
        let offset =
            offset.and_then(|offset| self.file.write_all(bytes).map(|()| offset)).map_err(Error::at(&self.path))?;
        self.length = Some(offset + bytes.len() as u64);
        Ok(ByteRange { offset, length: bytes.len() as u64 })
    }

    /// The outer error is the journal's, and the inner one the reader's.
    pub fn keep(&mut self, original: impl Read) -> Result<io::Result<KeptOriginal>, Error> {
        let (offset, mut seen) = (self.add(&[])?.offset, Digesting::new(io::sink()));
        let mut original = io::BufReader::with_capacity(64 << 10, original);
        loop {
            let count = match io::BufRead::fill_buf(&mut original).and_then(|bytes| seen.write_all(bytes)) {
                Ok(()) if original.buffer().is_empty() => break,
                Ok(()) => self.add(original.buffer())?.length,
                Err(error) => return Ok(Err(error)),
            };
            io::BufRead::consume(&mut original, count as usize);
        }
        Ok(Ok(KeptOriginal { digest: seen.digest(), bytes: ByteRange { offset, length: seen.length() } }))
    }

    /// Flushed bytes survive a kill, but not a power cut.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.file.flush().map_err(Error::at(&self.path))
    }

    pub fn sync(&mut self) -> Result<(), Error> {
        self.file.flush().and_then(|()| self.file.get_ref().sync_data()).map_err(Error::at(&self.path))
    }
}
