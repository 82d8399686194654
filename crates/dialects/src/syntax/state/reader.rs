//! Gathers a module's [`Facts`] in one walk.

use std::collections::BTreeSet;

use oxc::{
    ast::{AstKind, ast::*},
    ast_visit::Visit,
    semantic::{Scoping, SemanticBuilder, SymbolId},
    span::{GetSpan, Span},
};

use super::facts::{Facts, Passed, Root, Use};
use crate::syntax::{Parsed, member_path, required};

/// Methods that change the object that they are called on.
const CHANGING_METHODS: &[&str] = &[
    "add",
    "clear",
    "copyWithin",
    "delete",
    "fill",
    "next",
    "pop",
    "push",
    "reverse",
    "set",
    "shift",
    "sort",
    "splice",
    "unshift",
];
/// Functions of `Object`, `Reflect` and lodash that change their first argument.
const CHANGING_FUNCTIONS: &[&str] = &[
    "assign",
    "defaults",
    "defaultsDeep",
    "defineProperties",
    "defineProperty",
    "deleteProperty",
    "extend",
    "fill",
    "merge",
    "mergeWith",
    "pull",
    "remove",
    "reverse",
    "set",
    "unset",
    "update",
];
/// Methods that call their argument at once and do not keep it.
const LOOPS: &[&str] = &["every", "filter", "find", "flatMap", "forEach", "map", "reduce", "some"];

pub(super) fn read(module: &Parsed<'_>) -> Facts {
    let scoping = SemanticBuilder::new().build(module.program).semantic.into_scoping();
    let mut reader = Reader { scoping, ..Reader::default() };
    reader.visit_program(module.program);
    reader.facts
}

#[derive(Default)]
struct Reader {
    scoping: Scoping,
    facts: Facts,
    /// For each open function, its index, or `None` for one that only runs while the module loads.
    open: Vec<Option<usize>>,
    runs_at_load: Vec<Span>,
    /// What the next function is assigned to.
    next_name: String,
    function_names: BTreeSet<SymbolId>,
    packages: BTreeSet<SymbolId>,
    /// Regular expressions that remember where they stopped.
    cursors: BTreeSet<SymbolId>,
}

impl Reader {
    fn function(&self) -> Option<usize> {
        self.open.last().copied().flatten()
    }

    fn symbol(&self, name: &IdentifierReference<'_>) -> Root {
        self.scoping.get_reference(name.reference_id.get()?).symbol_id()
    }

    /// The objects that an expression may be, or be a part of. A fresh value has none.
    fn roots(&self, expression: &Expression<'_>) -> Vec<Root> {
        match expression.get_inner_expression() {
            Expression::Identifier(name) if matches!(name.name.as_str(), "undefined" | "arguments") => Vec::new(),
            Expression::Identifier(name) => vec![self.symbol(name)],
            Expression::ThisExpression(_)
                if self.function().is_some_and(|own| self.facts.functions[own] != "constructor") =>
            {
                vec![None]
            }
            Expression::LogicalExpression(own) => [self.roots(&own.left), self.roots(&own.right)].concat(),
            Expression::ConditionalExpression(own) => {
                [self.roots(&own.consequent), self.roots(&own.alternate)].concat()
            }
            Expression::ChainExpression(own) => {
                own.expression.as_member_expression().map_or(Vec::new(), |own| self.roots(own.object()))
            }
            Expression::CallExpression(own) if required(own).is_some() => vec![None],
            Expression::CallExpression(own) => match own.callee.as_member_expression() {
                Some(method) if matches!(method.static_property_name(), Some("get" | "find" | "at")) => {
                    let roots = self.roots(method.object()).into_iter();
                    roots.filter(|root| root.is_some_and(|own| !self.packages.contains(&own))).collect()
                }
                _ => Vec::new(),
            },
            other => other.as_member_expression().map_or(Vec::new(), |own| self.roots(own.object())),
        }
    }

    /// Notes a change inside `object`.
    fn write_in(&mut self, object: &Expression<'_>) {
        let Some(function) = self.function() else { return };
        let mut path = member_path(object).unwrap_or_else(|| vec![String::new()]);
        path.push("*".to_owned());
        let writes = self.roots(object).into_iter().map(|root| Use { root, path: path.clone(), function });
        self.facts.writes.extend(writes);
    }

    fn write_variable(&mut self, name: &IdentifierReference<'_>) {
        let is_write = name.reference_id.get().is_some_and(|own| self.scoping.get_reference(own).is_write());
        if let Some(function) = self.function().filter(|_| is_write) {
            self.facts.writes.push(Use { root: self.symbol(name), path: vec![name.name.to_string()], function });
        }
    }

    fn assign(&mut self, assignment: &AssignmentExpression<'_>) {
        let roots = self.roots(&assignment.right);
        if let AssignmentTarget::AssignmentTargetIdentifier(name) = &assignment.left
            && let Some(symbol) = self.symbol(name)
        {
            self.facts.aliases.extend(roots.into_iter().map(|root| (symbol, root)));
        } else if let Some(target) = assignment.left.as_member_expression() {
            self.next_name = target.static_property_name().map(|name| name.to_string()).unwrap_or_default();
            if let (Some(function), Some(mut path)) = (self.function(), member_path(target.object())) {
                path.push(self.next_name.clone());
                self.facts.planted.extend(roots.into_iter().map(|root| Use { root, path: path.clone(), function }));
            }
        }
    }

