//! Reads one change: its kind, its two names and their signatures.

use super::{
    Fault,
    cursor::Cursor,
    tokens::{CONCAT, Class},
};
use crate::hosts::lsfusion::{
    name::{self, Kind},
    script::{Rename, Side},
    version::Version,
};

/// Keeps `CONCAT(CONCAT(…` from exhausting the stack.
const DEEPEST: usize = 64;

pub fn read(cursor: &mut Cursor, version: &Version) -> Result<Rename, Fault> {
    let position = cursor.peek().position;
    let kind = kind(cursor)?;
    let from = side(cursor, kind, None)?;
    cursor.expect("->", "'->' and the new name")?;
    let to = side(cursor, kind, Some(name::split(&from.name).1))?;
    Ok(Rename { kind, from, to, version: version.clone(), position })
}

fn kind(cursor: &mut Cursor) -> Result<Kind, Fault> {
    let kind = match cursor.peek().text {
        "STORED" => Kind::Stored,
        "FORM" => Kind::Form,
        word => Kind::named(word).filter(|_| cursor.peek().class == Class::Keyword).ok_or_else(|| {
            cursor.unexpected(
                "'}' or a change: STORED PROPERTY, PROPERTY, ACTION, FORM PROPERTY, CLASS, OBJECT, TABLE or NAVIGATOR",
            )
        })?,
    };
    let first = cursor.advance();
    if matches!(kind, Kind::Stored | Kind::Form) {
        cursor.expect("PROPERTY", &format!("PROPERTY after {}", first.text))?;
    }
    Ok(kind)
}

/// The platform keeps a signature and an object's name as they are written, blanks and all.
/// `inherited` is the signature to take where none is written.
fn side(cursor: &mut Cursor, kind: Kind, inherited: Option<&str>) -> Result<Side, Fault> {
    let first = cursor.peek();
    let mut name = path(cursor, kind)?;
    match (kind, inherited) {
        (Kind::Object, _) => name = cursor.since(first).to_owned(),
        (Kind::Form, _) if cursor.eat("(") => {
            let objects = list(cursor, ")", |cursor| identifier(cursor, "the name of an object of the form"))?;
            name = format!("{name}({})", objects.join(","));
        }
        _ if !kind.has_signature() => {}
        (_, Some(signature)) if cursor.peek().text != "[" => name += signature,
        _ => name += signature(cursor)?,
    }
    Ok(Side { key: kind.key(&name).into_owned(), name, position: first.position })
}

fn path(cursor: &mut Cursor, kind: Kind) -> Result<String, Fault> {
    let example = name::split(kind.example()).0;
    let wanted = format!("a full name such as {example}");
    let mut parts = vec![identifier(cursor, &wanted)?];
    while parts.len() < kind.parts() {
        cursor.expect(".", &format!("'.' in {wanted}"))?;
        parts.push(identifier(cursor, &wanted)?);
    }
    Ok(parts.join("."))
}

fn identifier<'a>(cursor: &mut Cursor<'a>, wanted: &str) -> Result<&'a str, Fault> {
    let token = cursor.peek();
    if token.class == Class::Identifier {
        return Ok(cursor.advance().text);
    }
    let mut fault = cursor.unfinished(wanted);
    if fault.position == token.position && matches!(token.class, Class::Keyword | Class::Type | Class::Version) {
        fault.message += ". The grammar reserves this word, so no name can hold it";
    }
    Err(fault)
}

fn signature<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str, Fault> {
    let first = cursor.peek();
    cursor.expect("[", "the old name's signature, such as [Shop.Order] or []")?;
    list(cursor, "]", |cursor| if cursor.eat("?") { Ok(()) } else { parameter(cursor, 0) })?;
    Ok(cursor.since(first))
}

fn parameter(cursor: &mut Cursor, depth: usize) -> Result<(), Fault> {
    let token = cursor.peek();
    if depth > DEEPEST {
        return Err(Fault { message: format!("CONCAT is nested more than {DEEPEST} deep"), position: token.position });
    }
    if cursor.eat(CONCAT) {
        list(cursor, ")", |cursor| parameter(cursor, depth + 1)).map(drop)
    } else if cursor.eat("{") {
        classes(cursor)?;
        if cursor.eat(",") { list(cursor, "}", class).map(drop) } else { cursor.expect("}", "',' or '}'") }
    } else if token.class == Class::Type {
        cursor.advance();
        let message = || format!("A signature gives no size. Write {} alone", token.text);
        if cursor.peek().text == "[" {
            Err(Fault { message: message(), position: cursor.peek().position })
        } else {
            Ok(())
        }
    } else {
        classes(cursor)
    }
}

/// One class, or a group of them in parentheses.
fn classes(cursor: &mut Cursor) -> Result<(), Fault> {
    if cursor.eat("(") { list(cursor, ")", class).map(drop) } else { class(cursor) }
}

fn class(cursor: &mut Cursor) -> Result<(), Fault> {
    let first = cursor.peek();
    let is_bare = first.class == Class::Identifier && cursor.ahead(1).text != ".";
    path(cursor, Kind::Class).map(drop).map_err(|mut fault| {
        if is_bare && !first.text.contains(char::is_lowercase) {
            fault.message += &format!(". {} is not among the built-in classes of this grammar", first.text);
        }
        fault
    })
}

/// Items between commas, up to and with `close`.
fn list<'a, T>(
    cursor: &mut Cursor<'a>,
    close: &str,
    item: impl Fn(&mut Cursor<'a>) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    let mut items = Vec::new();
    while !cursor.eat(close) {
        if !items.is_empty() {
            cursor.expect(",", &format!("',' or '{close}'"))?;
        }
        items.push(item(cursor)?);
    }
    Ok(items)
}
