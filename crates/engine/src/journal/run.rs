//! One run's folder: its header, its log, and putting both in order after the run was killed.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek, Write},
    path::{Path, PathBuf},
};

use super::{
    disk,
    format::{Entry, Extent, FORMAT, HEADER, Header, LOG, ORIGINALS, Record, Stage, Target},
    pause,
};
use crate::Error;

#[derive(Clone)]
pub(crate) struct Run {
    pub id: String,
    pub folder: PathBuf,
    pub header: Header,
}

/// A record that was neither dropped nor undone.
pub(crate) struct Standing {
    pub record: Record,
    /// Or else the run ended before it could tell.
    pub is_written: bool,
    pub revision: Option<String>,
}

#[derive(Default)]
pub(crate) struct Log {
    pub standing: BTreeMap<u64, Standing>,
    /// Each with whether the run made it.
    pub folders: Vec<(PathBuf, bool)>,
    pub next_number: u64,
    /// Without a last line that a crash cut short.
    length: u64,
}

fn damaged(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Refused(format!(
        "The journal file {} is damaged ({cause}). Move its folder elsewhere to go on; that run can then not be undone.",
        path.display()
    ))
}

impl Run {
    /// Oldest first.
    pub fn all(journals: &Path) -> Result<Vec<Self>, Error> {
        let folders = journals.read_dir().map_err(Error::at(journals))?.flatten();
        let mut runs: Vec<_> =
            folders.filter_map(|entry| Self::read(&entry.path()).transpose()).collect::<Result<_, _>>()?;
        runs.sort_by(|left, right| (left.header.started, &left.id).cmp(&(right.header.started, &right.id)));
        Ok(runs)
    }

    /// Only a review shows what the run left out. Any other way to take it up would migrate those documents too.
    pub fn allow_take_up(&self, is_reviewed: bool) -> Result<(), Error> {
        if is_reviewed || self.header.left_out.is_empty() {
            return Ok(());
        }
        Err(Error::Refused(format!(
            "Run {0} was begun in the window with documents left out, which this command would migrate. \
             Resume it in the Migrate view, or take it back with `mstudio undo {0}`.",
            self.id
        )))
    }

