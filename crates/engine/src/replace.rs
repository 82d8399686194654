//! Replaces a file so that a crash leaves the old one or the new.

use std::{
    fs,
    io::{self, Write},
    path::Path,
    time::Duration,
};

use crate::error::is_held_open;

/// For one of an author's files. Keeps the old file's permissions. A link is replaced, and never followed.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    fs::create_dir_all(folder)?;
    // Made as any other file is, since a temporary file would be private to its owner.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    if let Ok(old) = fs::metadata(path) {
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    let mut written = file.into_temp_path();
    rename_over(&written, path)?;
    written.disable_cleanup(true);
    Ok(())
}

/// Windows replaces no file that another program has open. A virus scanner lets go at once, so this waits a little.
pub(crate) fn rename_over(from: &Path, to: &Path) -> io::Result<()> {
    const TRIES: usize = 10;
    const PAUSE: Duration = Duration::from_millis(50);
    let is_writable = || to.metadata().is_ok_and(|file| file.is_file() && !file.permissions().readonly());
    for _ in 0..TRIES {
        match fs::rename(from, to) {
            Err(error)
                if is_held_open(&error)
                    || (cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied && is_writable()) =>
            {
                std::thread::sleep(PAUSE);
            }
            done => return done,
        }
    }
    Err(io::Error::new(io::ErrorKind::ResourceBusy, "another program has it open, or you may not replace it"))
}
