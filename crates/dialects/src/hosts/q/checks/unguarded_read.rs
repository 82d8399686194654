//! Finds `item.options.size` where the schema does not require `options` and the script never tests it. The script
//! throws on a valid item, which then stays unmigrated. Test it first, or use `?.`.

use oxc::{
    ast::{AstKind, ast::*},
    ast_visit::Visit,
    span::{GetSpan, Span},
};

use crate::{
    Code, Finding, Severity,
    hosts::q::schema::Shape,
    shared::syntax::{Parsed, member_path},
};

pub const CODE: Code = Code {
    name: "unguarded-read",
    severity: Severity::Warning,
    summary: "A Q script reads inside a property that the schema does not require, and never tests that it is there.",
    advice: "A valid item without that property makes the script throw, and stays unmigrated. Test the property first, or read it with `?.`.",
};

pub fn check(module: &Parsed<'_>, schema: Shape<'_>) -> Vec<Finding> {
    let mut reader = Reader::default();
    reader.visit_program(module.program);
    let optional = schema.properties().into_iter().filter(|(name, _)| !schema.requires(name));
    let findings = optional.filter_map(|(name, _)| {
        let is_read_inside = |(own, span): &(String, Span)| own != name || reader.read_inside.contains(span);
        let (_, first) = reader.mentions.iter().find(|(own, _)| own == name)?;
        let message = format!(
            "The schema does not require '{name}', so this throws on an item without it. Test item.{name} first."
        );
        reader.mentions.iter().all(is_read_inside).then(|| CODE.finding(message).at(module.place(*first)))
    });
    findings.collect()
}

/// Any mention that is not a plain read inside the property is taken for a guard.
#[derive(Default)]
struct Reader {
    /// Each `item.NAME`, and each string or key that could name it.
    mentions: Vec<(String, Span)>,
    read_inside: Vec<Span>,
    guarded: Vec<Span>,
}

impl Reader {
    fn read(&mut self, object: &Expression<'_>, is_optional: bool) {
        let span = object.get_inner_expression().span();
        if !is_optional && !self.guarded.iter().any(|block| block.contains_inclusive(span)) {
            self.read_inside.push(span);
        }
    }
}

impl<'a> Visit<'a> for Reader {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::TryStatement(own) => self.guarded.push(own.block.span),
            AstKind::ComputedMemberExpression(own) => self.read(&own.object, own.optional),
            AstKind::StaticMemberExpression(own) => {
                self.read(&own.object, own.optional);
                if member_path(&own.object).is_some_and(|path| path == ["item"]) {
                    self.mentions.push((own.property.name.to_string(), own.span));
                }
            }
            AstKind::StringLiteral(own) => {
                self.mentions.push((own.value.split('.').next().unwrap_or_default().to_owned(), own.span));
            }
            AstKind::BindingProperty(own) => {
                self.mentions.extend(own.key.static_name().map(|name| (name.into_owned(), own.span)))
            }
            _ => {}
        }
    }
}
