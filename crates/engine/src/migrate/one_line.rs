//! Puts the bytes of a document that cannot be decoded on one line, in bounded memory.

use std::io::{self, BufRead, BufReader, Read, Write};

use mstudio_document::Encoding;

/// Only line breaks and the indentation after them go. Bytes that are not UTF-8 stay as they are. UTF-16 becomes
/// UTF-8, with half of a character as JSON's escape for it.
pub(super) fn copy(stored: impl Read, encoding: Encoding, out: impl Write) -> io::Result<()> {
    let (mut stored, mut line) = (BufReader::new(stored), Line { out, is_in_margin: true });
    let Encoding::Utf16 { big_endian, .. } = encoding else {
        while let bytes @ [_, ..] = stored.fill_buf()? {
            let length = bytes.len();
            line.push(bytes)?;
            stored.consume(length);
        }
        return line.out.write_all(b"\n");
    };
    let (mut bytes, mut fault) = (stored.bytes(), None);
    let mut byte = || bytes.next()?.map_err(|error| fault = Some(error)).ok();
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    for decoded in char::decode_utf16(std::iter::from_fn(|| Some(unit([byte()?, byte().unwrap_or(0)])))) {
        match decoded {
            Ok(character) => line.push(character.encode_utf8(&mut [0; 4]).as_bytes())?,
            Err(half) => line.push(format!("\\u{:04x}", half.unpaired_surrogate()).as_bytes())?,
        }
    }
    fault.map_or_else(|| line.out.write_all(b"\n"), Err)
}

struct Line<W> {
    out: W,
    is_in_margin: bool,
}

impl<W: Write> Line<W> {
    fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        for (index, part) in bytes.split(|byte| matches!(byte, b'\n' | b'\r')).enumerate() {
            self.is_in_margin |= index > 0;
            let part = if self.is_in_margin { part.trim_ascii_start() } else { part };
            self.is_in_margin &= part.is_empty();
            self.out.write_all(part)?;
        }
        Ok(())
    }
}
