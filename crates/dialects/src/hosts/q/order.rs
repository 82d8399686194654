//! Which scripts a tool has, and the order in which its route runs them.

use std::collections::BTreeMap;

use mstudio_document::Position;
use mstudio_sandbox::{Files, Location};
use oxc::{
    ast::{AstKind, ast::Expression},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use crate::{
    Finding, codes,
    shared::syntax::{self, Parsed},
};

/// The name of the route's array of scripts.
pub const LIST: &str = "migrationScripts";
pub const FOLDERS: [&str; 3] = ["migration-scripts", "src/migration-scripts", ""];
const ROUTES: [&str; 6] = [
    "routes/migration.js",
    "routes/migration.cjs",
    "routes/migration.mjs",
    "routes/migration.ts",
    "src/routes/migration.ts",
    "src/routes/migration.js",
];

/// The numbers in `to-v2.10.0.js`.
pub fn version_of(path: &str) -> Option<Vec<u64>> {
    let version = syntax::module_stem(path)?.strip_prefix("to-v")?;
    let end = version.find(|character: char| !character.is_ascii_digit() && character != '.');
    let numbers: Vec<_> =
        version[..end.unwrap_or(version.len())].split('.').map_while(|number| number.parse().ok()).collect();
    (!numbers.is_empty()).then_some(numbers)
}

pub fn scripts_by_version(files: &Files) -> Vec<String> {
    let in_folder = |folder| {
        let mut scripts = syntax::modules_in(files, folder);
        scripts.retain(|path| version_of(path).is_some());
        // A compiled script may lie beside its source.
        scripts.dedup_by(|left, right| syntax::module_stem(left) == syntax::module_stem(right));
        scripts.sort_by_key(|path| version_of(path));
        scripts
    };
    FOLDERS.into_iter().map(in_folder).find(|scripts| !scripts.is_empty()).unwrap_or_default()
}

pub fn route(files: &Files) -> Option<&'static str> {
    ROUTES.into_iter().find(|path| files.is_file(path))
}

/// One element of the route's array.
pub struct RouteEntry {
    pub specifier: String,
    /// `None` where there is no such file.
    pub path: Option<String>,
    pub location: Location,
    pub span: Span,
    /// Where the element is a name: the statement that imports it, and the name's place in that.
    pub import: Option<(Span, Span)>,
}

pub struct MigrationRoute {
    pub location: Location,
    /// Of the array's declaration.
    pub span: Span,
    /// `None` where the array is missing or is computed.
    pub listed: Option<Vec<RouteEntry>>,
}

pub struct Order {
    pub by_version: Vec<String>,
    pub route: Option<MigrationRoute>,
}

impl Order {
    pub fn read(files: &Files) -> Self {
        let route = route(files).map(|path| {
            let unreadable =
                MigrationRoute { location: Location::new(path, Position::START), span: Span::default(), listed: None };
            syntax::inspect(files, path, |module| read_route(files, module)).flatten().unwrap_or(unreadable)
        });
        Self { by_version: scripts_by_version(files), route }
    }

    fn listed(&self) -> Option<&[RouteEntry]> {
        self.route.as_ref()?.listed.as_deref()
    }

    /// An error for each script that the route lists and that does not exist.
    pub fn missing_scripts(&self) -> impl Iterator<Item = Finding> {
        self.listed().into_iter().flatten().filter(|entry| entry.path.is_none()).map(|entry| {
            let message = format!("{LIST} names '{}', which is no file of the tool, so the tool cannot start. Correct the path, or add the script.", entry.specifier);
            codes::SCRIPT_ERROR.finding(message).at(entry.location.clone())
        })
    }

    /// What the host runs.
    pub fn scripts(&self) -> Vec<String> {
        match self.listed() {
            Some(listed) => listed.iter().filter_map(|entry| entry.path.clone()).collect(),
            None => self.by_version.clone(),
        }
    }
}

