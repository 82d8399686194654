//! Probes that count the parts of a script that may or may not run.

use oxc::{
    ast::{
        AstKind,
        ast::{ArrowFunctionBody, FunctionBody, Statement},
    },
    span::{GetSpan, Span},
};

use super::{PROBES, Probes, Role};
use crate::SiteKind::{self, Case, Catch, Else, Function, Loop, Operand, Rest, Then};

impl<'a> Probes<'a> {
    pub(super) fn branches(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::Function(it) => it.body.iter().for_each(|body| self.function(it.span, body)),
            AstKind::ArrowFunctionExpression(it) => match &it.body {
                ArrowFunctionBody::FunctionBody(body) => self.function(it.span, body),
                expression => self.expression(Function, it.span, expression.span()),
            },
            AstKind::IfStatement(it) => {
                self.statement(Then, &it.consequent);
                it.alternate.iter().for_each(|alternate| self.statement(Else, alternate));
            }
            AstKind::ConditionalExpression(it) => {
                self.expression(Then, it.consequent.span(), it.consequent.span());
                self.expression(Else, it.alternate.span(), it.alternate.span());
            }
            AstKind::LogicalExpression(it) => self.expression(Operand, it.right.span(), it.right.span()),
            AstKind::SwitchCase(it) => {
                if let Some(first) = it.consequent.first() {
                    self.before(Case, it.span, Span::new(first.span().start, it.span.end));
                }
                self.rests(&it.consequent);
            }
            AstKind::CatchClause(it) => self.before(Catch, it.span, it.body.span.shrink_left(1)),
            AstKind::ForStatement(it) => self.statement(Loop, &it.body),
            AstKind::ForInStatement(it) => self.statement(Loop, &it.body),
            AstKind::ForOfStatement(it) => self.statement(Loop, &it.body),
            AstKind::WhileStatement(it) => self.statement(Loop, &it.body),
            AstKind::BlockStatement(it) => self.rests(&it.body),
            AstKind::FunctionBody(it) => self.rests(&it.statements),
            _ => {}
        }
    }

    fn hit(&mut self, kind: SiteKind, site: Span) -> String {
        format!("{PROBES}.hit({})", self.site(Role::Counted(kind), site, false))
    }

    /// `statements` is a run of them within a block.
    fn before(&mut self, kind: SiteKind, site: Span, statements: Span) {
        let hit = self.hit(kind, site);
        self.wrap(statements, format!(";{hit};"), "");
    }

    /// `'use strict'` must stay first.
    fn function(&mut self, site: Span, body: &FunctionBody<'_>) {
        let start = body.directives.last().map_or(body.span.start + 1, |last| last.span.end);
        self.before(Function, site, Span::new(start, body.span.end));
    }

    fn statement(&mut self, kind: SiteKind, statement: &Statement<'_>) {
        let hit = self.hit(kind, statement.span());
        self.wrap(statement.span(), format!("{{{hit};"), "}");
    }

    fn expression(&mut self, kind: SiteKind, site: Span, expression: Span) {
        let hit = self.hit(kind, site);
        self.wrap(expression, format!("({hit},"), ")");
    }

    /// The code after `if (…) return` is that statement's other branch.
    fn rests(&mut self, statements: &[Statement<'_>]) {
        // These are hoisted, and so run whether or not their place is reached.
        let mut run = statements.iter().filter(|own| !matches!(own, Statement::FunctionDeclaration(_))).peekable();
        let end = run.clone().last().map_or(0, |last| last.span().end);
        while let (Some(statement), Some(next)) = (run.next(), run.peek()) {
            if matches!(statement, Statement::IfStatement(_)) && may_leave(statement) {
                let rest = Span::new(next.span().start, end);
                self.before(Rest, rest, rest);
            }
        }
    }
}

fn may_leave(statement: &Statement<'_>) -> bool {
    match statement {
        Statement::IfStatement(it) => may_leave(&it.consequent) || it.alternate.as_ref().is_some_and(may_leave),
        Statement::BlockStatement(it) => it.body.iter().any(may_leave),
        other => other.is_jump_statement(),
    }
}
