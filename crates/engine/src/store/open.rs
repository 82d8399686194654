//! Opens an input: finds its encoding and its form, and gives its pieces.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::Path,
    sync::Arc,
};

use mstudio_document::{CodePage, Damage, Encoding, Position, ReadError, decode, refuse_other_kinds};
use mstudio_sandbox::process::Cancel;

use super::{
    DOCUMENT_BYTES, Document, Gap, Input, Origin, Piece, code_pages,
    cursor::JsonCursor,
    saved_reply::{self, ViewKey},
    split::{Layout, Splitter, too_large},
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
    /// A JSON array, bare or within an object, or objects that follow each other.
    List,
    Lines,
}

/// What the user has said that bears on how files are read.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReadingChoices {
    pub code_page: Option<CodePage>,
    pub view: Option<ViewKey>,
}

#[derive(Clone)]
pub(crate) struct Reading<'a> {
    pub list_keys: &'a [&'a str],
    pub choices: ReadingChoices,
}

impl crate::OpenBundle {
    pub(crate) fn reading(&self) -> Reading<'static> {
        let view = self.dialect.view_field().zip(self.view().map(|view| view.key));
        Reading { list_keys: self.dialect.list_keys(), choices: ReadingChoices { code_page: self.code_page, view } }
    }
}

pub(crate) struct Opened {
    pub form: FileForm,
    /// How many documents of other bundles it holds, which are among no pieces.
    pub left_aside: usize,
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
    pub(crate) fn open(&self, reading: &Reading<'_>, cancel: &Cancel) -> Opened {
        self.open_through(reading, cancel, &|pipe| pipe)
    }

    /// If it is a pipe, it is read through what `wrap` makes of it.
    pub(crate) fn open_through(&self, reading: &Reading<'_>, cancel: &Cancel, wrap: &dyn Fn(Pipe) -> Pipe) -> Opened {
        let opener = Opener { source: &self.source, reading, expects_lines: has_lines_ending(&self.relative), wrap };
        let opened = match &self.origin {
            Origin::File(path) => opener.file(path),
            Origin::Held(bytes) => opener.seekable(io::Cursor::new(bytes.clone())),
            Origin::Database(listed) => Ok(listed.open(&self.source, cancel)),
            Origin::Stdin => opener.stream(Stdin::new(cancel)),
            Origin::Member(member) => match member.reader() {
                Ok(reader) => opener.seekable(reader),
                Err(cause) => Ok(opener.single(
                    Gap::of(&[]),
                    Err(ReadError::at("", 0, cause).because(Damage::NotUnpacked)),
                    Encoding::Utf8,
                )),
            },
            Origin::Archive(_) => unreachable!("an archive is read through its files"),
        };
        opened.unwrap_or_else(|error| {
            opener.single(Gap::of(&[]), Err(ReadError::at("", 0, cause_of(&error))), Encoding::Utf8)
        })
    }
}

