//! One module's text, checked and made ready for the interpreter.

use std::cell::OnceCell;

use mstudio_document::Position;
use oxc::{
    allocator::Allocator,
    ast::ast::{WithClause, WithClauseKeyword},
    ast_visit::Visit,
    parser::{ParseOptions, Parser},
    span::{SourceType, Span},
    syntax::module_record::{ImportImportName, ModuleRecord},
};

use super::loops::{self, Suspicion};
use crate::{Failure, Location, raw::Bytecode};

/// On the script's first line, so that line numbers stay true.
const WRAPPER: &str = "(function (exports, require, module, __filename, __dirname) {";
const BUILTIN_WRAPPER: &str = "(function (exports, require, module, __filename, __dirname, host) {'use strict';";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Module,
    CommonJs,
    Json,
}

pub(crate) struct Unit {
    pub format: Format,
    /// What the user wrote; `None` for the sandbox's own modules, which no location names.
    text: Option<String>,
    /// What the interpreter compiles.
    pub code: String,
    pub bytecode: OnceCell<Bytecode>,
    pub imports: Vec<Import>,
}

/// A static import of a module, or of one name from it.
pub(crate) struct Import {
    pub specifier: String,
    pub name: Option<String>,
    pub position: Position,
}

impl Unit {
    pub fn builtin(source: &str) -> Self {
        Self::new(Format::CommonJs, None, [BUILTIN_WRAPPER, source, "\n})"].concat())
    }

    fn new(format: Format, text: Option<String>, code: String) -> Self {
        Self { format, text, code, bytecode: OnceCell::new(), imports: Vec::new() }
    }

    pub fn prepare(path: &str, text: String) -> Result<Self, Failure> {
        let syntax_error = |message: &str, position| {
            Failure::script(format!("SyntaxError: {message}")).or_at(Some(Location::new(path, position)))
        };
        let extension = path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        if extension == "json" {
            serde_json::from_str::<serde::de::IgnoredAny>(&text).map_err(|error| {
                let position = Position { line: error.line().max(1) as u32, column: error.column().max(1) as u32 };
                syntax_error(&error.to_string(), position)
            })?;
            return Ok(Self::new(Format::Json, None, text));
        }

        let source_type = match extension.as_str() {
            "mjs" => SourceType::mjs(),
            "cjs" => SourceType::cjs(),
            _ => SourceType::unambiguous(),
        };
        let allocator = Allocator::default();
        let options = ParseOptions { allow_return_outside_function: extension != "mjs", ..ParseOptions::default() };
        let parsed = Parser::new(&allocator, &text, source_type).with_options(options).parse();
        if let Some(error) = parsed.diagnostics.iter().next() {
            let label = error.labels.iter().find(|label| label.primary()).or(error.labels.first());
            return Err(syntax_error(
                &error.message,
                Position::of(&text, label.map_or(0, |label| label.offset() as usize)),
            ));
        }

        let mut code = text.clone();
        if code.starts_with("#!") {
            code.replace_range(..2, "//");
        }
        if !parsed.program.source_type.is_module() {
            return Ok(Self::new(Format::CommonJs, Some(text.clone()), [WRAPPER, &code, "\n})"].concat()));
        }
        AssertAsWith(&mut code).visit_program(&parsed.program);
        Ok(Self {
            imports: imports(&parsed.module_record, &text),
            ..Self::new(Format::Module, Some(text.clone()), code)
        })
    }

    pub fn import_position(&self, specifier: &str) -> Option<Position> {
        self.imports.iter().find(|import| import.specifier == specifier).map(|import| import.position)
    }

    pub(super) fn suspect_loop(&self, at: Position, is_innermost: bool) -> Option<(Suspicion, Position)> {
        let (text, allocator) = (self.text.as_deref()?, Allocator::default());
        let source_type = if self.format == Format::Module { SourceType::mjs() } else { SourceType::cjs() };
        let program = Parser::new(&allocator, text, source_type).parse().program;
        let (suspicion, offset) = loops::suspect(&program, at.offset_in(text) as u32, is_innermost)?;
        Some((suspicion, Position::of(text, offset as usize)))
    }

    /// The interpreter counts columns in bytes of [`Self::code`].
    pub fn original_position(&self, line: u32, column: u32) -> Option<Position> {
        let text = self.text.as_deref()?;
        let wrapper = if line == 1 && self.format == Format::CommonJs { WRAPPER.len() } else { 0 };
        let line_start = Position { line, column: 1 }.offset_in(text);
        let length = text[line_start..].lines().next().map_or(0, str::len);
        Some(Position::of(text, line_start + (column as usize).saturating_sub(1 + wrapper).min(length)))
    }
}

fn imports(record: &ModuleRecord<'_>, text: &str) -> Vec<Import> {
    let import = |specifier: &str, name: Option<&str>, span: Span| Import {
        specifier: specifier.to_owned(),
        name: name.map(str::to_owned),
        position: Position::of(text, span.start as usize),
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

/// Older Node spells import attributes `assert { … }`. The replacement has the same length.
struct AssertAsWith<'c>(&'c mut String);

impl<'a> Visit<'a> for AssertAsWith<'_> {
    fn visit_with_clause(&mut self, clause: &WithClause<'a>) {
        let end = (clause.span.start as usize + "assert".len()).min(clause.span.end as usize);
        if clause.keyword == WithClauseKeyword::Assert
            && let Some(at) = self.0[..self.0.ceil_char_boundary(end)].rfind("assert")
        {
            self.0.replace_range(at..at + "assert".len(), "with  ");
        }
    }
}
