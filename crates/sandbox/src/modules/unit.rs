//! One module's text, checked and made ready for the interpreter.

use std::{cell::OnceCell, rc::Rc};

use mstudio_document::Position;
use oxc::{allocator::Allocator, diagnostics::OxcDiagnostic, semantic::SemanticBuilder, span::SourceType};

use super::{
    function_names::FunctionNames,
    loops::{self, Suspicion},
    operators::{self, Rewritten},
    paths,
    syntax::{self, Import},
    typescript::{self, Origins},
};
use crate::{Failure, Location, raw::Bytecode};

/// The wrapper shares the script's first line, so that line numbers stay true.
const WRAPPER: &str = "(function (exports, require, module, __filename, __dirname) {";
const BUILTIN_WRAPPER: &str = "(function (exports, require, module, __filename, __dirname, host) {'use strict';";
const WRAPPER_END: &str = "\n})";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ModuleFormat {
    Module,
    CommonJs,
    Json,
}

pub(crate) struct Unit {
    pub format: ModuleFormat,
    /// What the interpreter compiles.
    pub code: String,
    pub bytecode: OnceCell<Bytecode>,
    pub imports: Vec<Import>,
    /// The sandbox's modules that QuickJS must load before this one.
    pub helpers: Vec<&'static str>,
    /// `None` for JSON and the sandbox's own modules, which no stack frame is placed in.
    source: Option<Rc<OriginalSource>>,
}

/// What the user wrote, and the way back to it from [`Unit::code`].
struct OriginalSource {
    text: String,
    kind: SourceType,
    /// The bytes put before the first line.
    prefix: usize,
    /// The bytes of the script itself, after those.
    length: usize,
    origins: Option<Origins>,
    /// Present where the code has one of the [`operators`], and QuickJS runs it.
    rewritten: Option<Rewritten>,
    /// Found when a stack first has a frame in the file.
    function_names: OnceCell<Option<FunctionNames>>,
}

impl Unit {
    pub fn builtin(source: &str) -> Self {
        Self::bare(ModuleFormat::CommonJs, [BUILTIN_WRAPPER, source, WRAPPER_END].concat())
    }

    fn bare(format: ModuleFormat, code: String) -> Self {
        Self { format, code, bytecode: OnceCell::new(), imports: Vec::new(), helpers: Vec::new(), source: None }
    }

    pub fn json(path: &str, text: String) -> Result<Self, Failure> {
        serde_json::from_str::<serde::de::IgnoredAny>(&text).map_err(|error| {
            let position = Position { line: error.line().max(1) as u32, column: error.column().max(1) as u32 };
            syntax_error(path, &error.to_string(), position)
        })?;
        Ok(Self::bare(ModuleFormat::Json, text))
    }

    pub fn script(path: &str, text: String, kind: SourceType) -> Result<Self, Failure> {
        let failure = |error: &OxcDiagnostic| {
            let label = error.labels.iter().find(|label| label.primary()).or(error.labels.last());
            syntax_error(path, &error.message, Position::of(&text, label.map_or(0, |label| label.offset() as usize)))
        };
        let allocator = Allocator::default();
        let mut parsed = syntax::parse_as(&allocator, path, &text, kind)?;
        parsed.diagnostics.iter().next().map_or(Ok(()), |error| Err(failure(error)))?;
        // The interpreter finds these too, but only when it loads the file. Packages are taken to be sound.
        if kind.is_javascript() && !paths::is_package(path) {
            let checked = SemanticBuilder::new().with_check_syntax_error(true).build(&parsed.program);
            checked.diagnostics.iter().next().map_or(Ok(()), |error| Err(failure(error)))?;
        }
        let imports = syntax::imports(&parsed.module_record, &text);
        let is_package = paths::is_package(path);
        let has_operators = !crate::runs_scripts_in_node() && operators::has_any(&parsed.program, is_package);

        let (code, is_module, borrowed, origins) = if kind.is_typescript() {
            syntax::modernise_tree(&mut parsed.program);
            let compiled =
                typescript::compile(&allocator, &mut parsed.program, path).map_err(|error| failure(&error))?;
            (compiled.code, compiled.is_module || kind.is_module(), compiled.borrowed, Some(compiled.origins))
        } else {
            (syntax::modernised(&parsed.program), parsed.program.source_type.is_module(), Vec::new(), None)
        };
        let (format, prefix, suffix) = match is_module {
            true if borrowed.is_empty() => (ModuleFormat::Module, String::new(), ""),
            true => (ModuleFormat::Module, format!("const {{ {} }} = import.meta.commonjs;", borrowed.join(", ")), ""),
            false => (ModuleFormat::CommonJs, WRAPPER.to_owned(), WRAPPER_END),
        };
        let (code, rewritten) = if has_operators {
            let compiled_kind = if is_module { SourceType::mjs() } else { SourceType::cjs() };
            let (code, rewritten) =
                operators::rewrite(&syntax::parse_as(&allocator, path, &code, compiled_kind)?.program, is_package);
            (code, Some(rewritten))
        } else {
            (code, None)
        };
        let needs = [(has_operators, "studio:operators"), (may_read_last_match(&text), "studio:last-match")];
        let helpers = needs.into_iter().filter_map(|(is_needed, helper)| is_needed.then_some(helper)).collect();
        let (text, length, function_names) = (text.clone(), code.len(), OnceCell::new());
        let source = OriginalSource { text, kind, prefix: prefix.len(), length, origins, rewritten, function_names };
        let source = Some(Rc::new(source));
        Ok(Self { imports, helpers, source, ..Self::bare(format, [&prefix, &code, suffix].concat()) })
    }

