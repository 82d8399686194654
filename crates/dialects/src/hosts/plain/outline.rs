//! What a bundle's text shows of its versions, with no script run. A run itself goes by [`super::exports`].

use mstudio_document::Position;
use mstudio_sandbox::{Files, Location};
use oxc::{
    ast::{
        AstKind,
        ast::{Declaration, Expression, ObjectExpression, ObjectPropertyKind},
    },
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use super::{layout::Layout, version::Version};
use crate::shared::syntax::{self, Parsed};

#[derive(Default)]
pub struct Outline {
    /// Rising, each with the place of its function.
    pub functions: Vec<(Version, Location)>,
    /// What the module exports as `version`, with the span of that value.
    pub stated: Option<(Version, Span)>,
    /// Of the object that holds the functions, and where its last member ends.
    pub table: Option<(Span, Option<u32>)>,
}

impl Outline {
    pub fn of(layout: &Layout, files: &Files) -> Self {
        match layout {
            Layout::Module(path) => syntax::inspect(files, path, Self::of_module).unwrap_or_default(),
            Layout::Folder(scripts) => {
                let place =
                    |(version, path): &(Version, String)| (version.clone(), Location::new(path, Position::START));
                Self { functions: scripts.iter().map(place).collect(), ..Self::default() }
            }
            Layout::Empty => Self::default(),
        }
    }

    fn of_module(module: &Parsed<'_>) -> Self {
        let mut search = Search { module, outline: Self::default(), depth: 0 };
        search.visit_program(module.program);
        search.outline.functions.sort_by(|left, right| left.0.cmp(&right.0));
        search.outline
    }

    /// The version that documents get.
    pub fn target(&self) -> Option<&Version> {
        self.stated.as_ref().map(|(version, _)| version).or(self.functions.last().map(|(version, _)| version))
    }
}

struct Search<'m> {
    module: &'m Parsed<'m>,
    outline: Outline,
    /// How many functions are open. What is within one is no export.
    depth: usize,
}

impl Search<'_> {
    fn named(&mut self, name: &str, value: &Expression<'_>) {
        match (name, value.get_inner_expression()) {
            ("version", literal @ (Expression::NumericLiteral(_) | Expression::StringLiteral(_))) => {
                let text = literal.span().source_text(self.module.program.source_text).trim_matches(['\'', '"']);
                self.outline.stated = Version::parse(text).map(|version| (version, literal.span()));
            }
            ("default" | "exports" | "migrations", Expression::ObjectExpression(object)) => {
                self.outline.table = self.outline.table.or(object.properties.is_empty().then_some((object.span, None)));
                let members = object.properties.iter().filter_map(ObjectPropertyKind::as_property);
                members.for_each(|member| self.named(&member.key.static_name().unwrap_or_default(), &member.value));
            }
            _ => {}
        }
    }

    fn object(&mut self, object: &ObjectExpression<'_>) {
        let members = object.properties.iter().filter_map(ObjectPropertyKind::as_property);
        let versioned = members.filter_map(|member| {
            let is_data = member.value.is_literal()
                || matches!(member.value, Expression::ObjectExpression(_) | Expression::ArrayExpression(_));
            Some((Version::parse(&member.key.static_name()?).filter(|_| !is_data)?, self.module.place(member.span)))
        });
        let functions: Vec<_> = versioned.collect();
        if functions.len() > self.outline.functions.len() {
            self.outline.functions = functions;
            self.outline.table = Some((object.span, object.properties.last().map(|last| last.span().end)));
        }
    }
}

impl<'a> Visit<'a> for Search<'_> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) => self.depth += 1,
            _ if self.depth > 0 => {}
            AstKind::ObjectExpression(object) => self.object(object),
            AstKind::ExportDeclaration(export) => {
                let Declaration::VariableDeclaration(variables) = &export.declaration else { return };
                for variable in &variables.declarations {
                    if let Some((name, value)) = variable.id.get_identifier_name().zip(variable.init.as_ref()) {
                        self.named(&name, value);
                    }
                }
            }
            AstKind::AssignmentExpression(assignment) => {
                let name = assignment.left.as_member_expression().and_then(|member| member.static_property_name());
                name.into_iter().for_each(|name| self.named(&name, &assignment.right));
            }
            AstKind::ExportDefaultDeclaration(export) => {
                export.declaration.as_expression().into_iter().for_each(|value| self.named("default", value));
            }
            _ => {}
        }
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        if matches!(node, AstKind::Function(_) | AstKind::ArrowFunctionExpression(_)) {
            self.depth -= 1;
        }
    }
}
