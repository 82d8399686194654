//! A step's changes, one a line. A sign says the kind, so that colour is never needed.

use mstudio_engine::{
    document::{Change, Span, SpanKind},
    report::{Movement, ShownChange, TrimLimits, labels},
};

use super::style::{BAD, CHANGED, GOOD, QUIET, of_tone, paint, plain};

const LIMITS: TrimLimits = TrimLimits { longest_value: 100, context: 24, most_spans: usize::MAX, keeps_ends: false };
/// A longer path does not widen the column for the others.
const WIDEST_PATH: usize = 44;

/// Paths count from the pointer `base`. Stamps are left out.
pub fn lines(changes: &[Change], base: &str, varies: impl Fn(&Change) -> bool) -> Vec<String> {
    let changes = changes.iter().filter(|change| !change.is_stamp());
    let rows: Vec<_> = changes.map(|change| (ShownChange::new(change, base, LIMITS), varies(change))).collect();
    let widths = rows.iter().map(|(change, _)| plain(&change.origin).chars().count());
    let width = widths.filter(|width| *width <= WIDEST_PATH).max().unwrap_or(0);
    let line = |(change, varies): &(ShownChange, bool)| {
        let label = labels::change(change.kind);
        let (sign, path) = (paint(of_tone(label.tone), label.sign), plain(&change.origin));
        let mut line = format!("{sign} {path:width$}  {}", describe(change));
        line.extend(change.cause.iter().map(|cause| format!("  {}", paint(QUIET, &labels::cause(cause)))));
        line.extend(varies.then(|| format!("  {}", paint(CHANGED, labels::VARIES))));
        line
    };
    rows.iter().map(line).collect()
}

fn describe(change: &ShownChange) -> String {
    match &change.movement {
        Some(Movement { verb, target: None }) => verb.clone(),
        Some(Movement { verb, target: Some(target) }) => {
            format!("{verb} {}", paint(of_tone(labels::change(change.kind).tone), target))
        }
        None if !change.words.is_empty() => format!("\"{}\"", change.words.iter().map(span).collect::<String>()),
        None => {
            let before = change.before.iter().map(|json| paint(BAD, json));
            before.chain(change.after.iter().map(|json| paint(GOOD, json))).collect::<Vec<_>>().join(" → ")
        }
    }
}

fn span(Span { kind, text }: &Span) -> String {
    match kind {
        SpanKind::Removed => paint(BAD, &format!("[-{text}-]")),
        SpanKind::Added => paint(GOOD, &format!("{{+{text}+}}")),
        SpanKind::Kept => plain(text).into_owned(),
    }
}
