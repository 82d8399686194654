//! Whether a value goes nowhere but to the console.

use mstudio_sandbox::{Files, Location};
use oxc::{
    ast::AstKind,
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use super::{inspect, member_path};

/// Whether the expression at a place is an argument of `console`, or goes into variables that are used only so.
pub(crate) fn is_only_logged(files: &Files, at: &Location) -> bool {
    let look = |module: &super::Parsed<'_>| {
        let mut flows = ValueFlows::default();
        flows.visit_program(module.program);
        let is_here = |span: &&Span| {
            let [start, end] = [span.start, span.end].map(|offset| module.place(Span::empty(offset)));
            ((start.line, start.column)..(end.line, end.column)).contains(&(at.line, at.column))
        };
        let call = flows.calls.iter().filter(is_here).min_by_key(|span| span.size());
        call.is_some_and(|call| flows.ends_in_log(*call, &mut Vec::new()))
    };
    inspect(files, &at.file, look).unwrap_or(false)
}

#[derive(Default)]
struct ValueFlows {
    calls: Vec<Span>,
    logs: Vec<Span>,
    /// Each variable with the expression that it starts as. A function is none, since its body may write anywhere.
    variables: Vec<(String, Span)>,
    uses: Vec<(String, Span)>,
}

impl ValueFlows {
    fn ends_in_log<'f>(&'f self, span: Span, followed: &mut Vec<&'f str>) -> bool {
        if self.logs.iter().any(|log| log.contains_inclusive(span)) {
            return true;
        }
        let Some((name, _)) = self.variables.iter().rfind(|(_, value)| value.contains_inclusive(span)) else {
            return false;
        };
        if followed.contains(&name.as_str()) {
            return true;
        }
        followed.push(name);
        self.uses.iter().filter(|(used, _)| used == name).all(|(_, span)| self.ends_in_log(*span, followed))
    }
}

impl<'a> Visit<'a> for ValueFlows {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::CallExpression(call) => {
                self.calls.push(call.span);
                self.logs.extend(member_path(&call.callee).filter(|path| path[0] == "console").map(|_| call.span));
            }
            AstKind::NewExpression(call) => self.calls.push(call.span),
            AstKind::IdentifierReference(name) => self.uses.push((name.name.to_string(), name.span)),
            AstKind::VariableDeclarator(variable) => {
                let value = variable.init.as_ref().filter(|value| !value.is_function());
                let name = variable.id.get_identifier_name().map(|name| name.to_string());
                self.variables.extend(name.zip(value.map(GetSpan::span)));
            }
            _ => {}
        }
    }
}
