//! Finds `if (item.size) { item.size = … }` on a number that may be 0. Zero counts as absent, so those items are not
//! migrated, or get a default in place of their value. Compare with `undefined`.

use oxc::{
    ast::{AstKind, ast::*},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use crate::{
    Code, Finding, Severity,
    hosts::q::schema::Shape,
    shared::syntax::{Parsed, member_path},
};

pub const CODE: Code = Code {
    name: "skips-zero",
    severity: Severity::Warning,
    summary: "A Q script tests a number by its truth before it changes it, so 0 counts as absent.",
    advice: "Items that hold 0, such as the index of the first column, are left unmigrated or lose the value. Compare with `undefined` or `null`, or test with `typeof`.",
};

pub fn check(module: &Parsed<'_>, schema: Shape<'_>) -> Vec<Finding> {
    let mut reader = Reader::default();
    reader.visit_program(module.program);
    let properties = schema.descendants();
    let may_be_zero = |path: &[String]| {
        let mut named = properties
            .iter()
            .filter(|(own, _)| own.iter().rev().zip(path[1..].iter().rev()).all(|(left, right)| left == right))
            .peekable();
        named.peek().is_some() && named.all(|(_, shape)| allows_zero(*shape))
    };
    let suspects = reader.tests.iter().filter(|test| test.path.len() > 1 && may_be_zero(&test.path));
    let is_written = |test: &&Test| {
        reader.writes.iter().any(|(path, span)| *path == test.path && test.body.contains_inclusive(*span))
    };
    let findings = suspects.filter(is_written).map(|test| {
        let path = test.path.join(".");
        let message = format!("{path} may be 0, which this test takes for absent. Compare it with undefined and null.");
        CODE.finding(message).at(module.place(test.span))
    });
    findings.collect()
}

fn allows_zero(shape: Shape<'_>) -> bool {
    let choices = shape.choices();
    shape.kind() == Some("number")
        && shape.json["minimum"].as_f64().is_none_or(|least| least <= 0.0)
        && shape.json["exclusiveMinimum"].as_f64().is_none_or(|bound| bound < 0.0)
        && shape.json["exclusiveMinimum"].as_bool() != Some(true)
        && (choices.is_empty() || choices.iter().any(|choice| choice.as_f64() == Some(0.0)))
}

struct Test {
    path: Vec<String>,
    span: Span,
    body: Span,
}

#[derive(Default)]
struct Reader {
    tests: Vec<Test>,
    writes: Vec<(Vec<String>, Span)>,
}

impl Reader {
    fn test(&mut self, test: &Expression<'_>, body: Span) {
        match test.get_inner_expression() {
            Expression::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
                self.test(&not.argument, body)
            }
            // `size || size === 0` has thought of it, and so has `!size && size !== 0`.
            Expression::LogicalExpression(own) if matches!(&own.right, Expression::BinaryExpression(own) if own.right.is_number_0()) =>
                {}
            Expression::LogicalExpression(own) => {
                [&own.left, &own.right].into_iter().for_each(|side| self.test(side, body))
            }
            other => self.tests.extend(member_path(other).map(|path| Test { path, span: other.span(), body })),
        }
    }
}

impl<'a> Visit<'a> for Reader {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::IfStatement(own) => self.test(&own.test, own.consequent.span()),
            // Scaling leaves 0 as it is, and so does writing 0.
            AstKind::AssignmentExpression(own) if !own.right.is_number_0() && !scales(own) => {
                let target = own.left.as_member_expression().and_then(|target| {
                    Some([member_path(target.object())?, vec![target.static_property_name()?.to_string()]].concat())
                });
                self.writes.extend(target.map(|path| (path, own.span)));
            }
            AstKind::UnaryExpression(own) if own.operator == UnaryOperator::Delete => {
                self.writes.extend(member_path(&own.argument).map(|path| (path, own.span)));
            }
            _ => {}
        }
    }
}

fn scales(assignment: &AssignmentExpression<'_>) -> bool {
    matches!(assignment.operator, AssignmentOperator::Multiplication | AssignmentOperator::Division)
        || matches!(&assignment.right, Expression::BinaryExpression(own) if matches!(own.operator, BinaryOperator::Multiplication | BinaryOperator::Division))
}
