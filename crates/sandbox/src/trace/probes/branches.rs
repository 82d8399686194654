//! Probes that count the parts of a script that may or may not run.

use oxc::{
    ast::{
        AstKind,
        ast::{ArrowFunctionBody, Expression, FunctionBody, ObjectPropertyKind, Statement},
    },
    span::{GetSpan, Span},
};

use super::{PROBES, Probes, SiteRole};
use crate::SiteKind::{self, Case, Catch, Else, Function, Loop, Operand, Rest, Then};

impl<'a> Probes<'a> {
    pub(super) fn branches(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::Function(function) => function.body.iter().for_each(|body| self.function(function.span, body)),
            AstKind::ArrowFunctionExpression(arrow) => match &arrow.body {
                ArrowFunctionBody::FunctionBody(body) => self.function(arrow.span, body),
                expression => self.expression(Function, arrow.span, expression.span()),
            },
            AstKind::IfStatement(statement) => {
                self.statement(Then, &statement.consequent);
                self.mark_last_as_guard(statement.alternate.is_none() && only_leaves(&statement.consequent));
                statement.alternate.iter().for_each(|alternate| self.statement(Else, alternate));
            }
            AstKind::ConditionalExpression(conditional) => {
                self.expression(Then, conditional.consequent.span(), conditional.consequent.span());
                self.expression(Else, conditional.alternate.span(), conditional.alternate.span());
            }
            AstKind::LogicalExpression(logical) => {
                self.expression(Operand, logical.right.span(), logical.right.span());
                self.mark_last_as_guard(!logical.operator.is_and() && is_empty_container(&logical.right));
            }
            AstKind::SwitchCase(case) => {
                if let Some(first) = case.consequent.first() {
                    self.before(Case, case.span, Span::new(first.span().start, case.span.end));
                }
                self.rests(&case.consequent);
            }
            AstKind::CatchClause(clause) => self.before(Catch, clause.span, clause.body.span.shrink_left(1)),
            AstKind::ForStatement(statement) => self.statement(Loop, &statement.body),
            AstKind::ForInStatement(statement) => self.statement(Loop, &statement.body),
            AstKind::ForOfStatement(statement) => self.statement(Loop, &statement.body),
            AstKind::WhileStatement(statement) => self.statement(Loop, &statement.body),
            AstKind::BlockStatement(block) => self.rests(&block.body),
            AstKind::FunctionBody(body) => self.rests(&body.statements),
            _ => {}
        }
    }

    fn mark_last_as_guard(&mut self, is_guard: bool) {
        self.sites.last_mut().into_iter().for_each(|site| site.is_guard = is_guard);
    }

    fn hit(&mut self, kind: SiteKind, site: Span) -> String {
        format!("{PROBES}.hit({})", self.site(SiteRole::Counted(kind), site, false))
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
        // Function declarations are hoisted, and so run whether or not their place is reached.
        let mut run =
            statements.iter().filter(|statement| !matches!(statement, Statement::FunctionDeclaration(_))).peekable();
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
        Statement::IfStatement(branching) => {
            may_leave(&branching.consequent) || branching.alternate.as_ref().is_some_and(may_leave)
        }
        Statement::BlockStatement(block) => block.body.iter().any(may_leave),
        other => other.is_jump_statement(),
    }
}

/// Whether a branch does no work: it throws, skips, or returns what it already has.
fn only_leaves(statement: &Statement<'_>) -> bool {
    match statement {
        Statement::BlockStatement(block) => matches!(&block.body[..], [only] if only_leaves(only)),
        Statement::ReturnStatement(returned) => returned.argument.as_ref().is_none_or(is_at_hand),
        other => other.is_jump_statement(),
    }
}

/// A variable, a literal, or an object of those: `input`, `{ item, isChanged: false }`.
fn is_at_hand(expression: &Expression<'_>) -> bool {
    match expression.get_inner_expression() {
        Expression::ObjectExpression(object) => object.properties.iter().all(
            |member| matches!(member, ObjectPropertyKind::ObjectProperty(property) if is_at_hand(&property.value)),
        ),
        other => other.is_literal() || other.is_identifier_reference() || is_empty_container(other),
    }
}

/// The fallback in `list ?? []`.
fn is_empty_container(expression: &Expression<'_>) -> bool {
    match expression.get_inner_expression() {
        Expression::ArrayExpression(array) => array.elements.is_empty(),
        Expression::ObjectExpression(object) => object.properties.is_empty(),
        _ => false,
    }
}
