//! A change as an author reads it, in the terminal or the window: its path from its step, and its values cut short.

use mstudio_dialects::cut;
use mstudio_document::{Cause, Change, ChangeKind, Span, pointer};
use serde::Serialize;
use ts_rs::TS;

use super::{TrimLimits, grouping::pattern_of, labels};

const LONGEST_PATH: usize = 400;

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct ShownChange {
    pub kind: ChangeKind,
    /// The path up to `key`.
    pub parent: String,
    pub key: String,
    /// What `key` was before a rename or a move.
    pub old_key: Option<String>,
    /// The whole path where the value stood before a rename or a move, or else where it stands.
    #[serde(skip)]
    pub origin: String,
    pub movement: Option<Movement>,
    /// What hides this change, and others like it, as noise.
    pub pattern: String,
    pub before: Option<String>,
    pub after: Option<String>,
    pub words: Vec<Span>,
    pub cause: Option<Cause>,
    /// Whether it only records that the document was migrated.
    pub quiet: bool,
}

/// A rename or a move in words: "moved to" and "[2]".
#[derive(Debug, PartialEq, Serialize, TS)]
pub struct Movement {
    pub verb: String,
    pub target: Option<String>,
}

impl Movement {
    /// `None` for a change that moves nothing.
    pub fn of(change: &Change) -> Option<Self> {
        let (word, key) = (labels::change(change.kind).text, pointer::segments(&change.pointer).next_back());
        let key = key.unwrap_or_default();
        let (verb, target) = match change.kind {
            ChangeKind::Added | ChangeKind::Removed | ChangeKind::Changed => return None,
            ChangeKind::Renamed => (word.to_owned(), Some(cut(&key, LONGEST_PATH))),
            ChangeKind::Moved if change.is_moved_key() => (format!("{word} among the keys"), None),
            ChangeKind::Moved => (format!("{word} to"), Some(format!("[{key}]"))),
        };
        Some(Self { verb, target })
    }
}

/// `path` from the step at `base`, or whole where it lies outside that step.
pub(super) fn relative<'a>(path: &'a str, base: &str) -> &'a str {
    pointer::below(path, base).unwrap_or(path)
}

/// Where the value stood before a rename or a move, or else where it stands.
pub(super) fn origin_of(change: &Change) -> &str {
    let has_moved = matches!(change.kind, ChangeKind::Renamed | ChangeKind::Moved);
    change.old_pointer.as_ref().filter(|_| has_moved).unwrap_or(&change.pointer)
}

/// Splits the pointer and not the readable path, since a key may itself hold dots and brackets.
fn parent_and_key(path: &str) -> (String, String) {
    let whole = pointer::readable(path);
    let key = pointer::readable(&path[path.rfind('/').unwrap_or(0)..]);
    (cut(whole.strip_suffix(&key).unwrap_or_default(), LONGEST_PATH), cut(&key, LONGEST_PATH))
}

impl ShownChange {
    /// [`Self::origin`] alone.
    pub fn origin_of(change: &Change, base: &str) -> String {
        pointer::readable(relative(origin_of(change), base))
    }

    /// Paths count from the pointer `base`.
    pub fn new(change: &Change, base: &str, limits: TrimLimits) -> Self {
        let (path, origin) = (relative(&change.pointer, base), relative(origin_of(change), base));
        let (parent, key) = parent_and_key(path);
        let movement = Movement::of(change);
        let has_new_key = movement.as_ref().is_some_and(|movement| movement.target.is_some());
        let value = |json: &Option<String>| json.as_deref().map(|json| cut(json, limits.longest_value));
        Self {
            kind: change.kind,
            parent,
            key,
            old_key: has_new_key.then(|| parent_and_key(origin).1),
            origin: pointer::readable(origin),
            movement,
            pattern: pattern_of(path),
            before: value(&change.before),
            after: value(&change.after),
            words: limits.trim(&change.words),
            cause: change.cause.clone(),
            quiet: change.is_stamp(),
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    const LIMITS: TrimLimits = TrimLimits { longest_value: 5, context: 4, most_spans: 100, keeps_ends: false };

    pub fn changed(pointer: &str, before: &str, after: &str) -> Change {
        let (pointer, before, after) = (pointer.to_owned(), Some(before.to_owned()), Some(after.to_owned()));
        Change { kind: ChangeKind::Changed, pointer, old_pointer: None, before, after, words: Vec::new(), cause: None }
    }

    pub fn moved(kind: ChangeKind, from: &str, to: &str) -> Change {
        Change { kind, old_pointer: Some(from.to_owned()), ..changed(to, "1", "1") }
    }

    #[test]
    fn a_path_counts_from_its_step_and_values_are_cut() {
        let shown = ShownChange::new(&changed("/steps/1/poses/0/x", "1234567", "2"), "/steps/1", LIMITS);
        assert_eq!(
            [shown.parent, shown.key, shown.origin, shown.pattern],
            ["poses[0].", "x", "poses[0].x", "poses.*.x"]
        );
        assert_eq!([shown.before.unwrap(), shown.after.unwrap()], ["12345…", "2"]);
        assert_eq!((shown.old_key, shown.movement), (None, None));
    }

    #[test]
    fn a_key_with_dots_stays_one_key() {
        let shown = ShownChange::new(&changed("/hosts/a.example", "1", "2"), "", LIMITS);
        assert_eq!([shown.parent, shown.key], ["hosts › ", "a.example"]);
    }

    #[test]
    fn a_rename_or_a_move_says_from_where_to_where() {
        for (change, origin, old_key, verb, target) in [
            (moved(ChangeKind::Renamed, "/a/old", "/a/new"), "a.old", Some("old"), "renamed", Some("new")),
            (moved(ChangeKind::Moved, "/a/0", "/a/2"), "a[0]", Some("[0]"), "moved to", Some("[2]")),
            (moved(ChangeKind::Moved, "/a/key", "/a/key"), "a.key", None, "moved among the keys", None),
        ] {
            let shown = ShownChange::new(&change, "", LIMITS);
            assert_eq!((shown.origin.as_str(), shown.old_key.as_deref()), (origin, old_key));
            assert_eq!(shown.movement, Some(Movement { verb: verb.into(), target: target.map(Into::into) }));
        }
    }
}
