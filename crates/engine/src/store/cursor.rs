//! Walks JSON's outline in a stream, in any encoding, without decoding it. Every byte that is stepped over
//! goes to a sink, so that a file can be put together again exactly.

use std::io::{self, Read, Write};

use memchr::{memchr, memchr_iter, memchr2, memchr2_iter, memrchr};
use mstudio_document::{Encoding, Position};

const FIRST_READ_BYTES: usize = 4 << 10;
const LARGEST_READ_BYTES: usize = 256 << 10;

/// What a unit outside ASCII looks like: UTF-8's first byte of a character, or a later one.
const FIRST_UNIT: u8 = 0xC2;
const LATER_UNIT: u8 = 0x80;

pub(super) struct JsonCursor<R> {
    reader: R,
    pub encoding: Encoding,
    raw: Vec<u8>,
    /// How much of `raw` was read.
    filled: usize,
    /// For UTF-16 and code pages, one byte for each unit of `raw`.
    narrow: Vec<u8>,
    /// In a code page, the last byte that was read began a pair.
    is_in_pair: bool,
    /// In units, within the buffer.
    at: usize,
    /// In units, from the end of the byte-order mark.
    pub offset: u64,
    pub position: Position,
}

impl<R: Read> JsonCursor<R> {
    /// `reader` stands after the byte-order mark.
    pub fn new(reader: R, encoding: Encoding) -> Self {
        let (raw, narrow) = (Vec::new(), Vec::new());
        Self {
            reader,
            encoding,
            raw,
            filled: 0,
            narrow,
            is_in_pair: false,
            at: 0,
            offset: 0,
            position: Position::START,
        }
    }

    fn width(&self) -> usize {
        if matches!(self.encoding, Encoding::Utf16 { .. }) { 2 } else { 1 }
    }

    fn units(&self) -> &[u8] {
        if matches!(self.encoding, Encoding::Utf16 { .. } | Encoding::Legacy(_)) {
            &self.narrow
        } else {
            &self.raw[..self.filled]
        }
    }

    /// What comes next, a byte for each unit. Empty only at the end.
    fn view(&mut self) -> io::Result<&[u8]> {
        if self.at == self.units().len() {
            self.refill()?;
        }
        Ok(&self.units()[self.at..])
    }

