//! An item is larger than the request body that the tool's server takes.

use mstudio_sandbox::Files;
use oxc::{
    ast::{
        AstKind,
        ast::{BinaryOperator, Expression},
    },
    ast_visit::Visit,
};

use super::{MigratedItem, QHook};
use crate::{
    Check, Code, Example, Finding, Guidance, Run, Severity,
    checks::{Q_ADD_UNIT, Q_RAIN},
    hosts::q::order,
    shared::syntax,
};

pub const CODE: Code = Code {
    name: "item-too-large",
    severity: Severity::Warning,
    summary: "A Q item is larger than the request body that the tool takes, which is 1 MB unless the tool raises it.",
    advice: "The tool answers 413 before any script runs, so Q-server reports the item as failed and leaves it old. Raise `payload.maxBytes` in the migration route, or migrate the item with the studio.",
};

const ROUTE: &str = "routes/migration.js";

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "This {document} is too large for Q's own migration",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[Q_RAIN, Q_ADD_UNIT],
        wrong: &[(
            ROUTE,
            "
            const migrationScripts = [require('../migration-scripts/to-v2.0.0.js')]
            module.exports = { path: '/migration', options: { payload: { maxBytes: 16 } } }",
        )],
        right: &[(
            ROUTE,
            "
            const migrationScripts = [require('../migration-scripts/to-v2.0.0.js')]
            module.exports = { path: '/migration', options: { payload: { maxBytes: 16 * 1024 * 1024 } } }",
        )],
    },
};

pub(super) const HOOKS: &[QHook] = &[QHook::Item(check)];

/// hapi's default.
const USUAL_LIMIT: usize = 1 << 20;
const SERVERS: [&str; 4] = ["server.js", "index.js", "src/server.ts", "src/index.ts"];
const WRAPPER: &str = r#"{"item":}"#;

/// In bytes: the route's `maxBytes`, or else the server's. `None` where the tool computes it.
pub fn body_limit(files: &Files) -> Option<usize> {
    let set_in = |path: &str| {
        let mut finder = LimitFinder(None);
        files.text(path).ok().filter(|text| text.contains("maxBytes"))?;
        syntax::inspect(files, path, |module| finder.visit_program(module.program));
        finder.0
    };
    order::route(files).into_iter().chain(SERVERS).find_map(set_in).unwrap_or(Some(USUAL_LIMIT))
}

struct LimitFinder(Option<Option<usize>>);

impl<'a> Visit<'a> for LimitFinder {
    fn enter_node(&mut self, node: AstKind<'a>) {
        if let AstKind::ObjectProperty(property) = node
            && property.key.is_specific_static_name("maxBytes")
        {
            self.0 = Some(product(&property.value).map(|bytes| bytes as usize));
        }
    }
}

fn product(expression: &Expression<'_>) -> Option<f64> {
    match expression.get_inner_expression() {
        Expression::NumericLiteral(number) => Some(number.value),
        Expression::BinaryExpression(both) if both.operator == BinaryOperator::Multiplication => {
            Some(product(&both.left)? * product(&both.right)?)
        }
        _ => None,
    }
}

fn check(&MigratedItem { stored, outcomes, body_limit, .. }: &MigratedItem, run: &mut Run) {
    let Some(limit) = body_limit.filter(|_| !outcomes.is_empty()) else { return };
    // Writing each item out would slow a migration. An escape takes up to 6 bytes, and a number with its marks 32.
    let extent = stored.extent();
    if extent.text_bytes * 6 + extent.values * 32 + WRAPPER.len() + 2 > limit {
        run.findings.extend(finding(stored.to_json().len() + WRAPPER.len(), limit));
    }
}

fn finding(bytes: usize, limit: usize) -> Option<Finding> {
    let message = format!(
        "A request with this item has {bytes} bytes, and the tool takes {limit}. Q's own migration would get 413, and leave the item as it is. Raise payload.maxBytes in the tool's route."
    );
    (bytes > limit).then(|| CODE.finding(message))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{checks::Q_ITEM, shared::trial::Trial};

    fn sending(bytes: usize) -> Trial {
        let filler = "x".repeat(bytes - r#"{"item":{"data":""}}"#.len());
        Trial::of(&CHECK).with(Q_ITEM, &format!(r#"{{ "data": "{filler}" }}"#))
    }

    #[test]
    fn the_limit_is_one_megabyte_of_compact_json() {
        sending(1_048_576).finds_none();
        sending(1_048_577).finds();
    }

    #[test]
    fn the_server_may_set_another() {
        let server = |limit| format!("module.exports = {{ routes: {{ payload: {{ maxBytes: {limit} }} }} }}");
        sending(1_048_577).with("server.js", &server("2 * 1024 * 1024")).finds_none();
        sending(1_048_577).with("server.js", &server("process.env.LIMIT")).finds_none();
        sending(101).with("server.js", &server("100")).finds();
    }
}
