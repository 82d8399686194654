//! One file of an archive, unpacked for as long as it is needed.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    sync::{Arc, Mutex, PoisonError},
};

use tempfile::{SpooledData, SpooledTempFile};

use super::{Archive, EntryName};

#[derive(Clone, Debug)]
pub struct Member {
    pub(crate) archive: Archive,
    pub(crate) name: EntryName,
    /// MS-DOS's date and time.
    pub(crate) modified: (u16, u16),
    /// The error says why the archive cannot give them.
    pub(super) bytes: Result<Unpacked, String>,
}

impl PartialEq for Member {
    fn eq(&self, other: &Self) -> bool {
        (&self.archive, &self.name) == (&other.archive, &other.name)
    }
}

#[derive(Clone, Debug)]
pub(super) enum Unpacked {
    InMemory(Arc<[u8]>),
    /// A temporary file with no name, so that not even a kill leaves it behind.
    OnDisk(Arc<Mutex<File>>),
}

impl From<SpooledTempFile> for Unpacked {
    fn from(spool: SpooledTempFile) -> Self {
        match spool.into_inner() {
            SpooledData::InMemory(bytes) => Self::InMemory(bytes.into_inner().into()),
            SpooledData::OnDisk(file) => Self::OnDisk(Arc::new(file.into())),
        }
    }
}

pub(crate) trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

impl Member {
    pub(crate) fn reader(&self) -> Result<Box<dyn Seekable>, &str> {
        Ok(match self.bytes.as_ref().map_err(String::as_str)? {
            Unpacked::InMemory(bytes) => Box::new(io::Cursor::new(bytes.clone())),
            Unpacked::OnDisk(file) => Box::new(SharedFile { file: file.clone(), position: 0 }),
        })
    }
}

/// Each reader has a position of its own.
struct SharedFile {
    file: Arc<Mutex<File>>,
    position: u64,
}

impl SharedFile {
    fn at_position<T>(&mut self, work: impl FnOnce(&mut File) -> io::Result<T>) -> io::Result<T> {
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(self.position))?;
        let result = work(&mut file)?;
        self.position = file.stream_position()?;
        Ok(result)
    }
}

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.at_position(|file| file.read(buffer))
    }
}

impl Seek for SharedFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.at_position(|file| file.seek(to))
    }
}
