//! Walks a script, and hands each node to the parts that choose its probes.

use foldhash::HashMap;
use mstudio_document::Position;
use oxc::{
    ast::{
        AstKind,
        ast::{Decorator, Expression, Program, Statement, TSEnumDeclaration},
    },
    ast_visit::{Visit, walk},
    semantic::{Scoping, SemanticBuilder},
    span::Span,
};

use super::{Debugger, placing::OpenExpression, suspects::Need, targets::Targets};
use crate::trace::splice::Wrap;

const LONGEST_EXPRESSION: usize = 120;

pub(super) struct Instrumenter<'d, 'a> {
    pub debugger: &'d mut Debugger,
    pub path: &'d str,
    pub text: &'a str,
    pub scoping: Scoping,
    pub wraps: Vec<Wrap>,
    pub ancestors: Vec<AstKind<'a>>,
    /// The expressions that the walk is in. `None` is a statement between two of them.
    pub expressions: Vec<Option<OpenExpression>>,
    /// What must hold of an expression that the walk has yet to reach, each with the span to name if it does not.
    pub needs: HashMap<Span, Vec<(Need, Span)>>,
    /// The body of each loop and function so far, and each part of a loop's head that runs again, with its id.
    pub repeated: Vec<(Span, usize)>,
    pub targets: Targets,
}

impl Debugger {
    /// The text to put around the parts of a script.
    pub(in crate::trace) fn choose(&mut self, path: &str, program: &Program<'_>) -> Vec<Wrap> {
        let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
        let targets = Targets::of(self.inspection.as_ref(), path, program);
        let (wraps, ancestors, expressions, needs, repeated) = Default::default();
        let (debugger, text) = (self, program.source_text);
        let mut instrumenter =
            Instrumenter { debugger, path, text, scoping, wraps, ancestors, expressions, needs, repeated, targets };
        instrumenter.visit_program(program);
        instrumenter.report_loose_pins();
        instrumenter.wraps
    }
}

impl Instrumenter<'_, '_> {
    pub fn wrap(&mut self, span: Span, open: impl Into<String>, close: impl Into<String>) {
        self.wraps.push(Wrap { span, open: open.into(), close: close.into() });
    }

    pub fn position(&self, offset: u32) -> Position {
        Position::of(self.text, offset as usize)
    }

    /// On one line. A long expression keeps its end, which is the part that it is named for.
    pub fn words_of(&self, span: Span) -> String {
        let lines: Vec<_> = span.source_text(self.text).lines().map(str::trim).collect();
        let words = lines.join(" ").replace(" .", ".");
        let start = words.char_indices().rev().nth(LONGEST_EXPRESSION);
        start.map_or(words.clone(), |(start, _)| format!("…{}", &words[start..]))
    }
}

impl<'a> Visit<'a> for Instrumenter<'_, 'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        self.guard_scopes(node);
        self.note_needs(node);
        self.watch_name(node);
        self.ancestors.push(node);
    }

    fn leave_node(&mut self, _: AstKind<'a>) {
        self.ancestors.pop();
    }

    fn visit_expression(&mut self, expression: &Expression<'a>) {
        self.expressions.push(Some(OpenExpression::of(expression, &self.ancestors)));
        self.suspect(expression);
        self.watch_pinned(expression);
        walk::walk_expression(self, expression);
        self.expressions.pop();
    }

    fn visit_statement(&mut self, statement: &Statement<'a>) {
        self.wraps.extend(Wrap::semicolon_after(statement, self.text));
        self.expressions.push(None);
        walk::walk_statement(self, statement);
        self.expressions.pop();
    }

    // The TypeScript compiler reads these nodes by their form, which a probe would change.
    fn visit_decorator(&mut self, _: &Decorator<'a>) {}

    fn visit_ts_enum_declaration(&mut self, _: &TSEnumDeclaration<'a>) {}
}
