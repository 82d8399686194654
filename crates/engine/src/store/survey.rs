//! Decides whether a file holds one document or many. A list's outline is checked to its end before any of
//! its documents runs, so that a file that is cut short fails whole and is never written.

use std::io::{self, Read, sink};

use mstudio_document::{Damage, Position, ReadError};

use super::{cursor::JsonCursor, split::Layout};

/// Longer than any key that holds a list.
const KEY_PREFIX_BYTES: usize = 256;

pub(super) enum FileOutline {
    Single,
    Many(Layout),
    /// The file begins like one of many, and is not.
    Broken(ReadError),
}

impl FileOutline {
    pub fn because(self, damage: Option<Damage>) -> Self {
        if let Self::Broken(fault) = self { Self::Broken(ReadError { damage, ..fault }) } else { self }
    }
}

/// A quick test for the usual file: it begins with an object, and nothing in it looks like the start of another.
pub(super) fn is_lone_object(cursor: &mut JsonCursor<impl Read>) -> io::Result<bool> {
    Ok(cursor.skip_space(&mut sink())? == Some(b'{') && !cursor.skip_to_next_value()?)
}

pub(super) fn survey(cursor: &mut JsonCursor<impl Read>, list_keys: &[&str]) -> io::Result<FileOutline> {
    let first = cursor.skip_space(&mut sink())?;
    let line = cursor.position.line;
    let outline = match first {
        Some(b'[') => list(cursor)?,
        Some(b'{') if list_keys.is_empty() => cursor.skip_value(&mut sink()).map(|_| FileOutline::Single)?,
        Some(b'{') => match wrapper(cursor, list_keys)? {
            Some(outline) => outline,
            None => return Ok(FileOutline::Single),
        },
        _ => return Ok(FileOutline::Single),
    };
    let is_one_line = cursor.position.line == line;
    Ok(match (outline, cursor.skip_space(&mut sink())?) {
        (outline @ FileOutline::Broken(_), _) | (outline, None) => outline,
        (_, Some(b'{' | b'[')) if is_one_line && cursor.position.line > line => FileOutline::Many(Layout::Lines),
        (FileOutline::Many(_), _) => broken(cursor.position, "expected the end of the file, after the list"),
        (FileOutline::Single, Some(b'{')) => sequence(cursor)?,
        (outline, _) => outline,
    })
}

/// The objects after the first, where they follow each other with only space between them.
fn sequence(cursor: &mut JsonCursor<impl Read>) -> io::Result<FileOutline> {
    while let Some(next) = cursor.skip_space(&mut sink())? {
        let start = cursor.position;
        if next != b'{' {
            return Ok(broken(start, "expected another document, or the end of the file"));
        } else if !cursor.skip_value(&mut sink())? {
            return Ok(cut_short(start));
        }
    }
    Ok(FileOutline::Many(Layout::Sequence))
}

fn cut_short(position: Position) -> FileOutline {
    broken(position, "expected a whole document here; the file may be cut short").because(Some(Damage::CutShort))
}

pub(super) fn broken(position: Position, message: &str) -> FileOutline {
    FileOutline::Broken(ReadError { position, ..ReadError::at("", 0, message) })
}

fn list(cursor: &mut JsonCursor<impl Read>) -> io::Result<FileOutline> {
    each_entry(cursor, |cursor| cursor.skip_value(&mut sink()))
}

/// Steps over an array. `skip_entry` says whether an entry was there and had an end.
pub(super) fn each_entry<R: Read>(
    cursor: &mut JsonCursor<R>,
    mut skip_entry: impl FnMut(&mut JsonCursor<R>) -> io::Result<bool>,
) -> io::Result<FileOutline> {
    cursor.skip(1, &mut sink())?;
    let start = cursor.offset;
    let mut next = cursor.skip_space(&mut sink())?;
    while next != Some(b']') {
        let entry = cursor.position;
        if !skip_entry(cursor)? {
            return Ok(cut_short(entry).because(cursor.skip_space(&mut sink())?.is_none().then_some(Damage::CutShort)));
        }
        next = cursor.skip_space(&mut sink())?;
        let comma = cursor.position;
        match next {
            Some(b']') => break,
            Some(b',') => cursor.skip(1, &mut sink())?,
            Some(_) => return Ok(broken(comma, "expected ',' or ']'")),
            None => {
                return Ok(broken(comma, "the text ends where ']' should be; it may be cut short")
                    .because(Some(Damage::CutShort)));
            }
        }
        next = cursor.skip_space(&mut sink())?;
        if next == Some(b']') {
            return Ok(broken(comma, "JSON does not allow a trailing comma. Remove it"));
        }
    }
    cursor.skip(1, &mut sink())?;
    Ok(FileOutline::Many(Layout::List(start)))
}

/// Steps over a member's key and its colon.
pub(super) fn key(cursor: &mut JsonCursor<impl Read>) -> io::Result<Option<String>> {
    let mut key = Prefix::new(KEY_PREFIX_BYTES);
    let has_key = cursor.skip_space(&mut sink())? == Some(b'"') && cursor.skip_value(&mut key)?;
    if !has_key || cursor.skip_space(&mut sink())? != Some(b':') {
        return Ok(None);
    }
    cursor.skip(1, &mut sink())?;
    Ok(Some(cursor.encoding.decode_part(&key.bytes).unwrap_or_default().trim_matches('"').to_owned()))
}

/// An object is a list's wrapper when one of `list_keys` holds an array. `None` for another that is malformed or empty.
fn wrapper(cursor: &mut JsonCursor<impl Read>, list_keys: &[&str]) -> io::Result<Option<FileOutline>> {
    let mut outline = FileOutline::Single;
    loop {
        cursor.skip(1, &mut sink())?;
        let Some(key) = key(cursor)? else { break };
        if cursor.skip_space(&mut sink())? == Some(b'[') && list_keys.contains(&&*key) {
            outline = match (outline, cursor.position, list(cursor)?) {
                (_, _, broken @ FileOutline::Broken(_)) => return Ok(Some(broken)),
                (FileOutline::Single, _, list) => list,
                (_, at, _) => {
                    return Ok(Some(broken(at, "this is a second list of documents. Give each a file of its own")));
                }
            };
        } else if !cursor.skip_value(&mut sink())? {
            break;
        }
        match cursor.skip_space(&mut sink())? {
            Some(b',') => {}
            Some(b'}') => return cursor.skip(1, &mut sink()).map(|()| Some(outline)),
            _ => break,
        }
    }
    let message = "the object around the list is malformed here; the file may be cut short";
    Ok(matches!(outline, FileOutline::Many(_)).then(|| broken(cursor.position, message)))
}

/// Keeps the beginning of what is written.
pub(crate) struct Prefix {
    pub bytes: Vec<u8>,
    most: usize,
}

impl Prefix {
    pub fn new(most: usize) -> Self {
        Self { bytes: Vec::new(), most }
    }
}

impl io::Write for Prefix {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.extend_from_slice(&bytes[..bytes.len().min(self.most - self.bytes.len())]);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
