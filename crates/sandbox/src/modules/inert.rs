//! Whether a module is inert: no call of its functions can leave anything behind for the next.
//!
//! An inert module holds only functions, constants and lists of constants. Its functions may call those functions
//! and plain built-ins, but can get hold of none of them, so all that they can change is what they were given or made.
//! Whatever is not listed here is taken to leave something behind, which only costs speed.

use foldhash::HashMap;
use oxc::{
    ast::ast::*,
    ast_visit::{Visit, walk},
    semantic::{Scoping, SemanticBuilder},
};

const CALLED: &[&str] = &["Boolean", "Number", "String", "isFinite", "isNaN", "parseFloat", "parseInt"];
const CONSTRUCTED: &[&str] = &["Error", "Map", "RangeError", "Set", "TypeError"];
/// They lead from any value to the built-ins.
const BACK_DOORS: &[&str] = &["__proto__", "constructor", "prototype"];

fn is_plain_method(global: &str, method: &str) -> bool {
    match global {
        "JSON" | "Math" | "Number" => !method.starts_with("__"),
        "Array" => matches!(method, "from" | "isArray"),
        "Object" => matches!(method, "assign" | "entries" | "fromEntries" | "hasOwn" | "keys" | "values"),
        "console" => matches!(method, "debug" | "error" | "info" | "log" | "warn"),
        _ => false,
    }
}

/// What a name outside the functions stands for.
#[derive(Clone, Copy, PartialEq)]
enum Outer {
    Constant,
    List,
    /// Or an import, which is held to the same.
    Function,
    Global,
}

/// The modules that it imports are not looked at.
pub(super) fn is_inert(program: &Program<'_>) -> bool {
    let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
    let mut reader = Reader { scoping, declared: HashMap::default(), is_inert: program.source_type.is_module() };
    for declarator in program.body.iter().filter_map(variables).flat_map(|own| &own.declarations) {
        let outer = match &declarator.init {
            Some(value) if is_constant(value) => Outer::Constant,
            Some(value) if is_list(value) => Outer::List,
            _ => continue,
        };
        reader.declared.extend(declarator.id.get_identifier_name().map(|name| (name.to_string(), outer)));
    }
    program.body.iter().for_each(|statement| reader.top_level(statement));
    reader.is_inert
}

fn declaration<'s, 'a>(statement: &'s Statement<'a>) -> Option<&'s Declaration<'a>> {
    match statement {
        Statement::ExportDeclaration(export) => Some(&export.declaration),
        _ => statement.as_declaration(),
    }
}

fn variables<'s, 'a>(statement: &'s Statement<'a>) -> Option<&'s VariableDeclaration<'a>> {
    match declaration(statement)? {
        Declaration::VariableDeclaration(variables) if variables.kind.is_const() => Some(variables),
        _ => None,
    }
}

fn is_constant(value: &Expression<'_>) -> bool {
    match value {
        Expression::UnaryExpression(unary) => is_constant(&unary.argument),
        Expression::BinaryExpression(binary) => is_constant(&binary.left) && is_constant(&binary.right),
        Expression::RegExpLiteral(_) => false,
        _ => value.is_literal(),
    }
}

fn is_list(value: &Expression<'_>) -> bool {
    let is_item = |item: &ArrayExpressionElement<'_>| item.as_expression().is_some_and(is_constant);
    matches!(value, Expression::ArrayExpression(list) if list.elements.iter().all(is_item))
}

struct Reader {
    scoping: Scoping,
    declared: HashMap<String, Outer>,
    is_inert: bool,
}

impl Reader {
    fn outer(&self, name: &IdentifierReference<'_>) -> Option<Outer> {
        let Some(symbol) = self.scoping.get_reference(name.reference_id()).symbol_id() else {
            return Some(Outer::Global);
        };
        (self.scoping.symbol_scope_id(symbol) == self.scoping.root_scope_id())
            .then(|| self.declared.get(name.name.as_str()).copied().unwrap_or(Outer::Function))
    }

