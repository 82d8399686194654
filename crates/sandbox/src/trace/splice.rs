//! Inserts text around parts of a script, and finds the way back from the result.

use std::cmp::Reverse;

use oxc::span::Span;

/// Neither text holds a line break. Of two wraps of one span, the earlier goes outside.
pub(super) struct Wrap {
    pub span: Span,
    pub open: String,
    pub close: String,
}

pub(super) struct Spliced {
    pub text: String,
    /// Where each insertion ends in `text`, and where it was made in the original.
    insertions: Vec<(usize, usize)>,
}

impl Spliced {
    pub fn new(original: &str, wraps: &[Wrap]) -> Self {
        let mut nested: Vec<_> = wraps.iter().collect();
        nested.sort_by_key(|wrap| (wrap.span.start, Reverse(wrap.span.end)));
        // At one offset, what ends is closed from the inside out, and then what begins is opened.
        let closes = nested.iter().rev().map(|wrap| (wrap.span.end as usize, &wrap.close));
        let opens = nested.iter().map(|wrap| (wrap.span.start as usize, &wrap.open));
        let mut pieces: Vec<_> = closes.chain(opens).collect();
        pieces.sort_by_key(|(offset, _)| *offset);

        let (mut text, mut insertions, mut copied) = (String::new(), Vec::with_capacity(pieces.len()), 0);
        for (offset, piece) in pieces {
            text.extend([&original[copied..offset], piece]);
            insertions.push((text.len(), offset));
            copied = offset;
        }
        text.push_str(&original[copied..]);
        Self { text, insertions }
    }

    /// An offset inside an insertion gives the place where that was made.
    pub fn original_offset(&self, offset: usize) -> usize {
        let passed = self.insertions.partition_point(|(end, _)| *end <= offset);
        let (end, original) = passed.checked_sub(1).map_or((0, 0), |last| self.insertions[last]);
        (original + offset - end).min(self.insertions.get(passed).map_or(usize::MAX, |(_, next)| *next))
    }
}
