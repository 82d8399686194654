//! Finds a `**` whose last digit V8 may give otherwise. The interpreter has no hook for an operator.

use oxc::{
    ast::{
        AstKind,
        ast::{AssignmentOperator, BinaryOperator, Expression, Program, UnaryOperator},
    },
    ast_visit::Visit,
};

pub(super) const MESSAGE: &str = "A ** with a negative or fractional exponent may differ from the host's in its last digit. Write a constant such as 1e-4, or round the result.";

/// The offset of the first one whose exponent is written as negative or as a fraction.
pub(super) fn first_inexact(program: &Program<'_>) -> Option<u32> {
    let mut search = Search(None);
    if program.source_text.contains("**") {
        search.visit_program(program);
    }
    search.0
}

struct Search(Option<u32>);

impl<'a> Visit<'a> for Search {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let (exponent, span) = match node {
            // Each whole power of two is exact.
            AstKind::BinaryExpression(it) if it.left.is_number_value(2.0) && is_negated(&it.right) => return,
            AstKind::BinaryExpression(it) if it.operator == BinaryOperator::Exponential => (&it.right, it.span),
            AstKind::AssignmentExpression(it) if it.operator == AssignmentOperator::Exponential => (&it.right, it.span),
            _ => return,
        };
        if is_negated(exponent) || is_fraction(exponent) {
            self.0.get_or_insert(span.start);
        }
    }
}

fn is_negated(exponent: &Expression<'_>) -> bool {
    matches!(exponent.without_parentheses(), Expression::UnaryExpression(it) if it.operator == UnaryOperator::UnaryNegation)
}

fn is_fraction(exponent: &Expression<'_>) -> bool {
    match exponent.without_parentheses() {
        // Both engines take a square root exactly.
        Expression::NumericLiteral(number) => number.value.fract() != 0.0 && number.value != 0.5,
        Expression::BinaryExpression(it) => it.operator == BinaryOperator::Division,
        _ => false,
    }
}
