//! The text of a result, which must be within the limits that an input has: else it could not be read again.

use mstudio_dialects::{Bundle, Finding, codes};
use mstudio_document::{Encoding, Extent, MAX_DEPTH, MAX_VALUES, Value};

use super::protocol::Hashes;
use crate::{
    Document,
    journal::{
        content::{self, Content},
        marks,
    },
    store::DOCUMENT_BYTES,
};

/// `before` was read from `text`, which is the document's.
pub(super) fn write(
    bundle: &dyn Bundle,
    document: &Document,
    text: &str,
    before: &Value,
    after: &Value,
) -> Result<String, Finding> {
    let past = |limit: String| {
        codes::LIMIT.finding(format!(
            "The result is past the limit of {limit}, so it could not be read again. The document is left as it is."
        ))
    };
    let too_large = || past(format!("{} MB", DOCUMENT_BYTES >> 20));
    match own_extent(text, before, after).unwrap_or_else(|| after.extent()) {
        extent if extent.depth > MAX_DEPTH => return Err(past(format!("{MAX_DEPTH} levels"))),
        extent if extent.values > MAX_VALUES => return Err(past(format!("{} million values", MAX_VALUES / 1_000_000))),
        // No encoding takes less than half of the bytes that a string has in memory.
        extent if extent.text_bytes > 2 * DOCUMENT_BYTES => return Err(too_large()),
        _ => {}
    }
    let written = within_encoding(bundle.write(&document.source, text, before, after)?, document.encoding)?;
    if stored_bytes(document, &written) > DOCUMENT_BYTES { Err(too_large()) } else { Ok(written) }
}

/// A script may write a character that a code page lacks. JSON has an escape for it.
fn within_encoding(text: String, encoding: Encoding) -> Result<String, Finding> {
    let is_narrow = matches!(encoding, Encoding::Legacy(_) | Encoding::Ascii);
    let lacking = is_narrow.then(|| text.chars().find(|character| !encoding.has(*character))).flatten();
    match (lacking, encoding) {
        (Some(_), _) if mstudio_document::parse(&text).is_ok() => Ok(encoding.fit_json(&text)),
        (Some(character), Encoding::Legacy(page)) => Err(codes::UNWRITABLE.finding(format!(
            "The result holds {character:?}, which {} does not have. Save the file as UTF-8, and migrate it again.",
            page.name()
        ))),
        _ => Ok(text),
    }
}

/// The extent without the members that a small JSON document shares with its result, where those cannot matter.
fn own_extent(text: &str, before: &Value, after: &Value) -> Option<Extent> {
    const SMALL: usize = 1 << 20;
    (text.len() < SMALL && content::is_json(text) && matches!(after, Value::Object(_))).then_some(())?;
    let mut sum = Extent::default();
    for (key, member) in after.members() {
        let is_shared = before.get(key).is_some_and(|old| content::is_shared(old, member));
        let own = if is_shared { Extent::default() } else { member.extent() };
        (sum.values, sum.depth) = (sum.values + own.values + 1, sum.depth.max(own.depth + 1));
        sum.text_bytes += own.text_bytes + key.len();
        (sum.values.max(sum.text_bytes) < SMALL).then_some(())?;
    }
    Some(sum)
}

/// The hashes by which the journal will recognise the document. `before` and `after` are each a text with its value.
pub(super) fn hashes(bundle: &dyn Bundle, before: (&str, &Value), after: (&str, &Value)) -> Hashes {
    let id = bundle.identify(after.1).id.filter(|_| content::is_json(after.0)).map(|id| marks::id_hash(&id));
    let (before, after) = Content::of_both(before, after);
    Hashes { before: before.hash, after: after.hash, id, traces: after.traces_since(&before, id) }
}

fn stored_bytes(document: &Document, text: &str) -> usize {
    let mark = if document.part.is_none() { document.encoding.mark().len() } else { 0 };
    mark + match document.encoding {
        Encoding::Utf16 { .. } => 2 * text.encode_utf16().count(),
        Encoding::Legacy(_) => document.encoding.encode_part(text).len(),
        Encoding::Utf8 | Encoding::Utf8WithMark | Encoding::Ascii => text.len(),
    }
}
