//! Probes on the expressions that a `TypeError` can be about, since the interpreter names none of them.

use oxc::{
    ast::{
        AstKind,
        ast::{AssignmentTarget, BindingPattern, CallExpression, Expression},
    },
    span::GetSpan,
};

use super::{instrument::Instrumenter, placing::reading};
use crate::{Location, trace::splice::PROBES};

/// What a script takes for granted of a value.
#[derive(Clone, PartialEq)]
pub(super) enum Need {
    /// It is neither `undefined` nor `null`.
    Value,
    Function,
    /// It is given to a method that will call it.
    Callback,
    /// Its property of this name is a function.
    Method(String),
    Iterable,
}

pub(super) struct Suspect {
    pub need: Need,
    pub expression: String,
    pub start: Location,
    pub end: (u32, u32),
}

/// Built-in functions that throw if their first argument is missing.
const NEED_AN_ARGUMENT: [(&str, &str); 6] = [
    ("Object", "keys"),
    ("Object", "values"),
    ("Object", "entries"),
    ("Object", "assign"),
    ("Object", "hasOwn"),
    ("Array", "from"),
];

/// The methods of an array that throw if their first argument is no function.
const NEED_A_CALLBACK: [&str; 11] =
    ["map", "flatMap", "forEach", "filter", "find", "findIndex", "findLast", "some", "every", "reduce", "reduceRight"];

impl<'a> Instrumenter<'_, 'a> {
    fn need(&mut self, expression: &Expression<'_>, need: Need) {
        let inner = expression.get_inner_expression();
        if !inner.is_function() && !matches!(inner, Expression::ArrayExpression(_) | Expression::ObjectExpression(_)) {
            self.needs.entry(expression.span()).or_default().push((need, inner.span()));
        }
    }

    pub(super) fn note_needs(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::StaticMemberExpression(member) if !member.optional => self.need(&member.object, Need::Value),
            AstKind::ComputedMemberExpression(member) if !member.optional => self.need(&member.object, Need::Value),
            AstKind::CallExpression(call) if !call.optional => self.call(call),
            AstKind::NewExpression(new) => self.need(&new.callee, Need::Function),
            AstKind::ForOfStatement(for_of) if !for_of.r#await => self.need(&for_of.right, Need::Iterable),
            AstKind::SpreadElement(spread) if !matches!(self.ancestors.last(), Some(AstKind::ObjectExpression(_))) => {
                self.need(&spread.argument, Need::Iterable)
            }
            AstKind::VariableDeclarator(declared) => match (&declared.id, &declared.init) {
                (BindingPattern::ObjectPattern(_), Some(value)) => self.need(value, Need::Value),
                (BindingPattern::ArrayPattern(_), Some(value)) => self.need(value, Need::Iterable),
                _ => {}
            },
            AstKind::AssignmentExpression(assignment) => match &assignment.left {
                AssignmentTarget::ObjectAssignmentTarget(_) => self.need(&assignment.right, Need::Value),
                AssignmentTarget::ArrayAssignmentTarget(_) => self.need(&assignment.right, Need::Iterable),
                _ => {}
            },
            // A thrown value that is no `Error` has no stack of its own.
            AstKind::ThrowStatement(throw) => self.wrap(throw.argument.span(), format!("{PROBES}.throwing(("), "))"),
            _ => {}
        }
    }

    fn call(&mut self, call: &CallExpression<'a>) {
        match &call.callee {
            Expression::StaticMemberExpression(method) if reading(&call.callee).is_none() => {
                let need = (Need::Method(method.property.name.to_string()), method.span);
                self.needs.entry(method.object.span()).or_default().push(need);
            }
            callee => self.need(callee, Need::Function),
        }
        let Some(first) = call.arguments.first().and_then(|first| first.as_expression()) else { return };
        if NEED_AN_ARGUMENT.iter().any(|(owner, name)| call.callee.is_specific_member_access(owner, name)) {
            self.need(first, Need::Value);
        } else if call.callee_name().is_some_and(|name| NEED_A_CALLBACK.contains(&name)) {
            self.need(first, Need::Callback);
        }
    }

    pub(super) fn suspect(&mut self, expression: &Expression<'a>) {
        for (need, named) in self.needs.remove(&expression.span()).unwrap_or_default() {
            let id = self.debugger.suspects.len();
            let (probe, arguments) = match &need {
                Need::Value => ("needValue", id.to_string()),
                Need::Function => ("needFunction", id.to_string()),
                Need::Callback => ("needCallback", id.to_string()),
                Need::Iterable => ("needIterable", id.to_string()),
                Need::Method(name) => ("needMethod", format!("{id},{}", serde_json::Value::from(name.as_str()))),
            };
            if self.probe(expression.span(), reading(expression), probe, &arguments) {
                let (start, end) = (Location::new(self.path, self.position(named.start)), self.position(named.end));
                let expression = self.words_of(named);
                self.debugger.suspects.push(Suspect { need, expression, start, end: (end.line, end.column) });
            }
        }
    }
}
