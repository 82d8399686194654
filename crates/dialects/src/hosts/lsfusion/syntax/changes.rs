//! Reads one change: its kind, its two names and their signatures.

use super::{
    SyntaxFault,
    cursor::TokenCursor,
    tokens::{CONCAT, TokenClass},
};
use crate::hosts::lsfusion::{
    name::{self, NameKind},
    script::{RenameLine, Side},
    version::DbVersion,
};

/// Keeps `CONCAT(CONCAT(…` from exhausting the stack.
const MOST_CONCAT_DEPTH: usize = 64;

pub fn read(cursor: &mut TokenCursor, version: &DbVersion) -> Result<RenameLine, SyntaxFault> {
    let position = cursor.peek().position;
    let kind = kind(cursor)?;
    let from = side(cursor, kind, None)?;
    cursor.expect("->", "'->' and the new name")?;
    let to = side(cursor, kind, Some(name::split(&from.name).1))?;
    Ok(RenameLine { kind, from, to, version: version.clone(), position })
}

fn kind(cursor: &mut TokenCursor) -> Result<NameKind, SyntaxFault> {
    let kind = match cursor.peek().text {
        "STORED" => NameKind::Stored,
        "FORM" => NameKind::Form,
        word => NameKind::named(word).filter(|_| cursor.peek().class == TokenClass::Keyword).ok_or_else(|| {
            cursor.unexpected(
                "'}' or a change: STORED PROPERTY, PROPERTY, ACTION, FORM PROPERTY, CLASS, OBJECT, TABLE or NAVIGATOR",
            )
        })?,
    };
    let first = cursor.advance();
    if matches!(kind, NameKind::Stored | NameKind::Form) {
        cursor.expect("PROPERTY", &format!("PROPERTY after {}", first.text))?;
    }
    Ok(kind)
}

/// The platform keeps a signature and an object's name as they are written, blanks and all.
/// `inherited` is the signature to take where none is written.
fn side(cursor: &mut TokenCursor, kind: NameKind, inherited: Option<&str>) -> Result<Side, SyntaxFault> {
    let first = cursor.peek();
    let mut name = path(cursor, kind)?;
    match (kind, inherited) {
        (NameKind::Object, _) => name = cursor.since(first).to_owned(),
        (NameKind::Form, _) if cursor.eat("(") => {
            let objects = list(cursor, ")", |cursor| identifier(cursor, "the name of an object of the form"))?;
            name = format!("{name}({})", objects.join(","));
        }
        _ if !kind.has_signature() => {}
        (_, Some(signature)) if cursor.peek().text != "[" => name += signature,
        _ => name += signature(cursor)?,
    }
    Ok(Side { key: kind.key(&name).into_owned(), name, position: first.position })
}

fn path(cursor: &mut TokenCursor, kind: NameKind) -> Result<String, SyntaxFault> {
    let example = name::split(kind.example()).0;
    let wanted = format!("a full name such as {example}");
    let mut parts = vec![identifier(cursor, &wanted)?];
    while parts.len() < kind.parts() {
        cursor.expect(".", &format!("'.' in {wanted}"))?;
        parts.push(identifier(cursor, &wanted)?);
    }
    Ok(parts.join("."))
}

fn identifier<'a>(cursor: &mut TokenCursor<'a>, wanted: &str) -> Result<&'a str, SyntaxFault> {
    let token = cursor.peek();
    if token.class == TokenClass::Identifier {
        return Ok(cursor.advance().text);
    }
    let mut fault = cursor.unfinished(wanted);
    let is_reserved = matches!(token.class, TokenClass::Keyword | TokenClass::Type | TokenClass::Version);
    if is_reserved && fault.position == token.position {
        fault.message += ". The grammar reserves this word, so no name can hold it";
    }
    Err(fault)
}

fn signature<'a>(cursor: &mut TokenCursor<'a>) -> Result<&'a str, SyntaxFault> {
    let first = cursor.peek();
    cursor.expect("[", "the old name's signature, such as [Shop.Order] or []")?;
    list(cursor, "]", |cursor| if cursor.eat("?") { Ok(()) } else { parameter(cursor, 0) })?;
    Ok(cursor.since(first))
}

fn parameter(cursor: &mut TokenCursor, depth: usize) -> Result<(), SyntaxFault> {
    let token = cursor.peek();
    if depth > MOST_CONCAT_DEPTH {
        let message = format!("CONCAT is nested more than {MOST_CONCAT_DEPTH} deep");
        return Err(SyntaxFault { message, position: token.position });
    }
    if cursor.eat(CONCAT) {
        list(cursor, ")", |cursor| parameter(cursor, depth + 1)).map(drop)
    } else if cursor.eat("{") {
        classes(cursor)?;
        if cursor.eat(",") { list(cursor, "}", class).map(drop) } else { cursor.expect("}", "',' or '}'") }
    } else if token.class == TokenClass::Type {
        cursor.advance();
        let message = || format!("A signature gives no size. Write {} alone", token.text);
        let next = cursor.peek();
        if next.text == "[" { Err(SyntaxFault { message: message(), position: next.position }) } else { Ok(()) }
    } else {
        classes(cursor)
    }
}

/// One class, or a group of them in parentheses.
fn classes(cursor: &mut TokenCursor) -> Result<(), SyntaxFault> {
    if cursor.eat("(") { list(cursor, ")", class).map(drop) } else { class(cursor) }
}

fn class(cursor: &mut TokenCursor) -> Result<(), SyntaxFault> {
    let first = cursor.peek();
    let is_bare = first.class == TokenClass::Identifier && cursor.ahead(1).text != ".";
    path(cursor, NameKind::Class).map(drop).map_err(|mut fault| {
        if is_bare && !first.text.contains(char::is_lowercase) {
            fault.message += &format!(". {} is not among the built-in classes of this grammar", first.text);
        }
        fault
    })
}

/// Items between commas, up to and with `close`.
fn list<'a, T>(
    cursor: &mut TokenCursor<'a>,
    close: &str,
    item: impl Fn(&mut TokenCursor<'a>) -> Result<T, SyntaxFault>,
) -> Result<Vec<T>, SyntaxFault> {
    let mut items = Vec::new();
    while !cursor.eat(close) {
        if !items.is_empty() {
            cursor.expect(",", &format!("',' or '{close}'"))?;
        }
        items.push(item(cursor)?);
    }
    Ok(items)
}