    fn declare(&mut self, declarator: &VariableDeclarator<'_>) {
        let Some(value) = declarator.init.as_ref().map(Expression::get_inner_expression) else { return };
        for name in declarator.id.get_binding_identifiers() {
            let symbol = name.symbol_id();
            self.next_name = name.name.to_string();
            match value {
                Expression::CallExpression(call) if required(call).is_some_and(|own| !own.starts_with('.')) => {
                    self.packages.insert(symbol);
                }
                Expression::RegExpLiteral(own) if !own.regex.flags.intersects(RegExpFlags::G | RegExpFlags::Y) => {}
                Expression::RegExpLiteral(_) | Expression::NewExpression(_) => drop(self.cursors.insert(symbol)),
                _ => self.facts.aliases.extend(self.roots(value).into_iter().map(|root| (symbol, root))),
            }
        }
    }

    fn call(&mut self, call: &CallExpression<'_>) {
        let callee = call.callee.get_inner_expression();
        let object = callee.as_member_expression().map(MemberExpression::object);
        let name = match callee.as_member_expression() {
            Some(method) => method.static_property_name().map(|name| name.to_string()),
            None => callee.get_identifier_reference().map(|name| name.name.to_string()),
        };
        let name = name.unwrap_or_default();
        let arguments = || call.arguments.iter().filter_map(Argument::as_expression);
        self.next_name.clear();
        let Some(function) = self.function() else {
            self.runs_at_load.push(callee.span());
            self.runs_at_load.extend(arguments().filter(|_| LOOPS.contains(&name.as_str())).map(GetSpan::span));
            self.facts.called_at_load.extend(Some(name).filter(|name| !name.is_empty()));
            return;
        };
        let receiver = object.unwrap_or(callee).get_identifier_reference();
        let symbol = receiver.and_then(|name| self.symbol(name));
        let is_library = symbol.is_some_and(|own| self.packages.contains(&own))
            || receiver.is_some_and(|own| matches!(own.name.as_str(), "Object" | "Reflect"));
        let is_cursor =
            symbol.is_some_and(|own| self.cursors.contains(&own)) && matches!(name.as_str(), "exec" | "test");
        match (object, arguments().next()) {
            _ if is_library && name == "uniqueId" => self.write_in(callee),
            (_, Some(first)) if is_library && CHANGING_FUNCTIONS.contains(&name.as_str()) => self.write_in(first),
            _ if is_library || name.is_empty() => {}
            (Some(object), _) if is_cursor || CHANGING_METHODS.contains(&name.as_str()) => self.write_in(object),
            _ => {
                for (index, argument) in arguments().enumerate() {
                    let passed = self.roots(argument).into_iter().map(|root| Passed {
                        root,
                        callee: name.clone(),
                        index,
                        function,
                    });
                    self.facts.arguments.extend(passed);
                }
            }
        }
    }

    fn open_function(&mut self, span: Span, name: Option<&BindingIdentifier<'_>>, parameters: &FormalParameters<'_>) {
        let assigned = std::mem::take(&mut self.next_name);
        if self.runs_at_load.contains(&span) {
            return self.open.push(None);
        }
        for (index, parameter) in parameters.items.iter().enumerate() {
            let names = parameter.pattern.get_binding_identifiers();
            self.facts.parameters.extend(names.iter().map(|name| (name.symbol_id(), index)));
        }
        // A function's name belongs to the code around it.
        if let Some(name) = name {
            self.facts.owners.extend(self.function().map(|owner| (name.symbol_id(), owner)));
            self.function_names.insert(name.symbol_id());
        }
        self.open.push(Some(self.facts.functions.len()));
        self.facts.functions.push(name.map_or(assigned, |name| name.name.to_string()));
    }
}

impl<'a> Visit<'a> for Reader {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::Function(own) => self.open_function(own.span, own.id.as_ref(), &own.params),
            AstKind::ArrowFunctionExpression(own) => self.open_function(own.span, None, &own.params),
            AstKind::ObjectProperty(own) => self.next_name = own.key.static_name().unwrap_or_default().into_owned(),
            AstKind::MethodDefinition(own) => self.next_name = own.key.static_name().unwrap_or_default().into_owned(),
            AstKind::BindingIdentifier(own) => {
                let symbol = own.symbol_id.get().filter(|own| !self.function_names.contains(own));
                self.facts.owners.extend(symbol.zip(self.function()));
            }
            AstKind::ImportDeclaration(own) if !own.source.value.starts_with('.') => {
                self.packages.extend(own.specifiers.iter().flatten().filter_map(|own| own.local().symbol_id.get()));
            }
            AstKind::VariableDeclarator(own) => self.declare(own),
            AstKind::IdentifierReference(own) => self.write_variable(own),
            AstKind::AssignmentExpression(own) => self.assign(own),
            AstKind::CallExpression(own) => self.call(own),
            AstKind::UnaryExpression(own) if own.operator == UnaryOperator::Delete => {
                self.write_in(own.argument.as_member_expression().map_or(&own.argument, MemberExpression::object));
            }
            _ => {}
        }
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        if let AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) = node {
            self.open.pop();
        }
    }

    fn visit_simple_assignment_target(&mut self, target: &SimpleAssignmentTarget<'a>) {
        if let Some(member) = target.as_member_expression() {
            self.write_in(member.object());
        }
        oxc::ast_visit::walk::walk_simple_assignment_target(self, target);
    }
}
