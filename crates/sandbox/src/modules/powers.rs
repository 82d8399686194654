//! Finds a `**` whose last digit V8 may give otherwise. The interpreter has no hook for an operator.

use oxc::{
    ast::{
        AstKind,
        ast::{AssignmentOperator, BinaryOperator, Expression, Program, UnaryOperator},
    },
    ast_visit::Visit,
};

pub(super) const MESSAGE: &str = "A ** with a negative or fractional exponent may differ from the host's in its last digit. Write a constant such as 1e-4, or round the result.";

/// The offset of the first `**` whose exponent is written as negative or as a fraction.
pub(super) fn first_inexact(program: &Program<'_>) -> Option<u32> {
    let mut search = PowerSearch(None);
    if program.source_text.contains("**") {
        search.visit_program(program);
    }
    search.0
}

struct PowerSearch(Option<u32>);

impl<'a> Visit<'a> for PowerSearch {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let (is_of_two, exponent, span) = match node {
            AstKind::BinaryExpression(binary) if binary.operator == BinaryOperator::Exponential => {
                (binary.left.is_number_value(2.0), &binary.right, binary.span)
            }
            AstKind::AssignmentExpression(assignment) if assignment.operator == AssignmentOperator::Exponential => {
                (false, &assignment.right, assignment.span)
            }
            _ => return,
        };
        // Each whole power of two is exact, and so is a square root.
        let is_inexact = match exponent.without_parentheses() {
            Expression::UnaryExpression(unary) if unary.operator == UnaryOperator::UnaryNegation => {
                !is_of_two || is_fraction(&unary.argument)
            }
            exponent => is_fraction(exponent) && !exponent.is_number_value(0.5),
        };
        if is_inexact {
            self.0.get_or_insert(span.start);
        }
    }
}

fn is_fraction(exponent: &Expression<'_>) -> bool {
    match exponent.without_parentheses() {
        Expression::NumericLiteral(number) => number.value.fract() != 0.0,
        Expression::BinaryExpression(binary) => binary.operator == BinaryOperator::Division,
        _ => false,
    }
}
