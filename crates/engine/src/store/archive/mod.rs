//! A zip, a tar or a gzipped file as an input. It is checked when it is found, and then read one file at a time.

mod entries;
mod member;
mod names;
mod writer;
mod zip;

use std::{
    collections::HashSet,
    fs::File,
    io::{self, Seek},
    path::{Path, PathBuf},
    sync::{Arc, mpsc},
};

use entries::{Entry, EntryKind, each_entry};
pub(crate) use entries::{Packing, dos_time, dos_time_of};
pub use member::Member;
use mstudio_document::CodePage;
pub(crate) use names::{EntryName, is_inside, is_litter, segments};
use tempfile::SpooledTempFile;
pub(crate) use writer::ZipWriter;
use xxhash_rust::xxh3::xxh3_64;
pub(crate) use zip::{Zip, ZipContent};

use super::{Input, Inputs, Origin, discover::has_ending};
use crate::{
    Error, ShownPath,
    error::cause_of,
    journal::format::Blake3,
    paths::{IGNORES_CASE, unfit_for_windows},
};

const MOST_ENTRIES: usize = 1_000_000;
const FILE_BYTES: u64 = 4 << 30;
const ARCHIVE_BYTES: u64 = 16 << 30;
/// A larger file waits in a temporary file.
const IN_MEMORY_BYTES: usize = 1 << 20;
/// How many files are unpacked before their turn.
const FILES_AHEAD: usize = 8;
/// A returned zip has the originals of those that failed in this folder, or in one with a number after it.
pub const FAILED_FOLDER: &str = "not-migrated";

/// Cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub struct Archive(Arc<Contents>);

#[derive(Debug, PartialEq)]
pub(crate) struct Contents {
    pub source: Arc<str>,
    pub real: PathBuf,
    pub packing: Packing,
    /// Of the whole file, when it was found.
    pub digest: Blake3,
    /// How many of its files hold documents.
    pub files: usize,
    /// Whether it has other files, or entries for folders.
    pub has_others: bool,
    /// Its folders whose names begin with [`FAILED_FOLDER`].
    pub failed_folders: HashSet<String>,
    /// Why its documents cannot be written into a folder on this system, as a clause.
    pub unfit_for_folder: Option<String>,
    endings: &'static [&'static str],
    code_page: Option<CodePage>,
}

/// What an entry is to a run.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Documents,
    /// A file of another kind, or a folder. Only a returned zip gets it.
    Other,
    Link,
    Litter,
}

/// The name of an archive without its endings: `ticket` of `ticket.tar.gz`.
pub fn stem_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let without = |name: &'_ str, endings: &[&str]| match name.rsplit_once('.') {
        Some((stem, ending)) if !stem.is_empty() && endings.contains(&&*ending.to_ascii_lowercase()) => stem.to_owned(),
        _ => name.to_owned(),
    };
    without(&without(&name, &["zip", "gz", "tgz", "gzip"]), &["tar"])
}

fn digest_of(mut file: &File) -> io::Result<Blake3> {
    let digest = blake3::Hasher::new().update_reader(file)?.finalize().into();
    file.rewind().map(|()| digest)
}

impl Archive {
    /// `None` for a file that is no archive. What it skips is added to `inputs`.
    pub(super) fn open(
        (path, real): (&Path, &Path),
        endings: &'static [&'static str],
        code_page: Option<CodePage>,
        inputs: &mut Inputs,
    ) -> Result<Option<Self>, Error> {
        // A file that cannot be opened fails later, as one document.
        let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() else { return Ok(None) };
        let Some(packing) = Packing::of(&file).map_err(Error::at(path))? else { return Ok(None) };
        let mut contents = Contents {
            source: path.shown().into(),
            real: real.to_owned(),
            packing,
            digest: digest_of(&file).map_err(Error::at(path))?,
            files: 0,
            has_others: false,
            failed_folders: HashSet::new(),
            unfit_for_folder: None,
            endings,
            code_page,
        };
        let (mut seen, mut bytes) = (HashSet::new(), 0);
        let checked = each_entry(file, packing, |entry| contents.check(entry, &mut seen, &mut bytes, inputs));
        checked.map_err(|error| contents.damaged(&error))??;
        Ok(Some(Self(contents.into())))
    }

    pub(crate) fn contents(&self) -> &Contents {
        &self.0
    }

    /// How many of its files hold documents.
    pub fn files(&self) -> usize {
        self.0.files
    }

    /// Its entries of one role, in their order, each unpacked shortly before its turn. An error is the last item.
    pub(crate) fn members(&self, role: Role) -> impl Iterator<Item = Result<Input, Error>> + Send + use<> {
        let ((sender, members), archive) = (mpsc::sync_channel(FILES_AHEAD), self.clone());
        std::thread::spawn(move || {
            // Sending fails once nobody wants more.
            let result = archive.unpack(role, |member| sender.send(Ok(member)).map_err(|_| Error::Cancelled));
            result.map_err(|error| sender.send(Err(error)).is_ok())
        });
        members.into_iter()
    }

    fn unpack(&self, role: Role, mut take: impl FnMut(Input) -> Result<(), Error>) -> Result<(), Error> {
        let contents = self.contents();
        let file = File::open(&contents.real).map_err(Error::at(&contents.real))?;
        if digest_of(&file).map_err(Error::at(&contents.real))? != contents.digest {
            return Err(Error::Refused(format!("{} has changed since it was first read.", contents.source)));
        }
        let unpacked = each_entry(file, contents.packing, |entry| {
            let name = contents.name_of(&entry)?;
            if contents.role_of(&entry, &name) != role {
                return Ok(());
            }
            let mut spool = Spool { file: SpooledTempFile::new(IN_MEMORY_BYTES), has_failed: false };
            let bytes = match (entry.copy_to)(&mut spool, FILE_BYTES + 1) {
                Ok(_) => Ok(spool.file.into()),
                Err(error) if spool.has_failed => return Err(Error::at(&std::env::temp_dir())(error)),
                Err(error) if contents.packing != Packing::Zip => return Err(contents.damaged(&error)),
                Err(error) => Err(format!("it is damaged in the archive ({})", cause_of(&error))),
            };
            let (source, relative) = (contents.source_of(&name), name.path.clone().into());
            let member = Member { archive: self.clone(), name, modified: entry.modified, bytes };
            take(Input { source, relative, origin: Origin::Member(member.into()) })
        });
        unpacked.map_err(|error| contents.damaged(&error))?
    }
}

