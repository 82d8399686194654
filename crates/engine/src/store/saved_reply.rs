//! A reply of CouchDB that was saved as a file: `_all_docs`, a view or `_find`, or the body of `_bulk_docs`.

use std::{
    collections::{BTreeMap, HashMap},
    io::{self, Read, sink},
    ops::Range,
};

use mstudio_document::{Damage, ReadError};
use serde_json::value::RawValue;

use super::{
    DOCUMENT_BYTES,
    cursor::JsonCursor,
    split::Layout,
    survey::{FileOutline, Prefix, broken, each_entry, key},
};

/// Only a reply has nothing but these beside its list.
const KEYS: [&str; 7] = ["total_rows", "offset", "update_seq", "bookmark", "warning", "new_edits", "execution_stats"];
/// Bounds memory where the view's field has another value in each document.
const MOST_VIEW_KEYS: usize = 200;

/// The key of a document that a host's view selects by, with the value that selects this bundle's.
pub(super) type ViewKey = (&'static str, String);

#[derive(Clone)]
pub(super) struct SavedReply {
    /// Whether each document stands in a row, as its `doc`.
    has_rows: bool,
    /// Set where the reply also holds the documents of other bundles.
    only: Option<ViewKey>,
    /// How many of those there are.
    pub left_aside: usize,
}

enum Row {
    /// Its place in the row's text, and its value of the view's field.
    Document(Range<usize>, Option<String>),
    /// A design document, or one that is deleted or was not found.
    NoDocument,
    /// The row names a document, and does not hold it.
    OnlyName,
    /// It is no row of CouchDB's.
    Foreign,
}

fn row_of(text: &str, has_rows: bool, field: Option<&str>) -> Result<Row, serde_json::Error> {
    let members = |text| serde_json::from_str::<HashMap<String, &RawValue>>(text);
    let row = members(text)?;
    let document = match row.get("doc").map(|doc| doc.get()) {
        _ if !has_rows => text,
        _ if !row.contains_key("key") && !row.contains_key("id") => return Ok(Row::Foreign),
        None if !row.contains_key("error") => return Ok(Row::OnlyName),
        None | Some("null") => return Ok(Row::NoDocument),
        Some(document) => document,
    };
    let fields = if has_rows { members(document)? } else { row };
    let text_of = |key: &str| serde_json::from_str::<String>(fields.get(key)?.get()).ok();
    let start = document.as_ptr().addr() - text.as_ptr().addr();
    Ok(match text_of("_id") {
        Some(id) if id.starts_with("_design/") => Row::NoDocument,
        None if !has_rows => Row::Foreign,
        _ => Row::Document(start..start + document.len(), field.and_then(text_of)),
    })
}

impl SavedReply {
    /// Where the document stands in the text of one entry of the list. `None` where the bundle is to get none of it.
    pub fn document_in(&self, text: &str) -> Result<Option<Range<usize>>, ReadError> {
        let row = row_of(text, self.has_rows, self.only.as_ref().map(|(field, _)| *field));
        let is_ours = |value: &String| self.only.as_ref().is_none_or(|(_, key)| key == value);
        match row {
            Ok(Row::Document(place, value)) => Ok(Some(place).filter(|_| value.as_ref().is_none_or(is_ours))),
            Ok(Row::NoDocument) => Ok(None),
            Ok(Row::Foreign) if !self.has_rows => Ok(Some(0..text.len())),
            _ => Err(mstudio_document::parse(text)
                .err()
                .unwrap_or_else(|| ReadError::at("", 0, "this row holds no document"))),
        }
    }
}

#[derive(Default)]
struct RowCounts {
    documents: usize,
    only_names: usize,
    foreign: usize,
    by_view_key: BTreeMap<String, usize>,
}

impl RowCounts {
    fn add(&mut self, row: Row) {
        match row {
            Row::Document(_, value) => {
                self.documents += 1;
                let value = value
                    .filter(|value| self.by_view_key.len() < MOST_VIEW_KEYS || self.by_view_key.contains_key(value));
                value.into_iter().for_each(|value| *self.by_view_key.entry(value).or_default() += 1);
            }
            Row::NoDocument => {}
            Row::OnlyName => self.only_names += 1,
            Row::Foreign => self.foreign += 1,
        }
    }
}

/// `None` for any other file, which most show by their first key.
pub(super) fn survey(cursor: &mut JsonCursor<impl Read>, view: Option<&ViewKey>) -> io::Result<Option<FileOutline>> {
    let (mut list, mut counts, mut has_reply_key) = (None, RowCounts::default(), false);
    let mut next = cursor.skip_space(&mut sink())?.filter(|first| *first == b'{').map(|_| b',');
    while next == Some(b',') {
        cursor.skip(1, &mut sink())?;
        let Some(key) = key(cursor)? else { return Ok(None) };
        if ["rows", "docs"].contains(&&*key) && list.is_none() && cursor.skip_space(&mut sink())? == Some(b'[') {
            let (has_rows, encoding) = (key == "rows", cursor.encoding);
            let outline = each_entry(cursor, |cursor| {
                let mut stored = Prefix::new(DOCUMENT_BYTES);
                let is_whole = cursor.skip_value(&mut stored)?;
                // A row that cannot be read fails alone, later.
                let text =
                    encoding.decode_part(&stored.bytes).unwrap_or_else(|_| String::from_utf8_lossy(&stored.bytes));
                let row = row_of(&text, has_rows, view.map(|(field, _)| *field));
                counts.add(row.unwrap_or(if text.starts_with('{') { Row::NoDocument } else { Row::Foreign }));
                Ok(is_whole)
            })?;
            let FileOutline::Many(Layout::List(start)) = outline else { return Ok(has_reply_key.then_some(outline)) };
            list = Some((start, has_rows));
        } else if KEYS.contains(&&*key)
            && cursor.skip_space(&mut sink()).and_then(|_| cursor.skip_value(&mut sink()))?
        {
            has_reply_key = true;
        } else {
            return Ok(None);
        }
        next = cursor.skip_space(&mut sink())?;
    }
    let is_reply = if has_reply_key {
        counts.foreign == 0 || counts.documents > 0
    } else {
        counts.foreign == 0 && counts.documents > 0
    };
    let Some((start, has_rows)) = list.filter(|_| is_reply) else { return Ok(None) };
    if next != Some(b'}') {
        let outline = broken(cursor.position, "the reply is malformed here; the file may be cut short");
        return Ok(Some(outline.because(next.is_none().then_some(Damage::CutShort))));
    }
    cursor.skip(1, &mut sink())?;
    if cursor.skip_space(&mut sink())?.is_some() {
        return Ok(Some(broken(
            cursor.position,
            "more follows after CouchDB's reply. Give each reply a file of its own",
        )));
    }
    Ok(Some(outline_of(start, has_rows, &counts, view)))
}

fn outline_of(start: u64, has_rows: bool, counts: &RowCounts, view: Option<&ViewKey>) -> FileOutline {
    let refuse = |message: &str| FileOutline::Broken(ReadError::at("", 0, message));
    if counts.only_names > 0 {
        return refuse("this reply of CouchDB only names its documents. Save it again, with ?include_docs=true");
    }
    let only = view.filter(|_| counts.by_view_key.len() > 1).cloned();
    let mut left_aside = 0;
    if let Some((field, key)) = &only {
        let Some(ours) = counts.by_view_key.get(key) else {
            let found = mstudio_dialects::first_few(&Vec::from_iter(counts.by_view_key.keys().cloned()), 8);
            return refuse(&format!(
                "its documents differ in their {field} ({found}), and none has '{key}'. Set the option {field} to this bundle's"
            ));
        };
        left_aside = counts.by_view_key.values().sum::<usize>() - ours;
    }
    FileOutline::Many(Layout::Reply(start, SavedReply { has_rows, only, left_aside }))
}
