//! The names by whose value scripts decide what to do.

use std::collections::BTreeSet;

use mstudio_sandbox::Files;
use oxc::{
    ast::{AstKind, ast::Expression},
    ast_visit::Visit,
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
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            // A comparison with `null` or `undefined` asks only whether there is a value.
            AstKind::BinaryExpression(test)
                if test.left.is_null_or_undefined() || test.right.is_null_or_undefined() => {}
            AstKind::BinaryExpression(test) if test.operator.is_equality() || test.operator.is_compare() => {
                self.add(&test.left);
                self.add(&test.right);
            }
            AstKind::SwitchStatement(switch) => self.add(&switch.discriminant),
            AstKind::CallExpression(call) => {
                let method = call.callee.as_member_expression().and_then(|member| member.static_property_name());
                if method.is_some_and(|name| ["includes", "has", "test"].contains(&&*name.to_string())) {
                    call.arguments.iter().filter_map(|value| value.as_expression()).for_each(|value| self.add(value));
                }
            }
            _ => {}
        }
    }
}
