//! A bundle in a zip or a tar. Nothing is unpacked to disk, and a zip's members are read only when asked for.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
    sync::Arc,
    time::SystemTime,
};

use mstudio_dialects::{Finding, codes};
use mstudio_sandbox::Entry;

use super::tree::{BUNDLE_BYTES, FILE_BYTES, listing, names_in, too_large};
use crate::{
    error::cause_of,
    store::archive::{Packing, Zip, ZipContent, is_inside, is_litter, segments},
};

const MOST_MEMBERS: usize = 200_000;

#[derive(Clone)]
enum Member {
    Held(Arc<[u8]>),
    Zipped(ZipContent),
    Link,
}

type MembersByPath = BTreeMap<String, Member>;

pub(super) struct Archive {
    members: MembersByPath,
    zip: Option<Arc<Zip>>,
    stamp: Option<(u64, SystemTime)>,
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
        let (members, zip) = match Packing::of_start(file.fill_buf().map_err(|error| unreadable(cause_of(&error)))?) {
            None => return Ok(None),
            Some(Packing::Zip) => {
                let zip = Zip::open(file.into_inner()).map_err(damaged)?;
                (zip_members(&zip)?, Some(Arc::new(zip)))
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
            (Some(Member::Zipped(content)), _) if content.size() > FILE_BYTES => too_large(),
            (Some(Member::Zipped(content)), Some(zip)) => {
                match zip.read(*content).and_then(|reader| read_up_to(reader, FILE_BYTES)) {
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
    let path = segments(name).collect::<Vec<_>>().join("/");
    if let Some(member) = member.filter(|_| !is_litter(name) && !path.is_empty()) {
        members.insert(path, member);
    }
    Ok(())
}

fn zip_members(zip: &Zip) -> Result<MembersByPath, Finding> {
    let mut members = MembersByPath::new();
    let added = zip.each_entry(|entry| {
        if entry.is_encrypted {
            return Err(unreadable("The archive is protected by a password. Unpack it, and name its folder."));
        }
        let (name, member) = (
            String::from_utf8_lossy(entry.name),
            if entry.is_link { Member::Link } else { Member::Zipped(entry.content) },
        );
        add(&mut members, &name, (!name.ends_with(['/', '\\'])).then_some(member))
    });
    added.map_err(damaged)?.map(|()| members)
}

/// A tar has no index, so it is held in memory. One that states too great a size is refused unread.
fn tar_members(mut reader: impl BufRead) -> Result<MembersByPath, Finding> {
    let unpacked: Box<dyn Read> = match Packing::of_start(reader.fill_buf().map_err(damaged)?) {
        Some(Packing::Gzip) => Box::new(flate2::bufread::GzDecoder::new(reader)),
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
        [Member::Held(bytes)] if matches!(Packing::of_start(bytes), Some(Packing::Gzip | Packing::Tar)) => {
            tar_members(&bytes[..])
        }
        _ => Ok(members),
    }
}
