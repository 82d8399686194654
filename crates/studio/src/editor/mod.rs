//! The files that the editor can show. One inside the bundle is named by its path there, any other by its whole path.

pub mod buffer;
pub mod silence;

use std::{
    collections::btree_map::Entry,
    fs,
    path::{Path, PathBuf},
};

use mstudio_engine::Config;
use serde::Serialize;
use ts_rs::TS;

use crate::{Error, Result, app::project::Project, editor::buffer::Buffer, files};

/// More sample files than this are reached through the tree of samples.
const MOST_SAMPLES_LISTED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum FileKind {
    Script,
    Schema,
    Sample,
}

#[derive(Clone, Debug, Serialize, TS)]
pub struct FileEntry {
    pub path: String,
    pub kind: FileKind,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct FileText {
    pub text: String,
    pub version: u32,
    /// Why it cannot be changed.
    pub read_only: Option<String>,
}

impl Project {
    pub fn files(&self) -> Vec<FileEntry> {
        let Some(bundle) = &self.bundle else { return Vec::new() };
        let config = bundle.text(Config::FILE).is_ok().then(|| Config::FILE.to_owned());
        let samples = &self.results.samples.files;
        let samples = samples.iter().filter(|_| samples.len() <= MOST_SAMPLES_LISTED);
        let scripts = bundle.about.scripts.iter().map(|path| (path.clone(), FileKind::Script));
        let schemas = bundle.about.files.iter().cloned().chain(config).map(|path| (path, FileKind::Schema));
        let samples = samples.map(|file| (files::name_of(file, bundle.folder()), FileKind::Sample));
        let mut seen = std::collections::HashSet::new();
        let all = scripts.chain(schemas).chain(samples).filter(|(path, _)| seen.insert(path.clone()));
        all.map(|(path, kind)| FileEntry { path, kind }).collect()
    }

    /// Where a name is on disk, if the editor may change it: inside the bundle, or a sample.
    fn place_of(&self, name: &str) -> Option<PathBuf> {
        let path = Path::new(name);
        if path.is_absolute() {
            return self.results.samples.files.contains(path).then(|| path.to_owned());
        }
        self.folder().filter(|_| files::is_plain(path)).map(|folder| folder.join(path))
    }

    fn writable(&self, name: &str) -> Result<PathBuf> {
        self.place_of(name)
            .ok_or_else(|| Error::new(format!("{name} is not in the bundle's folder, so it cannot be changed.")))
    }

    pub fn buffer(&mut self, name: &str) -> Result<&mut Buffer> {
        let place = self.writable(name);
        Ok(match self.buffers.entry(name.to_owned()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(vacant) => vacant.insert(Buffer::open(place?)?),
        })
    }

    /// Says whether any file had changed on disk.
    pub fn reload_buffers(&mut self) -> bool {
        self.buffers.values_mut().map(Buffer::reload).filter(|changed| *changed).count() > 0
    }

    pub fn file_text(&mut self, name: &str) -> Result<FileText> {
        let file = self.read_file(name)?;
        if self.withholds(name, &file.text) {
            return Err(Error::new(format!("{name} may hold credentials. Reveal them to see its text.")));
        }
        Ok(file)
    }

    fn read_file(&mut self, name: &str) -> Result<FileText> {
        if self.buffers.contains_key(name) || self.place_of(name).is_some() {
            let buffer = self.buffer(name)?;
            if buffer.is_gone() && buffer.draft.is_none() {
                return Err(Error::new(format!("{} is no longer there.", buffer.path.display())));
            }
            return Ok(FileText { text: buffer.text().to_owned(), version: buffer.version, read_only: None });
        }
        let bundle = self.bundle.as_ref().ok_or_else(|| Error::new("The bundle is not open."))?;
        let text = bundle.text(name).map_err(Error::new)?.replace("\r\n", "\n");
        let reason = match name.starts_with("../") {
            true => "This file belongs to a dependency. Open that bundle to change it.",
            false => "This file is inside an archive. Open the bundle's source folder to change it.",
        };
        Ok(FileText { text, version: self.results.pass, read_only: Some(reason.to_owned()) })
    }

    fn vacant(&self, name: &str) -> Result<PathBuf> {
        let folder =
            self.folder().ok_or_else(|| Error::new("An archive cannot be changed. Open its source folder."))?;
        files::vacant(folder, name)
    }

    pub fn create_script(&mut self, name: &str) -> Result<()> {
        let template = self.bundle.as_ref().and_then(|bundle| bundle.about.new_script.as_ref());
        files::write(&self.vacant(name)?, template.map_or("", |file| &file.text).as_bytes())?;
        self.buffers.remove(name);
        Ok(())
    }

    /// Puts text into the editor as unsaved, whether or not its file exists.
    pub fn propose(&mut self, name: &str, text: String) -> Result<()> {
        let path = self.writable(name)?;
        if !path.exists() {
            self.buffers.entry(name.to_owned()).or_insert_with(|| Buffer::unborn(path));
        }
        self.buffer(name)?.propose(text);
        Ok(())
    }

    pub fn rename_script(&mut self, name: &str, to: &str) -> Result<()> {
        if name == to {
            return Ok(());
        }
        let (old, new) = (self.writable(name)?, self.vacant(to)?);
        let moved = fs::create_dir_all(new.parent().unwrap_or(&new)).and_then(|()| fs::rename(&old, &new));
        moved.map_err(Error::cannot("renamed", &old))?;
        if let Some(mut buffer) = self.buffers.remove(name) {
            buffer.path.clone_from(&new);
            self.buffers.insert(to.to_owned(), buffer);
        }
        if self.choices.only_script.as_deref() == Some(name) {
            self.choices.only_script = Some(to.to_owned());
        }
        // A bundle that is one script moves with it.
        if self.path == old {
            self.path = new;
        }
        Ok(())
    }

    pub fn delete_script(&mut self, name: &str) -> Result<()> {
        let path = self.writable(name)?;
        if path.symlink_metadata().is_ok() {
            fs::remove_file(&path).map_err(Error::cannot("deleted", &path))?;
        }
        self.buffers.remove(name);
        self.choices.only_script.take_if(|only| only == name);
        Ok(())
    }
}
