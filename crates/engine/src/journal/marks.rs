//! A mark says that a bundle has been applied to one document of a file. Marks let a later run take up the
//! documents that failed, and only those, also after the file was edited.

use std::io::{self, BufReader, Read};

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

/// Stored as four little-endian numbers.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub index: u64,
    pub before: u64,
    pub after: u64,
    pub key: u64,
}

pub(crate) fn of_text(text: &str) -> u64 {
    xxh3_64(text.trim_ascii().as_bytes())
}

/// What tells a document from the others in its file once its text has changed: its id, or else its place.
pub(crate) fn key(id: Option<&str>, index: u64) -> u64 {
    id.map_or_else(|| xxh3_64_with_seed(&index.to_le_bytes(), 1), of_text)
}

impl Mark {
    pub fn to_bytes(self) -> [[u8; 8]; 4] {
        [self.index, self.before, self.after, self.key].map(u64::to_le_bytes)
    }
}

pub(crate) struct Marks(BufReader<io::Take<std::fs::File>>);

impl Marks {
    pub fn new(stored: io::Take<std::fs::File>) -> Self {
        Self(BufReader::new(stored))
    }

    pub fn next(&mut self) -> io::Result<Option<Mark>> {
        if self.0.buffer().is_empty() && self.0.get_ref().limit() == 0 {
            return Ok(None);
        }
        let mut bytes = [[0; 8]; 4];
        self.0.read_exact(bytes.as_flattened_mut())?;
        let [index, before, after, key] = bytes.map(u64::from_le_bytes);
        Ok(Some(Mark { index, before, after, key }))
    }
}
