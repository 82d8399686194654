//! Files that are private, temporary, or made to last through a power cut.

use std::{
    collections::BTreeSet,
    ffi::OsStr,
    fs::{DirBuilder, File, OpenOptions},
    io::{self, Write},
    path::{Path, PathBuf},
};

use super::format::Blake3;

const TEMPORARY_PREFIX: &str = ".mstudio-";

pub(crate) fn is_temporary(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(TEMPORARY_PREFIX.as_bytes())
}

/// A temporary file lies beside its target, since a rename is atomic only within one file system.
pub(crate) fn temporary_for(target: &Path, run: &str, name: impl std::fmt::Display) -> PathBuf {
    target.with_file_name(format!("{TEMPORARY_PREFIX}{run}-{name}.tmp"))
}

/// Removes a run's temporary files from a folder.
pub(crate) fn remove_temporaries(folder: &Path, run: &str) {
    let prefix = format!("{TEMPORARY_PREFIX}{run}-");
    let entries = folder.read_dir().into_iter().flatten().flatten();
    for entry in entries.filter(|entry| entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes())) {
        _ = std::fs::remove_file(entry.path());
    }
}

pub(crate) fn private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

pub(crate) fn private() -> OpenOptions {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.read(true).write(true).create(true);
    options
}

/// A new file with the permissions of `model`, and with its owner and attributes where it `replaces` that file and
/// the system allows.
pub(crate) fn create_like(path: &Path, model: Option<&Path>, replaces: bool) -> io::Result<File> {
    let Some((model_path, model)) = model.and_then(|path| Some((path, path.metadata().ok()?))) else {
        return File::create_new(path);
    };
    // Windows has only this one permission. Such a file can be neither replaced nor synced.
    if cfg!(windows) && model.permissions().readonly() {
        return if replaces { Err(io::ErrorKind::PermissionDenied.into()) } else { File::create_new(path) };
    }
    let file = private().create_new(true).open(path)?;
    #[cfg(unix)]
    if replaces {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but any member of a group may keep the group.
        _ = fchown(&file, Some(model.uid()), Some(model.gid())).or_else(|_| fchown(&file, None, Some(model.gid())));
    }
    if replaces {
        copy_attributes(model_path, &file);
    }
    match file.set_permissions(model.permissions()) {
        // FAT and some shares have no permissions to keep.
        Err(error) if !matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::PermissionDenied) => {
            Err(error)
        }
        _ => Ok(file),
    }
}

/// Gives a finished file that has no name the name `path`, and the permissions of `model`.
pub(crate) fn name_file(mut file: File, path: &Path, model: Option<&Path>) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use std::os::{fd::AsRawFd, unix::fs::PermissionsExt};

        use rustix::fs::{AtFlags, CWD, linkat};
        let permissions = model.and_then(|model| model.metadata().ok()).map(|model| model.permissions().mode() & 0o666);
        let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
        let is_set = permissions.is_none_or(|mode| file.set_permissions(PermissionsExt::from_mode(mode)).is_ok());
        if is_set && linkat(CWD, &handle, CWD, path, AtFlags::SYMLINK_FOLLOW).is_ok() {
            return Ok(());
        }
    }
    io::Seek::rewind(&mut file)?;
    io::copy(&mut file, &mut create_like(path, model, false)?).map(drop)
}

