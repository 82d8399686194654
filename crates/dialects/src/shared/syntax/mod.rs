//! What can be known about a bundle's modules from their text, without running them.

mod compared;
mod imports;
mod logged;
pub mod navigation;
mod used_names;

pub(crate) use compared::compared_names;
pub(crate) use imports::{find_module, imported_by, literal, required, specifiers, with_imports};
pub(crate) use logged::is_only_logged;
use mstudio_document::{Position, pointer};
use mstudio_sandbox::{Files, Location, file_name, parse_script, path_in};
use oxc::{
    allocator::Allocator,
    ast::ast::{Expression, ObjectPropertyKind, Program, Statement},
    span::{GetSpan, Span},
};
pub(crate) use used_names::UsedNames;

const ENDINGS: [&str; 6] = [".js", ".cjs", ".mjs", ".ts", ".cts", ".mts"];

/// A module's file name without its ending. Type declarations and tests are no modules of a migration.
pub(crate) fn module_stem(path: &str) -> Option<&str> {
    let name = file_name(path);
    let stem = ENDINGS.iter().find_map(|ending| name.strip_suffix(ending))?;
    let is_other = name.starts_with('.') || [".d", ".test", ".spec"].iter().any(|kind| stem.ends_with(kind));
    (!is_other).then_some(stem)
}

/// The modules directly in a folder, in name order.
pub(crate) fn modules_in(files: &Files, folder: &str) -> Vec<String> {
    let names = files.list(folder);
    let modules = names.iter().filter(|entry| !entry.is_folder && module_stem(&entry.name).is_some());
    modules.map(|entry| path_in(folder, &entry.name)).collect()
}

pub(crate) struct Parsed<'a> {
    pub path: &'a str,
    pub program: &'a Program<'a>,
}

impl Parsed<'_> {
    pub fn place(&self, span: Span) -> Location {
        Location::new(self.path, Position::of(self.program.source_text, span.start as usize))
    }
}

/// Parses a module for `look`. Gives `None` if it cannot be read or parsed, which the sandbox reports on loading it.
pub(crate) fn inspect<T>(files: &Files, path: &str, look: impl FnOnce(&Parsed<'_>) -> T) -> Option<T> {
    let (text, allocator) = (files.text(path).ok()?, Allocator::default());
    let parsed = parse_script(&allocator, path, &text).ok()?;
    let program = allocator.alloc(parsed.program);
    (!parsed.panicked).then(|| look(&Parsed { path, program }))
}

/// The place of a value in a JSON file, or of the nearest one around it that exists.
pub(crate) fn place_in_json(files: &Files, path: &str, at: &str) -> Location {
    let (text, allocator) = (files.text(path).unwrap_or_default(), Allocator::default());
    // In brackets, JSON is a script of one expression.
    let script = format!("({text}\n)");
    let parsed = parse_script(&allocator, path, &script).ok().filter(|parsed| parsed.diagnostics.is_empty());
    let Some(Statement::ExpressionStatement(root)) = parsed.as_ref().and_then(|parsed| parsed.program.body.first())
    else {
        return Location::new(path, Position::START);
    };
    let mut value = root.expression.without_parentheses();
    let mut start = value.span().start;
    for segment in pointer::segments(at) {
        let inner = match value {
            Expression::ObjectExpression(object) => object.properties.iter().rev().find_map(|member| match member {
                ObjectPropertyKind::ObjectProperty(member) if member.key.is_specific_static_name(&segment) => {
                    Some((&member.value, member.span.start))
                }
                _ => None,
            }),
            Expression::ArrayExpression(array) => (segment.parse::<usize>().ok())
                .and_then(|index| array.elements.get(index)?.as_expression())
                .map(|item| (item, item.span().start)),
            _ => None,
        };
        let Some(inner) = inner else { break };
        (value, start) = inner;
    }
    Location::new(path, Position::of(&text, (start as usize).saturating_sub("(".len())))
}

/// `item.options.size` as its names, through casts and `?.`. A computed key is `*`.
pub(crate) fn member_path(expression: &Expression<'_>) -> Option<Vec<String>> {
    let member = match expression.get_inner_expression() {
        Expression::Identifier(name) => return Some(vec![name.name.to_string()]),
        Expression::ChainExpression(chain) => chain.expression.as_member_expression()?,
        other => other.as_member_expression()?,
    };
    let mut path = member_path(member.object())?;
    path.push(member.static_property_name().map_or_else(|| "*".to_owned(), |name| name.to_string()));
    Some(path)
}
