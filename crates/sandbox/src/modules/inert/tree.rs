//! Where an expression stands in its module.

use oxc::{
    ast::{AstKind, ast::*},
    semantic::{AstNodes, NodeId},
    span::{GetSpan, Span},
};

/// An expression, with the parentheses around it.
#[derive(Clone, Copy)]
pub(super) struct ExpressionPlace<'t, 'a> {
    nodes: &'t AstNodes<'a>,
    id: NodeId,
}

impl<'t, 'a> ExpressionPlace<'t, 'a> {
    pub fn new(nodes: &'t AstNodes<'a>, mut id: NodeId) -> Self {
        while matches!(nodes.parent_kind(id), AstKind::ParenthesizedExpression(_) | AstKind::ChainExpression(_)) {
            id = nodes.parent_id(id);
        }
        Self { nodes, id }
    }

    pub fn is(self, other: &impl GetSpan) -> bool {
        self.span() == other.span()
    }

    fn span(self) -> Span {
        self.nodes.kind(self.id).span()
    }

    pub fn parent_kind(self) -> AstKind<'a> {
        self.nodes.parent_kind(self.id)
    }

    pub fn parent(self) -> Self {
        Self::new(self.nodes, self.nodes.parent_id(self.id))
    }

    /// Whether the expression runs in a call, and not as the module loads.
    pub fn is_in_function(self) -> bool {
        self.nodes
            .ancestor_kinds(self.id)
            .any(|kind| matches!(kind, AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) | AstKind::Class(_)))
    }

    /// The property that is read from the expression, with its name unless that is computed.
    pub fn member(self) -> Option<(Self, Option<&'a str>)> {
        match self.parent_kind() {
            AstKind::StaticMemberExpression(member) if self.is(&member.object) => {
                Some((self.parent(), Some(member.property.name.as_str())))
            }
            AstKind::ComputedMemberExpression(member) if self.is(&member.object) => Some((self.parent(), None)),
            _ => None,
        }
    }

    /// The call whose callee is the expression.
    pub fn call(self) -> Option<&'a CallExpression<'a>> {
        match self.parent_kind() {
            AstKind::CallExpression(call) if self.is(&call.callee) => Some(call),
            _ => None,
        }
    }

    /// Whether the expression is assigned to or deleted.
    pub fn is_written(self) -> bool {
        match self.parent_kind() {
            AstKind::AssignmentExpression(assignment) => self.is(&assignment.left),
            AstKind::AssignmentTargetWithDefault(target) => self.is(&target.binding),
            AstKind::AssignmentTargetPropertyIdentifier(target) => self.is(&target.binding),
            AstKind::AssignmentTargetPropertyProperty(target) => self.is(&target.binding),
            AstKind::ForInStatement(repeat) => self.is(&repeat.left),
            AstKind::ForOfStatement(repeat) => self.is(&repeat.left),
            AstKind::UnaryExpression(unary) => unary.operator == UnaryOperator::Delete,
            AstKind::UpdateExpression(_) | AstKind::ArrayAssignmentTarget(_) | AstKind::AssignmentTargetRest(_) => true,
            _ => false,
        }
    }

    /// Whether the expression, or a property at any depth below it, is assigned to or deleted.
    pub fn is_written_through(self) -> bool {
        std::iter::successors(Some(self), |place| Some(place.member()?.0)).any(Self::is_written)
    }
}

/// The name of a variable that no scope of the module declares.
pub(super) fn global_name<'a>(value: &Expression<'a>, scoping: &oxc::semantic::Scoping) -> Option<&'a str> {
    let Expression::Identifier(name) = value else { return None };
    (!scoping.has_binding(name.reference_id())).then(|| name.name.as_str())
}

/// The two names in `Object.keys`, or the one in `require` and `""`.
pub(super) fn global_path<'a>(value: &Expression<'a>, scoping: &oxc::semantic::Scoping) -> Option<(&'a str, &'a str)> {
    match value {
        Expression::StaticMemberExpression(member) => {
            Some((global_name(&member.object, scoping)?, member.property.name.as_str()))
        }
        _ => Some((global_name(value, scoping)?, "")),
    }
}