/// Tells a full disk from a damaged entry.
struct Spool {
    file: SpooledTempFile,
    has_failed: bool,
}

impl io::Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).inspect_err(|_| self.has_failed = true)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Contents {
    fn refusal(&self, why: impl std::fmt::Display) -> Error {
        Error::Refused(format!("{} {why}", self.source))
    }

    fn damaged(&self, error: &io::Error) -> Error {
        self.refusal(format_args!("is damaged or cut short ({}). Ask for the archive again.", cause_of(error)))
    }

    fn source_of(&self, name: &EntryName) -> Arc<str> {
        if self.packing == Packing::Gzip {
            self.source.clone()
        } else {
            format!("{}/{}", self.source, name.path).into()
        }
    }

    fn name_of(&self, entry: &Entry<'_>) -> Result<EntryName, Error> {
        if self.packing == Packing::Gzip {
            return Ok(EntryName::of(stem_of(Path::new(&*self.source))));
        }
        let name = EntryName::read(entry.name, self.packing == Packing::Zip, self.code_page).map_err(|name| {
            self.refusal(format_args!("has the entry '{name}', which points outside the archive. It was not opened."))
        })?;
        Ok(EntryName { is_folder: name.is_folder || entry.kind == EntryKind::Folder, ..name })
    }

    /// By the rules for a folder's files.
    fn role_of(&self, entry: &Entry<'_>, name: &EntryName) -> Role {
        let is_passed_over = |part: &str| part.starts_with('.') || part == "node_modules";
        match entry.kind {
            _ if self.packing == Packing::Gzip => Role::Documents,
            _ if name.path.is_empty() || is_litter(&name.path) => Role::Litter,
            EntryKind::Link | EntryKind::HardLink => Role::Link,
            _ if name.is_folder || segments(&name.path).any(is_passed_over) => Role::Other,
            _ if has_ending(name.path.as_ref(), self.endings) => Role::Documents,
            _ => Role::Other,
        }
    }

    /// Refuses what cannot be read whole or within the limits, before any document runs.
    fn check(
        &mut self,
        entry: Entry<'_>,
        seen: &mut HashSet<u64>,
        bytes: &mut u64,
        inputs: &mut Inputs,
    ) -> Result<(), Error> {
        let name = self.name_of(&entry)?;
        let (role, path) = (self.role_of(&entry, &name), &name.path);
        if entry.is_encrypted {
            return Err(self.refusal("is protected by a password. Unpack it with that password, and use its folder."));
        }
        let size = match entry.size {
            Some(size) => size,
            None => (entry.copy_to)(&mut io::sink(), FILE_BYTES + 1).map_err(|error| self.damaged(&error))?,
        };
        *bytes = bytes.saturating_add(size);
        let limit = match () {
            () if size > FILE_BYTES => Some(format!("{} GB for one file, with {path}", FILE_BYTES >> 30)),
            () if *bytes > ARCHIVE_BYTES => Some(format!("{} GB, unpacked", ARCHIVE_BYTES >> 30)),
            () => (seen.len() >= MOST_ENTRIES + if IGNORES_CASE { self.files } else { 0 })
                .then(|| "a million files".to_owned()),
        };
        if let Some(limit) = limit {
            return Err(self.refusal(format_args!("is past the limit of {limit}. Unpack it, and use its folder.")));
        } else if role == Role::Litter {
            return Ok(());
        } else if entry.kind == EntryKind::HardLink && has_ending(path.as_ref(), self.endings) {
            return Err(self.refusal(format_args!(
                "has {path} only as a second name of another file. Unpack it, and use its folder."
            )));
        } else if let Some(method) = entry.unknown_method {
            let advice = "Unpack it with another program, and use its folder.";
            return Err(
                self.refusal(format_args!("has {path} in a compression that cannot be read, {method}. {advice}"))
            );
        } else if !seen.insert(xxh3_64(path.as_bytes())) && !name.is_folder {
            return Err(
                self.refusal(format_args!("holds {path} twice, and it is not known which counts. Pack it anew."))
            );
        }
        if role == Role::Documents && self.unfit_for_folder.is_none() {
            let unfit = segments(path).filter(|_| cfg!(windows)).find_map(unfit_for_windows);
            // The leading slash keeps these apart from the exact names.
            let is_twin = IGNORES_CASE && !seen.insert(xxh3_64(format!("/{}", path.to_lowercase()).as_bytes()));
            let why = unfit.or(is_twin.then(|| "another of its names differs from that only by capitals".to_owned()));
            self.unfit_for_folder = why.map(|why| format!("it has {path}, and {why}"));
        }
        let top = path.split('/').next().unwrap_or_default();
        self.failed_folders.extend(top.starts_with(FAILED_FOLDER).then(|| top.to_owned()));
        self.files += usize::from(role == Role::Documents);
        self.has_others |= role == Role::Other;
        if role != Role::Documents && !name.is_folder {
            inputs.skip(Path::new(&*self.source_of(&name)), false);
        }
        Ok(())
    }
}
