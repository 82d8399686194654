//! Probes that keep track of the calls in progress, for the writes that built-ins, packages and shared functions make.

use oxc::{
    ast::{
        AstKind,
        ast::{CallExpression, ChainElement, Expression},
    },
    span::{GetSpan, Span},
};

use super::{PROBES, Probes, Role};

impl<'a> Probes<'a> {
    pub(super) fn calls(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::CallExpression(call) if !self.spared.contains(&call.span) && !call.callee.is_super() => {
                self.call(call)
            }
            // A probe in the middle of `a?.b().c` would end the part that `?.` skips.
            AstKind::ChainExpression(chain) => match &chain.expression {
                ChainElement::CallExpression(call) => self.spare_spine(&call.callee),
                ChainElement::TSNonNullExpression(it) => self.spare_spine(&it.expression),
                member => member.member_expression().into_iter().for_each(|it| self.spare_spine(it.object())),
            },
            // `new` would take the probe for the constructor.
            AstKind::NewExpression(it) => self.spare_spine(&it.callee),
            AstKind::AwaitExpression(it) => self.wrap(it.span, format!("{PROBES}.resume({PROBES}.pause(),"), ")"),
            _ => {}
        }
    }

    fn call(&mut self, call: &CallExpression<'a>) {
        // In a chain of methods over several lines, each call is on the line of its name.
        let name = match &call.callee {
            Expression::StaticMemberExpression(it) if it.span.source_text(self.text).contains('\n') => it.property.span,
            callee => callee.span(),
        };
        let id = self.site(Role::Call, Span::new(name.start, call.span.end), self.parameters.call_defers(call));
        self.wrap(call.span, format!("{PROBES}.leave({PROBES}.enter({id}),"), ")");
    }

    fn spare_spine(&mut self, expression: &Expression<'a>) {
        self.spared.insert(expression.span());
        match expression {
            Expression::CallExpression(call) => self.spare_spine(&call.callee),
            Expression::TSNonNullExpression(it) => self.spare_spine(&it.expression),
            other => other.as_member_expression().into_iter().for_each(|it| self.spare_spine(it.object())),
        }
    }
}
