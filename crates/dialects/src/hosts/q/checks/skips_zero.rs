//! `if (item.size) { item.size = … }` on a number that may be 0, so that items with 0 count as having none.

use oxc::{
    ast::{AstKind, ast::*},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use super::{QHook, ScriptSource};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    checks::{Q_ITEM, Q_SCRIPT},
    hosts::q::schema::{SCHEMA, SchemaShape},
    shared::syntax::member_path,
};

pub const CODE: Code = Code {
    name: "skips-zero",
    severity: Severity::Warning,
    summary: "A Q script tests a number by its truth before it changes it, so 0 counts as absent.",
    advice: "Items that hold 0, such as the index of the first column, are left unmigrated or lose the value. Compare with `undefined` or `null`, or test with `typeof`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A value of 0 may be skipped or replaced by the migration",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(SCHEMA, r#"{ "properties": { "column": { "type": "integer" } } }"#), (Q_ITEM, r#"{ "column": 2 }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              const isChanged = item.column !== undefined
              if (item.column) {
                item.columns = [item.column]
                delete item.column
              }
              return { item, isChanged }
            }",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              const isChanged = item.column !== undefined
              if (item.column !== undefined) {
                item.columns = [item.column]
                delete item.column
              }
              return { item, isChanged }
            }",
        )],
    },
};

pub(super) const HOOKS: &[QHook] = &[QHook::Source(check)];

fn check(ScriptSource { module, schema }: &ScriptSource) -> Vec<Finding> {
    let mut visitor = TruthTestVisitor::default();
    visitor.visit_program(module.program);
    let properties = schema.descendants();
    let may_be_zero = |path: &[String]| {
        let ends_alike =
            |names: &[&str]| names.iter().rev().zip(path[1..].iter().rev()).all(|(left, right)| left == right);
        let mut named = properties.iter().filter(|(names, _)| ends_alike(names)).peekable();
        named.peek().is_some() && named.all(|(_, shape)| allows_zero(*shape))
    };
    let suspects = visitor.tests.iter().filter(|test| test.path.len() > 1 && may_be_zero(&test.path));
    let is_written = |test: &&TruthTest| {
        visitor.writes.iter().any(|(path, span)| *path == test.path && test.body.contains_inclusive(*span))
    };
    let findings = suspects.filter(is_written).map(|test| {
        let path = test.path.join(".");
        let message = format!("{path} may be 0, which this test takes for absent. Compare it with undefined and null.");
        CODE.finding(message).at(module.place(test.span))
    });
    findings.collect()
}

fn allows_zero(shape: SchemaShape<'_>) -> bool {
    let choices = shape.choices();
    shape.kind() == Some("number")
        && shape.json["minimum"].as_f64().is_none_or(|least| least <= 0.0)
        && shape.json["exclusiveMinimum"].as_f64().is_none_or(|bound| bound < 0.0)
        && shape.json["exclusiveMinimum"].as_bool() != Some(true)
        && (choices.is_empty() || choices.iter().any(|choice| choice.as_f64() == Some(0.0)))
}

struct TruthTest {
    path: Vec<String>,
    span: Span,
    body: Span,
}

#[derive(Default)]
struct TruthTestVisitor {
    tests: Vec<TruthTest>,
    writes: Vec<(Vec<String>, Span)>,
}

impl TruthTestVisitor {
    fn test(&mut self, test: &Expression<'_>, body: Span) {
        match test.get_inner_expression() {
            Expression::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
                self.test(&not.argument, body)
            }
            // `size || size === 0` allows for 0, and so does `!size && size !== 0`.
            Expression::LogicalExpression(logical) if compares_with_zero(&logical.right) => {}
            Expression::LogicalExpression(logical) => {
                [&logical.left, &logical.right].into_iter().for_each(|side| self.test(side, body))
            }
            other => self.tests.extend(member_path(other).map(|path| TruthTest { path, span: other.span(), body })),
        }
    }
}

impl<'a> Visit<'a> for TruthTestVisitor {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::IfStatement(statement) => self.test(&statement.test, statement.consequent.span()),
            // Scaling leaves 0 as it is, and so does writing 0.
            AstKind::AssignmentExpression(assignment) if !assignment.right.is_number_0() && !scales(assignment) => {
                let target = assignment.left.as_member_expression().and_then(|target| {
                    Some([member_path(target.object())?, vec![target.static_property_name()?.to_string()]].concat())
                });
                self.writes.extend(target.map(|path| (path, assignment.span)));
            }
            AstKind::UnaryExpression(unary) if unary.operator == UnaryOperator::Delete => {
                self.writes.extend(member_path(&unary.argument).map(|path| (path, unary.span)));
            }
            _ => {}
        }
    }
}

fn compares_with_zero(expression: &Expression<'_>) -> bool {
    matches!(expression, Expression::BinaryExpression(comparison) if comparison.right.is_number_0())
}

fn scales(assignment: &AssignmentExpression<'_>) -> bool {
    matches!(assignment.operator, AssignmentOperator::Multiplication | AssignmentOperator::Division)
        || matches!(&assignment.right, Expression::BinaryExpression(binary) if matches!(binary.operator, BinaryOperator::Multiplication | BinaryOperator::Division))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_default_that_replaces_zero_is_found() {
        Trial::of(&CHECK).with_q_body("if (!»item.column) item.column = 1").finds();
        Trial::of(&CHECK).with_q_body("if (!item.column && item.column !== 0) item.column = 1").finds_none();
    }

    #[test]
    fn a_number_that_cannot_be_zero_may_be_tested_so() {
        let schema = r#"{ "properties": { "column": { "type": "integer", "minimum": 1 } } }"#;
        Trial::of(&CHECK).with(SCHEMA, schema).with_q_body("if (!item.column) item.column = 1").finds_none();
    }
}
