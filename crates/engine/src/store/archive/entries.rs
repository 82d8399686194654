//! Goes through the entries of a zip, a tar or a gzipped file in the same way.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek},
    time::UNIX_EPOCH,
};

use flate2::bufread::MultiGzDecoder;
use rawzip::time::{DosDateTime, UtcDateTime};

use super::zip::Zip;

const TAR_MAGIC_AT: usize = 257;
const TAR_BLOCK: u64 = 512;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Packing {
    Zip,
    Tar,
    TarGzip,
    /// One file.
    Gzip,
}

impl Packing {
    /// By a file's first bytes, which cannot show whether a gzip holds a tar.
    pub fn of_start(start: &[u8]) -> Option<Self> {
        match start {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..] => Some(Self::Zip),
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            _ => matches!(
                start.get(TAR_MAGIC_AT..)?,
                [b'u', b's', b't', b'a', b'r', 0, ..] | [b'u', b's', b't', b'a', b'r', b' ', b' ', 0, ..]
            )
            .then_some(Self::Tar),
        }
    }

    /// `None` for a file that is no archive. It leaves the file at its start.
    pub(super) fn of(mut file: &File) -> io::Result<Option<Self>> {
        let of_reader = |reader: &mut dyn Read| {
            let mut start = Vec::new();
            // What cannot be read shows again when the entries are.
            _ = reader.take(TAR_BLOCK).read_to_end(&mut start);
            Self::of_start(&start)
        };
        let mut packing = of_reader(&mut file);
        file.rewind()?;
        if packing == Some(Self::Gzip) && of_reader(&mut MultiGzDecoder::new(BufReader::new(file))) == Some(Self::Tar) {
            packing = Some(Self::TarGzip);
        }
        file.rewind().map(|()| packing)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum EntryKind {
    File,
    Folder,
    /// A further name for a file that came earlier in a tar.
    HardLink,
    /// A symbolic link or a device, which is never followed.
    Link,
}

pub(super) struct Entry<'e> {
    /// Empty for the one file of a gzip.
    pub name: &'e [u8],
    pub kind: EntryKind,
    /// `None` where only reading tells.
    pub size: Option<u64>,
    /// MS-DOS's date and time.
    pub modified: (u16, u16),
    pub is_encrypted: bool,
    pub unknown_method: Option<String>,
    /// Hands the entry's bytes to a sink, up to a limit, and gives their number.
    pub copy_to: &'e mut dyn FnMut(&mut dyn io::Write, u64) -> io::Result<u64>,
}

pub(crate) fn dos_time(seconds: u64) -> (u16, u16) {
    let time = DosDateTime::from(&UtcDateTime::from_unix(seconds.min(u32::MAX.into()) as i64));
    (time.packed_date(), time.packed_time())
}

pub(crate) fn dos_time_of(file: io::Result<std::fs::Metadata>) -> (u16, u16) {
    let since = file.and_then(|file| file.modified()).ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    dos_time(since.map_or(0, |since| since.as_secs()))
}

/// The outer error is the archive's, and the inner one that of `visit`.
pub(super) fn each_entry<E>(
    file: File,
    packing: Packing,
    mut visit: impl FnMut(Entry<'_>) -> Result<(), E>,
) -> io::Result<Result<(), E>> {
    let modified = dos_time_of(file.metadata());
    let unpacked = |file| MultiGzDecoder::new(BufReader::with_capacity(64 << 10, file));
    match packing {
        Packing::Zip => {
            let zip = Zip::open(file)?;
            zip.each_entry(|entry| {
                visit(Entry {
                    name: entry.name,
                    kind: if entry.is_link { EntryKind::Link } else { EntryKind::File },
                    size: Some(entry.content.size()),
                    modified: entry.modified,
                    is_encrypted: entry.is_encrypted,
                    unknown_method: entry.content.unknown_method(),
                    copy_to: &mut |sink, most| io::copy(&mut zip.read(entry.content)?.take(most), sink),
                })
            })
        }
        Packing::Tar => each_in_tar(BufReader::with_capacity(64 << 10, file), visit),
        Packing::TarGzip => each_in_tar(unpacked(file), visit),
        Packing::Gzip => {
            let mut content = unpacked(file);
            let copy_to = &mut |sink: &mut dyn io::Write, most| io::copy(&mut content.by_ref().take(most), sink);
            let (kind, unknown_method) = (EntryKind::File, None);
            Ok(visit(Entry { name: &[], kind, size: None, modified, is_encrypted: false, unknown_method, copy_to }))
        }
    }
}

fn each_in_tar<E>(reader: impl Read, mut visit: impl FnMut(Entry<'_>) -> Result<(), E>) -> io::Result<Result<(), E>> {
    const LONGEST_PADDING: u64 = 16 << 20;
    let cut_short = || io::Error::other("its end is missing");
    let mut tar = tar::Archive::new(reader);
    for entry in tar.entries()? {
        let mut entry = entry?;
        let (name, size, header) = (entry.path_bytes().into_owned(), entry.size(), entry.header().clone());
        let kind = match header.entry_type() {
            kind if kind.is_pax_global_extensions() => continue,
            kind if kind.is_dir() => EntryKind::Folder,
            kind if kind.is_file() || kind.is_gnu_sparse() || kind.is_contiguous() => EntryKind::File,
            kind if kind.is_hard_link() => EntryKind::HardLink,
            _ => EntryKind::Link,
        };
        let copy_to = &mut |sink: &mut dyn io::Write, most| {
            let count = io::copy(&mut entry.by_ref().take(most), sink)?;
            if count < size.min(most) { Err(cut_short()) } else { Ok(count) }
        };
        let (modified, unknown_method) = (dos_time(header.mtime().unwrap_or(0)), None);
        let entry =
            Entry { name: &name, kind, size: Some(size), modified, is_encrypted: false, unknown_method, copy_to };
        if let Err(error) = visit(entry) {
            return Ok(Err(error));
        }
    }
    // A tar ends in two empty blocks, of which one has been read. A gzip's checksum stands after them.
    let (mut rest, mut is_blank, mut length, mut buffer) = (tar.into_inner().take(LONGEST_PADDING), true, 0, [0; 4096]);
    while let count @ 1.. = rest.read(&mut buffer)? {
        (is_blank, length) = (is_blank && buffer[..count].iter().all(|byte| *byte == 0), length + count as u64);
    }
    match (is_blank, length) {
        (false, _) => Err(io::Error::other("more follows after its end")),
        (true, ..TAR_BLOCK) => Err(cut_short()),
        _ => Ok(Ok(())),
    }
}
