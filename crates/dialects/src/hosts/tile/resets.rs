//! The properties that a script sets to a constant on every path, whatever they hold.

use std::collections::{BTreeMap, HashSet};

use oxc::{
    ast::{
        AstKind,
        ast::{
            AssignmentExpression, AssignmentOperator, BinaryOperator, Expression, FunctionBody, Program, Statement,
            SwitchStatement, UnaryOperator,
        },
    },
    ast_visit::Visit,
    span::GetSpan,
};

use super::{references::Variables, script::is_constant};

#[derive(Clone)]
pub struct Reset {
    /// Of the first assignment.
    pub offset: usize,
    /// The text of each constant that some path leaves there.
    pub constants: HashSet<String>,
}

/// By reference. `None` stands for a place that no path reaches.
type Resets = BTreeMap<String, Reset>;

/// `exists` says which properties the host always gives, so that a test for one of them guards nothing.
pub fn find(program: &Program<'_>, exists: &dyn Fn(&str) -> bool) -> Resets {
    let mut finder = ResetFinder {
        source: program.source_text,
        exists,
        variables: Variables::default(),
        constants: HashSet::new(),
        returned: None,
    };
    // The top level may name the constants and references.
    finder.block(&program.body, Some(Resets::new()));
    let mut entry = MigrateFinder { finder: &mut finder, found: None };
    entry.visit_program(program);
    entry.found.unwrap_or_default()
}

/// What holds after either of two paths.
fn merged(left: Option<Resets>, right: Option<Resets>) -> Option<Resets> {
    let Some(mut left) = left else { return right };
    let Some(right) = right else { return Some(left) };
    left.retain(|key, reset| {
        right.get(key).map(|other| reset.constants.extend(other.constants.iter().cloned())).is_some()
    });
    Some(left)
}

struct ResetFinder<'f> {
    source: &'f str,
    exists: &'f dyn Fn(&str) -> bool,
    variables: Variables,
    /// The variables that are declared `const`, with a constant.
    constants: HashSet<String>,
    /// What holds at every `return` so far.
    returned: Option<Resets>,
}

