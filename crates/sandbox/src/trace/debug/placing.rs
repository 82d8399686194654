//! Where a probe can see an expression's value without changing what the script does.

use oxc::{
    ast::{
        AstKind,
        ast::{ChainElement, Expression, MemberExpression, UnaryOperator},
    },
    span::{GetSpan, Span},
};

use super::instrument::Instrumenter;
use crate::trace::splice::PROBES;

#[derive(Clone, Copy)]
pub(super) struct OpenExpression {
    span: Span,
    /// Whether a call may be put around it.
    is_free: bool,
}

impl OpenExpression {
    pub fn of(expression: &Expression<'_>, ancestors: &[AstKind<'_>]) -> Self {
        let span = expression.span();
        Self { span, is_free: !expression.is_super() && is_free(span, is_cut_short(expression), ancestors) }
    }
}

/// Whether a `?.` within the expression also skips what follows it.
fn is_cut_short(expression: &Expression<'_>) -> bool {
    match expression {
        Expression::CallExpression(call) => call.optional || is_cut_short(&call.callee),
        Expression::TSNonNullExpression(inner) => is_cut_short(&inner.expression),
        other => other.as_member_expression().is_some_and(|member| member.optional() || is_cut_short(member.object())),
    }
}

/// A callee would lose its `this`, `delete` its target, and `{ name }` its key.
fn is_free(span: Span, is_cut_short: bool, ancestors: &[AstKind<'_>]) -> bool {
    let Some((parent, outer)) = ancestors.split_last() else { return true };
    // `new` would take a probe at the start of its callee for the constructor.
    let begins_constructor = || {
        let around = ancestors.iter().rfind(|node| node.span().start != span.start);
        matches!(around, Some(AstKind::NewExpression(new)) if new.callee.span().start == span.start)
    };
    match parent {
        _ if is_cut_short || begins_constructor() => false,
        AstKind::CallExpression(call) => call.callee.span() != span,
        AstKind::TaggedTemplateExpression(tagged) => tagged.tag.span() != span,
        AstKind::UnaryExpression(unary) => !matches!(unary.operator, UnaryOperator::Delete | UnaryOperator::Typeof),
        AstKind::ObjectProperty(property) => !property.shorthand && !property.method && !property.kind.is_accessor(),
        AstKind::AssignmentExpression(assignment) => assignment.left.span() != span,
        AstKind::UpdateExpression(_) => false,
        AstKind::ParenthesizedExpression(_)
        | AstKind::TSAsExpression(_)
        | AstKind::TSSatisfiesExpression(_)
        | AstKind::TSNonNullExpression(_)
        | AstKind::TSTypeAssertion(_) => is_free(parent.span(), false, outer),
        _ => true,
    }
}

/// An expression that only reads names and keys, as code on one line. It can be evaluated a second time.
pub(super) fn reading(expression: &Expression<'_>) -> Option<String> {
    match expression.get_inner_expression() {
        Expression::Identifier(variable) => Some(variable.name.to_string()),
        Expression::ThisExpression(_) => Some("this".to_owned()),
        Expression::NumericLiteral(number) => Some(format!("({})", number.value)),
        Expression::StringLiteral(text) => Some(serde_json::Value::from(text.value.as_str()).to_string()),
        Expression::ChainExpression(chain) => match &chain.expression {
            ChainElement::TSNonNullExpression(inner) => reading(&inner.expression),
            other => Some(format!("({})", member_reading(other.member_expression()?)?)),
        },
        other => member_reading(other.as_member_expression()?),
    }
}

fn member_reading(member: &MemberExpression<'_>) -> Option<String> {
    let key = match member {
        MemberExpression::ComputedMemberExpression(computed) => reading(&computed.expression)?,
        other => serde_json::Value::from(other.static_property_name()?).to_string(),
    };
    key_reading(member.object(), member.optional(), &key)
}

/// `key` is code.
pub(super) fn key_reading(object: &Expression<'_>, is_optional: bool, key: &str) -> Option<String> {
    Some(format!("{}{}[{key}]", reading(object)?, if is_optional { "?." } else { "" }))
}

impl Instrumenter<'_, '_> {
    /// Gives the value at `span` to `probe`, after `arguments`. Where no call can stand around it, `reading` is
    /// evaluated just before the expression that holds it. Says whether either could be done.
    pub fn probe(&mut self, span: Span, reading: Option<String>, probe: &str, arguments: &str) -> bool {
        let nearest = self.expressions.iter().rev().map_while(|open| *open).find(|open| open.is_free);
        match (nearest, reading) {
            (Some(open), _) if open.span == span => self.wrap(span, format!("{PROBES}.{probe}({arguments},("), "))"),
            (Some(open), Some(reading)) => {
                let early = format!("{PROBES}.early(()=>{PROBES}.{probe}({arguments},{reading}))");
                self.wrap(open.span, format!("{PROBES}.second({early},("), "))");
            }
            _ => return false,
        }
        true
    }
}
