//! `item.options.size`, where the schema does not require `options` and the script never tests it.

use oxc::{
    ast::{AstKind, ast::*},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use super::{QHook, ScriptSource};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    checks::{Q_ITEM, Q_SCRIPT},
    hosts::q::SCHEMA,
    shared::syntax::member_path,
};

pub const CODE: Code = Code {
    name: "unguarded-read",
    severity: Severity::Warning,
    summary: "A Q script reads inside a property that the schema does not require, and never tests that it is there.",
    advice: "A valid item without that property makes the script throw, and stays unmigrated. Test the property first, or read it with `?.`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration fails on any {document} that lacks an optional setting",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            (SCHEMA, r#"{ "properties": { "options": { "type": "object" } } }"#),
            (Q_ITEM, r#"{ "options": { "size": 2 } }"#),
        ],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { size: item.options.size, ...item }, isChanged: !item.size })",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { size: item.options?.size ?? 1, ...item }, isChanged: !item.size })",
        )],
    },
};

pub(super) const HOOKS: &[QHook] = &[QHook::Source(check)];

fn check(ScriptSource { module, schema }: &ScriptSource) -> Vec<Finding> {
    let mut visitor = PropertyReadVisitor::default();
    visitor.visit_program(module.program);
    let optional = schema.properties().into_iter().filter(|(name, _)| !schema.requires(name));
    let findings = optional.filter_map(|(name, _)| {
        let is_read_inside =
            |(mentioned, span): &(String, Span)| mentioned != name || visitor.read_inside.contains(span);
        let (_, first) = visitor.mentions.iter().find(|(mentioned, _)| mentioned == name)?;
        let message = format!(
            "The schema does not require '{name}', so this throws on an item without it. Test item.{name} first."
        );
        visitor.mentions.iter().all(is_read_inside).then(|| CODE.finding(message).at(module.place(*first)))
    });
    findings.collect()
}

/// Any mention that is not a plain read inside the property is taken for a guard.
#[derive(Default)]
struct PropertyReadVisitor {
    /// Each `item.NAME`, and each string or key that could name it.
    mentions: Vec<(String, Span)>,
    read_inside: Vec<Span>,
    guarded: Vec<Span>,
}

impl PropertyReadVisitor {
    fn read(&mut self, object: &Expression<'_>, is_optional: bool) {
        let span = object.get_inner_expression().span();
        if !is_optional && !self.guarded.iter().any(|block| block.contains_inclusive(span)) {
            self.read_inside.push(span);
        }
    }
}

impl<'a> Visit<'a> for PropertyReadVisitor {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::TryStatement(statement) => self.guarded.push(statement.block.span),
            AstKind::ComputedMemberExpression(member) => self.read(&member.object, member.optional),
            AstKind::StaticMemberExpression(member) => {
                self.read(&member.object, member.optional);
                if member_path(&member.object).is_some_and(|path| path == ["item"]) {
                    self.mentions.push((member.property.name.to_string(), member.span));
                }
            }
            AstKind::StringLiteral(literal) => {
                self.mentions.push((literal.value.split('.').next().unwrap_or_default().to_owned(), literal.span));
            }
            AstKind::BindingProperty(property) => {
                self.mentions.extend(property.key.static_name().map(|name| (name.into_owned(), property.span)))
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_read_needs_a_test_before_it() {
        Trial::of(&CHECK).with_q_body("item.size = »item.options.size").finds();
        Trial::of(&CHECK).with_q_body("if (item.options) item.size = item.options.size").finds_none();
    }

    #[test]
    fn a_required_property_needs_no_test() {
        let schema = r#"{ "properties": { "options": { "type": "object" } }, "required": ["options"] }"#;
        Trial::of(&CHECK).with(SCHEMA, schema).with_q_body("item.size = item.options.size").finds_none();
    }
}
