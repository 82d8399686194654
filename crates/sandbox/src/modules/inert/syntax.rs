//! The syntax that the proof knows. Among what it does not are `with`, `import()`, `import.meta`, tagged templates,
//! private names, static fields, and `this` outside a class's instances.

use oxc::{
    ast::{AstKind, AstType as T, ast::Expression},
    semantic::{AstNodes, NodeId},
};

use super::tree::ExpressionPlace;

/// These keys lead from any value to the built-ins, which a script could then change.
const KEYS_TO_BUILTINS: [&str; 3] = ["__proto__", "constructor", "prototype"];

#[rustfmt::skip]
const KNOWN_NODES: &[T] = &[
    // Modules
    T::Program, T::Directive, T::ImportDeclaration, T::ImportSpecifier, T::ImportDefaultSpecifier,
    T::ImportNamespaceSpecifier, T::WithClause, T::ImportAttribute, T::ExportDeclaration, T::ExportNamedDeclaration,
    T::ExportFromDeclaration, T::ExportDefaultDeclaration, T::ExportSpecifier,
    // Statements
    T::BlockStatement, T::VariableDeclaration, T::VariableDeclarator, T::EmptyStatement, T::ExpressionStatement,
    T::IfStatement, T::DoWhileStatement, T::WhileStatement, T::ForStatement, T::ForInStatement, T::ForOfStatement,
    T::ContinueStatement, T::BreakStatement, T::ReturnStatement, T::SwitchStatement, T::SwitchCase,
    T::LabeledStatement, T::LabelIdentifier, T::ThrowStatement, T::TryStatement, T::CatchClause, T::CatchParameter,
    T::DebuggerStatement,
    // Functions
    T::Function, T::ArrowFunctionExpression, T::FormalParameters, T::FormalParameter, T::FormalParameterRest,
    T::FunctionBody, T::ClassBody,
    // Patterns
    T::BindingIdentifier, T::AssignmentPattern, T::ObjectPattern, T::BindingProperty, T::ArrayPattern,
    T::BindingRestElement, T::ArrayAssignmentTarget, T::ObjectAssignmentTarget, T::AssignmentTargetRest,
    T::AssignmentTargetWithDefault, T::AssignmentTargetPropertyIdentifier, T::AssignmentTargetPropertyProperty,
    // Expressions
    T::IdentifierReference, T::IdentifierName, T::ArrayExpression, T::Elision, T::ObjectExpression, T::ObjectProperty,
    T::TemplateLiteral, T::TemplateElement, T::CallExpression, T::NewExpression, T::SpreadElement, T::UpdateExpression,
    T::UnaryExpression, T::BinaryExpression, T::LogicalExpression, T::ConditionalExpression, T::AssignmentExpression,
    T::SequenceExpression, T::AwaitExpression, T::YieldExpression, T::ChainExpression, T::ParenthesizedExpression,
    T::BooleanLiteral, T::NullLiteral, T::NumericLiteral, T::StringLiteral, T::BigIntLiteral, T::RegExpLiteral,
];

pub(super) fn is_known(nodes: &AstNodes<'_>) -> bool {
    nodes.iter_enumerated().all(|(id, node)| match node.kind() {
        AstKind::StaticMemberExpression(member) => {
            !KEYS_TO_BUILTINS.contains(&member.property.name.as_str())
                || is_borrowed_method(ExpressionPlace::new(nodes, id))
        }
        AstKind::ComputedMemberExpression(member) => {
            member.static_property_name().is_none_or(|name| !KEYS_TO_BUILTINS.contains(&name.as_str()))
        }
        // Nothing of a class may run as it is declared.
        AstKind::Class(class) => {
            class.heritage.as_ref().is_none_or(|heritage| matches!(heritage.expression, Expression::Identifier(_)))
        }
        AstKind::MethodDefinition(method) => !method.computed,
        AstKind::PropertyDefinition(field) => !field.computed && !field.r#static,
        AstKind::ThisExpression(_) | AstKind::Super(_) => is_in_instance(nodes, id),
        kind => KNOWN_NODES.contains(&kind.ty()),
    })
}

/// As `Object.prototype` is in `Object.prototype.hasOwnProperty.call(…)`.
fn is_borrowed_method(prototype: ExpressionPlace<'_, '_>) -> bool {
    let caller = prototype.member().and_then(|(method, _)| method.member());
    caller.is_some_and(|(caller, name)| matches!(name, Some("call" | "apply")) && caller.call().is_some())
}

/// Elsewhere `this` may be the module's exports, or the global object.
fn is_in_instance(nodes: &AstNodes<'_>, id: NodeId) -> bool {
    let owner = nodes.ancestor_ids(id).find_map(|ancestor| match nodes.kind(ancestor) {
        AstKind::Function(_) => Some(nodes.parent_kind(ancestor)),
        field @ AstKind::PropertyDefinition(_) => Some(field),
        _ => None,
    });
    match owner {
        Some(AstKind::MethodDefinition(method)) => !method.r#static,
        // A function that is a field's value has a `this` of its own.
        Some(AstKind::PropertyDefinition(field)) => !matches!(field.value, Some(Expression::FunctionExpression(_))),
        _ => false,
    }
}
