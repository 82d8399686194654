//! A step's changes, one a line. A sign says the kind, so that colour is never needed.

use std::{collections::HashMap, fmt::Write};

use mstudio_engine::{
    document::{Cause, Change, Span, SpanKind},
    report::{Movement, ShownChange, TrimLimits, labels, wording::cut},
};

use super::style::{BAD, CHANGED, GOOD, QUIET, of_tone, paint, plain, push};

const LIMITS: TrimLimits = TrimLimits { longest_value: 100, context: 24, most_spans: usize::MAX, keeps_ends: false };
/// A longer path does not widen the column for the others.
const WIDEST_PATH: usize = 44;

/// Paths count from the pointer `base`. Stamps are left out. Each line is made when it is asked for, since one step
/// may have hundreds of thousands.
pub fn lines(changes: &[Change], base: &str, varies: impl Fn(&Change) -> bool) -> impl Iterator<Item = String> {
    let changes = changes.iter().filter(|change| !change.is_stamp());
    let paths: Vec<_> =
        changes.clone().map(|change| plain(&ShownChange::origin_of(change, base)).into_owned()).collect();
    let width = paths.iter().map(|path| path.chars().count()).filter(|width| *width <= WIDEST_PATH).max().unwrap_or(0);
    // A loop's changes take turns among a few lines.
    let mut causes: HashMap<&Cause, String> = HashMap::new();
    changes.zip(paths).map(move |(change, path)| {
        let (label, mut line) = (labels::change(change.kind), String::with_capacity(128));
        push(&mut line, of_tone(label.tone), label.sign);
        _ = write!(line, " {path:width$}  ");
        describe(change, &mut line);
        if let Some(cause) = &change.cause {
            line.extend(["  ", causes.entry(cause).or_insert_with(|| paint(QUIET, &labels::cause(cause)))]);
        }
        line.extend(varies(change).then(|| format!("  {}", paint(CHANGED, labels::VARIES))));
        line
    })
}

fn describe(change: &Change, line: &mut String) {
    match Movement::of(change) {
        Some(Movement { verb, target: None }) => line.push_str(&verb),
        Some(Movement { verb, target: Some(target) }) => {
            line.extend([&verb, " ", &paint(of_tone(labels::change(change.kind).tone), &target)]);
        }
        None if !change.words.is_empty() => {
            line.extend(["\"", &LIMITS.trim(&change.words).iter().map(span).collect::<String>(), "\""]);
        }
        None => {
            change.before.iter().for_each(|json| push(line, BAD, &cut(json, LIMITS.longest_value)));
            line.push_str(if change.before.is_some() && change.after.is_some() { " → " } else { "" });
            change.after.iter().for_each(|json| push(line, GOOD, &cut(json, LIMITS.longest_value)));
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
