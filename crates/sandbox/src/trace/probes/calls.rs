//! Probes that keep track of the calls in progress, for the writes that built-ins, packages and shared functions make.

use oxc::{
    ast::{
        AstKind,
        ast::{CallExpression, ChainElement, Expression},
    },
    span::{GetSpan, Span},
};

use super::{PROBES, Probes, SiteRole};

impl<'a> Probes<'a> {
    pub(super) fn calls(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::CallExpression(call) if !self.unprobed.contains(&call.span) && !call.callee.is_super() => {
                self.call(call)
            }
            // A probe in the middle of `a?.b().c` would end the part that `?.` skips.
            AstKind::ChainExpression(chain) => match &chain.expression {
                ChainElement::CallExpression(call) => self.skip_chain(&call.callee),
                ChainElement::TSNonNullExpression(non_null) => self.skip_chain(&non_null.expression),
                member => member.member_expression().into_iter().for_each(|member| self.skip_chain(member.object())),
            },
            // `new` would take the probe for the constructor.
            AstKind::NewExpression(construction) => self.skip_chain(&construction.callee),
            AstKind::AwaitExpression(awaited) => {
                self.wrap(awaited.span, format!("{PROBES}.resume({PROBES}.pause(),"), ")")
            }
            _ => {}
        }
    }

    fn call(&mut self, call: &CallExpression<'a>) {
        // In a chain of methods over several lines, each call is on the line of its name.
        let name = match &call.callee {
            Expression::StaticMemberExpression(member) if member.span.source_text(self.text).contains('\n') => {
                member.property.span
            }
            callee => callee.span(),
        };
        let id = self.site(SiteRole::Call, Span::new(name.start, call.span.end), self.parameters.call_defers(call));
        self.wrap(call.span, format!("{PROBES}.leave({PROBES}.enter({id}),"), ")");
    }

    fn skip_chain(&mut self, expression: &Expression<'a>) {
        self.unprobed.insert(expression.span());
        match expression {
            Expression::CallExpression(call) => self.skip_chain(&call.callee),
            Expression::TSNonNullExpression(non_null) => self.skip_chain(&non_null.expression),
            other => other.as_member_expression().into_iter().for_each(|member| self.skip_chain(member.object())),
        }
    }
}
