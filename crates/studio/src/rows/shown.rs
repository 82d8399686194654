//! A change as a row shows it: with its path from its step, and long values cut short.

use mstudio_document::{Cause, Change, ChangeKind, Span, SpanKind, pointer};
use mstudio_engine::Finding;
pub use mstudio_engine::report::wording::cut;
use serde::Serialize;
use ts_rs::TS;

use super::noise::pattern_of;

const MOST_CHARACTERS: usize = 400;
/// Of unchanged text inside a long string, this much is kept beside each change.
const CONTEXT: usize = 60;
pub const MOST_OF_A_MESSAGE: usize = 2000;
const MOST_SPANS: usize = 120;

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ShownChange {
    pub kind: ChangeKind,
    /// The path up to `key`.
    pub parent: String,
    pub key: String,
    /// What `key` was before a rename or a move.
    pub old_key: Option<String>,
    /// What hides this change, and others like it, as noise.
    pub pattern: String,
    pub before: Option<String>,
    pub after: Option<String>,
    pub words: Vec<Span>,
    pub cause: Option<Cause>,
    pub quiet: bool,
}

/// A script chooses its own error message, of any length.
pub fn shown_finding(finding: &Finding) -> Finding {
    Finding { message: cut(&finding.message, MOST_OF_A_MESSAGE), ..finding.clone() }
}

/// Keeps the changed words and the text around them.
pub fn cut_spans(spans: &[Span]) -> Vec<Span> {
    let shorten = |span: &Span| {
        let tail = span.text.char_indices().nth_back(CONTEXT).map_or(0, |(start, _)| start);
        let text = match span.kind {
            SpanKind::Kept if tail > 2 * CONTEXT => cut(&span.text[..tail], CONTEXT) + &span.text[tail..],
            _ => cut(&span.text, MOST_CHARACTERS),
        };
        Span { kind: span.kind, text }
    };
    let more = (spans.len() > MOST_SPANS).then(|| Span { kind: SpanKind::Kept, text: "…".to_owned() });
    spans.iter().take(MOST_SPANS).map(shorten).chain(more).collect()
}

/// `path` from the step at `base`, or whole where it lies outside it.
pub fn relative<'a>(path: &'a str, base: &str) -> &'a str {
    pointer::below(path, base).unwrap_or(path)
}

/// A readable path, parted before its last key.
pub fn parted(path: &str) -> (String, String) {
    let at = path.rfind(['.', '[']).map_or(0, |at| at + usize::from(path[at..].starts_with('.')));
    (path[..at].to_owned(), path[at..].to_owned())
}

/// As [`parted`], but from the pointer, since a key may hold dots and brackets of its own.
fn parent_and_key(path: &str) -> (String, String) {
    let whole = pointer::readable(path);
    let key = pointer::readable(&path[path.rfind('/').unwrap_or(0)..]);
    (whole.strip_suffix(&key).unwrap_or_default().to_owned(), key)
}

impl ShownChange {
    pub fn new(change: &Change, base: &str) -> Self {
        let readable = |path: &str| {
            let (parent, key) = parent_and_key(relative(path, base));
            (cut(&parent, MOST_CHARACTERS), cut(&key, MOST_CHARACTERS))
        };
        let (parent, key) = readable(&change.pointer);
        let has_moved = matches!(change.kind, ChangeKind::Renamed | ChangeKind::Moved) && !change.is_moved_key();
        let value = |text: &Option<String>| text.as_deref().map(|text| cut(text, MOST_CHARACTERS));
        Self {
            kind: change.kind,
            old_key: change.old_pointer.as_deref().filter(|_| has_moved).map(|path| readable(path).1),
            parent,
            key,
            pattern: pattern_of(relative(&change.pointer, base)),
            before: value(&change.before),
            after: value(&change.after),
            words: cut_spans(&change.words),
            cause: change.cause.clone(),
            quiet: change.is_stamp(),
        }
    }
}