fn read_route(files: &Files, module: &Parsed<'_>) -> Option<MigrationRoute> {
    let mut visitor = RouteVisitor::default();
    visitor.visit_program(module.program);
    let (span, elements) = visitor.list?;
    let entry = |(span, source): (Span, ScriptReference)| {
        let (specifier, import) = match source {
            ScriptReference::Specifier(specifier) => (specifier, None),
            ScriptReference::Name(name) => {
                visitor.modules.get(&name).map(|(specifier, import)| (specifier.clone(), Some(*import)))?
            }
        };
        let path = syntax::find_module(files, module.path, &specifier);
        Some(RouteEntry { specifier, path, location: module.place(span), span, import })
    };
    let elements = elements.filter(|_| !visitor.is_changed_later);
    let listed = elements.and_then(|elements| elements.into_iter().map(entry).collect());
    Some(MigrationRoute { location: module.place(span), span, listed })
}

/// How an element of the route's array names its script.
enum ScriptReference {
    Specifier(String),
    Name(String),
}

impl ScriptReference {
    fn of(expression: &Expression<'_>) -> Option<Self> {
        match expression.get_inner_expression() {
            Expression::Identifier(name) => Some(Self::Name(name.name.to_string())),
            Expression::CallExpression(call) => syntax::required(call).map(Self::Specifier),
            Expression::AwaitExpression(awaited) => Self::of(&awaited.argument),
            Expression::ImportExpression(import) => syntax::literal(&import.source).map(Self::Specifier),
            Expression::StaticMemberExpression(member) if member.property.name == "default" => Self::of(&member.object),
            _ => None,
        }
    }
}

type Elements = Vec<(Span, ScriptReference)>;

#[derive(Default)]
struct RouteVisitor {
    /// The specifier behind each imported name, and its [`RouteEntry::import`].
    modules: BTreeMap<String, (String, (Span, Span))>,
    /// The last declaration of variables that was entered.
    declaration: Span,
    list: Option<(Span, Option<Elements>)>,
    is_changed_later: bool,
}

impl<'a> Visit<'a> for RouteVisitor {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::ImportDeclaration(import) => {
                let names = import.specifiers.iter().flatten().map(|specifier| specifier.local());
                self.modules.extend(names.map(|local| {
                    (local.name.to_string(), (import.source.value.to_string(), (import.span, local.span)))
                }));
            }
            AstKind::VariableDeclaration(declaration) => self.declaration = declaration.span,
            AstKind::VariableDeclarator(declarator) => {
                let (Some(name), Some(value)) = (declarator.id.get_identifier_name(), &declarator.init) else { return };
                if name.as_str() == LIST {
                    self.list = Some((declarator.span, elements(value)));
                } else if let Some(ScriptReference::Specifier(specifier)) = ScriptReference::of(value) {
                    self.modules.insert(name.to_string(), (specifier, (self.declaration, declarator.id.span())));
                }
            }
            AstKind::StaticMemberExpression(member) if member.object.is_specific_id(LIST) => {
                let changing = ["push", "unshift", "splice", "sort", "reverse", "pop", "shift"];
                self.is_changed_later |= changing.contains(&member.property.name.as_str());
            }
            _ => {}
        }
    }
}

fn elements(value: &Expression<'_>) -> Option<Elements> {
    let Expression::ArrayExpression(array) = value.get_inner_expression() else { return None };
    let elements = array.elements.iter();
    elements.map(|element| Some((element.span(), ScriptReference::of(element.as_expression()?)?))).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::version_of;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(4), ..Default::default() })]

        #[test]
        fn a_name_gives_its_numbers(numbers in prop::collection::vec(any::<u64>(), 1..4), suffix in "(-[a-zé]{1,5})?") {
            let version: Vec<_> = numbers.iter().map(u64::to_string).collect();
            prop_assert_eq!(version_of(&format!("a/to-v{}{suffix}.js", version.join("."))), Some(numbers));
        }
    }
}
