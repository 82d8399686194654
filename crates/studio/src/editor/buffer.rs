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
use mstudio_engine::ShownPath;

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
    /// Why the text in the editor does not continue the one on disk, until the user has settled that.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    trouble: Option<Trouble>,
}

#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[ts(rename = "FileTrouble")]
pub enum Trouble {
    Changed,
    Deleted,
    Unreadable { cause: String },
}

/// A file's text with plain line ends, and what it takes to write it back as it was.
#[derive(PartialEq)]
struct SavedText {
    text: String,
    encoding: Encoding,
    crlf: bool,
}

#[derive(PartialEq)]
enum OnDisk {
    Text(SavedText),
    Missing,
    /// `hash` tells one such file from the next.
    Unreadable {
        cause: String,
        hash: String,
    },
}

pub struct Buffer {
    pub(super) path: PathBuf,
    disk: OnDisk,
    /// The last text that the file had, while it has none. That stays in the editor, so that it can be put back.
    lost: Option<SavedText>,
    draft: Option<UnsavedText>,
    /// Counts the times that the text was replaced by other means than typing.
    version: u32,
    /// The newest version that the user has typed into.
    typed_version: u32,
    /// The text that a proposal replaced, for as long as no other version has come.
    replaced: Option<String>,
    /// The user made or named the file in this window.
    pub(super) is_named_here: bool,
}

/// The base of a draft that did not start from what is on disk now.
const EARLIER_TEXT: &str = "an earlier text";

pub fn hash_of(text: &[u8]) -> String {
    blake3::hash(text).to_string()
}

fn read(path: &Path) -> OnDisk {
    let unreadable = |cause: String, bytes: &[u8]| OnDisk::Unreadable { cause, hash: hash_of(bytes) };
    if let Some(file) = fs::metadata(path).ok().filter(|file| file.len() > MOST_BYTES) {
        let cause =
            format!("it has {:.1} MB, and the editor takes {} MB", file.len() as f64 / 1e6, MOST_BYTES / 1_000_000);
        return unreadable(cause, format!("{} {:?}", file.len(), file.modified()).as_bytes());
    }
    let bytes = match fs::read(path) {
        Ok(bytes) => bytes,
        Err(error) if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            return OnDisk::Missing;
        }
        Err(error) => return unreadable(error.to_string(), b""),
    };
    match decode(&bytes) {
        Ok((text, encoding)) => {
            let crlf = 2 * text.matches("\r\n").count() > text.matches('\n').count();
            OnDisk::Text(SavedText { text: text.replace("\r\n", "\n"), encoding, crlf })
        }
        Err(error) => unreadable(error.to_string().trim_end_matches('.').to_owned(), &bytes),
    }
}

impl Buffer {
    pub(super) fn open(path: PathBuf) -> Result<Self> {
        match read(&path) {
            OnDisk::Missing => Err(Error::new(format!("{} is no longer there.", path.shown()))),
            OnDisk::Unreadable { cause, .. } => Err(Error::cannot("edited here", &path)(cause)),
            disk => Ok(Self { disk, ..Self::without_file(path) }),
        }
    }

    pub(super) fn without_file(path: PathBuf) -> Self {
        let (lost, draft, replaced) = Default::default();
        Self { path, disk: OnDisk::Missing, lost, draft, version: 0, typed_version: 0, replaced, is_named_here: false }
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

    pub fn is_unsaved(&self) -> bool {
        self.draft.is_some()
    }

    pub(super) fn is_on_disk(&self) -> bool {
        self.disk != OnDisk::Missing
    }

    pub(super) fn state(&self, name: &str) -> BufferState {
        let (version, unsaved, conflict) = (self.version, self.is_unsaved(), self.in_conflict());
        let trouble = match &self.disk {
            _ if unsaved && !conflict => None,
            OnDisk::Text(_) => conflict.then_some(Trouble::Changed),
            OnDisk::Missing => (conflict || self.lost.is_some()).then_some(Trouble::Deleted),
            OnDisk::Unreadable { cause, .. } => Some(Trouble::Unreadable { cause: cause.clone() }),
        };
        BufferState { path: name.to_owned(), version, unsaved, conflict, trouble }
    }

    pub(super) fn file_text(&self) -> FileText {
        let (text, replaced) = (self.text().to_owned(), self.replaced.clone());
        FileText { text, version: self.version, read_only: None, replaced }
    }

    fn saved_text(&self) -> Option<&str> {
        if let OnDisk::Text(saved) = &self.disk { Some(&saved.text) } else { None }
    }

    fn disk_hash(&self) -> String {
        match &self.disk {
            OnDisk::Text(saved) => hash_of(saved.text.as_bytes()),
            OnDisk::Missing => String::new(),
            OnDisk::Unreadable { hash, .. } => hash.clone(),
        }
    }

    pub fn text(&self) -> &str {
        let (draft, lost) = (self.draft.as_ref().map(|draft| &*draft.text), self.lost.as_ref().map(|lost| &*lost.text));
        draft.or(self.saved_text()).or(lost).unwrap_or_default()
    }

    fn in_conflict(&self) -> bool {
        self.draft.as_ref().is_some_and(|draft| draft.base != self.disk_hash())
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
            None if version != self.version => EARLIER_TEXT.to_owned(),
            // The file may yet come back as it was.
            None => self.lost.as_ref().map_or_else(|| self.disk_hash(), |lost| hash_of(lost.text.as_bytes())),
        };
        self.draft = (self.saved_text() != Some(&text)).then_some(UnsavedText { text, base });
    }

