//! A JSON string, which unlike a Rust string may hold half of a surrogate pair.

use std::{borrow::Borrow, fmt, ops::Deref};

use compact_str::CompactString;

/// A noncharacter, which Unicode reserves for internal use. Followed by a private-use character it
/// stands for a lone surrogate, and doubled it stands for itself.
const ESCAPE: char = '\u{FDD0}';
const SURROGATES: u32 = 0xD800;
const STAND_INS: u32 = 0xE000;

/// A string or a key. JavaScript makes lone surrogates when it cuts an emoji in two; they survive
/// here, and show as stand-in characters when the text is read as a `str`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Text(CompactString);

impl Text {
    /// Takes a `str` that came from another `Text`, stand-ins included, or that is known to be ASCII.
    #[inline]
    pub fn verbatim(text: &str) -> Self {
        Self(text.into())
    }

    pub fn from_utf16(units: &[u16]) -> Self {
        let mut text = Self::default();
        for decoded in char::decode_utf16(units.iter().copied()) {
            match decoded {
                Ok(character) => text.push(character),
                Err(lone) => text.push_surrogate(lone.unpaired_surrogate()),
            }
        }
        text
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether [`Self::as_str`] is the whole truth, with no stand-in characters.
    pub fn is_plain(&self) -> bool {
        !has_escape(&self.0)
    }

    pub fn to_utf16(&self) -> Vec<u16> {
        let mut units = Vec::with_capacity(self.len());
        for point in code_points(self) {
            match point {
                Ok(character) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
                Err(surrogate) => units.push(surrogate),
            }
        }
        units
    }

    #[inline]
    pub(crate) fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    pub(crate) fn push(&mut self, character: char) {
        if character == ESCAPE {
            self.0.push(ESCAPE);
        }
        self.0.push(character);
    }

    pub(crate) fn push_str(&mut self, text: &str) {
        if has_escape(text) {
            text.chars().for_each(|character| self.push(character));
        } else {
            self.0.push_str(text);
        }
    }

    pub(crate) fn push_surrogate(&mut self, surrogate: u16) {
        self.0.push(ESCAPE);
        self.0.extend(char::from_u32(STAND_INS + (u32::from(surrogate) - SURROGATES)));
    }
}

pub(crate) fn has_escape(text: &str) -> bool {
    // The first byte of `ESCAPE` is rare in any language, so looking for that byte is a quick test.
    let first = ESCAPE.encode_utf8(&mut [0; 4]).as_bytes()[0];
    memchr::memchr(first, text.as_bytes()).is_some() && text.contains(ESCAPE)
}

/// The characters of a `Text`'s `str`, with each lone surrogate as an `Err`.
pub(crate) fn code_points(text: &str) -> impl Iterator<Item = Result<char, u16>> {
    let mut characters = text.chars();
    std::iter::from_fn(move || {
        let character = characters.next()?;
        if character != ESCAPE {
            return Some(Ok(character));
        }
        Some(match characters.next().map(u32::from) {
            Some(stand_in @ STAND_INS..0xE800) => Err((stand_in - STAND_INS + SURROGATES) as u16),
            _ => Ok(ESCAPE),
        })
    })
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        if !has_escape(text) {
            return Self::verbatim(text);
        }
        let mut escaped = Self::default();
        escaped.push_str(text);
        escaped
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Text {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
