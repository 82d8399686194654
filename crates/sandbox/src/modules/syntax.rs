//! Parses a script, lists its imports, and respells what the interpreter would not read.

use mstudio_document::Position;
use oxc::{
    allocator::Allocator,
    ast::ast::{Program, WithClause, WithClauseKeyword},
    ast_visit::{Visit, VisitMut},
    parser::{ParseOptions, Parser, ParserReturn},
    span::{SourceType, Span},
    syntax::module_record::{ImportImportName, ModuleRecord},
};

use super::{check_nesting, paths};
use crate::Failure;

/// A static import of a module, or of one name from it.
#[derive(Clone)]
pub(crate) struct Import {
    pub specifier: String,
    pub name: Option<String>,
    pub position: Position,
    /// The importer needs names of the module that are not listed: it takes the namespace, or exports from it.
    pub is_whole: bool,
}

/// Where neither the ending nor the package says which format a file has, its syntax does.
pub(super) fn kind_of(path: &str, is_in_module_package: impl FnOnce() -> bool) -> SourceType {
    let kind = match paths::extension(path).as_str() {
        "mjs" | "mts" => SourceType::mjs(),
        "cjs" => SourceType::cjs(),
        "js" if is_in_module_package() => SourceType::mjs(),
        _ => SourceType::unambiguous(),
    };
    kind.with_typescript(paths::is_typescript(path))
}

/// Parses a script for a look at its text, in the format that its ending or its syntax gives. Syntax errors are in the
/// result's `diagnostics`, and only too deep a nesting fails. The thread needs [`crate::process::STACK_BYTES`].
pub fn parse_script<'a>(allocator: &'a Allocator, path: &str, text: &'a str) -> Result<ParserReturn<'a>, Failure> {
    parse_as(allocator, path, text, kind_of(path, || false))
}

/// The only call of the JavaScript parser, so that no text reaches it without the check that saves its stack.
pub(crate) fn parse_as<'a>(
    allocator: &'a Allocator,
    path: &str,
    text: &'a str,
    kind: SourceType,
) -> Result<ParserReturn<'a>, Failure> {
    check_nesting(path, text)?;
    let options = ParseOptions { allow_return_outside_function: !kind.is_module(), ..ParseOptions::default() };
    Ok(Parser::new(allocator, text, kind).with_options(options).parse())
}

pub(super) fn imports(record: &ModuleRecord<'_>, text: &str) -> Vec<Import> {
    let namespaces = record.import_entries.iter().filter(|entry| entry.import_name.is_namespace_object());
    let passed_on = record.indirect_export_entries.iter().chain(&record.star_export_entries);
    let whole: Vec<_> = namespaces
        .map(|entry| &entry.module_request)
        .chain(passed_on.flat_map(|entry| &entry.module_request))
        .collect();
    let import = |specifier: &str, name: Option<&str>, span: Span| Import {
        specifier: specifier.to_owned(),
        name: name.map(str::to_owned),
        position: Position::of(text, span.start as usize),
        is_whole: whole.iter().any(|request| request.name == specifier),
    };
    let modules = record.requested_modules.iter();
    let modules = modules.filter_map(|(specifier, uses)| Some(import(specifier, None, uses.first()?.span)));
    let names = record.import_entries.iter().filter_map(|entry| match &entry.import_name {
        ImportImportName::Name(name) => Some(import(&entry.module_request.name, Some(&name.name), name.span)),
        ImportImportName::Default(span) => Some(import(&entry.module_request.name, Some("default"), *span)),
        ImportImportName::NamespaceObject => None,
    });
    modules.chain(names).collect()
}

/// The source with no `#!` line, and with `with { … }` for older Node's `assert { … }`. Nothing moves.
pub(super) fn modernised(program: &Program<'_>) -> String {
    let mut code = AssertAsWith(program.source_text.to_owned());
    if program.hashbang.is_some() {
        code.0.replace_range(..2, "//");
    }
    if program.source_type.is_module() {
        code.visit_program(program);
    }
    code.0
}

/// The same, for a tree that is to be printed.
pub(super) fn modernise_tree(program: &mut Program<'_>) {
    program.hashbang = None;
    AssertAsWithInTree.visit_program(program);
}

struct AssertAsWith(String);

impl<'a> Visit<'a> for AssertAsWith {
    fn visit_with_clause(&mut self, clause: &WithClause<'a>) {
        let end = (clause.span.start as usize + "assert".len()).min(clause.span.end as usize);
        if clause.keyword == WithClauseKeyword::Assert
            && let Some(at) = self.0[..self.0.ceil_char_boundary(end)].rfind("assert")
        {
            self.0.replace_range(at..at + "assert".len(), "with  ");
        }
    }
}

struct AssertAsWithInTree;

impl<'a> VisitMut<'a> for AssertAsWithInTree {
    fn visit_with_clause(&mut self, clause: &mut WithClause<'a>) {
        clause.keyword = WithClauseKeyword::With;
    }
}
