//! What a bundle's text shows of its versions, with no script run. A run itself goes by [`super::exports`].

use std::collections::HashMap;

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
        let mut search =
            Search { module, outline: Self::default(), depth: 0, is_named: false, constants: HashMap::new() };
        search.visit_program(module.program);
        search.outline.functions.sort_by(|left, right| left.0.cmp(&right.0));
        search.outline
    }

    /// The highest integer version that gets every function.
    pub fn below_first(&self) -> Option<Version> {
        Version::parse(&(self.functions.first()?.0.integer()? - 1).to_string())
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
    /// Whether the outline's table has one of the names under which migrations are exported.
    is_named: bool,
    /// The variables that hold a version, each with the span of its value.
    constants: HashMap<String, (Version, Span)>,
}

impl Search<'_> {
    fn version(&self, value: &Expression<'_>) -> Option<(Version, Span)> {
        match value.get_inner_expression() {
            Expression::Identifier(name) => self.constants.get(name.name.as_str()).cloned(),
            literal @ (Expression::NumericLiteral(_) | Expression::StringLiteral(_)) => {
                let text = literal.span().source_text(self.module.program.source_text).trim_matches(['\'', '"']);
                Version::parse(text).map(|version| (version, literal.span()))
            }
            _ => None,
        }
    }

    fn named(&mut self, name: &str, value: &Expression<'_>) {
        match (name, value.get_inner_expression()) {
            ("version", value) => self.outline.stated = self.version(value),
            ("default" | "exports" | "migrations" | "migrationStrategies", Expression::ObjectExpression(object)) => {
                let functions = self.functions_in(object);
                if !functions.is_empty() || object.properties.is_empty() {
                    self.take(object, functions);
                    self.is_named = true;
                }
                let members = object.properties.iter().filter_map(ObjectPropertyKind::as_property);
                members.for_each(|member| self.named(&member.key.static_name().unwrap_or_default(), &member.value));
            }
            _ => {}
        }
    }

    fn functions_in(&self, object: &ObjectExpression<'_>) -> Vec<(Version, Location)> {
        let members = object.properties.iter().filter_map(ObjectPropertyKind::as_property);
        let versioned = members.filter_map(|member| {
            let is_data = member.value.is_literal()
                || matches!(member.value, Expression::ObjectExpression(_) | Expression::ArrayExpression(_));
            Some((Version::parse(&member.key.static_name()?).filter(|_| !is_data)?, self.module.place(member.span)))
        });
        versioned.collect()
    }

    fn take(&mut self, object: &ObjectExpression<'_>, functions: Vec<(Version, Location)>) {
        self.outline.functions = functions;
        self.outline.table = Some((object.span, object.properties.last().map(|last| last.span().end)));
    }
}

impl<'a> Visit<'a> for Search<'_> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) => self.depth += 1,
            _ if self.depth > 0 => {}
            AstKind::ObjectExpression(object) if !self.is_named => {
                let functions = self.functions_in(object);
                if functions.len() > self.outline.functions.len() {
                    self.take(object, functions);
                }
            }
            AstKind::VariableDeclarator(variable) => {
                let Some((name, value)) = variable.id.get_identifier_name().zip(variable.init.as_ref()) else { return };
                match self.version(value) {
                    Some(version) => _ = self.constants.insert(name.to_string(), version),
                    None if name != "version" => self.named(&name, value),
                    None => {}
                }
            }
            AstKind::ExportSpecifier(export) if export.exported.name() == "version" => {
                self.outline.stated = self.constants.get(export.local.name().as_str()).cloned();
            }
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
                name.into_iter().for_each(|name| self.named(name, &assignment.right));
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
