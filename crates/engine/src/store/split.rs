//! Cuts a file of many into documents and the bytes between them, in bounded memory.

use std::io::{self, Read, Seek, Write};

use mstudio_document::{Position, ReadError, ReadFault};
use tempfile::SpooledTempFile;

use super::{DOCUMENT_BYTES, Document, Part, cursor::JsonCursor, saved_reply::SavedReply};
use crate::error::cause_of;

const GAP_MEMORY_BYTES: usize = 64 << 10;

/// Bytes that no script sees and that are written back as they came: brackets, commas, blank lines, and
/// documents that cannot be read.
pub(crate) struct Gap {
    bytes: SpooledTempFile,
    undecoded: Option<Undecoded>,
}

/// Where the bytes are of the document after a gap, if it has no text.
enum Undecoded {
    /// In the gap, from this offset on.
    Within(u64),
    /// In its file, after the byte-order mark.
    Apart(Box<dyn Read + Send>),
}

impl Gap {
    pub fn of(bytes: &[u8]) -> Self {
        let mut gap = SpooledTempFile::new(GAP_MEMORY_BYTES.max(bytes.len()));
        // The bytes fit in memory, so this cannot fail.
        _ = gap.write_all(bytes);
        Self { bytes: gap, undecoded: None }
    }

    /// For a file of one document that has no text. `rest` is what follows the mark, and is no part of the gap.
    pub fn before_undecoded(mark: &[u8], rest: impl Read + Send + 'static) -> Self {
        Self { undecoded: Some(Undecoded::Apart(Box::new(rest))), ..Self::of(mark) }
    }

    /// The stored bytes of the document after this gap, where it has no text. They can be read once.
    pub fn undecoded(&mut self) -> io::Result<Option<&mut dyn Read>> {
        Ok(match &mut self.undecoded {
            Some(Undecoded::Within(start)) => {
                Some(self.bytes.seek(io::SeekFrom::Start(*start)).map(|_| &mut self.bytes)?)
            }
            Some(Undecoded::Apart(rest)) => Some(rest),
            None => None,
        })
    }

    pub fn copy_to(&mut self, sink: &mut (impl Write + ?Sized)) -> io::Result<()> {
        let mut buffer = [0; 256];
        let length = self.bytes.seek(io::SeekFrom::End(0))?;
        self.bytes.rewind()?;
        match buffer.get_mut(..length as usize) {
            Some(short) => self.bytes.read_exact(short).and_then(|()| sink.write_all(short)),
            None => io::copy(&mut self.bytes, sink).map(drop),
        }
    }
}

/// In order, an input's pieces make up its bytes.
pub(crate) enum Piece {
    /// What stands before a document, and the document.
    Document(Gap, Document),
    End(Gap),
    /// The rest could not be read, for this cause.
    Broken(String),
}

pub(super) fn too_large(position: Position) -> ReadError {
    let message = format!("the document is past the limit of {} MB. Split it", DOCUMENT_BYTES >> 20);
    ReadError { fault: ReadFault::PastLimit, message, position, damage: None }
}

/// How documents stand in a file of many. A list's entries begin so many units into the text.
pub(super) enum Layout {
    Lines,
    /// Objects with only space between them.
    Sequence,
    List(u64),
    Reply(u64, SavedReply),
}

pub(super) struct Splitter<R> {
    cursor: JsonCursor<R>,
    source: std::sync::Arc<str>,
    layout: Layout,
    index: u64,
    is_at_first_entry: bool,
    text: Vec<u8>,
    /// What belongs before the next document.
    carried: Vec<u8>,
    carriage_return: &'static [u8],
    has_ended: bool,
}

impl<R: Read> Splitter<R> {
    pub fn new(cursor: JsonCursor<R>, source: std::sync::Arc<str>, layout: Layout) -> Self {
        let carriage_return: &[u8] = match cursor.encoding {
            mstudio_document::Encoding::Utf16 { big_endian: true, .. } => b"\0\r",
            mstudio_document::Encoding::Utf16 { big_endian: false, .. } => b"\r\0",
            _ => b"\r",
        };
        let carried = cursor.encoding.mark().to_vec();
        Self {
            cursor,
            source,
            layout,
            index: 0,
            is_at_first_entry: true,
            text: Vec::new(),
            carried,
            carriage_return,
            has_ended: false,
        }
    }