    /// `None` where the run was killed before it had a header, and so before it wrote anything.
    fn read(folder: &Path) -> Result<Option<Self>, Error> {
        #[derive(serde::Deserialize)]
        struct Version {
            format: u32,
        }
        let path = folder.join(HEADER);
        let bytes = match std::fs::read(&path) {
            Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
                return Ok(None);
            }
            bytes => bytes.map_err(Error::at(&path))?,
        };
        let Version { format } = serde_json::from_slice(&bytes).map_err(|error| damaged(&path, error))?;
        if format > FORMAT {
            return Err(Error::Refused(format!(
                "The journal {} has format {format}, and this version reads up to {FORMAT}. Update Migration Studio.",
                folder.display()
            )));
        }
        let header = serde_json::from_slice(&bytes).map_err(|error| damaged(&path, error))?;
        let id = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Some(Self { id, folder: folder.to_owned(), header }))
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

    pub fn log(&self) -> Result<Log, Error> {
        let (path, mut log, mut line) = (self.folder.join(LOG), Log::default(), Vec::new());
        let mut file = BufReader::new(File::open(&path).map_err(Error::at(&path))?);
        // After a power cut, what was never synced may read as zeros.
        while file.read_until(b'\n', &mut line).map_err(Error::at(&path))? > 0
            && line.ends_with(b"\n")
            && !line.contains(&0)
        {
            log.take(serde_json::from_slice(&line).map_err(|error| damaged(&path, error))?);
            log.length += line.len() as u64;
            line.clear();
        }
        Ok(log)
    }

    /// Opens the log to add to it, after its last whole line.
    pub fn append(&self, log: &Log) -> Result<Appender, Error> {
        let path = self.folder.join(LOG);
        let file = disk::private().open(&path).and_then(|file| file.set_len(log.length).map(|()| file));
        Ok(Appender { file: file.map_err(Error::at(&path))?, path, length: log.length, lines: Vec::new() })
    }

    /// A stretch of the originals or the marks.
    pub fn extent(&self, name: &str, extent: Extent) -> io::Result<io::Take<File>> {
        let mut file = File::open(self.folder.join(name))?;
        file.seek(io::SeekFrom::Start(extent.offset))?;
        Ok(file.take(extent.length))
    }

    /// Copies what a record replaced, and checks it against its digest.
    pub fn original(&self, record: &Record, sink: impl Write) -> io::Result<()> {
        let Some(before) = record.before else { return Ok(()) };
        let mut sink = disk::Digesting::new(sink);
        io::copy(&mut BufReader::with_capacity(64 << 10, self.extent(ORIGINALS, before.bytes)?), &mut sink)?;
        if sink.digest() == before.digest {
            Ok(())
        } else {
            Err(io::Error::other("its original in the journal is damaged"))
        }
    }

    /// The header goes first, so that a folder that is half removed is no run.
    pub fn remove(&self) -> io::Result<()> {
        _ = std::fs::remove_file(self.folder.join(HEADER));
        std::fs::remove_dir_all(&self.folder)
    }

    /// Settles which files a run that has ended did replace, and removes its temporary files.
    pub fn recover(&mut self) -> Result<(), Error> {
        let log = self.log()?;
        let mut appender = self.append(&log)?;
        for Standing { record, .. } in log.standing.values().filter(|own| !own.is_written) {
            // Only its database knows about a document, and asking it may take a password.
            let Target::File { path, .. } = &record.target else { continue };
            // The rename takes the temporary file away, unless somebody else did.
            let is_untouched = disk::temporary_for(&path.0, &self.id, record.number).exists()
                || disk::digest_of(&path.0).is_ok_and(|now| now == record.before.map(|before| before.digest));
            let number = record.number;
            appender.add(&if is_untouched {
                Entry::Dropped { number }
            } else {
                Entry::Written { number, revision: None }
            });
        }
        appender.sync()?;
        log.folders.iter().for_each(|(folder, _)| disk::sweep(folder, &self.id));
        self.header.stage = Stage::Interrupted;
        self.save()
    }
}

impl Log {
    /// Of those that the run made.
    pub fn remove_empty_folders(&self) {
        let mut made: Vec<_> = self.folders.iter().filter(|(_, created)| *created).map(|(path, _)| path).collect();
        made.sort();
        made.into_iter().rev().for_each(|folder| _ = std::fs::remove_dir(folder));
    }

    fn take(&mut self, entry: Entry) {
        match entry {
            Entry::Folder { path, created } => self.folders.push((path.0, created)),
            Entry::Intent(record) => {
                self.next_number = self.next_number.max(record.number.saturating_add(1));
                self.standing.insert(record.number, Standing { record: *record, is_written: false, revision: None });
            }
            Entry::Written { number, revision } => {
                if let Some(standing) = self.standing.get_mut(&number) {
                    (standing.is_written, standing.revision) = (true, revision);
                }
            }
            Entry::Dropped { number } | Entry::Undone { number } => _ = self.standing.remove(&number),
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
    pub fn add(&mut self, entry: &Entry) {
        // Entries hold only what JSON can say, and memory takes every write.
        _ = serde_json::to_writer(&mut self.lines, entry);
        self.lines.push(b'\n');
    }

    /// Enough to outlast the process. A flush that failed can be tried again.
    pub fn flush(&mut self) -> Result<(), Error> {
        pause::before("log");
        let written = self.file.seek(io::SeekFrom::Start(self.length)).and_then(|_| self.file.write_all(&self.lines));
        written.map_err(Error::at(&self.path))?;
        self.length += self.lines.len() as u64;
        self.lines.clear();
        Ok(())
    }

    /// Enough to outlast a power cut.
    pub fn sync(&mut self) -> Result<(), Error> {
        self.flush()?;
        self.file.sync_data().map_err(Error::at(&self.path))
    }
}
