//! `if (item.size) { item.size = … }` on a number that may be 0, so that items with 0 count as having none.

use std::collections::HashSet;

use mstudio_document::{Text, Value, pointer};
use mstudio_sandbox::{Location, file_name};
use oxc::{
    ast::{AstKind, ast::*},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use super::{MigratedItem, QHook, ScriptSource};
use crate::{
    Check, Code, Example, Finding, Guidance, Reason, Run, Severity,
    checks::{Q_ITEM, Q_SCRIPT},
    hosts::q::SCHEMA,
    shared::json_schema::SchemaShape,
    shared::syntax::{Parsed, member_path},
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

pub(super) const HOOKS: &[QHook] = &[QHook::Source(by_schema), QHook::Item(in_item)];

/// A test by truth that guards a change to the tested value.
pub struct ZeroTest {
    /// A variable, and the keys below it.
    path: Vec<String>,
    location: Location,
}

pub fn zero_tests(module: &Parsed<'_>) -> Vec<ZeroTest> {
    let mut visitor = TruthTestVisitor::default();
    visitor.visit_program(module.program);
    let is_written = |test: &&TruthTest| {
        visitor.writes.iter().any(|(path, span)| *path == test.path && test.body.contains_inclusive(*span))
    };
    let tests = visitor.tests.iter().filter(|test| test.path.len() > 1).filter(is_written);
    let mut seen = HashSet::new();
    tests
        .filter(|test| seen.insert(test.span))
        .map(|test| ZeroTest { path: test.path.clone(), location: module.place(test.span) })
        .collect()
}

fn by_schema(ScriptSource { module, schema }: &ScriptSource) -> Vec<Finding> {
    let properties = schema.descendants();
    let may_be_zero = |path: &[String]| {
        let ends_alike =
            |names: &[&str]| names.iter().rev().zip(path[1..].iter().rev()).all(|(left, right)| left == right);
        let mut named = properties.iter().filter(|(names, _)| ends_alike(names)).peekable();
        named.peek().is_some() && named.all(|(_, shape)| allows_zero(*shape))
    };
    let findings = zero_tests(module).into_iter().filter(|test| may_be_zero(&test.path)).map(|test| {
        let path = test.path.join(".");
        let message = format!("{path} may be 0, which this test takes for absent. Compare it with undefined and null.");
        CODE.finding(message).at(test.location)
    });
    findings.collect()
}

fn in_item(&MigratedItem { stored, outcomes, zero_tests, .. }: &MigratedItem, run: &mut Run) {
    for ZeroTest { path, location } in zero_tests {
        let Some(step) = outcomes.iter().position(|outcome| outcome.name == file_name(&location.file)) else {
            continue;
        };
        let given = outcomes[..step].iter().rev().find_map(|outcome| outcome.item.as_ref()).unwrap_or(stored);
        if let Some(at) = zero_at(given, &path[1..], path[0] != "item") {
            let message = format!(
                "{} is 0, which this test takes for absent. Compare it with undefined and null.",
                pointer::readable(&at)
            );
            let finding = CODE.finding(message).because(Reason::Skipped).on(at).at(location.clone());
            run.report(Finding { step: Some(step as u32), ..finding });
        }
    }
}

/// The pointer of the first 0 under these keys. With `is_anywhere`, they may begin at any depth.
fn zero_at(value: &Value, keys: &[String], is_anywhere: bool) -> Option<String> {
    let Some((first, rest)) = keys.split_first() else { return (value.as_f64() == Some(0.0)).then(String::new) };
    let below = |is_first: bool, part: &Value| {
        let here = (is_first || first == "*").then(|| zero_at(part, rest, false)).flatten();
        here.or_else(|| is_anywhere.then(|| zero_at(part, keys, true))?)
    };
    // This runs for each item of a migration, so a pointer is made only of what is found.
    let in_member = |(key, member): &(Text, Value)| {
        below(key.as_str() == first, member).map(|below| pointer::join("", key) + &below)
    };
    let sought_index: Option<usize> = first.parse().ok();
    let in_item = |(index, item)| below(Some(index) == sought_index, item).map(|below| format!("/{index}{below}"));
    value.members().iter().find_map(in_member).or_else(|| value.items().iter().enumerate().find_map(in_item))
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
    /// `if (!size) return` guards the rest of its block.
    fn early_exits(&mut self, statements: &[Statement<'_>], block: Span) {
        for statement in statements {
            if let Statement::IfStatement(guard) = statement
                && leaves(&guard.consequent)
            {
                self.test(&guard.test, Span::new(guard.span.end, block.end));
            }
        }
    }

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
            AstKind::BlockStatement(block) => self.early_exits(&block.body, block.span),
            AstKind::FunctionBody(body) => self.early_exits(&body.statements, body.span),
            AstKind::IfStatement(statement) => self.test(&statement.test, statement.span),
            // Scaling leaves 0 as it is, and so does writing 0.
            AstKind::AssignmentExpression(assignment) if !assignment.right.is_number_0() && !scales(assignment) => {
                let target = assignment.left.as_member_expression().and_then(|target| {
                    Some([member_path(target.object())?, vec![target.static_property_name()?.to_string()]].concat())
                });
                // `size = size || 1` and `size ||= 1` hold their own test.
                match (&assignment.right, &target) {
                    (_, Some(path)) if assignment.operator == AssignmentOperator::LogicalOr => {
                        self.tests.push(TruthTest { path: path.clone(), span: assignment.span, body: assignment.span });
                    }
                    (Expression::LogicalExpression(either), _)
                        if either.operator.is_or() && !either.right.is_number_0() =>
                    {
                        self.test(&either.left, assignment.span);
                    }
                    _ => {}
                }
                self.writes.extend(target.map(|path| (path, assignment.span)));
            }
            AstKind::UnaryExpression(unary) if unary.operator == UnaryOperator::Delete => {
                self.writes.extend(member_path(&unary.argument).map(|path| (path, unary.span)));
            }
            _ => {}
        }
    }
}

fn leaves(statement: &Statement<'_>) -> bool {
    match statement {
        Statement::BlockStatement(block) => block.body.last().is_some_and(leaves),
        other => matches!(other, Statement::ReturnStatement(_) | Statement::ContinueStatement(_)),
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
    fn an_early_exit_and_an_else_are_guards_too() {
        Trial::of(&CHECK).with_q_body("if (!»item.column) return { item }; delete item.column").finds();
        Trial::of(&CHECK).with_q_body("if (»item.column) item.seen = true; else item.column = 1").finds();
        Trial::of(&CHECK).with_q_body("if (!item.column) return { item }; item.seen = true").finds_none();
    }

    #[test]
    fn an_item_that_holds_the_zero_is_named_with_no_schema() {
        let holding = |item, body| Trial::new(&CODE).with(Q_ITEM, item).with_q_body(body);
        holding(r#"{ "size": 0 }"#, "item.size = »item.size || 1").finds_on(&["/size"]);
        holding(r#"{ "size": 0 }"#, "»item.size ||= 1").finds_on(&["/size"]);
        let in_rows = "for (const row of item.rows) if (»row.at) { row.index = row.at + 1; delete row.at }";
        holding(r#"{ "rows": [{ "at": 1 }, { "at": 0 }] }"#, in_rows).finds_on(&["/rows/1/at"]);
        holding(r#"{ "size": 2, "box": { "size": 0 } }"#, "item.size ||= 1").finds_none();
    }

    #[test]
    fn a_number_that_cannot_be_zero_may_be_tested_so() {
        let schema = r#"{ "properties": { "column": { "type": "integer", "minimum": 1 } } }"#;
        Trial::of(&CHECK).with(SCHEMA, schema).with_q_body("if (!item.column) item.column = 1").finds_none();
    }
}
