//! The encodings that a script may put around a secret, each with the way back from decoded bytes to the text.
//!
//! The decoders never refuse: they read what they can of any text, since the secret may be anywhere in it.

use std::ops::Range;

/// What ends a text that was cut short.
pub const ELLIPSIS: &str = "…";
/// Stands between two decoded runs. It is not UTF-8, so no secret is found across it.
const GAP: u8 = 0xFF;
/// A shorter run of digits holds fewer than four bytes.
const SHORTEST_RUN: usize = 6;

#[derive(Clone, Copy)]
pub enum Encoding {
    /// The backslashes of JSON and of the console.
    Escaped,
    Percent,
    /// Line breaks, with the indentation after them.
    Wrapped,
    /// Standard or URL-safe. A run may begin with `skip` characters that are something else.
    Base64 {
        skip: usize,
    },
    Hex {
        skip: usize,
    },
}

impl Encoding {
    pub const ALL: [Self; 9] = [
        Self::Escaped,
        Self::Percent,
        Self::Wrapped,
        Self::Base64 { skip: 0 },
        Self::Base64 { skip: 1 },
        Self::Base64 { skip: 2 },
        Self::Base64 { skip: 3 },
        Self::Hex { skip: 0 },
        Self::Hex { skip: 1 },
    ];

    /// `None` where the text has nothing in this encoding.
    pub fn decode(self, text: &str) -> Option<Vec<u8>> {
        let may_apply = match self {
            Self::Escaped => text.contains('\\'),
            Self::Percent => text.contains('%'),
            Self::Wrapped => text.contains(['\r', '\n']),
            Self::Base64 { .. } | Self::Hex { .. } => text.len() >= SHORTEST_RUN,
        };
        let mut decoded = Vec::new();
        if may_apply {
            self.read(text, &mut |byte, _| decoded.push(byte));
        }
        Some(decoded).filter(|decoded| !decoded.is_empty() && decoded != text.as_bytes())
    }

    /// Where in `text` these parts of its decoded bytes come from. They are in order, and do not overlap.
    pub fn sources(self, text: &str, parts: &[Range<usize>]) -> Vec<Range<usize>> {
        let (mut sources, mut start, mut at) = (Vec::new(), 0, 0);
        self.read(text, &mut |_, source| {
            if let Some(part) = parts.get(sources.len()) {
                if at == part.start {
                    start = source.start;
                }
                if at + 1 == part.end {
                    sources.push(start..source.end);
                }
            }
            at += 1;
        });
        sources
    }

    /// Gives each decoded byte, with the part of the text that stands for it.
    fn read(self, text: &str, emit: &mut impl FnMut(u8, Range<usize>)) {
        let bytes = text.as_bytes();
        let mut at = 0;
        while at < bytes.len() {
            at += match (self, bytes[at]) {
                (Self::Base64 { skip }, _) => read_run(bytes, at, skip, 6, base64_digit, emit),
                (Self::Hex { skip }, _) => read_run(bytes, at, skip, 4, hex_digit, emit),
                (Self::Wrapped, b'\r' | b'\n') => {
                    bytes[at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count()
                }
                (Self::Escaped, b'\\') if let Some((character, length)) = escape(&text[at..]) => {
                    character.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| emit(byte, at..at + length));
                    length
                }
                (Self::Percent, b'%') if let Some(byte) = hex_number(text.get(at + 1..at + 3)) => {
                    emit(byte as u8, at..at + 3);
                    3
                }
                (_, byte) => {
                    emit(byte, at..at + 1);
                    1
                }
            };
        }
    }
}

/// Reads the digits from `start`, each worth `bits`, and gives how many bytes of the text it passed.
fn read_run(
    text: &[u8],
    start: usize,
    skip: usize,
    bits: u32,
    digit: fn(u8) -> Option<u8>,
    emit: &mut impl FnMut(u8, Range<usize>),
) -> usize {
    let length = text[start..].iter().take_while(|byte| digit(**byte).is_some()).count();
    if length < skip + SHORTEST_RUN {
        return length.max(1);
    }
    let end = start + length;
    let padding = text[end..].iter().take(2).take_while(|byte| **byte == b'=').count();
    let (mut buffer, mut filled) = (0u32, 0);
    for (at, byte) in (start..).zip(&text[start..end]).skip(skip) {
        (buffer, filled) = (buffer << bits | u32::from(digit(*byte).unwrap_or_default()), filled + bits);
        if filled >= 8 {
            filled -= 8;
            emit((buffer >> filled) as u8, at - 1..if at + 1 == end { end + padding } else { at + 1 });
        }
    }
    if text[end..].starts_with(ELLIPSIS.as_bytes()) {
        ELLIPSIS.bytes().for_each(|byte| emit(byte, end..end + ELLIPSIS.len()));
    }
    emit(GAP, end..end);
    length
}

fn base64_digit(byte: u8) -> Option<u8> {
    match byte {
        b'A'..=b'Z' => Some(byte - b'A'),
        b'a'..=b'z' => Some(byte - b'a' + 26),
        b'0'..=b'9' => Some(byte - b'0' + 52),
        b'+' | b'-' => Some(62),
        b'/' | b'_' => Some(63),
        _ => None,
    }
}

fn hex_digit(byte: u8) -> Option<u8> {
    char::from(byte).to_digit(16).map(|digit| digit as u8)
}

fn hex_number(digits: Option<&str>) -> Option<u16> {
    digits?.bytes().try_fold(0, |number, byte| Some(number << 4 | u16::from(hex_digit(byte)?)))
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let character = match text.as_bytes().get(1)? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'b' => '\u{8}',
        b'f' => '\u{C}',
        b'u' => {
            let unit = |at: usize| hex_number(text.get(at..at + 6)?.strip_prefix("\\u"));
            let character = char::decode_utf16([unit(0)?].into_iter().chain(unit(6))).next()?.ok()?;
            return Some((character, 6 * character.len_utf16()));
        }
        byte if byte.is_ascii_punctuation() => char::from(*byte),
        _ => return None,
    };
    Some((character, 2))
}
