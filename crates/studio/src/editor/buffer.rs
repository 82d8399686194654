//! One file in the editor: its text on disk, its unsaved text, and whether the two are in conflict.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use mstudio_document::{Encoding, decode};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::FileText;
use crate::{Error, Result, files};

/// The editor holds a file whole, and the window is to receive only what it shows.
const MOST_BYTES: u64 = 2_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnsavedText {
    pub text: String,
    /// The hash of the text on disk that the user started from.
    base: String,
}

/// Unsaved text as it is stored with the session.
#[derive(Debug, Serialize, Deserialize)]
pub struct UnsavedFile {
    pub file: PathBuf,
    #[serde(flatten)]
    pub draft: UnsavedText,
}

#[derive(Clone, Serialize, TS)]
pub struct BufferState {
    path: String,
    version: u32,
    unsaved: bool,
    conflict: bool,
}

/// A file's text with plain line ends, and what it takes to write it back as it was.
#[derive(PartialEq)]
struct SavedText {
    text: String,
    encoding: Encoding,
    crlf: bool,
}

pub struct Buffer {
    pub(super) path: PathBuf,
    /// `None` when the file is gone.
    saved: Option<SavedText>,
    draft: Option<UnsavedText>,
    /// Counts the times that the text was replaced by other means than typing.
    version: u32,
    /// The newest version that the user has typed into.
    typed_version: u32,
}

fn read(path: &Path) -> Result<Option<SavedText>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        Ok(file) if file.len() > MOST_BYTES => {
            let megabytes = file.len() as f64 / 1e6;
            let cause = format!("it has {megabytes:.1} MB, and the editor takes {} MB", MOST_BYTES / 1_000_000);
            return Err(Error::cannot("edited here", path)(cause));
        }
        _ => {}
    }
    let bytes = fs::read(path).map_err(Error::cannot("read", path))?;
    let (text, encoding) = decode(&bytes).map_err(Error::cannot("read", path))?;
    let crlf = 2 * text.matches("\r\n").count() > text.matches('\n').count();
    Ok(Some(SavedText { text: text.replace("\r\n", "\n"), encoding, crlf }))
}

fn gone(path: &Path) -> Error {
    Error::new(format!("{} is no longer there.", path.display()))
}

impl Buffer {
    pub(super) fn open(path: PathBuf) -> Result<Self> {
        let saved = read(&path)?.ok_or_else(|| gone(&path))?;
        Ok(Self { saved: Some(saved), ..Self::without_file(path) })
    }

    pub(super) fn without_file(path: PathBuf) -> Self {
        Self { path, saved: None, draft: None, version: 0, typed_version: 0 }
    }

    /// Unsaved text comes back whatever has become of its file.
    pub(super) fn restore(UnsavedFile { file, draft }: UnsavedFile) -> Self {
        let mut buffer = Self { draft: Some(draft), ..Self::without_file(file) };
        buffer.reload();
        buffer
    }

    pub(super) fn unsaved(&self) -> Option<UnsavedFile> {
        Some(UnsavedFile { file: self.path.clone(), draft: self.draft.clone()? })
    }

    pub(super) fn state(&self, name: &str) -> BufferState {
        let (version, unsaved, conflict) = (self.version, self.draft.is_some(), self.in_conflict());
        BufferState { path: name.to_owned(), version, unsaved, conflict }
    }

    pub(super) fn file_text(&self) -> Result<FileText> {
        if self.saved.is_none() && self.draft.is_none() {
            return Err(gone(&self.path));
        }
        Ok(FileText { text: self.text().to_owned(), version: self.version, read_only: None })
    }

    fn saved_text(&self) -> Option<&str> {
        self.saved.as_ref().map(|saved| saved.text.as_str())
    }

    fn saved_hash(&self) -> String {
        self.saved_text().map(|text| blake3::hash(text.as_bytes()).to_string()).unwrap_or_default()
    }

    pub(super) fn text(&self) -> &str {
        self.draft.as_ref().map(|draft| draft.text.as_str()).or(self.saved_text()).unwrap_or_default()
    }

    fn in_conflict(&self) -> bool {
        self.draft.as_ref().is_some_and(|draft| draft.base != self.saved_hash())
    }

    /// `version` is the one that was typed into. If the disk has replaced it since, that is a conflict.
    pub fn edit(&mut self, text: String, version: u32) {
        // The user has since typed into a newer version, so this edit was overtaken on its way.
        if version < self.typed_version {
            return;
        }
        self.typed_version = version.min(self.version);
        self.set_text(text, version);
    }

