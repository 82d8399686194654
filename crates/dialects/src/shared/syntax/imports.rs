//! Which of the bundle's own files a module imports.

use std::collections::BTreeSet;

use mstudio_sandbox::Files;
use oxc::{
    ast::ast::{CallExpression, Expression, ImportExpression, ModuleDeclaration},
    ast_visit::{Visit, walk},
};

use super::{ENDINGS, Parsed, inspect, module_stem};

/// The specifier in `require("…")`.
pub(crate) fn required(call: &CallExpression<'_>) -> Option<String> {
    literal(call.arguments.first()?.as_expression()?).filter(|_| call.callee.is_specific_id("require"))
}

fn literal(expression: &Expression<'_>) -> Option<String> {
    if let Expression::StringLiteral(text) = expression { Some(text.value.to_string()) } else { None }
}

/// The file that a relative specifier names. TypeScript names its modules by the `.js` that they compile to.
pub(crate) fn find_module(files: &Files, from: &str, specifier: &str) -> Option<String> {
    let mut segments: Vec<_> = from.split('/').collect();
    segments.pop();
    for segment in specifier.starts_with('.').then_some(specifier)?.split('/') {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop()?),
            _ => segments.push(segment),
        }
    }
    let path = segments.join("/");
    let source = path.strip_suffix("js").map(|stem| format!("{stem}ts"));
    let completed = ["", "/index"].into_iter().flat_map(|index| ENDINGS.map(|ending| format!("{path}{index}{ending}")));
    [path.clone()].into_iter().chain(source).chain(completed).find(|path| files.is_file(path))
}

/// `scripts`, and all of the bundle's own modules that they may import.
pub(crate) fn with_imports(files: &Files, scripts: &[String]) -> BTreeSet<String> {
    let (mut waiting, mut seen) = (scripts.to_vec(), BTreeSet::new());
    while let Some(path) = waiting.pop() {
        if seen.insert(path.clone())
            && let Some(imports) = inspect(files, &path, |module| imported_by(files, module))
        {
            let all = || files.walk("").into_iter().filter(|path| module_stem(path).is_some()).collect();
            waiting.extend(imports.unwrap_or_else(all));
        }
    }
    seen
}

/// `None` where a specifier is computed, so that it could be any of them.
pub(crate) fn imported_by(files: &Files, module: &Parsed<'_>) -> Option<Vec<String>> {
    let specifiers = specifiers(module).into_iter().collect::<Option<Vec<_>>>()?;
    let paths = specifiers.iter().filter_map(|specifier| find_module(files, module.path, specifier));
    Some(paths.filter(|path| module_stem(path).is_some()).collect())
}

/// In the order of the text. `None` stands for one that is computed.
pub(crate) fn specifiers(module: &Parsed<'_>) -> Vec<Option<String>> {
    let mut specifiers = Specifiers::default();
    specifiers.visit_program(module.program);
    specifiers.0
}

#[derive(Default)]
struct Specifiers(Vec<Option<String>>);

impl<'a> Visit<'a> for Specifiers {
    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        if call.callee.is_specific_id("require") {
            self.0.push(required(call));
        }
        walk::walk_call_expression(self, call);
    }

    fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
        self.0.push(literal(&import.source));
    }

    fn visit_module_declaration(&mut self, declaration: &ModuleDeclaration<'a>) {
        self.0.extend(declaration.source().map(|source| Some(source.value.to_string())));
        walk::walk_module_declaration(self, declaration);
    }
}
