//! One run's folder: its header and its originals, and putting it in order after the run was killed.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, Write},
    path::{Path, PathBuf},
};

use super::{
    disk,
    format::{ByteRange, FORMAT, HEADER, Header, LOG, LogEntry, ORIGINALS, Stage, Target, WriteRecord, millis},
    log::{LogReading, StandingRecord},
    pause,
};
use crate::{Error, ShownPath, error::cause_of};

const REMOVED_EXTENSION: &str = "removed";

#[derive(Clone)]
pub(crate) struct RunFolder {
    pub id: String,
    pub folder: PathBuf,
    pub header: Header,
}

impl RunFolder {
    /// Oldest first. A run whose header cannot be read is among them, with [`Header::damage`].
    pub fn all(journals: &Path) -> Result<Vec<Self>, Error> {
        let folders = journals.read_dir().map_err(Error::at(journals))?.flatten().map(|entry| entry.path());
        let folders = folders.filter(|folder| folder.extension().is_none_or(|ending| ending != REMOVED_EXTENSION));
        let mut runs: Vec<_> = folders.filter_map(|folder| Self::read(&folder)).collect();
        runs.sort_by(|left, right| (left.header.started, &left.id).cmp(&(right.header.started, &right.id)));
        Ok(runs)
    }

    /// Only a review shows what the run left out. Any other way to take it up would migrate those documents too.
    pub fn allow_take_up(&self, is_reviewed: bool) -> Result<(), Error> {
        if is_reviewed || self.header.left_out.is_empty() {
            return Ok(());
        }
        let message = format!(
            "Run {} was begun in the window with documents left out, which this command would migrate. Resume it in the \
             Migrate view if you want to go on with it.",
            self.id
        );
        Err(Error::remediable(message, [crate::Remedy::Undo { run: self.id.clone() }]))
    }

    /// Nothing can be known of a run that a later release wrote.
    pub fn check_format(&self) -> Result<(), Error> {
        match self.header.format {
            ..=FORMAT => Ok(()),
            format => Err(Error::Refused(format!(
                "The journal {} has format {format}, and this version reads up to {FORMAT}. Update Migration Studio.",
                self.folder.shown()
            ))),
        }
    }

    /// `None` where the run was killed before it had a header, and so before it wrote anything.
    fn read(folder: &Path) -> Option<Self> {
        #[derive(serde::Deserialize)]
        struct HeaderFormat {
            format: u32,
        }
        let stand_in = |format, damage: String| {
            let log = folder.join(LOG).metadata().ok();
            let times = log.iter().flat_map(|log| [log.created(), log.modified()]).flatten();
            let started = times.map(millis).min().unwrap_or(0);
            Header { format, started, stage: Stage::Finished, damage: Some(damage), ..Header::default() }
        };
        let damaged = |cause: String| stand_in(FORMAT, format!("{HEADER} is damaged: {cause}"));
        let header = match std::fs::read(folder.join(HEADER)) {
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                folder.join(LOG).metadata().ok().filter(|log| log.len() > 0)?;
                damaged("it is missing".to_owned())
            }
            Err(error) => damaged(cause_of(&error)),
            Ok(bytes) => match serde_json::from_slice(&bytes) {
                Ok(HeaderFormat { format }) if format > FORMAT => {
                    stand_in(format, format!("it has format {format}, which takes a later release"))
                }
                _ => serde_json::from_slice(&bytes).unwrap_or_else(|error| damaged(error.to_string())),
            },
        };
        let id = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Some(Self { id, folder: folder.to_owned(), header })
    }

    pub fn save(&self) -> Result<(), Error> {
        let (path, temporary) = (self.folder.join(HEADER), self.folder.join("run.tmp"));
        let save = || {
            let mut file = disk::private().truncate(true).open(&temporary)?;
            file.write_all(&serde_json::to_vec_pretty(&self.header)?)?;
            file.sync_all()?;
            pause::before("header");
            std::fs::rename(&temporary, &path)?;
            disk::sync_names(&[&path, &self.folder])
        };
        save().map_err(Error::at(&path))
    }

    /// Keeps in the header what a reading of the log found, since lines that are added later could hide it.
    pub fn note(&mut self, reading: &LogReading) {
        let damage = reading.damage.as_ref().map(|cause| format!("{LOG} is damaged: {cause}"));
        self.header.damage = self.header.damage.take().or(damage);
        self.header.log_length = if reading.damage.is_some() { u64::MAX } else { reading.length };
    }

    /// The stretches of one of its files that none of `covered` has.
    pub fn gaps(&self, name: &str, covered: impl Iterator<Item = ByteRange>) -> Vec<ByteRange> {
        let length = self.folder.join(name).metadata().map_or(0, |file| file.len());
        let mut covered: Vec<_> = covered.chain([ByteRange { offset: length, length: 0 }]).collect();
        covered.sort_by_key(|extent| extent.offset);
        let (mut gaps, mut end) = (Vec::new(), 0);
        for extent in covered.into_iter().filter(|extent| extent.offset <= length) {
            gaps.extend((extent.offset > end).then(|| ByteRange { offset: end, length: extent.offset - end }));
            end = end.max(extent.offset.saturating_add(extent.length));
        }
        gaps
    }

    /// A stretch of the originals or the marks.
    pub fn extent(&self, name: &str, extent: ByteRange) -> io::Result<io::Take<File>> {
        let mut file = File::open(self.folder.join(name))?;
        file.seek(io::SeekFrom::Start(extent.offset))?;
        Ok(file.take(extent.length))
    }

    /// Copies what a record replaced, and checks it against its digest.
    pub fn original(&self, record: &WriteRecord, sink: impl Write) -> io::Result<()> {
        let Some(before) = record.before else { return Ok(()) };
        let mut sink = disk::Digesting::new(sink);
        io::copy(&mut BufReader::with_capacity(64 << 10, self.extent(ORIGINALS, before.bytes)?), &mut sink)?;
        if sink.digest() == before.digest {
            Ok(())
        } else {
            Err(io::Error::other("its original in the journal is damaged"))
        }
    }

    /// The folder is renamed first, so that one that is half removed is no run.
    pub fn remove(&self) -> io::Result<()> {
        let removed = self.folder.with_extension(REMOVED_EXTENSION);
        std::fs::remove_dir_all(if std::fs::rename(&self.folder, &removed).is_ok() { &removed } else { &self.folder })
    }

    /// Settles which files a run that has ended did replace, and removes its temporary files.
    pub fn recover(&mut self) -> Result<(), Error> {
        let log = self.log();
        let mut appender = self.append(&log.reading)?;
        for StandingRecord { record, .. } in log.standing.values().filter(|standing| !standing.is_written) {
            // Only its database knows about a document, and asking it may take a password.
            let Target::File { path, .. } = &record.target else { continue };
            // The rename takes the temporary file away, unless somebody else did.
            let is_untouched = disk::temporary_for(&path.0, &self.id, record.number).exists()
                || disk::digest_of(&path.0).is_ok_and(|now| now == record.before.map(|before| before.digest));
            let number = record.number;
            appender.add(&if is_untouched {
                LogEntry::Dropped { number }
            } else {
                LogEntry::Written { number, revision: None }
            });
        }
        appender.sync()?;
        log.folders.iter().for_each(|(folder, _)| disk::remove_temporaries(folder, &self.id));
        self.note(&log.reading);
        self.header.stage = Stage::Interrupted;
        self.save()
    }
}