    fn refill(&mut self) -> io::Result<()> {
        if self.filled == self.raw.len() {
            self.raw.resize((self.raw.len() * 4).clamp(FIRST_READ_BYTES, LARGEST_READ_BYTES), 0);
        }
        (self.at, self.filled) = (0, 0);
        self.narrow.clear();
        while self.filled == 0 || !self.filled.is_multiple_of(self.width()) {
            match self.reader.read(&mut self.raw[self.filled..]) {
                Ok(0) => break,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        if let Encoding::Utf16 { big_endian, .. } = self.encoding {
            self.narrow.extend(self.raw[..self.filled].chunks(2).map(|unit| match (unit, big_endian) {
                (&[0, low @ ..0x80], true) | (&[low @ ..0x80, 0], false) => low,
                (&[0xDC..=0xDF, _], true) | (&[_, 0xDC..=0xDF], false) => LATER_UNIT,
                _ => FIRST_UNIT,
            }));
        } else if let Encoding::Legacy(page) = self.encoding {
            for byte in &self.raw[..self.filled] {
                // The second byte of a pair may look like a backslash or a bracket, but never like a line's end or a quote.
                let is_second = self.is_in_pair && *byte >= b'0';
                self.is_in_pair = !is_second && page.begins_pair(*byte);
                self.narrow.push(if is_second {
                    LATER_UNIT
                } else if byte.is_ascii() {
                    *byte
                } else {
                    FIRST_UNIT
                });
            }
        }
        Ok(())
    }

    /// `count` is within what [`Self::view`] gave.
    fn advance(&mut self, count: usize, sink: &mut impl Write) -> io::Result<()> {
        let passed = &self.units()[self.at..self.at + count];
        let Position { line, column } = self.position;
        self.position = match memrchr(b'\n', passed) {
            None => Position { line, column: column.saturating_add(characters(passed)) },
            Some(last) => Position {
                line: line.saturating_add(memchr_iter(b'\n', passed).count() as u32),
                column: characters(&passed[last + 1..]) + 1,
            },
        };
        let bytes = self.at * self.width()..((self.at + count) * self.width()).min(self.filled);
        self.at += count;
        self.offset += count as u64;
        sink.write_all(&self.raw[bytes])
    }

    /// Goes to where `find` points, and gives the unit there, or `None` at the end.
    fn until(&mut self, sink: &mut impl Write, mut find: impl FnMut(&[u8]) -> Option<usize>) -> io::Result<Option<u8>> {
        loop {
            let view = self.view()?;
            if view.is_empty() {
                return Ok(None);
            }
            let found = find(view).map(|at| (at, view[at]));
            let count = found.map_or(view.len(), |(at, _)| at);
            self.advance(count, sink)?;
            if let Some((_, unit)) = found {
                return Ok(Some(unit));
            }
        }
    }

    pub fn skip(&mut self, mut count: u64, sink: &mut impl Write) -> io::Result<()> {
        while count > 0 {
            let step = count.min(self.view()?.len() as u64);
            if step == 0 {
                break;
            }
            self.advance(step as usize, sink)?;
            count -= step;
        }
        Ok(())
    }

    /// Gives the unit after the space.
    pub fn skip_space(&mut self, sink: &mut impl Write) -> io::Result<Option<u8>> {
        self.until(sink, |view| view.iter().position(|unit| !matches!(unit, b' ' | b'\t' | b'\r' | b'\n')))
    }

    /// Stops before the line feed.
    pub fn skip_line(&mut self, sink: &mut impl Write) -> io::Result<()> {
        self.until(sink, |view| memchr(b'\n', view)).map(drop)
    }

    pub fn skip_rest(&mut self, sink: &mut impl Write) -> io::Result<()> {
        self.until(sink, |_| None).map(drop)
    }

    /// Stops at a bracket that opens right after an object has closed, and says whether there is one. It may be in a string.
    pub fn skip_to_next_value(&mut self) -> io::Result<bool> {
        let mut last = None;
        let found = self.until(&mut io::sink(), |view| {
            let before = |at: usize| view[..at].trim_ascii_end().last().copied().or(last);
            let found = memchr2_iter(b'{', b'[', view).find(|at| before(*at) == Some(b'}'));
            last = before(view.len());
            found
        })?;
        Ok(found.is_some())
    }

    /// Steps over one value, and says whether it was there and had an end. Its inside is the parser's to judge.
    pub fn skip_value(&mut self, sink: &mut impl Write) -> io::Result<bool> {
        if !matches!(self.view()?.first(), Some(b'{' | b'[' | b'"')) {
            let start = self.offset;
            let is_word = |unit: &u8| unit.is_ascii_alphanumeric() || matches!(unit, b'-' | b'+' | b'.');
            self.until(sink, |view| view.iter().position(|unit| !is_word(unit)))?;
            return Ok(self.offset > start);
        }
        let mut nesting = ValueNesting::default();
        let has_end = self.until(sink, |view| nesting.last_unit(view))?.is_some();
        self.skip(u64::from(has_end), sink)?;
        Ok(has_end)
    }
}

/// Counts characters. Sums that fit a byte let the processor count a whole register of them at once.
fn characters(units: &[u8]) -> u32 {
    let count = |units: &[u8]| units.iter().fold(0u8, |sum, unit| sum + u8::from(*unit & 0xC0 != LATER_UNIT));
    units.chunks(128).map(|units| u32::from(count(units))).sum()
}

/// How far into a value a scan is, from one buffer to the next.
#[derive(Default)]
struct ValueNesting {
    depth: u64,
    in_string: bool,
    is_escaped: bool,
}

impl ValueNesting {
    fn last_unit(&mut self, view: &[u8]) -> Option<usize> {
        let mut at = 0;
        while at < view.len() {
            if self.is_escaped {
                self.is_escaped = false;
            } else if self.in_string {
                at += memchr2(b'"', b'\\', &view[at..])?;
                self.is_escaped = view[at] == b'\\';
                self.in_string = self.is_escaped;
            } else {
                match view[at] {
                    b'"' => self.in_string = true,
                    b'{' | b'[' => self.depth += 1,
                    b'}' | b']' => self.depth -= 1,
                    _ => {}
                }
            }
            if self.depth == 0 && !self.in_string {
                return Some(at);
            }
            at += 1;
        }
        None
    }
}
