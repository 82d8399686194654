//! A bundle in a zip or a tar. Nothing is unpacked to disk, and a zip's members are read only when asked for.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
    sync::{Arc, Mutex, PoisonError},
    time::SystemTime,
};

use mstudio_dialects::{Finding, codes};
use mstudio_sandbox::Entry;
use zip::ZipArchive;

use super::tree::{BUNDLE_BYTES, FILE_BYTES, is_inside, listing, names_in, too_large};
use crate::error::cause_of;

const MOST_MEMBERS: usize = 200_000;
const TAR_MAGIC_AT: usize = 257;

#[derive(Clone)]
enum Member {
    Held(Arc<[u8]>),
    Zipped(usize),
    Link,
}

type MembersByPath = BTreeMap<String, Member>;

pub(super) struct Archive {
    members: MembersByPath,
    zip: Option<Arc<Mutex<ZipArchive<BufReader<File>>>>>,
    stamp: Option<(u64, SystemTime)>,
}

enum Kind {
    Zip,
    Gzip,
    Tar,
}

fn kind_of(start: &[u8]) -> Option<Kind> {
    match start {
        [b'P', b'K', 3 | 5, ..] => Some(Kind::Zip),
        [0x1F, 0x8B, ..] => Some(Kind::Gzip),
        _ => start.get(TAR_MAGIC_AT..)?.starts_with(b"ustar").then_some(Kind::Tar),
    }
}

fn stamp_of(path: &Path) -> Option<(u64, SystemTime)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

fn unreadable(message: impl Into<String>) -> Finding {
    codes::UNREADABLE_BUNDLE.finding(message)
}

fn damaged(error: impl std::fmt::Display) -> Finding {
    unreadable(format!("The archive is damaged or cut short ({error}). Download or build it again."))
}

impl Archive {
    /// `None` for a file that is no archive.
    pub fn open(path: &Path) -> Result<Option<Self>, Finding> {
        if !path.is_file() {
            return Err(unreadable("This is neither a folder nor an ordinary file."));
        }
        let stamp = stamp_of(path);
        let mut file = BufReader::new(File::open(path).map_err(|error| unreadable(cause_of(&error)))?);
        let (members, zip) = match kind_of(file.fill_buf().map_err(|error| unreadable(cause_of(&error)))?) {
            None => return Ok(None),
            Some(Kind::Zip) => {
                let mut zip = ZipArchive::new(file).map_err(damaged)?;
                (zip_members(&mut zip)?, Some(Arc::new(Mutex::new(zip))))
            }
            Some(_) => (unwrapped(tar_members(file)?)?, None),
        };
        Ok(Some(Self { members, zip, stamp }))
    }

    /// Where one folder holds everything: its name, and its content as an archive.
    pub fn only_folder(&self) -> Option<(String, Self)> {
        let (folder, _) = self.members.keys().next()?.split_once('/')?;
        let prefix = format!("{folder}/");
        let members =
            self.members.iter().map(|(path, member)| Some((path.strip_prefix(&prefix)?.to_owned(), member.clone())));
        let inner = Self { members: members.collect::<Option<_>>()?, zip: self.zip.clone(), stamp: self.stamp };
        Some((folder.to_owned(), inner))
    }

    pub fn is_stale(&self, path: &Path) -> bool {
        stamp_of(path) != self.stamp
    }

    pub fn entry(&self, path: &str) -> Entry {
        match (self.members.get(path), &self.zip) {
            (Some(Member::Held(bytes)), _) if bytes.len() as u64 > FILE_BYTES => too_large(),
            (Some(Member::Held(bytes)), _) => Entry::File(bytes.clone()),
            (Some(Member::Zipped(index)), Some(zip)) => {
                let mut zip = zip.lock().unwrap_or_else(PoisonError::into_inner);
                // A stated size past the limit spares unpacking. A smaller one may be false, so the read is limited
                // too.
                let read = |member: zip::read::ZipFile<'_, _>| {
                    if member.size() > FILE_BYTES { Ok(None) } else { read_up_to(member, FILE_BYTES) }
                };
                match zip.by_index(*index).map_err(io::Error::other).and_then(read) {
                    Ok(Some(bytes)) => Entry::File(bytes.into()),
                    Ok(None) => too_large(),
                    Err(error) => Entry::Unreadable(format!("the archive is damaged ({error})")),
                }
            }
            (Some(_), _) => Entry::Outside,
            (None, _) => match names_in(path, self.members.keys()) {
                names if names.is_empty() && !path.is_empty() => Entry::Missing,
                names => listing(names),
            },
        }
    }
}

