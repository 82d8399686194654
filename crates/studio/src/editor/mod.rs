//! The files in the editor, with their unsaved text.
//!
//! A file inside the bundle is named by its path there, and any other by its whole path.

mod buffer;
mod file_list;
mod silence;
#[cfg(test)]
mod tests;

use std::{
    collections::{BTreeMap, BTreeSet, btree_map::Entry},
    fs,
    path::{Path, PathBuf},
};

use buffer::Buffer;
pub use buffer::{BufferState, UnsavedFile};
pub use file_list::{FileEntry, file_list};
use mstudio_engine::OpenBundle;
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
}

impl FileText {
    /// For a file that the bundle has read, and that the editor may not change.
    pub fn read_only(bundle: &OpenBundle, name: &str, version: u32) -> Result<Self> {
        let text = bundle.text(name).map_err(Error::new)?.replace("\r\n", "\n");
        let reason = match name.starts_with("../") {
            true => "This file belongs to a dependency. Open that bundle to change it.",
            false => "This file is inside an archive. Open the bundle's source folder to change it.",
        };
        Ok(Self { text, version, read_only: Some(reason.to_owned()) })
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

    /// The name under which the file at `path` is open.
    pub fn name_of(&self, path: &Path) -> Option<&str> {
        self.buffers.iter().find(|(_, buffer)| buffer.path == path).map(|(name, _)| name.as_str())
    }

    /// Reads every open file again, and says whether any had changed on disk.
    pub fn reload(&mut self) -> bool {
        self.buffers.values_mut().map(Buffer::reload).filter(|has_changed| *has_changed).count() > 0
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
        self.buffer(name)?.file_text().map(Some)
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
        self.buffers.remove(name);
        Ok(())
    }

    /// Unsaved text moves with the file. Gives the file's old and new place on disk.
    pub fn rename(&mut self, name: &str, to: &str) -> Result<(PathBuf, PathBuf)> {
        let (old, new) = (self.writable(name)?, self.vacant(to)?);
        let moved = fs::create_dir_all(new.parent().unwrap_or(&new)).and_then(|()| fs::rename(&old, &new));
        moved.map_err(Error::cannot("renamed", &old))?;
        if let Some(mut buffer) = self.buffers.remove(name) {
            buffer.path = new.clone();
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
