//! A file's new content, in a temporary file beside it.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use crate::journal::{
    disk::{self, Digesting},
    format::{Blake3, millis},
    pause,
};

/// A result up to this size stays in memory, and reaches the disk only if it is kept.
const IN_MEMORY_BYTES: usize = 128 << 10;
/// After this many bytes, writing back to the disk is started.
const WRITEBACK_BYTES: usize = 8 << 20;

/// Dropping this removes the temporary file.
pub(super) struct Replacement(BufWriter<Digesting<Temporary>>);

struct Temporary {
    path: PathBuf,
    /// The file whose permissions the replacement takes, and whether it replaces that file.
    model: Option<(PathBuf, bool)>,
    file: Option<File>,
    unhastened: usize,
    /// The first write error. Later writes are dropped, since the error matters only if the file turns out to have
    /// changed.
    fault: Option<io::Error>,
}

pub(super) struct Finished {
    pub digest: Blake3,
    pub length: u64,
    pub modified: u64,
}

/// Whether other files would meet the same error.
pub(super) fn is_out_of_space(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge)
}

impl Replacement {
    /// A copy of a private file is private too.
    pub fn new(path: PathBuf, target: &Path, source: Option<&Path>) -> Self {
        let replaced = Some(target).filter(|target| Some(*target) == source || target.is_file());
        let model = replaced.or(source).map(|model| (model.to_owned(), replaced.is_some()));
        Self(BufWriter::with_capacity(
            IN_MEMORY_BYTES,
            Digesting::new(Temporary { path, model, file: None, unhastened: 0, fault: None }),
        ))
    }

    pub fn finish(&mut self) -> io::Result<Finished> {
        self.0.flush()?;
        let (digest, length) = (self.0.get_ref().digest(), self.0.get_ref().length());
        let temporary = &mut self.0.get_mut().inner;
        temporary.fault.take().map_or(Ok(()), Err)?;
        let modified = temporary.file()?.metadata().and_then(|file| file.modified()).map_or(0, millis);
        Ok(Finished { digest, length, modified })
    }

    /// Hands the temporary file to the caller, who must move or remove it.
    pub fn keep(mut self) -> PathBuf {
        let temporary = &mut self.0.get_mut().inner;
        temporary.file = None;
        std::mem::take(&mut temporary.path)
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        let temporary = &mut self.0.get_mut().inner;
        // Keeps the buffer's last flush from making the file.
        temporary.fault = Some(io::ErrorKind::Other.into());
        if temporary.file.take().is_some() {
            _ = std::fs::remove_file(&temporary.path);
        }
    }
}

impl Temporary {
    fn file(&mut self) -> io::Result<&mut File> {
        let file = self.file.take().map_or_else(|| self.create(), Ok)?;
        Ok(self.file.insert(file))
    }

    fn create(&self) -> io::Result<File> {
        pause::before("temporary");
        let model = self.model.as_ref().map(|(path, _)| path.as_path());
        let replaces = self.model.as_ref().is_some_and(|(_, replaces)| *replaces);
        let create = || disk::create_like(&self.path, model, replaces);
        create().or_else(|error| match (error.kind(), self.path.parent()) {
            (io::ErrorKind::NotFound, Some(folder)) => std::fs::create_dir_all(folder).and_then(|()| create()),
            _ => Err(error),
        })
    }
}

impl Write for Temporary {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.fault.is_none() {
            match self.file().and_then(|file| file.write_all(bytes)) {
                Err(error) if is_out_of_space(&error) => return Err(error),
                result => self.fault = result.err(),
            }
        }
        self.unhastened += bytes.len();
        if let Some(file) = self.file.as_ref().filter(|_| self.unhastened >= WRITEBACK_BYTES) {
            disk::hasten(file);
            self.unhastened = 0;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
