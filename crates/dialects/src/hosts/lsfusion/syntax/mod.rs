//! Reads a script's text. It goes on after each fault, so that a half-typed line costs only that line.

mod blocks;
mod changes;
mod cursor;
mod tokens;

use mstudio_document::Position;
pub use tokens::{KEYWORDS, TYPES};

use super::script::Block;

/// Something that the platform's parser refuses.
#[derive(Debug)]
pub struct SyntaxFault {
    /// What is wrong and what to do, without the last full stop.
    pub message: String,
    pub position: Position,
}

/// The blocks as they are written, and the faults in the order of the text.
pub fn parse(text: &str) -> (Vec<Block>, Vec<SyntaxFault>) {
    let (tokens, mut faults) = tokens::scan(text);
    let blocks = blocks::read(&mut cursor::TokenCursor::new(text, tokens), &mut faults);
    faults.sort_by_key(|fault| fault.position);
    (blocks, faults)
}

/// Whether the platform would accept this change.
pub fn accepts(change: &str) -> bool {
    parse(&format!("V1 {{ {change} }}")).1.is_empty()
}
