//! The names by whose value scripts decide what to do.

use std::collections::BTreeSet;

use mstudio_sandbox::Files;
use oxc::{
    ast::ast::{BinaryExpression, CallExpression, Expression, SwitchStatement},
    ast_visit::{Visit, walk},
};

use super::{inspect, member_path, with_imports};

/// Keys and variables that are compared with a value, switched on, or looked up in a list.
pub(crate) fn compared_names(files: &Files, scripts: &[String]) -> BTreeSet<String> {
    let mut names = ComparedNames::default();
    for path in with_imports(files, scripts) {
        inspect(files, &path, |module| names.visit_program(module.program));
    }
    names.0
}

#[derive(Default)]
struct ComparedNames(BTreeSet<String>);

impl ComparedNames {
    /// A host may wrap each value, as in `properties.mode.value`, so the last key other than `value` counts.
    fn add(&mut self, expression: &Expression<'_>) {
        self.0.extend(member_path(expression).and_then(|path| path.into_iter().rfind(|name| name != "value")));
    }
}

impl<'a> Visit<'a> for ComparedNames {
    fn visit_binary_expression(&mut self, binary: &BinaryExpression<'a>) {
        let asks_for_presence = [&binary.left, &binary.right].iter().any(|side| side.is_null_or_undefined());
        if (binary.operator.is_equality() || binary.operator.is_compare()) && !asks_for_presence {
            self.add(&binary.left);
            self.add(&binary.right);
        }
        walk::walk_binary_expression(self, binary);
    }

    fn visit_switch_statement(&mut self, switch: &SwitchStatement<'a>) {
        self.add(&switch.discriminant);
        walk::walk_switch_statement(self, switch);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        let method = call.callee.as_member_expression().and_then(|member| member.static_property_name());
        if method.is_some_and(|name| ["includes", "has", "test"].contains(&&*name.to_string())) {
            call.arguments.iter().filter_map(|argument| argument.as_expression()).for_each(|value| self.add(value));
        }
        walk::walk_call_expression(self, call);
    }
}