/// Copies the extended attributes, which include the access control list. Without that list,
/// the owning group would get what the list gave to others.
#[cfg(target_os = "linux")]
fn copy_attributes(model: &Path, file: &File) {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr, listxattr};
    const LARGEST_ATTRIBUTE: usize = 64 << 10;
    // The new file may have inherited a list from its folder.
    _ = fremovexattr(file, "system.posix_acl_access");
    let mut names = Vec::with_capacity(LARGEST_ATTRIBUTE);
    _ = listxattr(model, rustix::buffer::spare_capacity(&mut names));
    for name in names.split(|byte| *byte == 0).filter(|name| !name.is_empty()) {
        let mut value = Vec::with_capacity(LARGEST_ATTRIBUTE);
        if getxattr(model, name, rustix::buffer::spare_capacity(&mut value)).is_ok() {
            _ = fsetxattr(file, name, &value, XattrFlags::empty());
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn copy_attributes(_model: &Path, _file: &File) {}

/// Has the system begin to write a large file while it grows, so that its sync finds little left to wait for.
#[cfg(target_os = "linux")]
pub(crate) fn hasten(file: &File) {
    _ = rustix::fs::fadvise(file, 0, None, rustix::fs::Advice::DontNeed);
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn hasten(_file: &File) {}

/// `None` where there is no such file.
pub(crate) fn digest_of(path: &Path) -> io::Result<Option<Blake3>> {
    match File::open(path) {
        Ok(file) => Ok(Some(blake3::Hasher::new().update_reader(file)?.finalize().into())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// When a file was last written, copied or moved. Unpacking an archive can set back only one of its times.
pub(crate) fn last_change(path: &Path) -> Option<u64> {
    let file = path.metadata().ok()?;
    let latest = file.modified().ok().max(file.created().ok()).map(super::format::millis);
    #[cfg(unix)]
    let latest = {
        use std::os::unix::fs::MetadataExt;
        latest.max(u64::try_from(file.ctime() * 1000 + file.ctime_nsec() / 1_000_000).ok())
    };
    latest
}

/// Passes bytes on, and takes their digest.
pub(crate) struct Digesting<W> {
    pub inner: W,
    hasher: Box<blake3::Hasher>,
}

impl<W> Digesting<W> {
    pub fn new(inner: W) -> Self {
        Self { inner, hasher: Box::default() }
    }

    pub fn digest(&self) -> Blake3 {
        self.hasher.finalize().into()
    }

    pub fn length(&self) -> u64 {
        self.hasher.count()
    }
}

impl<W: Write> Write for Digesting<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.inner.write(bytes)?;
        self.hasher.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Waits until the files' contents are on the disk.
pub(crate) fn sync_files(paths: &[&Path]) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    if sync_file_systems(paths)? {
        return Ok(());
    }
    // The file system commits syncs that overlap together, so threads save time.
    const SYNC_THREADS: usize = 16;
    let sync = |path: &&Path| OpenOptions::new().read(true).write(cfg!(windows)).open(path)?.sync_all();
    std::thread::scope(|scope| {
        let shares = paths.chunks(paths.len().div_ceil(SYNC_THREADS).max(1));
        let threads: Vec<_> = shares.map(|share| scope.spawn(move || share.iter().try_for_each(sync))).collect();
        threads.into_iter().try_for_each(|thread| thread.join().unwrap_or_else(|_| Err(io::ErrorKind::Other.into())))
    })
}

/// Syncs whole file systems, where that is as safe as syncing each file, and says whether it did. That also waits
/// for other programs' files, so it is slower for a few files.
#[cfg(target_os = "linux")]
fn sync_file_systems(paths: &[&Path]) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    const FEWEST_FILES_FOR_SYNCFS: usize = 64;
    const EXT4_XFS_BTRFS: [u32; 3] = [0xEF53, 0x5846_5342, 0x9123_683E];
    if paths.len() < FEWEST_FILES_FOR_SYNCFS {
        return Ok(false);
    }
    let mut devices = BTreeSet::new();
    for folder in paths.iter().filter_map(|path| path.parent()).collect::<BTreeSet<_>>() {
        if devices.insert(folder.metadata()?.dev()) {
            let folder = File::open(folder)?;
            if !EXT4_XFS_BTRFS.contains(&(rustix::fs::fstatfs(&folder)?.f_type as u32)) {
                return Ok(false);
            }
            rustix::fs::syncfs(&folder)?;
        }
    }
    Ok(true)
}

/// Waits until the names of the files are on the disk.
pub(crate) fn sync_names(paths: &[&Path]) -> io::Result<()> {
    let folders: Vec<_> = paths.iter().filter_map(|path| path.parent()).collect::<BTreeSet<_>>().into_iter().collect();
    match if cfg!(unix) { sync_files(&folders) } else { Ok(()) } {
        // Some shares cannot sync a folder.
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        result => result,
    }
}
