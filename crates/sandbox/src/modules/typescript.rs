//! Turns TypeScript into JavaScript, and remembers where each part came from.

use std::path::Path;

use mstudio_document::Position;
use oxc::{
    allocator::Allocator,
    ast::ast::{Program, Statement},
    codegen::{Codegen, CodegenOptions},
    diagnostics::OxcDiagnostic,
    semantic::SemanticBuilder,
    transformer::{TransformOptions, Transformer},
};

/// TypeScript is mostly compiled to CommonJS, so its modules may use these beside `import`.
const COMMONJS_NAMES: [&str; 3] = ["require", "__filename", "__dirname"];

pub(super) struct Compiled {
    pub code: String,
    pub is_module: bool,
    /// Those of CommonJS's names that it uses without declaring them.
    pub borrowed: Vec<&'static str>,
    pub origins: Origins,
}

/// A line and a UTF-16 column, both from 0, as in a source map.
type Point = (u32, u32);

/// Points of the output, in order, each with its point in the source.
pub(super) struct Origins(Vec<(Point, Point)>);

pub(super) fn compile<'a>(
    allocator: &'a Allocator,
    program: &mut Program<'a>,
    path: &str,
) -> Result<Compiled, OxcDiagnostic> {
    let scoping = SemanticBuilder::new().with_enum_eval(true).build(program).semantic.into_scoping();
    let is_unresolved =
        |name: &&str| scoping.root_unresolved_references().keys().any(|reference| reference.as_str() == *name);
    let borrowed = COMMONJS_NAMES.into_iter().filter(is_unresolved).collect();
    let transformer = Transformer::new(allocator, Path::new(path), &TransformOptions::default());
    let diagnostics = transformer.build_with_scoping(scoping, program).diagnostics;
    if let Some(error) = diagnostics.iter().find(|diagnostic| diagnostic.severity == oxc::diagnostics::Severity::Error)
    {
        return Err(error.clone());
    }
    // A file that imported only types is left with `export {}`, and may well set `module.exports`.
    program.body.retain(|statement| !matches!(statement, Statement::ExportNamedDeclaration(export) if export.span.is_empty() && export.specifiers.is_empty()));
    let is_module = program.body.iter().any(Statement::is_module_declaration);
    let options = CodegenOptions { source_map_path: Some(path.into()), ..CodegenOptions::default() };
    let output = Codegen::new().with_options(options).build(program);
    let tokens = output.map.iter().flat_map(|map| map.get_tokens());
    let origins = tokens.map(|at| ((at.get_dst_line(), at.get_dst_col()), (at.get_src_line(), at.get_src_col())));
    Ok(Compiled { origins: Origins(origins.collect()), code: output.code, is_module, borrowed })
}

/// A script as it runs: TypeScript without its types. `None` where it cannot be parsed.
pub fn without_types(path: &str, text: &str) -> Option<String> {
    let allocator = Allocator::default();
    let mut parsed = super::parse_script(&allocator, path, text).ok().filter(|parsed| !parsed.panicked)?;
    match parsed.program.source_type.is_typescript() {
        true => Some(compile(&allocator, &mut parsed.program, path).ok()?.code),
        false => Some(text.to_owned()),
    }
}

impl Origins {
    /// The place in `source` of what follows `before` on a line of the output.
    pub fn position(&self, source: &str, line: u32, before: &str) -> Position {
        let point = (line.saturating_sub(1), before.encode_utf16().count() as u32);
        let nearest = self.0.partition_point(|(output, _)| *output <= point).saturating_sub(1);
        let (line, units) = self.0.get(nearest).map_or((0, 0), |(_, origin)| *origin);
        let text = source.lines().nth(line as usize).unwrap_or_default();
        let characters = char::decode_utf16(text.encode_utf16().take(units as usize)).count();
        Position { line: line + 1, column: characters as u32 + 1 }
    }
}
