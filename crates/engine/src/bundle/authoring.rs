//! What an author's tools need of an open bundle: where its files are, and where new ones belong.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use mstudio_dialects::TextFile;
use mstudio_document::ReadError;
use mstudio_sandbox::{Files, Mount};

use super::{Config, OpenBundle, SAMPLES};
use crate::{Document, Error, ShownPath, replace_file};

const LONGEST_FILE_STEM: usize = 60;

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
        let refused = || format!("{} is an archive, which is never changed. Unpack it first.", self.path().shown());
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

    /// Saves a document among the bundle's samples, under a free name that is made from `label`, and gives its path.
    pub fn keep_sample(&self, label: &str, document: &Document) -> Result<PathBuf, Error> {
        let unreadable = |error: &ReadError| Error::Refused(format!("{} cannot be read: {error}.", document.source));
        let (folder, text) = (self.samples_folder()?, document.text.as_ref().map_err(unreadable)?);
        std::fs::create_dir_all(&folder).map_err(Error::at(&folder))?;
        let words = label.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        let name = words.collect::<Vec<_>>().join("-").to_lowercase();
        let name = name[..name.floor_char_boundary(LONGEST_FILE_STEM)].trim_end_matches('-');
        // A document from a file of many becomes a JSON file of its own.
        let ending = document.source.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        let keeps_ending = document.part.is_none() && self.dialect.extensions().contains(&ending.as_str());
        let (name, ending) = (if name.is_empty() { "case" } else { name }, if keeps_ending { &ending } else { "json" });
        let mut count = 1;
        loop {
            let suffix = if count == 1 { String::new() } else { format!("-{count}") };
            let path = folder.join(format!("{name}{suffix}.{ending}"));
            match std::fs::File::create_new(&path) {
                Ok(mut file) => {
                    return file.write_all(text.as_bytes()).map_err(Error::at(&path)).map(|()| path.clone());
                }
                Err(error) if error.kind() != std::io::ErrorKind::AlreadyExists => return Err(Error::at(&path)(error)),
                Err(_) if std::fs::read(&path).is_ok_and(|stored| stored == text.as_bytes()) => return Ok(path),
                Err(_) => count += 1,
            }
        }
    }

    /// A file's path, and the path to write it to. A link to another file of the bundle stays a link.
    fn place_of(&self, file: &str) -> Result<(PathBuf, PathBuf), Error> {
        let folder = self.editable_folder()?;
        let path = folder.join(file);
        let is_inside = |real: &PathBuf| folder.canonicalize().is_ok_and(|folder| real.starts_with(folder));
        let real = path.canonicalize().ok().filter(is_inside).unwrap_or_else(|| path.clone());
        Ok((path, real))
    }

    /// Writes one of [`crate::Engine::files_continued`], unless the file has changed since it was read. Gives its path.
    pub fn save_continued(&self, file: &TextFile) -> Result<PathBuf, Error> {
        let (path, real) = self.place_of(&file.path)?;
        let stored = std::fs::read(&path).map_err(Error::at(&path))?;
        if self.files().bytes(&file.path).is_ok_and(|read| *read == *stored) {
            return replace_file(&real, file.text.as_bytes()).map_err(Error::at(&real)).map(|()| path);
        }
        Err(Error::Refused(format!("{} has changed since the draft was made. Draft it again.", path.shown())))
    }

    /// Writes what [`crate::Engine::draft`] gave, and gives its path. A script that exists is replaced only
    /// by a draft that continues it.
    pub fn save_draft(&self, draft: &TextFile) -> Result<PathBuf, Error> {
        let (path, real) = self.place_of(&draft.path)?;
        // A draft that is named by the time would otherwise be saved, and run, twice.
        let beside = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
        let is_twin = |other: &PathBuf| {
            other.canonicalize().ok() != path.canonicalize().ok()
                && std::fs::read(other).is_ok_and(|bytes| bytes == draft.text.as_bytes())
        };
        if let Some(twin) = beside.map(|entry| entry.path()).find(is_twin) {
            return Err(Error::Refused(format!("{} is this draft already.", twin.shown())));
        }
        match std::fs::read(&path) {
            Ok(written) if !draft.text.as_bytes().starts_with(&written) => Err(Error::Refused(format!(
                "{} exists, and the draft would replace it. Move it away, or print the draft and merge the two.",
                path.shown()
            ))),
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => Err(Error::at(&path)(error)),
            _ => replace_file(&real, draft.text.as_bytes()).map_err(Error::at(&real)).map(|()| path),
        }
    }
}
