//! Reads a zip one entry at a time. Its directory stays on the disk, so memory does not grow with it.

use std::{
    fs::File,
    io::{self, BufReader, Read},
};

use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, FileReader, ZipArchive, ZipArchiveEntryWayfinder, ZipFileHeaderRecord};

/// Holds a name, its extra fields and its comment, at their longest.
const BUFFER_BYTES: usize = 200 << 10;
/// Info-ZIP's extra field, which repeats in UTF-8 a name that is stored in a code page.
const UNICODE_NAME: u16 = 0x7075;

pub(crate) struct Zip(ZipArchive<FileReader>);

pub(crate) struct ZipEntry<'z> {
    pub name: &'z [u8],
    pub is_link: bool,
    pub is_encrypted: bool,
    /// MS-DOS's date and time.
    pub modified: (u16, u16),
    pub content: ZipContent,
}

/// Where an entry's bytes are.
#[derive(Clone, Copy)]
pub(crate) struct ZipContent {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
}

impl ZipContent {
    /// As the directory states it. [`Zip::read`] fails where that is false.
    pub fn size(&self) -> u64 {
        self.place.uncompressed_size_hint()
    }

    /// The name of its compression, unless that can be read.
    pub fn unknown_method(&self) -> Option<String> {
        (![CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&self.method))
            .then(|| self.method.to_string())
    }
}

fn name_of<'r>(record: &'r ZipFileHeaderRecord<'_>) -> &'r [u8] {
    let stored = record.file_path().as_bytes();
    let field = record.extra_fields().find(|(id, _)| id.as_u16() == UNICODE_NAME);
    // The checksum shows whether a later program has changed the stored name alone.
    let unicode =
        field.and_then(|(_, data)| data.strip_prefix(&[1])?.strip_prefix(&rawzip::crc32(stored).to_le_bytes()));
    unicode.filter(|name| !name.is_empty()).unwrap_or(stored)
}

impl Zip {
    pub fn open(file: File) -> io::Result<Self> {
        ZipArchive::from_file(file, &mut vec![0; BUFFER_BYTES]).map(Self).map_err(io::Error::other)
    }

    /// The outer error is the zip's, and the inner one that of `visit`.
    pub fn each_entry<E>(&self, mut visit: impl FnMut(ZipEntry<'_>) -> Result<(), E>) -> io::Result<Result<(), E>> {
        let (mut buffer, mut count) = (vec![0; BUFFER_BYTES], 0u64);
        let mut records = self.0.entries(&mut buffer);
        while let Some(record) = records.next_entry().map_err(io::Error::other)? {
            count += 1;
            let modified = record.last_modified_dos();
            let entry = ZipEntry {
                name: name_of(&record),
                is_link: record.mode().is_symlink(),
                is_encrypted: record.flags().is_encrypted(),
                modified: (modified.packed_date(), modified.packed_time()),
                content: ZipContent { place: record.wayfinder(), method: record.compression_method() },
            };
            if let Err(error) = visit(entry) {
                return Ok(Err(error));
            }
        }
        // Some programs let the stated number wrap around at 65,536, so there may be more.
        if count < self.0.entries_hint() { Err(io::Error::other("its list of files has a gap")) } else { Ok(Ok(())) }
    }

    /// The reader fails at the end of bytes that do not fit their checksum.
    pub fn read(&self, content: ZipContent) -> io::Result<impl Read> {
        if let Some(method) = content.unknown_method() {
            return Err(io::Error::other(format!("its compression, {method}, cannot be read")));
        }
        let entry = self.0.get_entry(content.place).map_err(io::Error::other)?;
        let unpacked: Box<dyn Read> = match content.method {
            CompressionMethod::STORE => Box::new(entry.reader()),
            _ => Box::new(DeflateDecoder::new(BufReader::new(entry.reader()))),
        };
        Ok(entry.verifying_reader(unpacked))
    }
}
