//! Places in text, and the error of a reader that stopped at one.

use serde::{Deserialize, Serialize};

/// Both count from 1. A column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The place of a byte offset.
    pub fn of(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Self {
            line: memchr::memchr_iter(b'\n', before.as_bytes()).count() as u32 + 1,
            column: before[line_start..].chars().count() as u32 + 1,
        }
    }

    /// The byte offset of this place, kept within its line.
    pub fn offset_in(self, text: &str) -> usize {
        let skipped = self.line.saturating_sub(1) as usize;
        let start: usize = text.split_inclusive('\n').take(skipped).map(str::len).sum();
        let line = text[start..].lines().next().unwrap_or_default();
        start + line.char_indices().nth(self.column.saturating_sub(1) as usize).map_or(line.len(), |(at, _)| at)
    }

    /// This place in a file, when it was counted in a part of the file that begins at `start`.
    pub fn after(self, start: Self) -> Self {
        let column = if self.line == 1 { self.column + start.column - 1 } else { self.column };
        Self { line: self.line + start.line - 1, column }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ReadFault {
    Malformed,
    PastLimit,
}

/// What happened to a file, where that is plainer than a mistake in its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Damage {
    Empty,
    CutShort,
    /// It holds no text at all.
    Binary,
    /// It is an archive, and was read as text.
    Packed,
    /// Its bytes do not fit the encoding that they were read in.
    OtherEncoding,
    /// The archive that holds it cannot give its bytes.
    NotUnpacked,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("line {}, column {}: {message}", position.line, position.column)]
pub struct ReadError {
    pub fault: ReadFault,
    pub message: String,
    pub position: Position,
    pub damage: Option<Damage>,
}

impl ReadError {
    /// Malformed text, at a byte offset.
    pub fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        Self {
            fault: ReadFault::Malformed,
            message: message.into(),
            position: Position::of(text, offset),
            damage: None,
        }
    }

    pub fn because(self, damage: Damage) -> Self {
        Self { damage: Some(damage), ..self }
    }
}
