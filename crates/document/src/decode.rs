//! Bytes to text and back, in the encoding that a file marks.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::ReadError;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16 {
        big_endian: bool,
        mark: bool,
    },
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
            Self::Utf8 | Self::Utf16 { mark: false, .. } => &[],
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

    /// A part of a file, with no mark.
    pub fn encode_part(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Utf8 | Self::Utf8WithMark => text.as_bytes().into(),
            Self::Utf16 { big_endian: true, .. } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16 { big_endian: false, .. } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }

    /// Decodes a part of a file that holds no mark.
    pub fn decode_part(self, bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
        match self {
            Self::Utf8 | Self::Utf8WithMark => utf8(bytes).map(Cow::from),
            Self::Utf16 { big_endian, .. } => utf16(bytes, big_endian).map(Cow::from),
        }
    }
}

/// Decodes a whole file. A legacy code page is refused, since a guess could change the user's text.
pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding), ReadError> {
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(ReadError::at("", 0, "the file is UTF-32. Save it as UTF-8"));
    }
    refuse_archive(bytes)?;
    let encoding = Encoding::of(bytes);
    Ok((encoding.decode_part(&bytes[encoding.mark().len()..])?, encoding))
}

fn refuse_archive(bytes: &[u8]) -> Result<(), ReadError> {
    let kind = match bytes {
        [0x1F, 0x8B, ..] => "gzip",
        [b'P', b'K', 3, 4, ..] => "zip",
        _ => return Ok(()),
    };
    Err(ReadError::at("", 0, format!("the file is a {kind} archive. Unpack it, and name what it holds")))
}

fn utf8(bytes: &[u8]) -> Result<&str, ReadError> {
    refuse_archive(bytes)?;
    simdutf8::compat::from_utf8(bytes).map_err(|error| {
        let good = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
        let byte = bytes[error.valid_up_to()];
        let message = format!(
            "byte 0x{byte:02X} is not UTF-8; the file may be in a legacy code page such as Windows-1252. Save it as UTF-8"
        );
        ReadError::at(&good, good.len(), message)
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
        _ => Err(ReadError::at(&text, text.len(), "the UTF-16 text ends inside a character; it may be cut short")),
    }
}
