//! Which of the bundle's own files a module imports.

use std::{collections::BTreeSet, rc::Rc, time::Duration};

use mstudio_sandbox::{Files, Packages, Rules, Scripts};
use oxc::{
    ast::ast::{CallExpression, Expression, ImportExpression, ModuleDeclaration},
    ast_visit::{Visit, walk},
};

use super::{Parsed, inspect, module_stem};

/// The specifier in `require("…")`.
pub(crate) fn required(call: &CallExpression<'_>) -> Option<String> {
    literal(call.arguments.first()?.as_expression()?).filter(|_| call.callee.is_specific_id("require"))
}

/// The text of a string literal.
pub(crate) fn literal(expression: &Expression<'_>) -> Option<String> {
    if let Expression::StringLiteral(text) = expression { Some(text.value.to_string()) } else { None }
}

/// Resolves as loading does in a host that runs on Node. Nothing is run, so the time limit is never used.
fn resolver(files: &Files) -> Rc<Scripts> {
    let rules = Rules { time_limit: Duration::ZERO, reach: vec![String::new()], packages: Packages::NodeModules };
    Scripts::new(files.clone(), rules)
}

/// The bundle's own file that a specifier names.
pub(crate) fn find_module(files: &Files, from: &str, specifier: &str) -> Option<String> {
    resolver(files).module_named(specifier, from)
}

/// `scripts`, and all of the bundle's own modules that they may import.
pub(crate) fn with_imports(files: &Files, scripts: &[String]) -> BTreeSet<String> {
    let (mut waiting, mut seen, mut has_all) = (scripts.to_vec(), BTreeSet::new(), false);
    let resolver = resolver(files);
    while let Some(path) = waiting.pop() {
        if !seen.insert(path.clone()) {
            continue;
        }
        match inspect(files, &path, literal_specifiers) {
            Some(Some(mut specifiers)) => {
                // A bare name can add no module now. To look it up would read files that then count as the bundle's.
                specifiers.retain(|specifier| !has_all || specifier.starts_with('.'));
                waiting.extend(modules_named(&resolver, &specifiers, &path));
            }
            Some(None) if !has_all => {
                waiting.extend(files.walk("").into_iter().filter(|path| module_stem(path).is_some()));
                has_all = true;
            }
            _ => {}
        }
    }
    seen
}

/// `None` where a specifier is computed, so that it could be any of the bundle's modules.
pub(crate) fn imported_by(files: &Files, module: &Parsed<'_>) -> Option<Vec<String>> {
    Some(modules_named(&resolver(files), &literal_specifiers(module)?, module.path))
}

fn literal_specifiers(module: &Parsed<'_>) -> Option<Vec<String>> {
    specifiers(module).into_iter().collect()
}

fn modules_named(resolver: &Scripts, specifiers: &[String], from: &str) -> Vec<String> {
    let paths = specifiers.iter().filter_map(|specifier| resolver.module_named(specifier, from));
    paths.filter(|path| module_stem(path).is_some()).collect()
}

/// A module's specifiers, in the order of its text. `None` stands for a computed specifier.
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