    /// Goes to the next document, and says whether there is one.
    fn seek_document(&mut self, gap: &mut impl Write) -> io::Result<bool> {
        let (Layout::List(start) | Layout::Reply(start, _)) = self.layout else {
            return Ok(self.cursor.skip_space(gap)?.is_some());
        };
        self.cursor.skip(start.saturating_sub(self.cursor.offset), gap)?;
        match self.cursor.skip_space(gap)? {
            Some(b']') => return Ok(false),
            Some(_) if std::mem::take(&mut self.is_at_first_entry) => return Ok(true),
            Some(b',') => self.cursor.skip(1, gap)?,
            _ => return Err(changed_meanwhile()),
        }
        self.cursor.skip_space(gap).map(|_| true)
    }

    fn piece(&mut self) -> io::Result<Piece> {
        let mut gap = Gap::of(&std::mem::take(&mut self.carried));
        while self.seek_document(&mut gap.bytes)? {
            let (mut start, encoding) = (self.cursor.position, self.cursor.encoding);
            let start_in_gap = gap.bytes.stream_position()?;
            let is_past_limit = self.read_entry(&mut gap.bytes)?;
            let whole = if is_past_limit { Err(too_large(Position::START)) } else { encoding.decode_part(&self.text) };
            let found = whole.and_then(|whole| match &self.layout {
                Layout::Reply(_, reply) => Ok(reply.document_in(&whole)?.map(|place| (whole, place))),
                _ => Ok(Some(0..whole.len()).map(|place| (whole, place))),
            });
            let text = match found {
                Ok(Some((whole, place))) => {
                    if place.len() < whole.len() {
                        gap.bytes.write_all(&encoding.encode_part(&whole[..place.start]))?;
                        self.carried = encoding.encode_part(&whole[place.end..]).into_owned();
                        start = Position::of(&whole, place.start).after(start);
                    }
                    Ok(whole[place].into())
                }
                Ok(None) => {
                    gap.bytes.write_all(&self.text)?;
                    continue;
                }
                Err(error) => {
                    gap.bytes.write_all(&self.text)?;
                    Err(ReadError { position: error.position.after(start), ..error })
                }
            };
            gap.undecoded = text.is_err().then_some(Undecoded::Within(start_in_gap));
            let part = Some(Part { index: self.index, start });
            self.index += 1;
            return Ok(Piece::Document(gap, Document { part, encoding, ..Document::read(self.source.clone(), text) }));
        }
        self.cursor.skip_rest(&mut gap.bytes)?;
        Ok(Piece::End(gap))
    }

    /// Reads the next entry into `text`. Says whether it is past the limit, and so went into the gap instead.
    fn read_entry(&mut self, gap: &mut SpooledTempFile) -> io::Result<bool> {
        self.text.clear();
        let mut sink = DocumentSink { text: &mut self.text, overflow: gap, is_past_limit: false };
        match self.layout {
            Layout::Lines => self.cursor.skip_line(&mut sink)?,
            _ if self.cursor.skip_value(&mut sink)? => {}
            _ => return Err(changed_meanwhile()),
        }
        let is_past_limit = sink.is_past_limit;
        if self.text.ends_with(self.carriage_return) && self.text.len().is_multiple_of(self.carriage_return.len()) {
            self.text.truncate(self.text.len() - self.carriage_return.len());
            self.carried = self.carriage_return.to_vec();
        }
        Ok(is_past_limit)
    }
}

impl<R: Read> Iterator for Splitter<R> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        if self.has_ended {
            return None;
        }
        let piece = self.piece().unwrap_or_else(|error| Piece::Broken(cause_of(&error)));
        self.has_ended = !matches!(piece, Piece::Document(..));
        Some(piece)
    }
}

fn changed_meanwhile() -> io::Error {
    io::Error::other("the file changed while it was being read")
}

/// Gathers a document, and hands it to the gap once it is past the limit.
struct DocumentSink<'a> {
    text: &'a mut Vec<u8>,
    overflow: &'a mut SpooledTempFile,
    is_past_limit: bool,
}

impl Write for DocumentSink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_past_limit && self.text.len() + bytes.len() > DOCUMENT_BYTES {
            self.is_past_limit = true;
            self.overflow.write_all(&std::mem::take(self.text))?;
        }
        if self.is_past_limit { self.overflow.write(bytes) } else { self.text.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
