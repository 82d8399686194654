//! Reads the version blocks, and finds where to go on after a fault.

use mstudio_document::Position;

use super::{SyntaxFault, changes, cursor::TokenCursor, tokens::TokenClass};
use crate::hosts::lsfusion::{
    script::{Block, RenameLine},
    version::DbVersion,
};

pub fn read(cursor: &mut TokenCursor, faults: &mut Vec<SyntaxFault>) -> Vec<Block> {
    let mut blocks = Vec::new();
    while cursor.peek().class != TokenClass::End {
        let position = cursor.peek().position;
        match head(cursor, faults) {
            Some(version) => {
                let (renames, end) = body(cursor, &version, faults);
                blocks.push(Block { version, position, end, renames });
            }
            // Changes with no version are never applied, but their own faults are worth knowing.
            None if cursor.eat("{") || starts_change(cursor) => drop(body(cursor, &DbVersion::first(), faults)),
            None => {}
        }
    }
    blocks
}

/// Takes a version and its `{`. Without them, it stops at the next `{`, change or block.
fn head(cursor: &mut TokenCursor, faults: &mut Vec<SyntaxFault>) -> Option<DbVersion> {
    if cursor.peek().class != TokenClass::Version {
        faults.push(cursor.unexpected("a version such as V1.2, with a capital V and no space"));
    } else {
        let token = cursor.advance();
        let is_open = cursor.expect("{", "'{' after the version").map_err(|fault| faults.push(fault)).is_ok();
        if is_open || starts_change(cursor) {
            let version =
                token.text.parse().map_err(|message| faults.push(SyntaxFault { message, position: token.position }));
            if version.is_err() {
                body(cursor, &DbVersion::first(), faults);
            }
            return version.ok();
        }
    }
    skip_until(cursor, |cursor| cursor.peek().text == "{");
    None
}

/// The changes, and the place of the closing brace.
fn body(
    cursor: &mut TokenCursor,
    version: &DbVersion,
    faults: &mut Vec<SyntaxFault>,
) -> (Vec<RenameLine>, Option<Position>) {
    let mut renames = Vec::new();
    let mut is_lost = false;
    while cursor.peek().text != "}" {
        if cursor.peek().class == TokenClass::End || starts_block(cursor) {
            // The brace may be among what was skipped.
            faults.extend((!is_lost).then(|| cursor.unexpected("'}' to close the block")));
            return (renames, None);
        }
        let change = changes::read(cursor, version);
        is_lost = change.is_err();
        match change {
            Ok(rename) => renames.push(rename),
            Err(fault) => {
                faults.push(fault);
                skip_until(cursor, ends_block);
            }
        }
    }
    (renames, Some(cursor.advance().position))
}

fn skip_until(cursor: &mut TokenCursor, is_there: impl Fn(&TokenCursor) -> bool) {
    while !(cursor.peek().class == TokenClass::End || starts_change(cursor) || starts_block(cursor) || is_there(cursor))
    {
        cursor.advance();
    }
}

/// A keyword that was used as a name is followed by a sign.
fn starts_change(cursor: &TokenCursor) -> bool {
    cursor.peek().class == TokenClass::Keyword && cursor.ahead(1).class != TokenClass::Sign
}

fn starts_block(cursor: &TokenCursor) -> bool {
    cursor.peek().class == TokenClass::Version && cursor.ahead(1).text == "{"
}

/// A signature has braces too, but those are followed by a sign.
fn ends_block(cursor: &TokenCursor) -> bool {
    cursor.peek().text == "}" && cursor.ahead(1).class != TokenClass::Sign
}
