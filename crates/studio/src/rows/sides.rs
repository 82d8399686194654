//! Two texts side by side, with what is unchanged folded away.

use std::time::{Duration, Instant};

use mstudio_document::{Span, SpanKind, words};
use mstudio_engine::report::{TrimLimits, wording::cut};
use serde::Serialize;
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};
use ts_rs::TS;

use super::{Page, Viewport, limits::CHANGE_LIMITS};

const CONTEXT_LINES: usize = 3;
/// A fold takes a row itself, so fewer lines than this are not worth one.
const LEAST_FOLDED: usize = 4;
const LONGEST_LINE: usize = 600;
const LINE_LIMITS: TrimLimits = TrimLimits { keeps_ends: true, ..CHANGE_LIMITS };
/// After this the alignment gets coarser.
const ALIGNMENT_TIME_LIMIT: Duration = Duration::from_secs(3);

#[derive(Debug, Serialize, TS)]
pub struct SideLine {
    pub number: usize,
    pub indent: usize,
    pub spans: Vec<Span>,
}

#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum SideRow {
    Lines { before: Option<SideLine>, after: Option<SideLine>, changed: bool },
    Fold { start: usize, lines: usize },
}

#[derive(Clone, Copy)]
enum SideItem {
    Lines { before: Option<usize>, after: Option<usize>, changed: bool },
    Fold { start: usize, lines: usize },
}

/// Aligned once, and paged many times.
pub struct Sides {
    before: Vec<String>,
    after: Vec<String>,
    runs: Vec<similar::DiffOp>,
}

impl Sides {
    pub fn new(before: &str, after: &str) -> Self {
        let lines = |text: &str| text.lines().map(str::to_owned).collect::<Vec<_>>();
        let (before, after) = (lines(before), lines(after));
        // A line that only gains a comma, because a key follows it now, has not changed.
        let [old, new] =
            [&before, &after].map(|side| side.iter().map(|line| line.trim_end_matches(',')).collect::<Vec<_>>());
        let runs =
            capture_diff_slices_deadline(Algorithm::Myers, &old, &new, Some(Instant::now() + ALIGNMENT_TIME_LIMIT));
        Self { before, after, runs }
    }

    fn items(&self, unfolded: &[usize]) -> Vec<SideItem> {
        let mut items = Vec::new();
        for (index, run) in self.runs.iter().enumerate() {
            let (tag, old, new) = run.as_tag_tuple();
            let changed = tag != DiffTag::Equal;
            let pair = |at| SideItem::Lines { before: old.clone().nth(at), after: new.clone().nth(at), changed };
            let length = old.len().max(new.len());
            let head = if index == 0 { 0 } else { CONTEXT_LINES };
            let tail = if index + 1 == self.runs.len() { 0 } else { CONTEXT_LINES };
            let (start, lines) = (old.start + head, length.saturating_sub(head + tail));
            if changed || lines < LEAST_FOLDED || unfolded.contains(&start) {
                items.extend((0..length).map(pair));
            } else {
                items.extend((0..head).map(pair));
                items.push(SideItem::Fold { start, lines });
                items.extend((head + lines..length).map(pair));
            }
        }
        items
    }

    fn row(&self, item: SideItem) -> SideRow {
        let (before, after, changed) = match item {
            SideItem::Fold { start, lines } => return SideRow::Fold { start, lines },
            SideItem::Lines { before, after, changed } => (before, after, changed),
        };
        let spans = before
            .zip(after)
            .filter(|_| changed)
            .map(|(old, new)| LINE_LIMITS.trim(&words(self.before[old].trim_start(), self.after[new].trim_start())));
        let line = |side: &[String], at: usize, other: SpanKind| {
            let text = side[at].trim_start();
            let spans = match &spans {
                Some(spans) => spans.iter().filter(|span| span.kind != other).cloned().collect(),
                None => vec![Span { kind: SpanKind::Kept, text: cut(text, LONGEST_LINE) }],
            };
            SideLine { number: at + 1, indent: side[at].len() - text.len(), spans }
        };
        SideRow::Lines {
            before: before.map(|at| line(&self.before, at, SpanKind::Added)),
            after: after.map(|at| line(&self.after, at, SpanKind::Removed)),
            changed,
        }
    }

    /// `unfolded` holds the `start` of each fold that the user opened.
    pub fn page(&self, unfolded: &[usize], view: Viewport) -> Page<SideRow> {
        let items = self.items(unfolded);
        let is_changed = |at: usize| matches!(items[at], SideItem::Lines { changed: true, .. });
        let begins_a_change = |at: usize| is_changed(at) && (at == 0 || !is_changed(at - 1));
        view.page(&items, |item| self.row(*item)).anchored(Some(0)).with_stops(view, begins_a_change)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALL: Viewport = Viewport { offset: 0, limit: 400, cursor: None };

    fn numbered(change: usize) -> String {
        (0..40).map(|line| if line == change { "other\n".to_owned() } else { format!("line {line}\n") }).collect()
    }

    #[test]
    fn unchanged_lines_fold_and_unfold() {
        let sides = Sides::new(&numbered(99), &numbered(20));
        let page = sides.page(&[], ALL);
        assert_eq!(page.total, 9);
        assert!(matches!(page.rows[0], SideRow::Fold { start: 0, lines: 17 }));
        assert!(matches!(page.rows[8], SideRow::Fold { start: 24, lines: 16 }));
        assert_eq!((page.previous, page.next), (None, Some(4)));
        assert_eq!(sides.page(&[0, 24], ALL).total, 40);
    }

    #[test]
    fn a_new_last_key_is_one_changed_row() {
        let page = Sides::new("{\n  \"a\": 1\n}", "{\n  \"a\": 1,\n  \"b\": 2\n}").page(&[], ALL);
        let changed: Vec<_> =
            page.rows.iter().filter(|row| matches!(row, SideRow::Lines { changed: true, .. })).collect();
        assert!(matches!(changed[..], [SideRow::Lines { before: None, .. }]));
    }
}
