//! For an editor: the files that scripts import, and where a name is defined.

use mstudio_document::Position;
use mstudio_sandbox::{Location, Scripts};
use oxc::{
    ast::{
        AstKind,
        ast::{
            BindingIdentifier, BindingPattern, Declaration, ExportDefaultDeclarationKind, Expression,
            IdentifierReference, ObjectPropertyKind, Statement,
        },
    },
    semantic::{Semantic, SemanticBuilder, SymbolId},
    span::{GetSpan, Span},
};

use super::{Parsed, inspect, member_path, module_stem, required, specifiers};

const MOST_IMPORTS: usize = 500;
/// Modules may hand a name on to each other without end.
const MOST_HOPS: usize = 20;
const DEFAULT: &str = "default";

fn own_file(modules: &Scripts, specifier: &str, from: &str) -> Option<String> {
    modules.files_named(specifier, from).into_iter().find(|path| !path.split('/').any(|name| name == "node_modules"))
}

/// What `scripts` import by name, directly or not, from the bundle and its dependencies. Packages are left out.
pub fn imports(modules: &Scripts, scripts: &[String]) -> Vec<String> {
    let (mut known, mut next) = (scripts.to_vec(), 0);
    while let Some(path) = known.get(next).filter(|_| known.len() < scripts.len() + MOST_IMPORTS).cloned() {
        let named = module_stem(&path).and_then(|_| inspect(modules.files(), &path, specifiers));
        for file in named.into_iter().flatten().flatten().filter_map(|specifier| own_file(modules, &specifier, &path)) {
            if !known.contains(&file) {
                known.push(file);
            }
        }
        next += 1;
    }
    let mut imported = known.split_off(scripts.len());
    imported.sort_by_key(|path| (path.starts_with("../"), path.clone()));
    imported
}

/// Where the name at a place is defined, through imports and exports. `None` for a built-in, and a package's own.
pub fn definition(modules: &Scripts, at: &Location) -> Option<Location> {
    let first = |module: &Module| module.lead_at(at.position().offset_in(module.parsed.program.source_text) as u32);
    let (mut file, mut lead) = (at.file.clone(), look(modules, &at.file, first)?);
    for _ in 0..MOST_HOPS {
        let (specifiers, name) = match lead {
            Lead::Here(location) => return Some(location),
            Lead::Exported(specifiers, name) => (specifiers, name),
        };
        let mut files = specifiers.iter().filter_map(|specifier| own_file(modules, specifier, &file));
        let Some(name) = name else { return files.next().map(|file| Location::new(file, Position::START)) };
        (file, lead) =
            files.find_map(|file| Some((file.clone(), look(modules, &file, |module| module.export(&name))?)))?;
    }
    None
}

enum Lead {
    Here(Location),
    /// A name that one of these modules exports, or with `None` the module itself.
    Exported(Vec<String>, Option<String>),
}

fn exported(specifier: &str, name: Option<&str>) -> Option<Lead> {
    Some(Lead::Exported(vec![specifier.to_owned()], name.map(str::to_owned)))
}

struct Module<'m, 'a> {
    parsed: &'m Parsed<'a>,
    semantic: Semantic<'a>,
}

fn look(modules: &Scripts, path: &str, find: impl FnOnce(&Module) -> Option<Lead>) -> Option<Lead> {
    inspect(modules.files(), path, |parsed| {
        find(&Module { parsed, semantic: SemanticBuilder::new().with_build_nodes(true).build(parsed.program).semantic })
    })?
}

impl Module<'_, '_> {
    fn here(&self, span: Span) -> Option<Lead> {
        Some(Lead::Here(self.parsed.place(span)))
    }

    fn lead_at(&self, offset: u32) -> Option<Lead> {
        let holds = |span: Span| span.start <= offset && offset <= span.end;
        self.semantic.nodes().iter().find_map(|node| match node.kind() {
            AstKind::IdentifierReference(name) if holds(name.span) => self.used(name),
            AstKind::BindingIdentifier(name) if holds(name.span) => self.declared(name.symbol_id.get()?),
            AstKind::StaticMemberExpression(member) if holds(member.property.span) => {
                self.member(&member.object, &member.property.name)
            }
            AstKind::ImportDeclaration(import) if holds(import.source.span) => exported(&import.source.value, None),
            AstKind::CallExpression(call) if call.arguments.first().is_some_and(|first| holds(first.span())) => {
                exported(&required(call)?, None)
            }
            _ => None,
        })
    }

    fn symbol(&self, name: &IdentifierReference<'_>) -> Option<SymbolId> {
        self.semantic.scoping().get_reference(name.reference_id.get()?).symbol_id()
    }

    fn used(&self, name: &IdentifierReference<'_>) -> Option<Lead> {
        self.declared(self.symbol(name)?)
    }

