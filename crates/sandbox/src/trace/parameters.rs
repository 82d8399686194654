//! Separates code that decides what is written from code that is told so by its caller, through parameters.
//!
//! In `function rename(object, from, to) { object[to] = … }` the assignment explains nothing. The line
//! that a reader wants is `rename(parameter, 'width', 'gap')`.

use foldhash::HashSet;
use oxc::{
    ast::ast::{CallExpression, Expression, FormalParameters, MemberExpression},
    span::{GetSpan, Span},
};

#[derive(Default)]
pub(super) struct Parameters<'a> {
    /// The parameters of each function that the walk is in, with their positions.
    open: Vec<Vec<(usize, &'a str)>>,
    /// Functions written as an argument. They get their values from the list that they go over.
    callbacks: HashSet<Span>,
}

impl<'a> Parameters<'a> {
    pub fn enter_call(&mut self, call: &CallExpression<'a>) {
        self.callbacks.extend(arguments(call).filter(|argument| argument.is_function()).map(GetSpan::span));
    }

    pub fn enter_function(&mut self, span: Span, parameters: &FormalParameters<'a>) {
        let declared = parameters.items.iter().enumerate().filter(|_| !self.callbacks.contains(&span));
        let names = declared.flat_map(|(position, parameter)| {
            parameter.pattern.get_binding_identifiers().into_iter().map(move |name| (position, name.name.as_str()))
        });
        let names = names.collect();
        self.open.push(names);
    }

    pub fn leave_function(&mut self) {
        self.open.pop();
    }

    fn position(&self, expression: &Expression<'_>) -> Option<usize> {
        let Expression::Identifier(used) = expression.get_inner_expression() else { return None };
        self.open.iter().flatten().rfind(|(_, name)| *name == used.name.as_str()).map(|(position, _)| *position)
    }

    /// Whether an expression is a parameter, or text that is joined from one.
    pub fn is_told(&self, expression: &Expression<'_>) -> bool {
        match expression.get_inner_expression() {
            Expression::TemplateLiteral(text) => text.expressions.iter().any(|part| self.is_told(part)),
            Expression::BinaryExpression(sum) => self.is_told(&sum.left) || self.is_told(&sum.right),
            other => self.position(other).is_some(),
        }
    }

    /// Whether a caller chose the place, or chose the value for a place that this line does not name.
    pub fn write_defers(&self, target: &MemberExpression<'_>, is_value_told: bool) -> bool {
        std::iter::successors(Some(target), |member| member.object().get_member_expr()).any(|member| match member {
            MemberExpression::ComputedMemberExpression(member) => {
                self.is_told(&member.expression) || (is_value_told && !member.expression.is_literal())
            }
            _ => false,
        })
    }

    /// Whether a call names no key itself, and only hands on what its own caller said, or runs a callback.
    pub fn call_defers(&self, call: &CallExpression<'_>) -> bool {
        let hands_on =
            |argument: &Expression<'_>| argument.is_function() || self.position(argument).is_some_and(|at| at > 0);
        !arguments(call).any(Expression::is_string_literal) && arguments(call).any(hands_on)
    }
}

fn arguments<'c, 'a>(call: &'c CallExpression<'a>) -> impl Iterator<Item = &'c Expression<'a>> {
    call.arguments.iter().filter_map(|argument| Some(argument.as_expression()?.get_inner_expression()))
}