    fn outer_name<'e>(&self, value: &'e Expression<'_>) -> Option<(Outer, &'e str)> {
        let Expression::Identifier(name) = value else { return None };
        Some((self.outer(name)?, name.name.as_str()))
    }

    fn top_level(&mut self, statement: &Statement<'_>) {
        match (statement, declaration(statement), variables(statement)) {
            (_, _, Some(variables)) => {
                for VariableDeclarator { id, init, .. } in &variables.declarations {
                    match init.as_ref().filter(|_| id.is_binding_identifier()) {
                        Some(value) if is_constant(value) || is_list(value) => self.visit_expression(value),
                        value => self.function(value),
                    }
                }
            }
            (_, Some(function @ Declaration::FunctionDeclaration(_)), _) => self.visit_declaration(function),
            (Statement::ExportDefaultDeclaration(export), ..) => match &export.declaration {
                ExportDefaultDeclarationKind::ObjectExpression(object) => {
                    object.properties.iter().for_each(|member| self.exported(member));
                }
                _ => self.is_inert = false,
            },
            (Statement::ImportDeclaration(_) | Statement::ExportNamedDeclaration(_), ..) => {}
            _ => self.is_inert = false,
        }
    }

    fn exported(&mut self, member: &ObjectPropertyKind<'_>) {
        match member.as_property().filter(|own| own.kind == PropertyKind::Init && !own.computed) {
            Some(own) if matches!(self.outer_name(&own.value), Some((Outer::Function, _))) => {}
            own => self.function(own.map(|own| &own.value)),
        }
    }

    /// One with a name of its own could get hold of itself.
    fn function(&mut self, value: Option<&Expression<'_>>) {
        match value {
            Some(value) if value.is_function() && value.is_anonymous_function_definition() => {
                self.visit_expression(value);
            }
            _ => self.is_inert = false,
        }
    }
}

impl<'a> Visit<'a> for Reader {
    fn visit_identifier_reference(&mut self, name: &IdentifierReference<'a>) {
        self.is_inert &= match self.outer(name) {
            None | Some(Outer::Constant) => true,
            Some(Outer::Global) => matches!(name.name.as_str(), "Infinity" | "NaN" | "undefined"),
            Some(Outer::List | Outer::Function) => false,
        };
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        let is_plain = match (&call.callee, self.outer_name(&call.callee)) {
            (_, Some((Outer::Function, _))) => true,
            (_, Some((Outer::Global, name))) => CALLED.contains(&name),
            (Expression::StaticMemberExpression(member), _) => {
                match (self.outer_name(&member.object), member.property.name.as_str()) {
                    (Some((Outer::Global, global)), method) => is_plain_method(global, method),
                    (Some((Outer::List, _)), method) => method == "includes",
                    _ => false,
                }
            }
            _ => false,
        };
        if is_plain { self.visit_arguments(&call.arguments) } else { walk::walk_call_expression(self, call) }
    }

    fn visit_new_expression(&mut self, new: &NewExpression<'a>) {
        match self.outer_name(&new.callee) {
            Some((Outer::Global, name)) if CONSTRUCTED.contains(&name) => self.visit_arguments(&new.arguments),
            _ => walk::walk_new_expression(self, new),
        }
    }

    fn visit_static_member_expression(&mut self, member: &StaticMemberExpression<'a>) {
        if (self.outer_name(&member.object), member.property.name.as_str()) != (Some((Outer::Global, "Math")), "PI") {
            walk::walk_static_member_expression(self, member);
        }
    }

    fn visit_identifier_name(&mut self, name: &IdentifierName<'a>) {
        self.is_inert &= !BACK_DOORS.contains(&name.name.as_str());
    }

    fn visit_string_literal(&mut self, text: &StringLiteral<'a>) {
        self.is_inert &= !BACK_DOORS.contains(&text.value.as_str());
    }

    fn visit_expression(&mut self, value: &Expression<'a>) {
        use Expression::{ImportExpression, ImportMeta, Super, ThisExpression};
        self.is_inert &= !matches!(value, ThisExpression(_) | Super(_) | ImportMeta(_) | ImportExpression(_));
        walk::walk_expression(self, value);
    }
}