    pub(super) fn is_builtin_of(&self, source: &str) -> bool {
        self.code.strip_prefix(BUILTIN_WRAPPER).and_then(|rest| rest.strip_suffix(WRAPPER_END)) == Some(source)
    }

    pub(super) fn is_made_of(&self, text: &str, kind: SourceType) -> bool {
        self.source.as_ref().is_some_and(|source| source.kind == kind && source.text == text)
    }

    /// The name of the innermost function around a place. `None` at the top level.
    pub(super) fn function_at(&self, path: &str, at: Position) -> Option<String> {
        let OriginalSource { text, kind, function_names, .. } = self.source.as_deref()?;
        let find =
            || Some(FunctionNames::of(&syntax::parse_as(&Allocator::default(), path, text, *kind).ok()?.program));
        function_names.get_or_init(find).as_ref()?.at(at.offset_in(text) as u32).map(str::to_owned)
    }

    pub fn import_position(&self, specifier: &str) -> Option<Position> {
        self.imports.iter().find(|import| import.specifier == specifier).map(|import| import.position)
    }

    /// The script as JavaScript, without what is put around it.
    pub(super) fn body(&self) -> Option<&str> {
        let source = self.source.as_ref()?;
        Some(
            source
                .rewritten
                .as_ref()
                .map_or(&self.code[source.prefix..][..source.length], |rewritten| &rewritten.original),
        )
    }

    /// The same script with one more statement at its end, where it moves no other.
    pub(super) fn ending_with(&self, statement: &str) -> Self {
        let end = self.source.as_ref().map_or(0, |source| source.prefix + source.length);
        let suffix = if self.format == ModuleFormat::CommonJs { WRAPPER_END } else { "" };
        let code = [&self.code[..end], "\n;", statement, suffix].concat();
        let (imports, source) = (self.imports.clone(), self.source.clone());
        Self { imports, helpers: self.helpers.clone(), source, ..Self::bare(self.format, code) }
    }

    pub(super) fn suspect_loop(&self, path: &str, at: Position, is_innermost: bool) -> Option<(Suspicion, Position)> {
        let (OriginalSource { text, kind, .. }, allocator) = (self.source.as_deref()?, Allocator::default());
        let program = syntax::parse_as(&allocator, path, text, *kind).ok()?.program;
        let (suspicion, offset) = loops::suspect(&program, at.offset_in(text) as u32, is_innermost)?;
        Some((suspicion, Position::of(text, offset as usize)))
    }

    /// The interpreter counts columns in bytes of [`Self::code`].
    pub fn original_position(&self, line: u32, column: u32) -> Option<Position> {
        let OriginalSource { text, prefix, origins, rewritten, .. } = self.source.as_deref()?;
        let bytes = (column as usize).saturating_sub(1 + if line == 1 { *prefix } else { 0 });
        let bytes = rewritten.as_ref().map_or(bytes, |rewritten| rewritten.original_column(line, bytes));
        let lines = if origins.is_some() { self.body()? } else { text };
        let line_text = lines.lines().nth(line.saturating_sub(1) as usize).unwrap_or_default();
        let before = &line_text[..line_text.floor_char_boundary(bytes)];
        Some(match origins {
            Some(origins) => origins.position(text, line, before),
            None => Position { line, column: before.chars().count() as u32 + 1 },
        })
    }
}

/// Keeping the last match slows every regular expression, so it is kept only for a text that seems to ask for it.
fn may_read_last_match(text: &str) -> bool {
    const NAMES: [&str; 6] = ["[", ".$", ".input", ".last", ".leftContext", ".rightContext"];
    text.split("RegExp").skip(1).any(|rest| NAMES.iter().any(|name| rest.starts_with(name)))
}

fn syntax_error(path: &str, message: &str, position: Position) -> Failure {
    Failure::script(format!("SyntaxError: {message}")).or_at(Some(Location::new(path, position)))
}
