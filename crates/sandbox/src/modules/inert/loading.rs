//! Follows a module's top level, which may declare, import and export, but may run none of the module's functions.
//! Each method gives `None` for anything else.

use std::rc::Rc;

use foldhash::HashMap;
use oxc::{
    ast::ast::*,
    semantic::{Scoping, Semantic, SymbolId},
};

use super::{
    ModuleFormat,
    globals::CONSTANTS,
    shape::{Fields, ValueShape},
    tree::{global_name, global_path},
};

/// A variable of such a name would hide, or start as, what the loader supplies.
const RESERVED: [&str; 5] = ["arguments", "exports", "globalThis", "module", "require"];

pub(super) struct TopLevel {
    /// Every variable that outlives a call.
    pub variables: HashMap<SymbolId, ValueShape>,
    pub exports: ValueShape,
    /// Whether the name `exports` stands for [`Self::exports`].
    pub has_first_exports: bool,
}

pub(super) fn load(
    semantic: &Semantic<'_>,
    format: ModuleFormat,
    import: impl FnMut(&str) -> Option<ValueShape>,
) -> Option<TopLevel> {
    let (scoping, variables, exports) = (semantic.scoping(), HashMap::default(), Fields::new());
    let mut loader = TopLevelWalk { scoping, format, import, variables, exports, replaced: None };
    // Imports and functions are there from the start, and a list of exports may come before what it names.
    let mut statements: Vec<_> = semantic.nodes().program().body.iter().collect();
    statements.sort_by_key(|statement| match statement {
        Statement::ImportDeclaration(_) | Statement::FunctionDeclaration(_) => 0,
        Statement::ExportDeclaration(export) if matches!(export.declaration, Declaration::FunctionDeclaration(_)) => 0,
        Statement::ExportNamedDeclaration(_) => 2,
        _ => 1,
    });
    statements.into_iter().try_for_each(|statement| loader.statement(statement))?;
    Some(TopLevel {
        has_first_exports: format == ModuleFormat::CommonJs && loader.replaced.is_none(),
        exports: loader.replaced.unwrap_or_else(|| ValueShape::Record(loader.exports.into())),
        variables: loader.variables,
    })
}

struct TopLevelWalk<'s, I> {
    scoping: &'s Scoping,
    format: ModuleFormat,
    import: I,
    variables: HashMap<SymbolId, ValueShape>,
    exports: Fields,
    /// What `module.exports` was set to.
    replaced: Option<ValueShape>,
}

