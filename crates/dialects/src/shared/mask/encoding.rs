//! The encodings that change single characters of a text, each with a mapping from decoded bytes back to the text.
//!
//! The decoders never refuse: they read what they can of any text, since the secret may be anywhere in it.

use std::ops::Range;

const ENTITIES: [(&str, char); 5] = [("&amp;", '&'), ("&lt;", '<'), ("&gt;", '>'), ("&quot;", '"'), ("&apos;", '\'')];
const LONGEST_ENTITY: usize = "&#x0010FFFF;".len();

#[derive(Clone, Copy)]
pub enum CharacterEncoding {
    /// The backslashes of JSON and of the console.
    Escaped,
    /// Of URLs, and of `escape`.
    Percent,
    Html,
    /// Line breaks, with the indentation after them.
    Wrapped,
    /// The zero bytes of UTF-16. Without them, its Latin-1 is left.
    Wide,
}

/// What a part of the text stands for.
enum DecodedPart {
    Nothing,
    Byte(u8),
    Character(char),
}

impl CharacterEncoding {
    pub const ALL: [Self; 5] = [Self::Escaped, Self::Percent, Self::Html, Self::Wrapped, Self::Wide];

    /// The bytes with which an encoded part may begin.
    fn marks(self) -> [u8; 2] {
        match self {
            Self::Escaped => [b'\\'; 2],
            Self::Percent => [b'%'; 2],
            Self::Html => [b'&'; 2],
            Self::Wrapped => [b'\n', b'\r'],
            Self::Wide => [0; 2],
        }
    }

    /// `None` where the text has nothing in this encoding.
    pub fn decode(self, text: &[u8]) -> Option<Vec<u8>> {
        let [mark, other] = self.marks();
        memchr::memchr2(mark, other, text)?;
        let mut decoded = Vec::with_capacity(text.len());
        self.read(text, |bytes, _| decoded.extend_from_slice(bytes));
        (decoded.len() < text.len()).then_some(decoded)
    }

    /// Where in `text` these parts of its decoded bytes come from. They are in order, and do not overlap.
    pub fn sources(self, text: &[u8], parts: &[Range<usize>]) -> Vec<Range<usize>> {
        let (mut sources, mut start, mut at) = (Vec::new(), 0, 0);
        self.read(text, |bytes, source| {
            let (is_verbatim, end) = (bytes.len() == source.len(), at + bytes.len());
            while let Some(part) = parts.get(sources.len()) {
                if (at..end).contains(&part.start) {
                    start = source.start + if is_verbatim { part.start - at } else { 0 };
                }
                if part.end > end {
                    break;
                }
                sources.push(start..source.end - if is_verbatim { end - part.end } else { 0 });
            }
            at = end;
        });
        sources
    }

    /// Gives the decoded bytes, with the part of the text that stands for them. Escapes always shrink.
    fn read(self, text: &[u8], mut emit: impl FnMut(&[u8], Range<usize>)) {
        let ([mark, other], length) = (self.marks(), text.len());
        let (mut verbatim, mut at) = (0, 0);
        while at < length {
            if (text[at] == mark || text[at] == other)
                && let Some((meaning, taken)) = self.first_part(&text[at..])
            {
                emit(&text[verbatim..at], verbatim..at);
                match meaning {
                    DecodedPart::Nothing => {}
                    DecodedPart::Byte(byte) => emit(&[byte], at..at + taken),
                    DecodedPart::Character(character) => {
                        emit(character.encode_utf8(&mut [0; 4]).as_bytes(), at..at + taken)
                    }
                }
                at += taken;
                verbatim = at;
            } else {
                at += 1;
            }
        }
        emit(&text[verbatim..], verbatim..length);
    }

    /// The meaning and the length of the encoded part at the start of `text`, which is one of the marks.
    fn first_part(self, text: &[u8]) -> Option<(DecodedPart, usize)> {
        match (self, text) {
            (Self::Escaped | Self::Percent, [_, b'u', ..]) => utf16_escape(text),
            (Self::Escaped, [_, b'x', high, low, ..]) => Some((DecodedPart::Byte(hex_byte(*high, *low)?), 4)),
            (Self::Escaped, [_, letter, ..]) => Some((DecodedPart::Byte(escaped(*letter)?), 2)),
            (Self::Percent, [_, high, low, ..]) => Some((DecodedPart::Byte(hex_byte(*high, *low)?), 3)),
            (Self::Html, _) => entity(text).map(|(character, length)| (DecodedPart::Character(character), length)),
            (Self::Wrapped, _) => Some((DecodedPart::Nothing, text.len() - text.trim_ascii_start().len())),
            (Self::Wide, _) => Some((DecodedPart::Nothing, 1)),
            _ => None,
        }
    }
}

fn hex_byte(high: u8, low: u8) -> Option<u8> {
    Some((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8)
}

/// What a backslash makes of `letter`.
fn escaped(letter: u8) -> Option<u8> {
    match letter {
        b'n' => Some(b'\n'),
        b'r' => Some(b'\r'),
        b't' => Some(b'\t'),
        b'b' => Some(0x08),
        b'f' => Some(0x0C),
        _ => letter.is_ascii_punctuation().then_some(letter),
    }
}

/// `\u20AC` or `%u20AC`, or a surrogate pair of these.
fn utf16_escape(text: &[u8]) -> Option<(DecodedPart, usize)> {
    let unit = |at: usize| match *text.get(at..at + 6)? {
        [mark, b'u', a, b, c, d] if mark == text[0] => Some(u16::from_be_bytes([hex_byte(a, b)?, hex_byte(c, d)?])),
        _ => None,
    };
    let character = char::decode_utf16([unit(0)?].into_iter().chain(unit(6))).next()?.ok()?;
    Some((DecodedPart::Character(character), 6 * character.len_utf16()))
}

fn entity(text: &[u8]) -> Option<(char, usize)> {
    let length = text.iter().take(LONGEST_ENTITY).position(|byte| *byte == b';')? + 1;
    let entity = str::from_utf8(&text[..length]).ok()?;
    let Some(number) = entity[..length - 1].strip_prefix("&#") else {
        return ENTITIES.iter().find(|(name, _)| *name == entity).map(|(_, character)| (*character, length));
    };
    let code = number.strip_prefix(['x', 'X']).map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
    Some((char::from_u32(code.ok()?)?, length))
}
