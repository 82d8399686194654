//! Where a script does more with a property's value, or with a part of a credential, than to copy it.

use oxc::{
    ast::{
        AstKind,
        ast::{BinaryOperator, Expression, Program},
    },
    ast_visit::Visit,
    span::GetSpan,
};

use super::{blueprint::CREDENTIAL_PARTS, references::Variables};

pub struct Computation {
    /// `None` where the text does not tell which property it is, as in a loop or a helper.
    pub key: Option<String>,
    /// `value`, or the name of a credential's part.
    pub part: String,
    pub offset: usize,
    /// The value is only handed to a function, which may well copy it.
    pub is_argument: bool,
}

pub fn find(program: &Program<'_>) -> Vec<Computation> {
    let mut finder = ComputationFinder::default();
    finder.visit_program(program);
    finder.found
}

#[derive(Default)]
struct ComputationFinder {
    variables: Variables,
    found: Vec<Computation>,
}

impl ComputationFinder {
    fn add(&mut self, operand: &Expression<'_>, is_argument: bool) {
        let Some(path) = self.variables.path(operand) else { return };
        let key = path.property().map(|(key, _)| key.to_owned());
        let is_leaf = |part: &&String| CREDENTIAL_PARTS.contains(&part.as_str()) || *part == "value" && key.is_some();
        if let Some(part) = path.0.last().filter(is_leaf).cloned() {
            self.found.push(Computation { key, part, offset: operand.span().start as usize, is_argument });
        }
    }
}

/// A comparison with one of these asks only whether there is a value.
fn is_blank(expression: &Expression<'_>) -> bool {
    expression.is_null_or_undefined() || expression.is_specific_string_literal("")
}

impl<'a> Visit<'a> for ComputationFinder {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::StaticMemberExpression(member) => self.add(&member.object, false),
            AstKind::ComputedMemberExpression(member) => {
                self.add(&member.object, false);
                self.add(&member.expression, false);
            }
            // Joined text still holds the whole placeholder.
            AstKind::BinaryExpression(both)
                if both.operator != BinaryOperator::Addition && !is_blank(&both.left) && !is_blank(&both.right) =>
            {
                self.add(&both.left, false);
                self.add(&both.right, false);
            }
            AstKind::SwitchStatement(switch) => self.add(&switch.discriminant, false),
            AstKind::CallExpression(call)
                if self.variables.path(&call.callee).is_none_or(|path| path.0[0] != "console") =>
            {
                call.arguments.iter().filter_map(|value| value.as_expression()).for_each(|value| self.add(value, true));
            }
            _ => {}
        }
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        if let AstKind::VariableDeclarator(variable) = node {
            self.variables.declare(variable);
        }
    }
}