struct Opener<'a> {
    source: &'a Arc<str>,
    reading: &'a Reading<'a>,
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
        if self.expects_lines && begins_like_lines(&head) && self.reading.choices.code_page.is_none() {
            let rest = io::Cursor::new(head[encoding.mark().len()..].to_vec()).chain(stream);
            return Ok(self.many(rest, encoding, Layout::Lines));
        }
        let mut kept = tempfile::SpooledTempFile::new(SMALL_FILE_BYTES);
        io::copy(&mut head.chain(stream), &mut kept)?;
        kept.rewind()?;
        self.seekable(kept)
    }

    fn seekable(&self, mut file: impl Read + Seek + Send + 'static) -> io::Result<Opened> {
        let head = head_of(&mut file)?;
        let encoding = match (Encoding::of(&head), self.reading.choices.code_page) {
            (Encoding::Utf8, Some(page)) => file.rewind().and_then(|()| code_pages::encoding_of(&mut file, page))?,
            (encoding, _) => encoding,
        };
        let text_start = SeekFrom::Start(encoding.mark().len() as u64);
        file.seek(text_start)?;
        if let Err(error) = refuse_other_kinds(&head) {
            return Ok(self.undecoded(error, encoding, file));
        }
        let outline = match self.expects_lines && begins_like_lines(&head) {
            true => FileOutline::Many(Layout::Lines),
            false => self.outline(&mut file, encoding)?,
        };
        let length = file.seek(SeekFrom::End(0))?;
        file.seek(text_start)?;
        let fault = match outline {
            FileOutline::Many(layout) => return Ok(self.many(file, encoding, layout)),
            FileOutline::Broken(fault) => Some(fault),
            FileOutline::Single => None,
        };
        if length > DOCUMENT_BYTES as u64 {
            return Ok(self.undecoded(fault.unwrap_or_else(|| too_large(Position::START)), encoding, file));
        }
        let mut bytes = Vec::with_capacity(length as usize);
        file.rewind()?;
        file.by_ref().take(length).read_to_end(&mut bytes)?;
        let text = match encoding {
            Encoding::Legacy(_) => encoding.decode_part(&bytes),
            _ => decode(&bytes).map(|(text, _)| text),
        };
        let text = text.and_then(|text| match fault {
            Some(fault) => Err(explained(fault, &text)),
            None => Ok(text.into()),
        });
        match text {
            Ok(text) => Ok(self.single(Gap::of(encoding.mark()), Ok(text), encoding)),
            Err(error) => file.seek(text_start).map(|_| self.undecoded(error, encoding, file)),
        }
    }

    /// Each look begins after the byte-order mark.
    fn outline(&self, file: &mut (impl Read + Seek), encoding: Encoding) -> io::Result<FileOutline> {
        let (Reading { list_keys, choices }, start) = (self.reading, SeekFrom::Start(encoding.mark().len() as u64));
        if let Some(reply) = saved_reply::survey(&mut JsonCursor::new(&mut *file, encoding), choices.view.as_ref())? {
            return Ok(reply);
        }
        file.seek(start)?;
        if list_keys.is_empty() && is_lone_object(&mut JsonCursor::new(&mut *file, encoding))? {
            return Ok(FileOutline::Single);
        }
        file.seek(start).and_then(|_| survey(&mut JsonCursor::new(file, encoding), list_keys))
    }

    fn undecoded(&self, error: ReadError, encoding: Encoding, rest: impl Read + Send + 'static) -> Opened {
        self.single(Gap::before_undecoded(encoding.mark(), rest), Err(error), encoding)
    }

    fn single(&self, lead: Gap, text: Result<Arc<str>, ReadError>, encoding: Encoding) -> Opened {
        let document = Document { encoding, ..Document::read(self.source.clone(), text) };
        let pieces = [Piece::Document(lead, document), Piece::End(Gap::of(&[]))];
        Opened { form: FileForm::Single, left_aside: 0, pieces: Box::new(pieces.into_iter()) }
    }

    fn many(&self, text: impl Read + Send + 'static, encoding: Encoding, layout: Layout) -> Opened {
        let (form, left_aside) = match &layout {
            Layout::Lines => (FileForm::Lines, 0),
            Layout::Reply(_, reply) => (FileForm::List, reply.left_aside),
            _ => (FileForm::List, 0),
        };
        Opened {
            form,
            left_aside,
            pieces: Box::new(Splitter::new(JsonCursor::new(text, encoding), self.source.clone(), layout)),
        }
    }
}

/// The parser knows more about what is wrong than the survey does, as far as the end of the first value.
fn explained(fault: ReadError, text: &str) -> ReadError {
    let is_after_a_value = |error: &ReadError| mstudio_document::parse(&text[..error.position.offset_in(text)]).is_ok();
    mstudio_document::parse(text).err().filter(|error| !is_after_a_value(error)).unwrap_or(fault)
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