/// `None` where the reader has more bytes than the limit.
fn read_up_to(reader: impl Read, most: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    reader.take(most + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= most).then_some(bytes))
}

/// `member` is `None` for a folder.
fn add(members: &mut MembersByPath, name: &str, member: Option<Member>) -> Result<(), Finding> {
    if !is_inside(name) {
        return Err(unreadable(format!(
            "The archive's entry '{name}' points outside the archive, so it was not opened."
        )));
    }
    if members.len() >= MOST_MEMBERS {
        return Err(codes::LIMIT.finding(format!("The archive is past the limit of {MOST_MEMBERS} files.")));
    }
    let segments: Vec<_> = name.split(['/', '\\']).filter(|segment| !matches!(*segment, "" | ".")).collect();
    // macOS adds these beside the files that it packs.
    let is_litter = segments.iter().any(|segment| *segment == "__MACOSX" || segment.starts_with("._"));
    if let Some(member) = member.filter(|_| !is_litter && !segments.is_empty()) {
        members.insert(segments.join("/"), member);
    }
    Ok(())
}

fn zip_members(zip: &mut ZipArchive<BufReader<File>>) -> Result<MembersByPath, Finding> {
    let mut members = MembersByPath::new();
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(damaged)?;
        let member = if entry.is_symlink() { Member::Link } else { Member::Zipped(index) };
        add(&mut members, &String::from_utf8_lossy(entry.name_raw()), (!entry.is_dir()).then_some(member))?;
    }
    Ok(members)
}

/// A tar has no index, so it is held in memory. One that states too great a size is refused unread.
fn tar_members(mut reader: impl BufRead) -> Result<MembersByPath, Finding> {
    let unpacked: Box<dyn Read> = match kind_of(reader.fill_buf().map_err(damaged)?) {
        Some(Kind::Gzip) => Box::new(flate2::bufread::GzDecoder::new(reader)),
        _ => Box::new(reader),
    };
    let past_limit = || {
        let limit = BUNDLE_BYTES >> 20;
        codes::LIMIT.finding(format!(
            "The archive unpacks to more than the limit of {limit} MB. Unpack it, and name its folder."
        ))
    };
    let mut tar = tar::Archive::new(unpacked.take(BUNDLE_BYTES + 1));
    let mut read = || {
        let mut members = MembersByPath::new();
        for entry in tar.entries().map_err(damaged)? {
            let mut entry = entry.map_err(damaged)?;
            if entry.raw_file_position().saturating_add(entry.size()) > BUNDLE_BYTES {
                return Err(past_limit());
            }
            let kind = entry.header().entry_type();
            let member = if kind.is_file() {
                let mut bytes: Arc<[u8]> = std::iter::repeat_n(0, entry.size() as usize).collect();
                entry.read_exact(Arc::make_mut(&mut bytes)).map_err(damaged)?;
                Some(Member::Held(bytes))
            } else {
                (kind.is_symlink() || kind.is_hard_link()).then_some(Member::Link)
            };
            add(&mut members, &String::from_utf8_lossy(&entry.path_bytes()), member)?;
        }
        Ok(members)
    };
    let members = read();
    let mut rest = tar.into_inner();
    // A gzip's checksum stands at its very end.
    let members = members.and_then(|members| io::copy(&mut rest, &mut io::sink()).map(|_| members).map_err(damaged));
    if rest.limit() == 0 { Err(past_limit()) } else { members }
}

/// A tar that holds nothing but another tar is read as that inner tar.
fn unwrapped(members: MembersByPath) -> Result<MembersByPath, Finding> {
    match members.values().collect::<Vec<_>>()[..] {
        [Member::Held(bytes)] if matches!(kind_of(bytes), Some(Kind::Gzip | Kind::Tar)) => tar_members(&bytes[..]),
        _ => Ok(members),
    }
}
