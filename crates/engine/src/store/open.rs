//! Opens an input: finds its encoding and its form, and gives its pieces.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::Path,
    sync::Arc,
};

use mstudio_document::{Encoding, Position, ReadError, decode};
use mstudio_sandbox::process::Cancel;

use super::{
    DOCUMENT_BYTES, Document, Gap, Input, Origin, Piece,
    cursor::JsonCursor,
    split::{Splitter, too_large},
    stdin::Stdin,
    survey::{FileOutline, is_lone_object, survey},
};
use crate::error::cause_of;

/// A file up to this size is read in one go.
const SMALL_FILE_BYTES: usize = 1 << 20;
/// How much of a first line is looked at.
const HEAD_BYTES: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FileForm {
    Single,
    /// A JSON array, bare or under one of the dialect's keys.
    List,
    Lines,
}

pub(crate) struct Opened {
    pub form: FileForm,
    /// The last is [`Piece::End`] or [`Piece::Broken`].
    pub pieces: Box<dyn Iterator<Item = Piece> + Send>,
}

pub(super) fn has_lines_ending(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ["jsonl", "ndjson"].iter().any(|name| ending.eq_ignore_ascii_case(name)))
}

/// Standard input, or a named pipe.
type Pipe = Box<dyn Read + Send>;

impl Input {
    /// A file that cannot be opened is one document that cannot be read.
    pub(crate) fn open(&self, list_keys: &[&str], cancel: &Cancel) -> Opened {
        self.open_through(list_keys, cancel, &|pipe| pipe)
    }

    /// If it is a pipe, it is read through what `wrap` makes of it.
    pub(crate) fn open_through(&self, list_keys: &[&str], cancel: &Cancel, wrap: &dyn Fn(Pipe) -> Pipe) -> Opened {
        let opener = Opener { source: &self.source, list_keys, expects_lines: has_lines_ending(&self.relative), wrap };
        let opened = match &self.origin {
            Origin::File(path) => opener.file(path),
            Origin::Held(bytes) => opener.seekable(io::Cursor::new(bytes.clone())),
            Origin::Database(listed) => Ok(listed.open(&self.source, cancel)),
            Origin::Stdin => opener.stream(Stdin::new(cancel)),
        };
        opened.unwrap_or_else(|error| {
            opener.single(Gap::of(&[]), Err(ReadError::at("", 0, cause_of(&error))), Encoding::Utf8)
        })
    }
}

struct Opener<'a> {
    source: &'a Arc<str>,
    list_keys: &'a [&'a str],
    expects_lines: bool,
    wrap: &'a dyn Fn(Pipe) -> Pipe,
}

impl Opener<'_> {
    fn file(&self, path: &Path) -> io::Result<Opened> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return self.stream(file);
        }
        if metadata.len() > SMALL_FILE_BYTES as u64 {
            return self.seekable(file);
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        self.seekable(io::Cursor::new(bytes))
    }

    /// JSON Lines flow through. Any other form has to be surveyed, so it is kept aside first.
    fn stream(&self, stream: impl Read + Send + 'static) -> io::Result<Opened> {
        let mut stream = (self.wrap)(Box::new(stream));
        let head = head_of(&mut stream)?;
        let encoding = Encoding::of(&head);
        if self.expects_lines && begins_like_lines(&head) {
            let rest = io::Cursor::new(head[encoding.mark().len()..].to_vec()).chain(stream);
            return Ok(self.many(rest, encoding, None));
        }
        let mut kept = tempfile::SpooledTempFile::new(SMALL_FILE_BYTES);
        io::copy(&mut head.chain(stream), &mut kept)?;
        kept.rewind()?;
        self.seekable(kept)
    }

    fn seekable(&self, mut file: impl Read + Seek + Send + 'static) -> io::Result<Opened> {
        let head = head_of(&mut file)?;
        let encoding = Encoding::of(&head);
        let text_start = SeekFrom::Start(encoding.mark().len() as u64);
        file.seek(text_start)?;
        let outline = match self.expects_lines && begins_like_lines(&head) {
            true => FileOutline::Lines,
            false if self.list_keys.is_empty() && is_lone_object(&mut JsonCursor::new(&mut file, encoding))? => {
                FileOutline::Single
            }
            false => {
                file.seek(text_start).and_then(|_| survey(&mut JsonCursor::new(&mut file, encoding), self.list_keys))?
            }
        };
        let length = file.seek(SeekFrom::End(0))?;
        file.seek(text_start)?;
        let fault = match outline {
            FileOutline::Lines => return Ok(self.many(file, encoding, None)),
            FileOutline::List(start) => return Ok(self.many(file, encoding, Some(start))),
            FileOutline::Broken(fault) => Some(fault),
            FileOutline::Single => None,
        };
        if length > DOCUMENT_BYTES as u64 {
            return Ok(self.undecoded(fault.unwrap_or_else(|| too_large(Position::START)), encoding, file));
        }
        let mut bytes = Vec::with_capacity(length as usize);
        file.rewind()?;
        file.by_ref().take(length).read_to_end(&mut bytes)?;
        let text = decode(&bytes).and_then(|(text, _)| match fault {
            // The parser knows more about what is wrong than the survey does.
            Some(fault) => Err(mstudio_document::parse(&text).err().unwrap_or(fault)),
            None => Ok(text.into()),
        });
        match text {
            Ok(text) => Ok(self.single(Gap::of(encoding.mark()), Ok(text), encoding)),
            Err(error) => file.seek(text_start).map(|_| self.undecoded(error, encoding, file)),
        }
    }

    fn undecoded(&self, error: ReadError, encoding: Encoding, rest: impl Read + Send + 'static) -> Opened {
        self.single(Gap::before_undecoded(encoding.mark(), rest), Err(error), encoding)
    }

    fn single(&self, lead: Gap, text: Result<Arc<str>, ReadError>, encoding: Encoding) -> Opened {
        let document = Document { encoding, ..Document::read(self.source.clone(), text) };
        let pieces = [Piece::Document(lead, document), Piece::End(Gap::of(&[]))];
        Opened { form: FileForm::Single, pieces: Box::new(pieces.into_iter()) }
    }

    fn many(&self, text: impl Read + Send + 'static, encoding: Encoding, list: Option<u64>) -> Opened {
        let pieces = Box::new(Splitter::new(JsonCursor::new(text, encoding), self.source.clone(), list));
        Opened { form: if list.is_some() { FileForm::List } else { FileForm::Lines }, pieces }
    }
}

/// Reads no further than it must, since more may be slow to come.
fn head_of(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let (mut head, mut filled) = (vec![0; HEAD_BYTES], 0);
    while filled < 4 || !head[..filled].contains(&b'\n') {
        match reader.read(&mut head[filled..])? {
            0 => break,
            count => filled += count,
        }
    }
    head.truncate(filled);
    Ok(head)
}

/// An array, or an object spread over lines, is not JSON Lines, whatever its name: one of its inner lines
/// could pass for a document. Nor is UTF-32, which decoding refuses by name.
fn begins_like_lines(head: &[u8]) -> bool {
    let text = &head[Encoding::of(head).mark().len()..];
    let mut visible =
        text.iter().filter(|byte| !matches!(byte, 0 | b' ' | b'\t' | b'\r')).skip_while(|byte| **byte == b'\n');
    let is_utf32 = head.starts_with(&[0xFF, 0xFE, 0, 0]) || head.starts_with(&[0, 0, 0xFE, 0xFF]);
    !is_utf32 && !matches!((visible.next(), visible.next()), (Some(b'['), _) | (Some(b'{'), Some(b'\n')))
}