impl<I: FnMut(&str) -> Option<ValueShape>> TopLevelWalk<'_, I> {
    fn statement(&mut self, statement: &Statement<'_>) -> Option<()> {
        match statement {
            Statement::EmptyStatement(_) => {}
            Statement::ExpressionStatement(statement) if self.is_module_mark(&statement.expression) => {
                self.exports.insert("__esModule".to_owned(), ValueShape::Primitive);
            }
            Statement::ExpressionStatement(statement) => drop(self.value(&statement.expression)?),
            Statement::ImportDeclaration(import) => self.import(import)?,
            Statement::ExportDeclaration(export) => {
                for name in self.declaration(&export.declaration)? {
                    self.exports.insert(name.name.to_string(), self.variables.get(&name.symbol_id())?.clone());
                }
            }
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let ModuleExportName::IdentifierReference(local) = &specifier.local else { return None };
                    self.exports.insert(specifier.exported.name().to_string(), self.variable(local)?);
                }
            }
            Statement::ExportFromDeclaration(export) => {
                let namespace = (self.import)(&export.source.value)?;
                for specifier in &export.specifiers {
                    let shape = namespace.field(&specifier.local.name())?;
                    self.exports.insert(specifier.exported.name().to_string(), shape.clone());
                }
            }
            Statement::ExportDefaultDeclaration(export) => {
                let shape = match &export.declaration {
                    ExportDefaultDeclarationKind::FunctionDeclaration(function) => self.function(&function.id)?,
                    other => self.value(other.as_expression()?)?,
                };
                self.exports.insert("default".to_owned(), shape);
            }
            _ => drop(self.declaration(statement.as_declaration()?)?),
        }
        Some(())
    }

    fn import(&mut self, import: &ImportDeclaration<'_>) -> Option<()> {
        let namespace = (self.import)(&import.source.value).filter(|_| import.phase.is_none())?;
        import.specifiers.iter().flatten().try_for_each(|specifier| {
            let shape = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => namespace.field(&named.imported.name())?,
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => namespace.field("default")?,
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => &namespace,
            };
            self.declare(specifier.local(), shape.clone())
        })
    }

    /// Gives the names that it declares.
    fn declaration<'d, 'a>(&mut self, declaration: &'d Declaration<'a>) -> Option<Vec<&'d BindingIdentifier<'a>>> {
        let name = match declaration {
            Declaration::FunctionDeclaration(function) => &function.id,
            Declaration::ClassDeclaration(class) => &class.id,
            Declaration::VariableDeclaration(variables) if !variables.kind.is_using() => {
                for VariableDeclarator { id, init, .. } in &variables.declarations {
                    let shape = init.as_ref().map_or(Some(ValueShape::Primitive), |value| self.value(value))?;
                    self.bind(id, shape)?;
                }
                let patterns = variables.declarations.iter().map(|declarator| &declarator.id);
                return Some(patterns.flat_map(BindingPattern::get_binding_identifiers).collect());
            }
            _ => return None,
        };
        self.function(name)?;
        Some(name.iter().collect())
    }

    fn bind(&mut self, pattern: &BindingPattern<'_>, shape: ValueShape) -> Option<()> {
        match pattern {
            BindingPattern::BindingIdentifier(name) => self.declare(name, shape),
            BindingPattern::ObjectPattern(object) if object.rest.is_none() => (object.properties.iter())
                .try_for_each(|property| self.bind(&property.value, shape.field(&key(&property.key)?)?.clone())),
            _ => None,
        }
    }

    fn declare(&mut self, name: &BindingIdentifier<'_>, shape: ValueShape) -> Option<()> {
        (self.variables.insert(name.symbol_id(), shape).is_none() && !RESERVED.contains(&name.name.as_str()))
            .then_some(())
    }

    fn function(&mut self, name: &Option<BindingIdentifier<'_>>) -> Option<ValueShape> {
        name.iter().try_for_each(|name| self.declare(name, ValueShape::Function))?;
        Some(ValueShape::Function)
    }

    fn variable(&self, name: &IdentifierReference<'_>) -> Option<ValueShape> {
        match self.scoping.get_reference(name.reference_id()).symbol_id() {
            Some(symbol) => self.variables.get(&symbol).cloned(),
            None => CONSTANTS.contains(&name.name.as_str()).then_some(ValueShape::Primitive),
        }
    }

    fn value(&mut self, value: &Expression<'_>) -> Option<ValueShape> {
        match value.without_parentheses() {
            Expression::RegExpLiteral(literal) => Some(ValueShape::Pattern {
                is_global: literal.regex.flags.contains(RegExpFlags::G),
                is_sticky: literal.regex.flags.contains(RegExpFlags::Y),
            }),
            literal if literal.is_literal() => Some(ValueShape::Primitive),
            Expression::TemplateLiteral(template) => self.primitive(&template.expressions),
            Expression::UnaryExpression(unary) if !unary.operator.is_delete() => self.primitive([&unary.argument]),
            Expression::BinaryExpression(binary) => self.primitive([&binary.left, &binary.right]),
            Expression::Identifier(name) => self.variable(name),
            Expression::ArrowFunctionExpression(_) => Some(ValueShape::Function),
            Expression::FunctionExpression(function) => self.function(&function.id),
            Expression::ArrayExpression(list) => self.list(list),
            Expression::ObjectExpression(object) => self.record(object),
            Expression::StaticMemberExpression(member) => match global_name(&member.object, self.scoping) {
                Some("Math" | "Number") => {
                    let is_constant = member.property.name.starts_with(|first: char| first.is_ascii_uppercase());
                    is_constant.then_some(ValueShape::Primitive)
                }
                _ => self.value(&member.object)?.field(&member.property.name).cloned(),
            },
            Expression::NewExpression(new) => self.collection(new),
            Expression::CallExpression(call) => self.call(call),
            Expression::AssignmentExpression(assignment) => self.export(assignment),
            _ => None,
        }
    }

    /// Turning an object into a primitive could call one of its functions.
    fn primitive<'e, 'a: 'e>(&mut self, parts: impl IntoIterator<Item = &'e Expression<'a>>) -> Option<ValueShape> {
        let are_primitive = parts.into_iter().all(|part| matches!(self.value(part), Some(ValueShape::Primitive)));
        are_primitive.then_some(ValueShape::Primitive)
    }

    fn list(&mut self, list: &ArrayExpression<'_>) -> Option<ValueShape> {
        let mut items = Vec::new();
        for item in &list.elements {
            match item {
                ArrayExpressionElement::SpreadElement(spread) => {
                    items.extend_from_slice(self.value(&spread.argument)?.items()?);
                }
                _ => items.push(self.value(item.as_expression()?)?),
            }
            // Spreading can double a list with each line.
            (items.len() <= super::MOST_WATCHED_PROPERTIES).then_some(())?;
        }
        Some(ValueShape::List(items.into()))
    }

    fn record(&mut self, object: &ObjectExpression<'_>) -> Option<ValueShape> {
        let mut fields = Fields::new();
        for property in &object.properties {
            match property {
                ObjectPropertyKind::SpreadProperty(spread) => {
                    fields.extend(self.value(&spread.argument)?.fields()?.clone())
                }
                ObjectPropertyKind::ObjectProperty(property) if property.kind == PropertyKind::Init => {
                    fields.insert(key(&property.key)?, self.value(&property.value)?);
                }
                ObjectPropertyKind::ObjectProperty(_) => return None,
            }
        }
        Some(ValueShape::Record(Rc::new(fields)))
    }

    fn collection(&mut self, new: &NewExpression<'_>) -> Option<ValueShape> {
        let [entries] = &new.arguments[..] else { return None };
        let entries = self.value(entries.as_expression()?)?;
        let is_flat = match global_name(&new.callee, self.scoping)? {
            "Set" => entries.items()?.iter().all(ValueShape::is_free),
            "Map" => entries.items()?.iter().all(|pair| pair.items().is_some() && pair.is_flat()),
            _ => false,
        };
        is_flat.then_some(ValueShape::Collection)
    }

    fn call(&mut self, call: &CallExpression<'_>) -> Option<ValueShape> {
        let arguments: Vec<_> = call.arguments.iter().map(Argument::as_expression).collect::<Option<_>>()?;
        match (global_path(&call.callee, self.scoping)?, &arguments[..]) {
            (("require", ""), [Expression::StringLiteral(specifier)]) if self.format == ModuleFormat::CommonJs => {
                (self.import)(&specifier.value)
            }
            (("Object", "freeze"), [value]) => self.value(value),
            (("Object", "keys"), [value]) => {
                self.value(value).map(|_| ValueShape::List([ValueShape::Primitive].into()))
            }
            _ => None,
        }
    }

    /// `Object.defineProperty(exports, "__esModule", { value: true })`, by which compilers mark what was an ES module.
    fn is_module_mark(&self, value: &Expression<'_>) -> bool {
        let Expression::CallExpression(call) = value else { return false };
        let [target, Argument::StringLiteral(name), Argument::ObjectExpression(how)] = &call.arguments[..] else {
            return false;
        };
        let [ObjectPropertyKind::ObjectProperty(only)] = &how.properties[..] else { return false };
        global_path(&call.callee, self.scoping) == Some(("Object", "defineProperty"))
            && target.as_expression().is_some_and(|target| self.is_exports(target))
            && name.value == "__esModule"
            && only.key.is_specific_static_name("value")
            && matches!(&only.value, Expression::BooleanLiteral(flag) if flag.value)
    }

    /// `module.exports = …` or `exports.name = …`.
    fn export(&mut self, assignment: &AssignmentExpression<'_>) -> Option<ValueShape> {
        let AssignmentTarget::StaticMemberExpression(target) = &assignment.left else { return None };
        let (shape, name) = (self.value(&assignment.right)?, target.property.name.as_str());
        if !assignment.operator.is_assign() || self.format != ModuleFormat::CommonJs || self.replaced.is_some() {
            return None;
        }
        if (global_name(&target.object, self.scoping), name) == (Some("module"), "exports") {
            self.replaced = Some(shape.clone());
        } else {
            self.is_exports(&target.object).then(|| self.exports.insert(name.to_owned(), shape.clone()))?;
        }
        Some(shape)
    }

    fn is_exports(&self, value: &Expression<'_>) -> bool {
        self.format == ModuleFormat::CommonJs
            && self.replaced.is_none()
            && matches!(global_path(value, self.scoping), Some(("exports", "") | ("module", "exports")))
    }
}

/// A key that is written out, and that does not set the prototype.
fn key(key: &PropertyKey<'_>) -> Option<String> {
    key.static_name().filter(|name| name != "__proto__").map(String::from)
}
