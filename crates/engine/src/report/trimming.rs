//! Shortens a word diff to its changed words and the text around them.

use mstudio_dialects::cut;
use mstudio_document::{Span, SpanKind};

/// How much of a value a front end has room for. Lengths are in characters.
#[derive(Clone, Copy, Debug)]
pub struct TrimLimits {
    /// The most that is shown of a whole value, or of one run of removed or added words.
    pub longest_value: usize,
    /// The unchanged text that stays on each side of a change.
    pub context: usize,
    pub most_spans: usize,
    /// Whether the text's start and end stay too, as they must in a line that starts with its key.
    pub keeps_ends: bool,
}

impl TrimLimits {
    pub fn trim(self, spans: &[Span]) -> Vec<Span> {
        let context = |is_at_end: bool| if is_at_end && !self.keeps_ends { 0 } else { self.context };
        let shorten = |(index, Span { kind, text }): (usize, &Span)| {
            let text = match kind {
                SpanKind::Kept => self.without_middle(text, context(index == 0), context(index + 1 == spans.len())),
                SpanKind::Removed | SpanKind::Added => cut(text, self.longest_value),
            };
            Span { kind: *kind, text }
        };
        let rest = (spans.len() > self.most_spans).then(|| Span { kind: SpanKind::Kept, text: "…".to_owned() });
        spans.iter().enumerate().take(self.most_spans).map(shorten).chain(rest).collect()
    }

    /// Keeps `head` and `tail` characters. A middle of only a few characters stays, since dropping it saves nothing.
    fn without_middle(self, text: &str, head: usize, tail: usize) -> String {
        let length = text.chars().count();
        if length <= head + tail + self.context / 2 {
            return text.to_owned();
        }
        text.chars().take(head).chain(['…']).chain(text.chars().skip(length - tail)).collect()
    }
}

#[cfg(test)]
mod tests {
    use mstudio_document::words;

    use super::*;

    const LIMITS: TrimLimits = TrimLimits { longest_value: 6, context: 4, most_spans: 100, keeps_ends: false };

    fn trimmed(limits: TrimLimits, old: &str, new: &str) -> Vec<String> {
        limits.trim(&words(old, new)).into_iter().map(|span| span.text).collect()
    }

    #[test]
    fn context_stays_beside_each_change_and_counts_characters() {
        let text = |first, second| format!("éééééééééé {first} ääääääääää {second} öööööööööö");
        let expected = ["…ééé ", "a", "x", " äää…äää ", "b", "y", " ööö…"];
        assert_eq!(trimmed(LIMITS, &text("a", "b"), &text("x", "y")), expected);
    }

    #[test]
    fn a_line_can_keep_its_ends() {
        let limits = TrimLimits { keeps_ends: true, ..LIMITS };
        assert_eq!(trimmed(limits, "name of the thing a", "name of the thing b"), ["name…ing ", "a", "b"]);
    }

    #[test]
    fn a_short_stretch_stays_whole_and_a_long_change_is_cut() {
        assert_eq!(trimmed(LIMITS, "short a", "short abcdefgh"), ["short ", "a", "abcdef…"]);
    }

    #[test]
    fn spans_past_the_limit_become_an_ellipsis() {
        assert_eq!(trimmed(TrimLimits { most_spans: 2, ..LIMITS }, "a and b", "x and y"), ["a", "x", "…"]);
    }
}
