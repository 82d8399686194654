//! What an author's tools need of an open bundle: where its files are, and where new ones belong.

use std::path::{Path, PathBuf};

use mstudio_dialects::TextFile;
use mstudio_sandbox::{Files, Mount};

use super::{Config, OpenBundle, SAMPLES};
use crate::{Error, replace_file};

impl OpenBundle {
    pub(crate) fn files(&self) -> Files {
        Files::new(self.snapshot.clone(), Mount::Own)
    }

    /// The one script that the user named, where that is the whole bundle.
    pub(crate) fn single_file(&self) -> Option<&str> {
        self.load.root.file.as_deref()
    }

    pub(crate) fn is_repeatable(&self) -> bool {
        self.load.repeatable
    }

    pub(crate) fn editable_folder(&self) -> Result<&Path, Error> {
        let refused = || format!("{} is an archive, which is never changed. Unpack it first.", self.path().display());
        self.folder().ok_or_else(|| Error::Refused(refused()))
    }

    /// Where a new sample is found by the next run.
    pub fn samples_folder(&self) -> Result<PathBuf, Error> {
        let folder = self.editable_folder()?;
        if self.config.samples.is_empty() {
            return Ok(folder.join(SAMPLES));
        }
        self.config.samples.iter().find(|path| path.is_dir()).cloned().ok_or_else(|| {
            Error::Refused(format!("{} lists only files as samples. Add a folder to `samples` there.", Config::FILE))
        })
    }

    /// Writes what [`crate::Engine::draft`] gave, and gives its path. A script that exists is replaced only
    /// by a draft that continues it.
    pub fn save_draft(&self, draft: &TextFile) -> Result<PathBuf, Error> {
        let folder = self.editable_folder()?;
        let path = folder.join(&draft.path);
        // A link to another file of the bundle stays a link.
        let is_inside = |real: &PathBuf| folder.canonicalize().is_ok_and(|folder| real.starts_with(folder));
        let real = path.canonicalize().ok().filter(is_inside).unwrap_or_else(|| path.clone());
        // A draft that is named by the time would otherwise be saved, and run, twice.
        let beside = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
        let is_twin = |other: &PathBuf| {
            other.canonicalize().ok() != path.canonicalize().ok()
                && std::fs::read(other).is_ok_and(|bytes| bytes == draft.text.as_bytes())
        };
        if let Some(twin) = beside.map(|entry| entry.path()).find(is_twin) {
            return Err(Error::Refused(format!("{} is this draft already.", twin.display())));
        }
        match std::fs::read(&path) {
            Ok(written) if !draft.text.as_bytes().starts_with(&written) => Err(Error::Refused(format!(
                "{} exists, and the draft would replace it. Move it away, or print the draft and merge the two.",
                path.display()
            ))),
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => Err(Error::at(&path)(error)),
            _ => replace_file(&real, draft.text.as_bytes()).map_err(Error::at(&real)).map(|()| path),
        }
    }
}
