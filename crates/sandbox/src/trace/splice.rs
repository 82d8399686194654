//! Inserts text around parts of a script, and finds the way back from the result.

use std::cmp::Reverse;

use oxc::{
    ast::ast::Statement,
    span::{GetSpan, Span},
};

/// The global that holds the probes. The space keeps it apart from a keyword before it.
pub(super) const PROBES: &str = " __mstudio";

/// Neither text holds a line break. Of two wraps of one span, the earlier goes outside.
pub(super) struct Wrap {
    pub span: Span,
    pub open: String,
    pub close: String,
}

impl Wrap {
    /// A line that begins with a bracket cannot continue `i++` or `() => {}`, but could continue a probe's `)`.
    pub fn semicolon_after(statement: &Statement<'_>, text: &str) -> Option<Self> {
        let may_lack_semicolon = matches!(
            statement,
            Statement::ExpressionStatement(_)
                | Statement::VariableDeclaration(_)
                | Statement::ReturnStatement(_)
                | Statement::ThrowStatement(_)
        ) || statement.is_module_declaration();
        let is_needed = may_lack_semicolon && statement.span().source_text(text).ends_with(['+', '-', '}']);
        is_needed.then(|| Self { span: statement.span(), open: String::new(), close: ";".to_owned() })
    }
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

    /// An offset at which text was inserted gives the place after that text.
    pub fn spliced_offset(&self, offset: usize) -> usize {
        let passed = self.insertions.partition_point(|(_, original)| *original <= offset);
        passed.checked_sub(1).map_or(offset, |last| self.insertions[last].0 + offset - self.insertions[last].1)
    }

    /// An offset inside an insertion gives the place where that was made.
    pub fn original_offset(&self, offset: usize) -> usize {
        let passed = self.insertions.partition_point(|(end, _)| *end <= offset);
        let (end, original) = passed.checked_sub(1).map_or((0, 0), |last| self.insertions[last]);
        (original + offset - end).min(self.insertions.get(passed).map_or(usize::MAX, |(_, next)| *next))
    }
}
