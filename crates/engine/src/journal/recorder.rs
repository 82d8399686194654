//! The journal of the run in progress. Its folder is made only when the run has something to write.

use std::{
    collections::HashSet,
    fs::File,
    io::{self, BufWriter, Read, Seek, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use super::{
    Claim, Gate, Lock,
    disk::{self, Digesting},
    format::{Entry, Extent, Header, MARKS, ORIGINALS, Original, Stage, StoredPath, millis},
    ledger::Ledger,
    run::{Appender, Log, Run},
};
use crate::{Error, Summary};

pub(crate) struct Recorder {
    pub run: Run,
    pub is_resumed: bool,
    has_header: bool,
    files: Option<Files>,
    folders: HashSet<PathBuf>,
    next_number: u64,
    _lock: Lock,
}

pub(crate) struct Files {
    pub log: Appender,
    pub originals: Pack,
    pub marks: Pack,
}

impl Recorder {
    /// Locks `claim`, and takes up the run that the same command left unfinished, if there is one.
    /// With the header's `again`, only that run's own work counts as done.
    pub fn begin(mut header: Header, claim: &Claim, is_reviewed: bool) -> Result<(Self, Ledger), Error> {
        let gate = Gate::enter_for(claim)?;
        let last = gate.runs.iter().rev().find(|run| run.header.command == header.command);
        let resumed = last.filter(|Run { header: old, .. }| {
            matches!(old.stage, Stage::Interrupted | Stage::Running)
                && !old.is_pruned
                && old.bundle.is_same_bundle(&header.bundle)
        });
        resumed.map_or(Ok(()), |run| run.allow_take_up(is_reviewed))?;
        let earlier = gate.runs.iter().filter(|run| !header.again || resumed.is_some_and(|own| own.id == run.id));
        let ledger = Ledger::of(earlier, &header.bundle)?;
        let left_out = std::mem::take(&mut header.left_out);
        let mut run = resumed.cloned().unwrap_or_else(|| {
            let mut ids = std::iter::repeat_with(|| format!("{:08x}", fastrand::u32(..)));
            let id = ids.find(|id| !gate.folder.join(id).exists() && !gate.is_live(id)).unwrap_or_default();
            // The order of runs must hold when the clock is set back.
            let started = millis(SystemTime::now()).max(gate.runs.last().map_or(0, |run| run.header.started + 1));
            Run { folder: gate.folder.join(&id), id, header: Header { started, ..header } }
        });
        run.header.left_out = left_out;
        let _lock = gate.lock(&run.id, claim)?;
        let is_resumed = resumed.is_some();
        let mut recorder = Self {
            run,
            is_resumed,
            has_header: is_resumed,
            files: None,
            folders: HashSet::new(),
            next_number: 0,
            _lock,
        };
        if is_resumed {
            if recorder.run.header.stage == Stage::Running {
                recorder.run.recover()?;
            }
            recorder.files()?;
        }
        Ok((recorder, ledger))
    }

    pub fn files(&mut self) -> Result<&mut Files, Error> {
        let files = self.files.take().map_or_else(|| self.open(), Ok)?;
        Ok(self.files.insert(files))
    }

    fn open(&mut self) -> Result<Files, Error> {
        let folder = &self.run.folder;
        disk::private_folder(folder).map_err(Error::at(folder))?;
        let log = if self.has_header { self.run.log()? } else { Log::default() };
        self.next_number = self.next_number.max(log.next_number);
        let (originals, marks) = (Pack::open(folder.join(ORIGINALS))?, Pack::open(folder.join(MARKS))?);
        let files = Files { log: self.run.append(&log)?, originals, marks };
        self.run.header.stage = Stage::Running;
        self.run.save()?;
        self.has_header = true;
        Ok(files)
    }

    pub fn take_number(&mut self) -> u64 {
        self.next_number += 1;
        self.next_number - 1
    }

    /// Notes a folder before the first temporary file in it, and those above it that are yet to be made.
    pub fn note_folder(&mut self, folder: &Path) -> Result<(), Error> {
        if !self.folders.contains(folder) {
            let log = &mut self.files()?.log;
            for path in folder.ancestors().take_while(|own| *own == folder || !own.exists()) {
                log.add(&Entry::Folder { path: StoredPath(path.to_owned()), created: !path.exists() });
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
        let log = self.run.log()?;
        if log.standing.is_empty() {
            log.folders.iter().for_each(|(folder, _)| disk::sweep(folder, &self.run.id));
            log.remove_empty_folders();
            _ = self.run.remove();
            return Ok(false);
        }
        flushed?;
        self.run.header.summary = Some(summary);
        self.run.header.changed = log.standing.values().map(|own| own.record.changed).sum();
        if is_finished {
            self.run.header.stage = Stage::Finished;
            self.run.header.left_out.clear();
        }
        self.run.save().map(|()| true)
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

    pub fn add(&mut self, bytes: &[u8]) -> Result<Extent, Error> {
        let offset = self.length.take().ok_or_else(|| io::Error::other("an earlier write to it failed"));
        let offset =
            offset.and_then(|offset| self.file.write_all(bytes).map(|()| offset)).map_err(Error::at(&self.path))?;
        self.length = Some(offset + bytes.len() as u64);
        Ok(Extent { offset, length: bytes.len() as u64 })
    }

    /// The outer error is the journal's, and the inner one the reader's.
    pub fn keep(&mut self, original: impl Read) -> Result<io::Result<Original>, Error> {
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
        Ok(Ok(Original { digest: seen.digest(), bytes: Extent { offset, length: seen.length() } }))
    }

    pub fn sync(&mut self) -> Result<(), Error> {
        self.file.flush().and_then(|()| self.file.get_ref().sync_data()).map_err(Error::at(&self.path))
    }
}
