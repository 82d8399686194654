//! Decides whether a file holds one document or many. A list's outline is checked to its end before any of
//! its documents runs, so that a file that is cut short fails whole and is never written.

use std::io::{self, Read, sink};

use mstudio_document::{Position, ReadError, ReadFault};

use super::cursor::JsonCursor;

/// Longer than any key that holds a list.
const KEY_PREFIX_BYTES: usize = 256;

pub(super) enum FileOutline {
    Single,
    Lines,
    /// The entries begin this many units into the text.
    List(u64),
    /// The file begins like a list, and is not one.
    Broken(ReadError),
}

/// A quick test for the usual file: it begins with an object, and its second line begins no further document.
pub(super) fn is_lone_object(cursor: &mut JsonCursor<impl Read>) -> io::Result<bool> {
    if cursor.skip_space(&mut sink())? != Some(b'{') {
        return Ok(false);
    }
    cursor.skip_line(&mut sink())?;
    Ok(!matches!(cursor.skip_space(&mut sink())?, Some(b'{' | b'[')))
}

pub(super) fn survey(cursor: &mut JsonCursor<impl Read>, list_keys: &[&str]) -> io::Result<FileOutline> {
    let first = cursor.skip_space(&mut sink())?;
    let line = cursor.position.line;
    let outline = match first {
        Some(b'[') => list(cursor)?,
        Some(b'{') if !list_keys.is_empty() => wrapper(cursor, list_keys)?,
        Some(b'{') => cursor.skip_value(&mut sink()).map(|_| FileOutline::Single)?,
        _ => return Ok(FileOutline::Single),
    };
    let is_one_line = cursor.position.line == line;
    Ok(match (outline, cursor.skip_space(&mut sink())?) {
        (outline @ FileOutline::Broken(_), _) | (outline, None) => outline,
        (_, Some(b'{' | b'[')) if is_one_line && cursor.position.line > line => FileOutline::Lines,
        (FileOutline::List(_), _) => broken(cursor.position, "expected the end of the file, after the list"),
        (outline, _) => outline,
    })
}

fn broken(position: Position, message: &str) -> FileOutline {
    FileOutline::Broken(ReadError { fault: ReadFault::Malformed, message: message.to_owned(), position })
}

fn list(cursor: &mut JsonCursor<impl Read>) -> io::Result<FileOutline> {
    cursor.skip(1, &mut sink())?;
    let start = cursor.offset;
    let mut next = cursor.skip_space(&mut sink())?;
    while next != Some(b']') {
        let entry = cursor.position;
        if !cursor.skip_value(&mut sink())? {
            return Ok(broken(entry, "expected a whole document here; the file may be cut short"));
        }
        next = cursor.skip_space(&mut sink())?;
        let comma = cursor.position;
        match next {
            Some(b']') => break,
            Some(b',') => cursor.skip(1, &mut sink())?,
            Some(_) => return Ok(broken(comma, "expected ',' or ']'")),
            None => return Ok(broken(comma, "the text ends where ']' should be; it may be cut short")),
        }
        next = cursor.skip_space(&mut sink())?;
        if next == Some(b']') {
            return Ok(broken(comma, "JSON does not allow a trailing comma. Remove it"));
        }
    }
    cursor.skip(1, &mut sink())?;
    Ok(FileOutline::List(start))
}

/// An object is a list's wrapper when one of `list_keys` holds an array.
fn wrapper(cursor: &mut JsonCursor<impl Read>, list_keys: &[&str]) -> io::Result<FileOutline> {
    let keys: Vec<_> =
        list_keys.iter().map(|key| cursor.encoding.encode_part(&format!("\"{key}\"")).to_vec()).collect();
    let mut outline = FileOutline::Single;
    loop {
        cursor.skip(1, &mut sink())?;
        let mut key = KeyPrefix(Vec::new());
        let has_key = cursor.skip_space(&mut sink())? == Some(b'"') && cursor.skip_value(&mut key)?;
        if !has_key || cursor.skip_space(&mut sink())? != Some(b':') {
            break;
        }
        cursor.skip(1, &mut sink())?;
        if cursor.skip_space(&mut sink())? == Some(b'[') && keys.contains(&key.0) {
            outline = match (outline, cursor.position, list(cursor)?) {
                (_, _, broken @ FileOutline::Broken(_)) => return Ok(broken),
                (FileOutline::Single, _, list) => list,
                (_, at, _) => return Ok(broken(at, "this is a second list of documents. Give each a file of its own")),
            };
        } else if !cursor.skip_value(&mut sink())? {
            break;
        }
        match cursor.skip_space(&mut sink())? {
            Some(b',') => {}
            Some(b'}') => return cursor.skip(1, &mut sink()).map(|()| outline),
            _ => break,
        }
    }
    Ok(match outline {
        FileOutline::Single => outline,
        _ => broken(cursor.position, "the object around the list is malformed here; the file may be cut short"),
    })
}

/// Keeps the beginning of what is written.
struct KeyPrefix(Vec<u8>);

impl io::Write for KeyPrefix {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.extend(bytes.iter().take(KEY_PREFIX_BYTES - self.0.len()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