    fn set_text(&mut self, text: String, version: u32) {
        let base = match self.draft.take() {
            Some(draft) => draft.base,
            None if version == self.version => self.saved_hash(),
            None => "an earlier text".to_owned(),
        };
        self.draft = (self.saved_text() != Some(&text)).then_some(UnsavedText { text, base });
    }

    /// Looks at the disk again, and says whether the file has changed.
    pub(super) fn reload(&mut self) -> bool {
        let saved = read(&self.path).ok().flatten();
        if saved == self.saved {
            return false;
        }
        self.saved = saved;
        match &self.draft {
            Some(draft) if Some(draft.text.as_str()) == self.saved_text() => self.draft = None,
            Some(_) => {}
            None => self.version += 1,
        }
        true
    }

    /// Ends a conflict in favour of the unsaved text.
    pub fn keep_draft(&mut self) {
        let base = self.saved_hash();
        if let Some(draft) = &mut self.draft {
            draft.base = base;
        }
    }

    /// Replaces the text as if it had been typed.
    pub(super) fn propose(&mut self, text: &str) {
        self.set_text(text.replace("\r\n", "\n"), self.version);
        self.version += 1;
    }

    pub fn revert(&mut self) {
        self.draft = None;
        self.version += 1;
    }

    pub fn save(&mut self) -> Result<()> {
        // The watcher may not have reported the latest change yet.
        self.reload();
        if self.in_conflict() {
            let cause = "it was changed by another program. Choose which text to keep, then save again";
            return Err(Error::cannot("saved", &self.path)(cause));
        }
        let Some(draft) = &self.draft else { return Ok(()) };
        let (encoding, crlf) = self.saved.as_ref().map_or((Encoding::of(b""), false), |old| (old.encoding, old.crlf));
        let text = if crlf { draft.text.replace('\n', "\r\n") } else { draft.text.clone() };
        files::write(&self.path, &encoding.encode(&text))?;
        self.saved = self.draft.take().map(|draft| SavedText { text: draft.text, encoding, crlf });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opened(bytes: &[u8]) -> (tempfile::TempDir, Buffer) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("index.mjs");
        fs::write(&path, bytes).unwrap();
        (folder, Buffer::open(path).unwrap())
    }

    #[test]
    fn a_save_keeps_the_mark_and_the_line_ends() {
        let (_folder, mut buffer) = opened(b"\xEF\xBB\xBFa\r\nb\r\n");
        assert_eq!(buffer.text(), "a\nb\n");
        buffer.edit("a\nc\n".into(), 0);
        buffer.save().unwrap();
        assert_eq!(fs::read(&buffer.path).unwrap(), b"\xEF\xBB\xBFa\r\nc\r\n");
        assert!(!buffer.reload(), "our own save is no outside change");
    }

    #[test]
    fn a_proposal_with_the_line_ends_of_its_file_does_not_double_them() {
        let (_folder, mut buffer) = opened(b"a\r\n");
        buffer.propose("a\r\nb\r\n");
        buffer.save().unwrap();
        assert_eq!(fs::read(&buffer.path).unwrap(), b"a\r\nb\r\n");
    }

    #[test]
    fn typing_the_saved_text_again_leaves_nothing_unsaved() {
        let (_folder, mut buffer) = opened(b"a");
        buffer.edit("ab".into(), 0);
        buffer.edit("a".into(), 0);
        assert_eq!(buffer.draft, None);
    }

    #[test]
    fn a_save_never_overwrites_a_change_that_the_user_has_not_seen() {
        let (_folder, mut buffer) = opened(b"a");
        buffer.edit("mine".into(), 0);
        fs::write(&buffer.path, "theirs").unwrap();
        assert!(buffer.save().unwrap_err().message.contains("changed by another program"));
        assert_eq!(fs::read_to_string(&buffer.path).unwrap(), "theirs");
        buffer.keep_draft();
        buffer.save().unwrap();
        assert_eq!(fs::read_to_string(&buffer.path).unwrap(), "mine");
    }

    #[test]
    fn a_keystroke_that_crosses_a_reload_is_a_conflict() {
        let (_folder, mut buffer) = opened(b"a");
        fs::write(&buffer.path, "theirs").unwrap();
        assert!(buffer.reload());
        buffer.edit("ab".into(), 0);
        assert!(buffer.in_conflict());
    }

    #[test]
    fn unsaved_text_comes_back_when_its_file_is_gone() {
        let (_folder, mut buffer) = opened(b"a");
        buffer.edit("mine".into(), 0);
        fs::remove_file(&buffer.path).unwrap();
        let restored = Buffer::restore(buffer.unsaved().unwrap());
        assert_eq!(restored.text(), "mine");
        assert!(restored.in_conflict());
    }
}
