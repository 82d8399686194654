//! The files in the editor, with their unsaved text.
//!
//! A file inside the bundle is named by its path there, and any other by its whole path.

mod buffer;
mod file_list;
pub mod outside;
mod search;
mod silence;
#[cfg(test)]
mod tests;

use std::{
    collections::{BTreeMap, BTreeSet, btree_map::Entry},
    fs,
    path::{Path, PathBuf},
};

use buffer::Buffer;
pub use buffer::{BufferState, UnsavedFile, hash_of};
pub use file_list::{FileEntry, FileKind, file_list};
use mstudio_engine::OpenBundle;
pub use search::{Match, search};
use serde::Serialize;
use ts_rs::TS;

use crate::{Error, Result, files};

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct FileText {
    pub text: String,
    pub version: u32,
    /// Why the file cannot be changed.
    pub read_only: Option<String>,
    /// The text that this version replaced, where the window may not have seen it. An undo must lead there.
    pub replaced: Option<String>,
}

impl FileText {
    /// For a file that the bundle has read, and that the editor may not change.
    pub fn read_only(bundle: &OpenBundle, name: &str, version: u32) -> Result<Self> {
        let text = bundle.text(name).map_err(Error::new)?.replace("\r\n", "\n");
        let reason = match name.starts_with("../") {
            true => "This file belongs to a dependency. Open that bundle to change it.",
            false => "This file is inside an archive. Open the bundle's source folder to change it.",
        };
        Ok(Self { text, version, read_only: Some(reason.to_owned()), replaced: None })
    }
}

#[derive(Default)]
pub struct Editor {
    buffers: BTreeMap<String, Buffer>,
}

impl Editor {
    pub fn restore(unsaved: BTreeMap<String, UnsavedFile>) -> Self {
        Self { buffers: unsaved.into_iter().map(|(name, file)| (name, Buffer::restore(file))).collect() }
    }

    pub fn unsaved(&self) -> BTreeMap<String, UnsavedFile> {
        self.buffers.iter().filter_map(|(name, buffer)| Some((name.clone(), buffer.unsaved()?))).collect()
    }

    pub fn states(&self) -> Vec<BufferState> {
        self.buffers.iter().map(|(name, buffer)| buffer.state(name)).collect()
    }

    /// The files that the user made or named in this window.
    pub fn named_here(&self) -> impl Iterator<Item = &str> {
        let is_there = |buffer: &Buffer| buffer.is_named_here && (buffer.is_on_disk() || buffer.is_unsaved());
        self.buffers.iter().filter(move |(_, buffer)| is_there(buffer)).map(|(name, _)| name.as_str())
    }

    /// The name under which the file at `path` is open.
    pub fn name_of(&self, path: &Path) -> Option<&str> {
        self.buffers.iter().find(|(_, buffer)| buffer.path == path).map(|(name, _)| name.as_str())
    }

    /// Reads every open file again, and gives the names of those that had changed on disk.
    pub fn reload(&mut self) -> Vec<String> {
        self.buffers.iter_mut().filter_map(|(name, buffer)| buffer.reload().then(|| name.clone())).collect()
    }

    /// An archive has no `folder`.
    pub fn within<'a>(&'a mut self, folder: Option<&'a Path>, sample_files: &'a BTreeSet<PathBuf>) -> Editing<'a> {
        Editing { buffers: &mut self.buffers, folder, sample_files }
    }
}

/// The editor, with the only files that it may change: those in the bundle's folder, and the samples.
pub struct Editing<'a> {
    buffers: &'a mut BTreeMap<String, Buffer>,
    folder: Option<&'a Path>,
    sample_files: &'a BTreeSet<PathBuf>,
}

impl Editing<'_> {
    fn writable(&self, name: &str) -> Result<PathBuf> {
        let path = Path::new(name);
        let on_disk = match path.is_absolute() {
            true => self.sample_files.get(path).cloned(),
            false => self.folder.filter(|_| files::is_plain(path)).map(|folder| folder.join(path)),
        };
        on_disk.ok_or_else(|| Error::new(format!("{name} is not in the bundle's folder, so it cannot be changed.")))
    }

    fn vacant(&self, name: &str) -> Result<PathBuf> {
        let folder = self.folder.ok_or_else(|| Error::new("An archive cannot be changed. Open its source folder."))?;
        if self.buffers.get(name).is_some_and(Buffer::is_unsaved) {
            return Err(Error::new(format!(
                "{name} has unsaved text in the editor. Save or close it, or choose another name."
            )));
        }
        files::vacant(folder, name)
    }

    /// Opens the file, unless it is open already.
    pub fn buffer(&mut self, name: &str) -> Result<&mut Buffer> {
        let path = self.writable(name);
        Ok(match self.buffers.entry(name.to_owned()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(vacant) => vacant.insert(Buffer::open(path?)?),
        })
    }

    /// Gives `None` for a file that may not be changed.
    pub fn text(&mut self, name: &str) -> Result<Option<FileText>> {
        if !self.buffers.contains_key(name) && self.writable(name).is_err() {
            return Ok(None);
        }
        Ok(Some(self.buffer(name)?.file_text()))
    }

    /// The text of a file as a run gets it, which is empty where there is no such file.
    pub fn text_in_run(&mut self, name: &str) -> Result<&str> {
        let exists = self.buffers.get(name).is_some_and(Buffer::is_unsaved) || self.writable(name)?.exists();
        Ok(if exists { self.buffer(name)?.text() } else { "" })
    }

    /// Puts text into the editor as unsaved, whether or not its file exists.
    pub fn propose(&mut self, name: &str, text: &str) -> Result<()> {
        let path = self.writable(name)?;
        if !path.exists() {
            self.buffers.entry(name.to_owned()).or_insert_with(|| Buffer::without_file(path));
        }
        self.buffer(name)?.propose(text);
        Ok(())
    }

    pub fn create(&mut self, name: &str, text: &str) -> Result<()> {
        files::write(&self.vacant(name)?, text.as_bytes())?;
        let buffer = self.buffer(name)?;
        buffer.reload();
        buffer.is_named_here = true;
        Ok(())
    }

    /// Unsaved text moves with the file. Gives the file's old and new place on disk.
    pub fn rename(&mut self, name: &str, to: &str) -> Result<(PathBuf, PathBuf)> {
        let (old, new) = (self.writable(name)?, self.vacant(to)?);
        // A draft has no file until it is saved.
        if old.symlink_metadata().is_ok() || !self.buffers.get(name).is_some_and(Buffer::is_unsaved) {
            let moved = fs::create_dir_all(new.parent().unwrap_or(&new)).and_then(|()| fs::rename(&old, &new));
            moved.map_err(Error::cannot("renamed", &old))?;
        }
        if let Some(mut buffer) = self.buffers.remove(name).or_else(|| Buffer::open(new.clone()).ok()) {
            (buffer.path, buffer.is_named_here) = (new.clone(), true);
            self.buffers.insert(to.to_owned(), buffer);
        }
        Ok((old, new))
    }

    pub fn delete(&mut self, name: &str) -> Result<()> {
        let path = self.writable(name)?;
        if path.symlink_metadata().is_ok() {
            fs::remove_file(&path).map_err(Error::cannot("deleted", &path))?;
        }
        self.buffers.remove(name);
        Ok(())
    }
}
