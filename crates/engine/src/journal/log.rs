//! A run's log: reading all of it that is sound, and adding to it.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufRead, BufReader, Seek, Write},
    path::PathBuf,
};

use super::{
    applied::Applications,
    disk,
    format::{ByteRange, LOG, LogEntry, Stage, WriteRecord},
    pause,
    run::RunFolder,
};
use crate::{Error, error::cause_of};

/// A record that was neither dropped nor undone.
#[derive(Clone)]
pub(crate) struct StandingRecord {
    pub record: WriteRecord,
    /// False where the run ended before it could log the outcome of the write.
    pub is_written: bool,
    pub revision: Option<String>,
}

#[derive(Default)]
pub(crate) struct RunLog {
    pub standing: BTreeMap<u64, StandingRecord>,
    /// The folders that were written to, each with whether the run made it.
    pub folders: Vec<(PathBuf, bool)>,
    pub pasts: BTreeMap<u32, Applications>,
    pub next_number: u64,
    pub reading: LogReading,
}

/// How far a log could be read.
#[derive(Default)]
pub(crate) struct LogReading {
    /// In bytes, without a last line that a crash cut short.
    pub length: u64,
    /// What is wrong with it. The sound lines have been read all the same.
    pub damage: Option<String>,
}

impl RunFolder {
    /// Gives each sound line, with its offset.
    pub fn read_log(&self, mut take: impl FnMut(u64, LogEntry)) -> LogReading {
        let (mut reading, mut line, mut number) = (LogReading::default(), Vec::new(), 0);
        let (mut changes, mut changed) = (BTreeMap::new(), 0u64);
        // A finished run of format 1 did not note its log's length, but how many documents the log accounts for.
        let is_counted = self.header.stage == Stage::Finished && self.header.log_length == 0;
        let mut read = |reading: &mut LogReading| {
            let mut file = BufReader::new(File::open(self.folder.join(LOG))?);
            while file.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
                number += 1;
                match serde_json::from_slice(&line) {
                    Ok(entry) => {
                        match &entry {
                            LogEntry::Intent(record) if is_counted => _ = changes.insert(record.number, record.changed),
                            LogEntry::Written { number, .. } => {
                                changed = changed.saturating_add(changes.remove(number).unwrap_or(0));
                            }
                            LogEntry::Dropped { number } => _ = changes.remove(number),
                            _ => {}
                        }
                        take(reading.length, entry);
                    }
                    Err(_) => _ = reading.damage.get_or_insert_with(|| format!("line {number} cannot be read")),
                }
                reading.length += line.len() as u64;
                line.clear();
            }
            io::Result::Ok(())
        };
        let fault = read(&mut reading).err().map(|error| cause_of(&error));
        let changed = changes.into_values().fold(changed, u64::saturating_add);
        let is_short = reading.length < self.header.log_length || (is_counted && changed < self.header.changed);
        reading.damage = reading.damage.or(fault).or_else(|| is_short.then(|| "its end is missing".to_owned()));
        reading
    }

    pub fn log(&self) -> RunLog {
        let mut log = RunLog::default();
        log.reading = self.read_log(|_, entry| log.take(entry));
        log
    }

    pub fn entry_at(&self, offset: u64) -> Option<LogEntry> {
        let mut line = Vec::new();
        let rest = self.extent(LOG, ByteRange { offset, length: u64::MAX }).ok()?;
        BufReader::with_capacity(1 << 10, rest).read_until(b'\n', &mut line).ok()?;
        serde_json::from_slice(&line).ok()
    }

    /// Opens the log to add to it. Only a line that a crash cut short is dropped, and nothing of a damaged log.
    pub fn append(&self, reading: &LogReading) -> Result<Appender, Error> {
        let path = self.folder.join(LOG);
        let open = || {
            let file = disk::private().open(&path)?;
            let (stored, is_kept) = (file.metadata()?.len(), reading.damage.is_some());
            if !is_kept {
                file.set_len(reading.length)?;
            }
            let lines = if is_kept && stored > reading.length { b"\n".to_vec() } else { Vec::new() };
            Ok(Appender { file, path: path.clone(), length: if is_kept { stored } else { reading.length }, lines })
        };
        open().map_err(Error::at(&path))
    }
}

impl RunLog {
    /// Only the folders that the run made are removed.
    pub fn remove_empty_folders(&self) {
        let mut made: Vec<_> = self.folders.iter().filter(|(_, created)| *created).map(|(path, _)| path).collect();
        made.sort();
        made.into_iter().rev().for_each(|folder| _ = std::fs::remove_dir(folder));
    }

    /// How many documents an undo would take back.
    pub fn changed(&self) -> u64 {
        self.standing.values().map(|standing| standing.record.changed).fold(0, u64::saturating_add)
    }

    fn take(&mut self, entry: LogEntry) {
        match entry {
            LogEntry::Folder { path, created } => self.folders.push((path.0, created)),
            LogEntry::Past { number, applied } => _ = self.pasts.insert(number, applied),
            LogEntry::Intent(record) => {
                self.next_number = self.next_number.max(record.number.saturating_add(1));
                self.standing
                    .insert(record.number, StandingRecord { record: *record, is_written: false, revision: None });
            }
            LogEntry::Written { number, revision } => {
                if let Some(standing) = self.standing.get_mut(&number) {
                    (standing.is_written, standing.revision) = (true, revision);
                }
            }
            LogEntry::Dropped { number } | LogEntry::Undone { number } => _ = self.standing.remove(&number),
        }
    }
}

/// Entries wait in memory until they are flushed.
pub(crate) struct Appender {
    file: File,
    path: PathBuf,
    length: u64,
    lines: Vec<u8>,
}

impl Appender {
    pub fn add(&mut self, entry: &LogEntry) {
        // Entries hold only what JSON can say, and memory takes every write.
        _ = serde_json::to_writer(&mut self.lines, entry);
        self.lines.push(b'\n');
    }

    /// Flushed entries survive a kill, but not a power cut. A flush that failed can be tried again.
    pub fn flush(&mut self) -> Result<(), Error> {
        pause::before("log");
        let written = self.file.seek(io::SeekFrom::Start(self.length)).and_then(|_| self.file.write_all(&self.lines));
        written.map_err(Error::at(&self.path))?;
        self.length += self.lines.len() as u64;
        self.lines.clear();
        Ok(())
    }

    /// Synced entries survive a power cut.
    pub fn sync(&mut self) -> Result<(), Error> {
        self.flush()?;
        self.file.sync_data().map_err(Error::at(&self.path))
    }
}
