//! Compares the scripts that an old version shipped with today's. Comments, layout and types are no edit.

use std::collections::BTreeSet;

use mstudio_document::Position;
use mstudio_sandbox::{Files, Location, file_name, parse_script, without_types};
use oxc::{
    allocator::Allocator,
    ast::{AstKind, ast::Expression},
    ast_visit::Visit,
    codegen::{Codegen, CodegenOptions},
    span::GetSpan,
};

use super::syntax;
use crate::schemas::{EditKind, ScriptEdit};

pub fn checksum(text: &str) -> String {
    blake3::hash(text.replace("\r\n", "\n").as_bytes()).to_hex()[..8].to_owned()
}

fn printer<'a>() -> Codegen<'a> {
    Codegen::new().with_options(CodegenOptions::minify())
}

/// A script as it would be minified, or as it is where it cannot be parsed.
fn essence(files: &Files, path: &str) -> String {
    let (text, allocator) = (files.text(path).unwrap_or_default().replace("\r\n", "\n"), Allocator::default());
    let Some(code) = without_types(path, &text) else { return text };
    let parsed = parse_script(&allocator, path, &code).ok().filter(|parsed| parsed.diagnostics.is_empty());
    parsed.map_or_else(|| text.clone(), |parsed| printer().build(&parsed.program).code)
}

pub fn is_same(old: &Files, new: &Files, path: &str) -> bool {
    essence(old, path) == essence(new, path)
}

/// Of these scripts and all that they import.
pub fn checksum_of_all(files: &Files, scripts: &[String]) -> String {
    let all = syntax::with_imports(files, scripts);
    checksum(&scripts.iter().chain(&all).map(|path| [path, "\n", &essence(files, path)].concat()).collect::<String>())
}

/// For a host with a file for each step. A script is known by its file's name, and so is one that it imports.
/// `runs_once` says that the host runs each name once, and not every script at every migration.
pub fn of_chain(old: &Files, released: &[String], new: &Files, scripts: &[String], runs_once: bool) -> Vec<ScriptEdit> {
    let edit = |path: &String| {
        let name = file_name(path).to_owned();
        // A script that was only turned into TypeScript, or into a module, is still that script.
        let Some(now) = scripts.iter().find(|now| syntax::module_stem(now) == syntax::module_stem(path)) else {
            let is_new =
                |now: &&String| released.iter().all(|then| syntax::module_stem(then) != syntax::module_stem(now));
            let renamed =
                scripts.iter().filter(is_new).find(|now| runs_once && essence(new, now) == essence(old, path));
            return Some(ScriptEdit {
                name,
                kind: if renamed.is_some() { EditKind::Renamed } else { EditKind::Removed },
                location: renamed.map(|now| Location::new(now, Position::START)),
                checksum: renamed.map(|now| checksum(now)).unwrap_or_default(),
            });
        };
        let present = essence(new, now);
        (essence(old, path) != present).then(|| ScriptEdit {
            name: file_name(now).to_owned(),
            kind: EditKind::Edited,
            location: Some(first_difference(old, path, new, now)),
            checksum: checksum(&present),
        })
    };
    let is_imported = |path: &String| !released.contains(path) && new.is_file(path);
    let imported = syntax::with_imports(old, released).into_iter().filter(is_imported);
    let mut edits: Vec<_> = released.iter().filter_map(edit).collect();
    edits.extend(of_growing(old, &Vec::from_iter(imported), new, scripts));
    edits
}

/// For files that each release adds to. A statement may have moved to any of `scripts` or their imports.
pub fn of_growing(old: &Files, released: &[String], new: &Files, scripts: &[String]) -> Vec<ScriptEdit> {
    let today = syntax::with_imports(new, scripts).into_iter().flat_map(|path| statements(new, &path));
    let today: BTreeSet<_> = today.map(|(text, _)| text).collect();
    let has_lost_some = |path: &&String| {
        // The test of a version must grow with each release.
        let is_kept = |text: &String| today.contains(text) || text.to_lowercase().contains("version");
        !statements(old, path).iter().all(|(text, _)| is_kept(text))
    };
    let edit = |path: &String| ScriptEdit {
        name: path.clone(),
        kind: if new.is_file(path) { EditKind::Rewritten } else { EditKind::Removed },
        location: new.is_file(path).then(|| first_difference(old, path, new, path)),
        checksum: checksum(&essence(new, path)),
    };
    released.iter().filter(has_lost_some).map(edit).collect()
}

/// The statement that stands where the first lost one did, or else the first new one.
fn first_difference(old: &Files, released: &str, new: &Files, path: &str) -> Location {
    let (then, now) = (statements(old, released), statements(new, path));
    let position = |all: &[(String, Location)], text: &String| all.iter().position(|(other, _)| other == text);
    let is_lost = |text: &String| position(&now, text).is_none() && !text.to_lowercase().contains("version");
    let lost = then.iter().position(|(text, _)| is_lost(text)).unwrap_or(0);
    let start = then[..lost].iter().rev().find_map(|(text, _)| position(&now, text)).unwrap_or(0);
    let first_new = now[start..].iter().find(|(text, _)| position(&then, text).is_none());
    first_new.or(now.get(start)).map_or_else(|| Location::new(path, Position::START), |(_, at)| at.clone())
}

/// What a script computes, piece by piece. A piece that holds a function's statements is left to those.
fn statements(files: &Files, path: &str) -> Vec<(String, Location)> {
    let read = |module: &syntax::Parsed<'_>| {
        let mut pieces = Pieces(Vec::new());
        pieces.visit_program(module.program);
        pieces.0.into_iter().map(|(text, span)| (text, module.place(span))).collect()
    };
    syntax::inspect(files, path, read).unwrap_or_default()
}

struct Pieces(Vec<(String, oxc::span::Span)>);

impl<'a> Visit<'a> for Pieces {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let piece: Option<&Expression<'a>> = match node {
            AstKind::ExpressionStatement(statement) => Some(&statement.expression),
            AstKind::VariableDeclarator(variable) => variable.init.as_ref(),
            AstKind::ReturnStatement(statement) => statement.argument.as_ref(),
            AstKind::IfStatement(statement) => Some(&statement.test),
            _ => None,
        };
        let Some(piece) = piece else { return };
        let mut inner = Pieces(Vec::new());
        inner.visit_expression(piece);
        if inner.0.is_empty() {
            let mut printer = printer();
            printer.print_expression(piece);
            self.0.push((printer.into_source_text(), piece.span()));
        }
    }
}
