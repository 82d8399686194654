//! A step's changes, one a line. A sign says the kind, so that colour is never needed.

use mstudio_engine::{
    DocumentReport, StepReport,
    document::{Cause, Change, ChangeKind, Rule, Span, SpanKind, pointer},
    report::wording::cut,
};

use super::style::{BAD, CHANGED, GOOD, MOVED, QUIET, paint, plain};

const LONGEST_VALUE: usize = 100;
const WIDEST_PATH: usize = 44;
/// What stays of an unchanged stretch in a long string, on each side of a change.
const CONTEXT: usize = 24;

pub fn lines(step: &StepReport, report: &DocumentReport) -> Vec<String> {
    below(&step.changes, &step.pointer, |change| report.varies(change))
}

/// Their paths count from `base`.
pub fn below(changes: &[Change], base: &str, varies: impl Fn(&Change) -> bool) -> Vec<String> {
    let path = |full: &str| plain(&pointer::readable(pointer::below(full, base).unwrap_or(full))).into_owned();
    let changes = changes.iter().filter(|change| !change.is_stamp());
    let rows: Vec<_> = changes
        .map(|change| match (change.kind, &change.old_pointer) {
            (ChangeKind::Renamed | ChangeKind::Moved, Some(old)) => (path(old), change),
            _ => (path(&change.pointer), change),
        })
        .collect();
    let width = rows.iter().map(|(path, _)| path.chars().count()).filter(|own| *own <= WIDEST_PATH).max().unwrap_or(0);
    let line = |(path, change): &(String, &Change)| {
        let (sign, what) = describe(change);
        let cause =
            change.cause.as_ref().map(|cause| format!("  {}", paint(QUIET, &name_of(cause)))).unwrap_or_default();
        let chance = if varies(change) { paint(CHANGED, "  differs in a real run") } else { String::new() };
        format!("{sign} {path:width$}  {what}{cause}{chance}")
    };
    rows.iter().map(line).collect()
}

fn describe(change: &Change) -> (String, String) {
    let value = |style, json: &Option<String>| paint(style, &shortened(json.as_deref().unwrap_or_default()));
    let last = pointer::segments(&change.pointer).next_back().unwrap_or_default();
    match change.kind {
        ChangeKind::Added => (paint(GOOD, "+"), value(GOOD, &change.after)),
        ChangeKind::Removed => (paint(BAD, "-"), value(BAD, &change.before)),
        ChangeKind::Changed if !change.words.is_empty() => (paint(CHANGED, "~"), word_by_word(&change.words)),
        ChangeKind::Changed => {
            (paint(CHANGED, "~"), format!("{} → {}", value(BAD, &change.before), value(GOOD, &change.after)))
        }
        ChangeKind::Renamed => (paint(MOVED, "→"), format!("renamed {}", paint(MOVED, &last))),
        ChangeKind::Moved if change.is_moved_key() => (paint(MOVED, "↕"), "moved among the keys".to_owned()),
        ChangeKind::Moved => (paint(MOVED, "↕"), format!("moved to {}", paint(MOVED, &format!("[{last}]")))),
    }
}

fn name_of(cause: &Cause) -> String {
    match cause {
        Cause::Line { file, line } => format!("{}:{line}", file.rsplit('/').next().unwrap_or(file)),
        Cause::Rule(Rule::Default) => "default".to_owned(),
        Cause::Rule(Rule::Undeclared) => "no longer declared".to_owned(),
        Cause::Rule(Rule::Stamp) => "stamp".to_owned(),
    }
}

fn shortened(text: &str) -> String {
    cut(text, LONGEST_VALUE)
}

fn word_by_word(spans: &[Span]) -> String {
    let show = |(index, Span { kind, text }): (usize, &Span)| match kind {
        SpanKind::Removed => paint(BAD, &format!("[-{}-]", shortened(text))),
        SpanKind::Added => paint(GOOD, &format!("{{+{}+}}", shortened(text))),
        SpanKind::Kept => {
            let head = text.floor_char_boundary(if index == 0 { 0 } else { CONTEXT });
            let tail =
                text.ceil_char_boundary(text.len().saturating_sub(if index + 1 == spans.len() { 0 } else { CONTEXT }));
            let kept =
                if tail > head + CONTEXT / 2 { format!("{}…{}", &text[..head], &text[tail..]) } else { text.clone() };
            plain(&kept).into_owned()
        }
    };
    format!("\"{}\"", spans.iter().enumerate().map(show).collect::<String>())
}
