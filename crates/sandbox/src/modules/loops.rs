//! Finds the loop that a script was in when its time ran out.
//!
//! The interpreter keeps positions only for what can throw, so at a loop's jump it names the last
//! such place, which is inside the loop or somewhere before it.

use oxc::{
    ast::{
        AstKind,
        ast::{Expression, Program},
    },
    ast_visit::Visit,
    span::{GetSpan, Span},
};

/// How likely a loop is to be the endless one, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Suspicion {
    OverItems,
    Counting,
    Conditional,
    Unconditional,
}

/// The likeliest loop around `offset`, or next after it when the script was stopped in that very function.
pub(super) fn suspect(program: &Program<'_>, offset: u32, is_innermost: bool) -> Option<(Suspicion, u32)> {
    let mut outline = LoopOutline::default();
    outline.visit_program(program);
    let holds = |span: &Span, offset| span.start <= offset && offset < span.end;
    let function_at = |offset| outline.functions.iter().rfind(|function| holds(function, offset));
    let loops = || outline.loops.iter().filter(|(_, span)| function_at(span.start) == function_at(offset));
    let around = loops().filter(|(_, span)| holds(span, offset));
    // Before anything that can throw, the position is the declaration's, which may lie just outside the function.
    let is_outside = function_at(offset).is_none() && loops().all(|(_, span)| span.end <= offset);
    let later = loops().chain(outline.loops.iter().filter(|_| is_outside));
    let next = later.filter(|_| is_innermost).find(|(_, span)| span.start > offset);
    next.into_iter().chain(around).max_by_key(|(suspicion, _)| *suspicion).map(|(rank, span)| (*rank, span.start))
}

/// In source order, so an inner one follows its outer one.
#[derive(Default)]
struct LoopOutline {
    functions: Vec<Span>,
    loops: Vec<(Suspicion, Span)>,
}

impl<'a> Visit<'a> for LoopOutline {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let unless_literal =
            |test: &Expression<'_>| if test.is_literal() { Suspicion::Unconditional } else { Suspicion::Conditional };
        let suspicion = match node {
            AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) => return self.functions.push(node.span()),
            AstKind::WhileStatement(statement) => unless_literal(&statement.test),
            AstKind::DoWhileStatement(statement) => unless_literal(&statement.test),
            AstKind::ForStatement(statement) if statement.test.is_none() => Suspicion::Unconditional,
            AstKind::ForStatement(_) => Suspicion::Counting,
            AstKind::ForInStatement(_) | AstKind::ForOfStatement(_) => Suspicion::OverItems,
            _ => return,
        };
        self.loops.push((suspicion, node.span()));
    }
}