    fn declared(&self, symbol: SymbolId) -> Option<Lead> {
        let (scoping, nodes) = (self.semantic.scoping(), self.semantic.nodes());
        let declaration = scoping.symbol_declaration(symbol);
        let imported = |name| match nodes.parent_kind(declaration) {
            AstKind::ImportDeclaration(import) => exported(&import.source.value, name),
            _ => None,
        };
        let is_it = |pattern: &BindingPattern| {
            pattern.get_binding_identifier().is_some_and(|name| name.symbol_id.get() == Some(symbol))
        };
        let lead = match nodes.kind(declaration) {
            AstKind::ImportSpecifier(specifier) => imported(Some(&specifier.imported.name())),
            AstKind::ImportDefaultSpecifier(_) => imported(Some(DEFAULT)),
            AstKind::ImportNamespaceSpecifier(_) => imported(None),
            AstKind::VariableDeclarator(declarator) => match (&declarator.id, &declarator.init) {
                (BindingPattern::ObjectPattern(pattern), Some(Expression::CallExpression(call))) => {
                    let key = pattern.properties.iter().find(|property| is_it(&property.value)).map(|found| &found.key);
                    required(call).zip(key).and_then(|(module, key)| exported(&module, Some(&key.static_name()?)))
                }
                (name, Some(value)) if is_it(name) => Self::required(value),
                _ => None,
            },
            _ => None,
        };
        lead.or_else(|| self.here(scoping.symbol_span(symbol)))
    }

    /// `require("…")`, or `require("…").name`.
    fn required(value: &Expression<'_>) -> Option<Lead> {
        match value.get_inner_expression() {
            Expression::CallExpression(call) => exported(&required(call)?, Some(DEFAULT)),
            Expression::StaticMemberExpression(member) => match &member.object {
                Expression::CallExpression(call) => exported(&required(call)?, Some(&member.property.name)),
                _ => None,
            },
            _ => None,
        }
    }

    /// A member of a module, or of an object that is written out in this one.
    fn member(&self, object: &Expression<'_>, name: &str) -> Option<Lead> {
        let symbol = object.get_inner_expression().get_identifier_reference().and_then(|object| self.symbol(object));
        match symbol.map_or_else(|| Self::required(object), |symbol| self.declared(symbol))? {
            Lead::Exported(specifiers, whole) => {
                whole.is_none_or(|whole| whole == DEFAULT).then(|| Lead::Exported(specifiers, Some(name.to_owned())))
            }
            Lead::Here(_) => match self.semantic.nodes().kind(self.semantic.scoping().symbol_declaration(symbol?)) {
                AstKind::VariableDeclarator(declarator) => self.property(declarator.init.as_ref()?, name),
                _ => None,
            },
        }
    }

    fn property(&self, object: &Expression<'_>, name: &str) -> Option<Lead> {
        let Expression::ObjectExpression(object) = object.get_inner_expression() else { return None };
        object.properties.iter().rev().find_map(|member| match member {
            ObjectPropertyKind::ObjectProperty(property) if property.key.is_specific_static_name(name) => {
                self.value(&property.value, property.key.span())
            }
            _ => None,
        })
    }

    /// What a value names, or else the place where it is given.
    fn value(&self, value: &Expression<'_>, given_at: Span) -> Option<Lead> {
        let named = value.get_inner_expression().get_identifier_reference().and_then(|name| self.used(name));
        named.or_else(|| Self::required(value)).or_else(|| self.here(given_at))
    }

    fn export(&self, name: &str) -> Option<Lead> {
        let statements = &self.parsed.program.body;
        let found = statements.iter().rev().find_map(|statement| self.export_in(statement, name));
        let all = statements.iter().filter_map(|statement| match statement {
            Statement::ExportAllDeclaration(all) if all.exported.is_none() => Some(all.source.value.to_string()),
            _ => None,
        });
        let all: Vec<_> = all.collect();
        let whole = || (name == DEFAULT).then(|| self.here(Span::default()))?;
        found.or_else(whole).or_else(|| (!all.is_empty()).then(|| Lead::Exported(all, Some(name.to_owned()))))
    }

    fn export_in(&self, statement: &Statement<'_>, name: &str) -> Option<Lead> {
        let of_binding = |id: &BindingIdentifier| (id.name == name).then(|| self.declared(id.symbol_id.get()?))?;
        match statement {
            Statement::ExportDeclaration(export) => match &export.declaration {
                Declaration::VariableDeclaration(variables) => variables
                    .declarations
                    .iter()
                    .flat_map(|each| each.id.get_binding_identifiers())
                    .find_map(of_binding),
                other => of_binding(other.id()?),
            },
            Statement::ExportNamedDeclaration(export) => {
                let local = export.specifiers.iter().find(|each| each.exported.name() == name)?.local.name();
                self.declared(self.semantic.scoping().get_root_binding(local.into())?)
            }
            Statement::ExportFromDeclaration(export) => {
                let local = export.specifiers.iter().find(|each| each.exported.name() == name)?.local.name();
                exported(&export.source.value, Some(&local))
            }
            Statement::ExportDefaultDeclaration(export) => match &export.declaration {
                ExportDefaultDeclarationKind::FunctionDeclaration(function) if name == DEFAULT => {
                    self.here(function.id.as_ref().map_or(function.span, |id| id.span))
                }
                other => self.whole_or_part(other.as_expression()?, name, export.span),
            },
            Statement::ExpressionStatement(statement) => {
                let Expression::AssignmentExpression(assignment) = &statement.expression else { return None };
                let target = assignment.left.as_member_expression()?;
                let (owner, key) = (member_path(target.object())?.join("."), target.static_property_name()?);
                match owner.as_str() {
                    "module" if key == "exports" => self.whole_or_part(&assignment.right, name, target.span()),
                    "exports" | "module.exports" if key == name => self.value(&assignment.right, target.span()),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// `value` is all that the module exports.
    fn whole_or_part(&self, value: &Expression<'_>, name: &str, given_at: Span) -> Option<Lead> {
        match name {
            DEFAULT => self.value(value, given_at),
            _ => self.property(value, name).or_else(|| self.member(value, name)),
        }
    }
}
