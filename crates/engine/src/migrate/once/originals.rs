//! Takes single documents out of the files that runs replaced or copied.

use std::{
    collections::HashMap,
    io::{self, Read, Seek, SeekFrom, Write},
    path::Path,
};

use tempfile::SpooledTempFile;

use crate::{
    ShownPath,
    journal::{
        disk,
        format::{ByteRange, Target},
        ledger::Earlier,
    },
    store::{Input, Origin, Reading},
};

const IN_MEMORY: usize = 8 << 20;

/// Each file is split once, since its documents may be asked for in any order.
pub(super) struct Originals {
    reading: Reading<'static>,
    texts: SpooledTempFile,
    files: HashMap<(String, u64), Vec<ByteRange>>,
}

impl Originals {
    pub fn new(reading: Reading<'static>) -> Self {
        Self { reading, texts: SpooledTempFile::new(IN_MEMORY), files: HashMap::new() }
    }

    /// An error says why there is none, as the end of a sentence.
    pub fn text(&mut self, earlier: &Earlier, index: u64) -> io::Result<String> {
        let key = (earlier.run.id.clone(), earlier.record.number);
        if !self.files.contains_key(&key) {
            let extents = self.split(earlier)?;
            self.files.insert(key.clone(), extents);
        }
        let extent = self.files[&key].get(index as usize).ok_or_else(|| io::Error::other("the journal is damaged"))?;
        let mut text = String::new();
        self.texts.seek(SeekFrom::Start(extent.offset))?;
        match Read::by_ref(&mut self.texts).take(extent.length).read_to_string(&mut text)? {
            0 => Err(io::Error::other("it cannot be read in the encoding of this run")),
            _ => Ok(text),
        }
    }

    fn split(&mut self, earlier: &Earlier) -> io::Result<Vec<ByteRange>> {
        let mut copy = tempfile::NamedTempFile::new()?;
        let (path, name) = match &earlier.record.target {
            _ if !earlier.record.sources.is_empty() => {
                return Err(io::Error::other("that run read or wrote an archive. Migrate what it was given again"));
            }
            Target::Stream => return Err(io::Error::other("that run only printed its results")),
            Target::File { source: Some((path, digest)), .. } if disk::digest_of(&path.0)? == Some(*digest) => {
                (path.0.as_path(), path.0.as_path())
            }
            Target::File { source: Some((path, _)), .. } => {
                return Err(io::Error::other(format!("{} is gone or has changed", path.0.shown())));
            }
            _ if earlier.run.header.is_pruned => return Err(io::Error::other("that run was pruned")),
            _ => {
                earlier.run.original(&earlier.record, &mut copy)?;
                (copy.path(), earlier.path().unwrap_or(Path::new("document.json")))
            }
        };
        let input = Input { source: "".into(), relative: name.to_owned(), origin: Origin::File(path.to_owned()) };
        let keep = |document: crate::Document| {
            let (offset, text) = (self.texts.seek(SeekFrom::End(0))?, document.text.unwrap_or_default());
            self.texts.write_all(text.as_bytes()).map(|()| ByteRange { offset, length: text.len() as u64 })
        };
        input.documents_by(&self.reading).map(keep).collect()
    }
}
