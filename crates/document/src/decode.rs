//! Bytes to text and back, in the encoding that a file marks.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::{CodePage, Damage, ReadError, code_page};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16 {
        big_endian: bool,
        mark: bool,
    },
    /// Only ever from the user.
    Legacy(CodePage),
    /// A file that may be UTF-8 or in the user's code page, since it holds only what both spell alike.
    Ascii,
}

impl Encoding {
    /// Judges by a file's first bytes. Without a byte-order mark, a zero beside the first character
    /// means UTF-16, since everything that the studio reads begins with ASCII.
    pub fn of(start: &[u8]) -> Self {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => Self::Utf8WithMark,
            [0xFF, 0xFE, ..] => Self::Utf16 { big_endian: false, mark: true },
            [0xFE, 0xFF, ..] => Self::Utf16 { big_endian: true, mark: true },
            [1..=0x7F, 0, ..] => Self::Utf16 { big_endian: false, mark: false },
            [0, 1..=0x7F, ..] => Self::Utf16 { big_endian: true, mark: false },
            _ => Self::Utf8,
        }
    }

    /// The byte-order mark that begins a file, if any.
    pub fn mark(self) -> &'static [u8] {
        match self {
            Self::Utf8 | Self::Utf16 { mark: false, .. } | Self::Legacy(_) | Self::Ascii => &[],
            Self::Utf8WithMark => &[0xEF, 0xBB, 0xBF],
            Self::Utf16 { big_endian: false, .. } => &[0xFF, 0xFE],
            Self::Utf16 { big_endian: true, .. } => &[0xFE, 0xFF],
        }
    }

    /// A whole file: the mark, then the text.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self.mark() {
            [] => self.encode_part(text),
            mark => [mark, &self.encode_part(text)].concat().into(),
        }
    }

    /// Whether a character can be written in it.
    pub fn has(self, character: char) -> bool {
        match self {
            Self::Legacy(page) => character.is_ascii() || page.has(character),
            Self::Ascii => character.is_ascii(),
            _ => true,
        }
    }

    /// JSON of the same value, with an escape for each character that it lacks.
    pub fn fit_json(self, json: &str) -> String {
        code_page::escaped(json, |character| self.has(character))
    }

    /// A part of a file, with no mark. It must [have](Self::has) each character.
    pub fn encode_part(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Utf8 | Self::Utf8WithMark | Self::Ascii => text.as_bytes().into(),
            Self::Legacy(page) => page.encode(text),
            Self::Utf16 { big_endian: true, .. } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16 { big_endian: false, .. } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }

    /// Decodes a part of a file that holds no mark.
    pub fn decode_part(self, bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
        match self {
            Self::Utf8 | Self::Utf8WithMark | Self::Ascii => utf8(bytes).map(Cow::from),
            Self::Legacy(page) => page.decode(bytes).map(Cow::from),
            Self::Utf16 { big_endian, .. } => utf16(bytes, big_endian).map(Cow::from),
        }
    }
}

/// Decodes a whole file. A legacy code page is refused, since a guess could change the user's text.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding), ReadError> {
    refuse_utf32(bytes)?;
    refuse_archive(bytes)?;
    let encoding = Encoding::of(bytes);
    Ok((encoding.decode_part(&bytes[encoding.mark().len()..])?, encoding))
}

/// Refuses a file of documents whose first bytes show that it holds none: an archive, a picture or the like.
pub fn refuse_other_kinds(start: &[u8]) -> Result<(), ReadError> {
    refuse_utf32(start).and_then(|()| refuse_archive(start))?;
    let encoding = Encoding::of(start);
    let text = &start[encoding.mark().len()..];
    let units: Vec<u16> = match encoding {
        Encoding::Utf16 { big_endian, .. } => {
            let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
            text.as_chunks::<2>().0.iter().copied().map(unit).collect()
        }
        _ => text.iter().copied().map(u16::from).collect(),
    };
    // One damaged line does not make JSON Lines binary.
    let begins_object = |line: &[u16]| matches!(line, [0x7B, 0x22 | 0x0D, ..] | [0x7B] | [0x7B, 0x20, 0x22, ..]);
    let begins_json = matches!(units.iter().find(|unit| !matches!(unit, 0x09 | 0x0A | 0x0D | 0x20)), Some(0x7B | 0x5B));
    let is_json = || begins_json || units.split(|unit| *unit == 0x0A).any(begins_object);
    let has_controls = units.iter().any(|unit| matches!(unit, 0..=0x08 | 0x0E..=0x1F));
    match start.starts_with(b"%PDF-") || (has_controls && !is_json()) {
        true => Err(ReadError::at("", 0, "the file is not text: it holds binary data").because(Damage::Binary)),
        false => Ok(()),
    }
}

fn refuse_utf32(bytes: &[u8]) -> Result<(), ReadError> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(ReadError::at("", 0, "the file is UTF-32. Save it as UTF-8"))
        }
        _ => Ok(()),
    }
}

fn refuse_archive(bytes: &[u8]) -> Result<(), ReadError> {
    let kind = match bytes {
        [0x1F, 0x8B, ..] => "a gzip",
        [b'P', b'K', 3, 4, ..] => "a zip",
        [b'7', b'z', 0xBC, 0xAF, ..] => "a 7z",
        [b'R', b'a', b'r', b'!', 0x1A, ..] => "a RAR",
        [0xFD, b'7', b'z', b'X', b'Z', ..] => "an xz",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "a Zstandard",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "a bzip2",
        _ => return Ok(()),
    };
    let message = format!("the file is {kind} archive. Unpack it, and name what it holds");
    Err(ReadError::at("", 0, message).because(Damage::Packed))
}

fn utf8(bytes: &[u8]) -> Result<&str, ReadError> {
    refuse_archive(bytes)?;
    simdutf8::compat::from_utf8(bytes).map_err(|error| {
        let good = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let fault = |message: &str| ReadError::at(&good, good.len(), message);
        // A last byte alone may as well be a letter of a code page, unless JSON has yet to end.
        if error.error_len().is_none() && good.trim_start().starts_with(['{', '[']) {
            return fault("the text ends inside a character; it may be cut short").because(Damage::CutShort);
        }
        let byte = bytes[error.valid_up_to()];
        fault(&format!(
            "byte 0x{byte:02X} is not UTF-8; the file may be in a legacy code page such as Windows-1252. Save it as UTF-8"
        ))
        .because(Damage::OtherEncoding)
    })
}

fn utf16(bytes: &[u8], big_endian: bool) -> Result<String, ReadError> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(character) => text.push(character),
            Err(_) => return Err(ReadError::at(&text, text.len(), "the UTF-16 text holds half of a character")),
        }
    }
    match odd {
        [] => Ok(text),
        _ => Err(ReadError::at(&text, text.len(), "the UTF-16 text ends inside a character; it may be cut short")
            .because(Damage::CutShort)),
    }
}
