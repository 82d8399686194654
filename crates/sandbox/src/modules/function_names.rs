//! What each function of a script is called, for the frames of a stack.

use oxc::{
    ast::{AstKind, ast::Program},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use crate::Frame;

/// Outer functions come before those in them.
pub(super) struct FunctionNames(Vec<(Span, String)>);

impl FunctionNames {
    pub fn of(program: &Program<'_>) -> Self {
        let mut finder = NameFinder { text: program.source_text, ancestors: Vec::new(), found: Vec::new() };
        finder.visit_program(program);
        Self(finder.found)
    }

    /// `None` at the top level.
    pub fn at(&self, offset: u32) -> Option<&str> {
        // The interpreter places a call that has a function among its arguments at that function's very start.
        self.0.iter().rfind(|(span, _)| span.start < offset && offset < span.end).map(|(_, name)| name.as_str())
    }
}

struct NameFinder<'a> {
    text: &'a str,
    ancestors: Vec<AstKind<'a>>,
    found: Vec<(Span, String)>,
}

impl NameFinder<'_> {
    /// The variable, key or member that a function is given to.
    fn holder(&self) -> Option<String> {
        let is_wrapper = |node: &&AstKind| {
            matches!(
                node,
                AstKind::ParenthesizedExpression(_) | AstKind::TSAsExpression(_) | AstKind::TSSatisfiesExpression(_)
            )
        };
        match self.ancestors.iter().rfind(|node| !is_wrapper(node))? {
            AstKind::VariableDeclarator(declared) => declared.id.get_identifier_name().map(|name| name.to_string()),
            AstKind::ObjectProperty(property) => property.key.static_name().map(String::from),
            AstKind::MethodDefinition(method) => method.key.static_name().map(String::from),
            AstKind::PropertyDefinition(property) => property.key.static_name().map(String::from),
            AstKind::ExportDefaultDeclaration(_) => Some("default".to_owned()),
            AstKind::AssignmentExpression(assignment) => {
                let target = assignment.left.span().source_text(self.text);
                let name = target.rsplit('.').next().filter(|name| !name.contains(['[', ']', '(', ')']));
                name.map(|name| name.trim().to_owned())
            }
            _ => None,
        }
    }
}

impl<'a> Visit<'a> for NameFinder<'a> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let declared = match node {
            AstKind::Function(function) => Some(function.id.as_ref().map(|id| id.name.to_string())),
            AstKind::ArrowFunctionExpression(_) => Some(None),
            _ => None,
        };
        if let Some(name) = declared {
            self.found
                .push((node.span(), name.or_else(|| self.holder()).unwrap_or_else(|| Frame::ANONYMOUS.to_owned())));
        }
        self.ancestors.push(node);
    }

    fn leave_node(&mut self, _: AstKind<'a>) {
        self.ancestors.pop();
    }
}
