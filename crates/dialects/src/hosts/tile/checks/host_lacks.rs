//! A script uses what Node and the studio have, and the host's bare JavaScript engine does not.

use std::collections::HashSet;

use oxc::{
    ast::{
        AstKind,
        ast::{Expression, UnaryOperator},
    },
    ast_visit::Visit,
    span::GetSpan,
};

use super::{
    TileBundle, TileHook, TileScript,
    example_files::{SCRIPT, SITE},
};
use crate::{Check, Code, Example, Finding, Guidance, Severity};

pub const CODE: Code = Code {
    name: "host-lacks",
    severity: Severity::Warning,
    summary: "A tile's migration uses `require`, `import`, or a global of Node or the browser, such as `Buffer`.",
    advice: "Operations Manager documents only the language itself, `console.log` and its own few functions, so the upgrade would fail where the studio goes on. Write the script in plain JavaScript, as one file.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration needs something that Operations Manager does not have",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[SITE],
        wrong: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              input.properties['.properties.admin_port'] = structuredClone(input.properties['.properties.port']);
              return input;
            };",
        )],
        right: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              input.properties['.properties.admin_port'] = { value: input.properties['.properties.port'].value };
              return input;
            };",
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Script(check)];

const GLOBALS: &str = "require Buffer process global __dirname __filename setTimeout setInterval setImmediate \
    queueMicrotask structuredClone URL URLSearchParams TextEncoder TextDecoder atob btoa crypto fetch performance";

fn check(_: &TileBundle, script: &TileScript) -> Vec<Finding> {
    let is_candidate = GLOBALS.split_whitespace().chain(["import", "export "]).any(|word| script.text.contains(word));
    // A script of another kind needs a build in any case, which `not-packed` says.
    if !is_candidate || !(script.is_generated || script.path.ends_with(".js")) {
        return Vec::new();
    }
    let GlobalFinder { used, provided } = script.visit(|program| {
        let mut finder = GlobalFinder::default();
        let of_modules = program.body.iter().find(|statement| statement.is_module_declaration());
        finder.used.extend(of_modules.map(|statement| ("`import` and `export`".to_owned(), statement.span().start)));
        finder.visit_program(program);
        finder
    });
    let found = used.into_iter().filter(|(name, _)| !provided.contains(name)).map(|(name, offset)| {
        let message = format!("Operations Manager has no {name}, so this would fail there. Write it in plain JavaScript, in this one file.");
        CODE.finding(message).at(script.at(offset as usize))
    });
    found.collect()
}

#[derive(Default)]
struct GlobalFinder {
    /// The first use of each.
    used: Vec<(String, u32)>,
    /// The names that the script declares, or tests with `typeof`.
    provided: HashSet<String>,
}

impl<'a> Visit<'a> for GlobalFinder {
    fn enter_node(&mut self, node: AstKind<'a>) {
        match node {
            AstKind::IdentifierReference(name) if GLOBALS.split_whitespace().any(|global| name.name == global) => {
                let is_first = self.used.iter().all(|(used, _)| name.name != used.as_str());
                self.used.extend(is_first.then(|| (name.name.to_string(), name.span.start)));
            }
            AstKind::BindingIdentifier(name) => _ = self.provided.insert(name.name.to_string()),
            AstKind::UnaryExpression(test) if test.operator == UnaryOperator::Typeof => {
                if let Expression::Identifier(name) = &test.argument {
                    self.provided.insert(name.name.to_string());
                }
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
    fn each_missing_name_is_found_once() {
        let body = "p['.a.b'] = { value: »Buffer.from(»require('path').sep + Buffer.name).length };";
        Trial::of(&CHECK).with_tile_body(body).finds();
        Trial::of(&CHECK).with(SCRIPT, "»export const migrate = (input) => input;").finds();
    }

    #[test]
    fn a_name_that_the_script_declares_or_tests_is_its_own() {
        Trial::of(&CHECK).with_tile_body("function process(row) { return row.URL; } process(p);").finds_none();
        Trial::of(&CHECK).with_tile_body("if (typeof Buffer !== 'undefined') console.log(Buffer.name);").finds_none();
    }
}