impl ResetFinder<'_> {
    fn function(&mut self, body: &FunctionBody<'_>) -> Option<Resets> {
        self.returned = None;
        let end = self.block(&body.statements, Some(Resets::new()));
        merged(self.returned.take(), end)
    }

    fn block(&mut self, statements: &[Statement<'_>], before: Option<Resets>) -> Option<Resets> {
        statements.iter().try_fold(before?, |resets, statement| self.statement(statement, resets))
    }

    fn statement(&mut self, statement: &Statement<'_>, mut resets: Resets) -> Option<Resets> {
        match statement {
            Statement::BlockStatement(block) => return self.block(&block.body, Some(resets)),
            Statement::ReturnStatement(_) => {
                self.returned = merged(self.returned.take(), Some(resets));
                return None;
            }
            Statement::ThrowStatement(_) => return None,
            Statement::FunctionDeclaration(_) => {}
            Statement::VariableDeclaration(declaration) => {
                for variable in &declaration.declarations {
                    self.variables.declare(variable);
                    let is_fixed = declaration.kind.is_const() && variable.init.as_ref().is_some_and(is_constant);
                    self.constants
                        .extend(variable.id.get_identifier_name().filter(|_| is_fixed).map(|name| name.to_string()));
                }
            }
            Statement::IfStatement(branch) => {
                let holds = self.always(&branch.test);
                let then = (holds != Some(false)).then(|| self.statement(&branch.consequent, resets.clone())).flatten();
                let otherwise = match &branch.alternate {
                    _ if holds == Some(true) => None,
                    Some(alternate) => self.statement(alternate, resets),
                    None => Some(resets),
                };
                return merged(then, otherwise);
            }
            Statement::SwitchStatement(switch) => return self.switch(switch, resets),
            Statement::TryStatement(attempt) => {
                let after = self.block(&attempt.block.body, Some(resets));
                return attempt.finalizer.iter().fold(after, |after, last| self.block(&last.body, after));
            }
            Statement::ExpressionStatement(statement) => match statement.expression.get_inner_expression() {
                Expression::AssignmentExpression(assignment) => self.assign(assignment, &mut resets),
                Expression::CallExpression(call) if call.callee.is_specific_id("abortMigration") => return None,
                other => UncertainCode { finder: self, resets: &mut resets, depth: 0 }.visit_expression(other),
            },
            other => UncertainCode { finder: self, resets: &mut resets, depth: 0 }.visit_statement(other),
        }
        Some(resets)
    }

    fn switch(&mut self, switch: &SwitchStatement<'_>, before: Resets) -> Option<Resets> {
        let mut after = switch.cases.iter().all(|case| case.test.is_some()).then(|| before.clone());
        let mut falling = None;
        for case in &switch.cases {
            let end = case.consequent.iter().position(|statement| matches!(statement, Statement::BreakStatement(_)));
            let start = merged(falling.take(), Some(before.clone()));
            falling = self.block(&case.consequent[..end.unwrap_or(case.consequent.len())], start);
            if end.is_some() {
                after = merged(after, falling.take());
            }
        }
        merged(after, falling)
    }

    /// The property that an assignment writes, or writes into.
    fn target(&self, assignment: &AssignmentExpression<'_>) -> Option<String> {
        let path = self.variables.of_member(assignment.left.as_member_expression()?);
        path.property().map(|(key, _)| key.to_owned())
    }

    fn assign(&self, assignment: &AssignmentExpression<'_>, resets: &mut Resets) {
        let Some(key) = self.target(assignment) else { return };
        let constants =
            self.constants_of(&assignment.right).filter(|_| assignment.operator == AssignmentOperator::Assign);
        let target = &self.source[assignment.left.span()];
        let offset = assignment.span.start as usize + target.find(&key).map_or(0, |at| at - 1);
        match constants {
            Some(constants) => resets.insert(key, Reset { offset, constants }),
            None => resets.remove(&key),
        };
    }

    /// Each constant that the expression may give, if it gives nothing else.
    fn constants_of(&self, value: &Expression<'_>) -> Option<HashSet<String>> {
        match value.get_inner_expression() {
            Expression::ConditionalExpression(either) => {
                Some(&self.constants_of(&either.consequent)? | &self.constants_of(&either.alternate)?)
            }
            Expression::ObjectExpression(object) if let [only] = &object.properties[..] => {
                self.constants_of(&only.as_property()?.value)
            }
            Expression::Identifier(name) if self.constants.contains(name.name.as_str()) => {
                Some([name.name.to_string()].into())
            }
            other => is_constant(other).then(|| [self.source[other.span()].to_owned()].into()),
        }
    }

    /// The outcome of a test that only asks whether a property of the tile is there.
    fn always(&self, test: &Expression<'_>) -> Option<bool> {
        let is_there = |key: &str| (self.exists)(key).then_some(true);
        match test.get_inner_expression() {
            Expression::UnaryExpression(not) if not.operator == UnaryOperator::LogicalNot => {
                Some(!self.always(&not.argument)?)
            }
            Expression::LogicalExpression(both) if both.operator.is_and() => {
                Some(self.always(&both.left)? && self.always(&both.right)?)
            }
            Expression::BinaryExpression(test) if test.operator == BinaryOperator::In => {
                is_there(&self.variables.text(&test.left)?)
            }
            Expression::BinaryExpression(test) if test.operator.is_equality() && test.right.is_null_or_undefined() => {
                let is_unequal = matches!(test.operator, BinaryOperator::Inequality | BinaryOperator::StrictInequality);
                self.always(&test.left).filter(|is_there| *is_there).map(|_| is_unequal)
            }
            other => is_there(self.variables.path(other)?.property().filter(|(_, below)| below.is_empty())?.0),
        }
    }
}

/// Code that may or may not run, such as a loop. It can only undo what is known.
struct UncertainCode<'u, 'f> {
    finder: &'u mut ResetFinder<'f>,
    resets: &'u mut Resets,
    /// How many functions within it are open.
    depth: usize,
}

impl<'a> Visit<'a> for UncertainCode<'_, '_> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::FunctionBody(_) => self.depth += 1,
            AstKind::AssignmentExpression(assignment) => {
                drop(self.finder.target(assignment).map(|key| self.resets.remove(&key)))
            }
            AstKind::ReturnStatement(_) if self.depth == 0 => {
                self.finder.returned = merged(self.finder.returned.take(), Some(self.resets.clone()));
            }
            _ => {}
        }
    }

    fn leave_node(&mut self, node: AstKind<'a>) {
        self.depth -= usize::from(matches!(node, AstKind::FunctionBody(_)));
    }
}

/// Hands the function that is assigned to `exports.migrate` to the finder.
struct MigrateFinder<'m, 'f> {
    finder: &'m mut ResetFinder<'f>,
    found: Option<Resets>,
}

impl<'a> Visit<'a> for MigrateFinder<'_, '_> {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let AstKind::AssignmentExpression(assignment) = node else { return };
        let name = assignment.left.as_member_expression().and_then(|target| target.static_property_name());
        if let Expression::FunctionExpression(function) = &assignment.right
            && let Some(body) = function.body.as_ref().filter(|_| name.is_some_and(|name| name == "migrate"))
        {
            self.found = self.finder.function(body);
        }
    }
}
