//! Bundles to start from: the built-in samples, and a dialect's skeleton.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use mstudio_dialects::Dialect;

use crate::{Error, ShownPath};

static SAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/../../sample-bundles");

/// Copies a dialect's sample story into a new or empty folder, and gives the bundle to open.
pub fn copy_sample(dialect: &dyn Dialect, folder: &Path) -> Result<PathBuf, Error> {
    let story = SAMPLES.get_dir(dialect.name());
    let story = story.ok_or_else(|| Error::Refused(format!("There is no sample for {}.", dialect.title())))?;
    let (mut folders, mut files) = (vec![story], Vec::new());
    while let Some(subfolder) = folders.pop() {
        folders.extend(subfolder.dirs());
        files.extend(
            subfolder.files().filter_map(|file| Some((file.path().strip_prefix(story.path()).ok()?, file.contents()))),
        );
    }
    fill(folder, files)?;
    Ok(folder.join(dialect.sample().bundle))
}

/// Starts a bundle in a new or empty folder, named after that folder.
pub fn new_bundle(dialect: &dyn Dialect, folder: &Path) -> Result<(), Error> {
    let whole = std::path::absolute(folder).map_err(Error::at(folder))?;
    let files = dialect.skeleton(&whole.file_name().unwrap_or_default().to_string_lossy());
    fill(folder, files.iter().map(|file| (Path::new(&file.path), file.text.as_bytes())))
}

fn fill<'a>(folder: &Path, files: impl IntoIterator<Item = (&'a Path, &'a [u8])>) -> Result<(), Error> {
    if folder.read_dir().is_ok_and(|mut names| names.next().is_some()) {
        return Err(Error::Refused(format!("{} is not empty. Choose a new folder.", folder.shown())));
    }
    for (path, bytes) in files {
        let path = folder.join(path);
        let made = std::fs::create_dir_all(path.parent().unwrap_or(folder));
        made.and_then(|()| std::fs::write(&path, bytes)).map_err(Error::at(&path))?;
    }
    Ok(())
}
