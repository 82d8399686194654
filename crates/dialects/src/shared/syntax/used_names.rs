//! The names that scripts look for in a document, and those that they put there.

use std::collections::BTreeSet;

use mstudio_sandbox::Files;
use oxc::{
    ast::{AstKind, ast::Expression},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use super::{inspect, with_imports};

/// Keys and string literals.
#[derive(Default)]
pub(crate) struct UsedNames {
    pub read: BTreeSet<String>,
    pub written: BTreeSet<String>,
    /// The members that are called, and so are no data.
    methods: Vec<Span>,
}

impl UsedNames {
    pub fn of(files: &Files, scripts: &[String]) -> Self {
        let mut names = Self::default();
        for path in with_imports(files, scripts) {
            inspect(files, &path, |module| names.visit_program(module.program));
            names.methods.clear();
        }
        names
    }

    /// Without what the module imports.
    pub fn of_file(files: &Files, path: &str) -> Self {
        let mut names = Self::default();
        inspect(files, path, |module| names.visit_program(module.program));
        names
    }

    fn write_text(&mut self, value: &Expression<'_>) {
        if let Expression::StringLiteral(text) = value {
            self.written.insert(text.value.to_string());
        }
    }
}

impl<'a> Visit<'a> for UsedNames {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::CallExpression(call) => self.methods.push(call.callee.span()),
            AstKind::StaticMemberExpression(member) if !self.methods.contains(&member.span) => {
                self.read.insert(member.property.name.to_string());
            }
            AstKind::StringLiteral(text) => _ = self.read.insert(text.value.to_string()),
            AstKind::BindingProperty(property) => self.read.extend(property.key.static_name().map(String::from)),
            AstKind::ObjectProperty(property) => {
                self.written.extend(property.key.static_name().map(String::from));
                self.write_text(&property.value);
            }
            AstKind::AssignmentExpression(assignment) => {
                let target = assignment.left.as_member_expression();
                self.written
                    .extend(target.and_then(|target| target.static_property_name()).map(|name| name.to_string()));
                self.write_text(&assignment.right);
            }
            _ => {}
        }
    }
}