    fn next_version(&mut self, replaced: Option<String>) {
        (self.version, self.replaced) = (self.version + 1, replaced);
    }

    /// Looks at the disk again, and says whether the file has changed.
    pub(super) fn reload(&mut self) -> bool {
        let disk = read(&self.path);
        if disk == self.disk {
            return false;
        }
        let shown = self.text().to_owned();
        match (std::mem::replace(&mut self.disk, disk), self.saved_text()) {
            (_, Some(_)) => self.lost = None,
            (OnDisk::Text(saved), None) => self.lost = Some(saved),
            _ => {}
        }
        match &self.draft {
            Some(draft) if Some(draft.text.as_str()) == self.saved_text() => self.draft = None,
            // A file that goes and comes back as it was, as in a rebase, makes no conflict of the next keystroke.
            None if self.text() != shown => self.next_version(None),
            _ => {}
        }
        true
    }

    /// Ends a conflict in favour of the text in the editor, which the next save then writes.
    pub fn keep_draft(&mut self) {
        let (text, base) = (self.text().to_owned(), self.disk_hash());
        self.draft = (self.saved_text() != Some(&text)).then_some(UnsavedText { text, base });
    }

    /// Replaces the text as if it had been typed.
    pub(super) fn propose(&mut self, text: &str) {
        let replaced = self.text().to_owned();
        self.set_text(text.replace("\r\n", "\n"), self.version);
        self.next_version(Some(replaced));
    }

    pub fn revert(&mut self) {
        let dropped = self.draft.take().map(|draft| draft.text);
        self.next_version(dropped);
    }

    pub fn save(&mut self) -> Result<()> {
        // The watcher may not have reported the latest change yet.
        self.reload();
        if self.in_conflict() {
            let what = if self.is_on_disk() { "changed" } else { "deleted" };
            let cause = format!("it was {what} by another program. Choose which text to keep, then save again");
            return Err(Error::cannot("saved", &self.path)(cause));
        }
        let Some(draft) = &self.draft else { return Ok(()) };
        let old = if let OnDisk::Text(saved) = &self.disk { Some(saved) } else { self.lost.as_ref() };
        let (encoding, crlf) = old.map_or((Encoding::of(b""), false), |old| (old.encoding, old.crlf));
        let text = if crlf { draft.text.replace('\n', "\r\n") } else { draft.text.clone() };
        files::write(&self.path, &encoding.encode(&text))?;
        self.disk = OnDisk::Text(SavedText { text: draft.text.clone(), encoding, crlf });
        (self.draft, self.lost) = (None, None);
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
    fn a_deleted_file_and_an_unreadable_one_are_called_so_and_their_text_stays() {
        let (_folder, mut buffer) = opened(b"a");
        fs::remove_file(&buffer.path).unwrap();
        buffer.reload();
        assert_eq!((buffer.state("").trouble, buffer.text()), (Some(Trouble::Deleted), "a"));
        fs::write(&buffer.path, b"caf\xE9").unwrap();
        buffer.reload();
        assert!(matches!(buffer.state("").trouble, Some(Trouble::Unreadable { cause }) if cause.contains("UTF-8")));
        buffer.edit("mine".into(), buffer.version);
        assert!(buffer.save().is_err(), "the other program's text is not written over unasked");
        buffer.revert();
        assert_eq!(buffer.file_text().replaced.as_deref(), Some("mine"));
        buffer.keep_draft();
        buffer.save().unwrap();
        assert_eq!((fs::read(&buffer.path).unwrap(), buffer.state("").trouble), (b"a".to_vec(), None));
    }

    #[test]
    fn a_file_that_comes_back_as_it_was_is_no_conflict() {
        let (_folder, mut buffer) = opened(b"a");
        fs::remove_file(&buffer.path).unwrap();
        buffer.reload();
        buffer.edit("ab".into(), 0);
        assert_eq!(buffer.state("").trouble, Some(Trouble::Deleted));
        fs::write(&buffer.path, "a").unwrap();
        buffer.reload();
        assert_eq!((buffer.state("").trouble, buffer.text()), (None, "ab"));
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
