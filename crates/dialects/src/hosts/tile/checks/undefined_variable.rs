//! An entry of `variable_migrations` comes from no property, or goes to no variable.

use super::{
    Metadata, ReturnedCall, TileHook,
    example_files::{SAMPLE, SCRIPT},
    undefined_property,
};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::tile::forms::VARIABLES};

pub const CODE: Code = Code {
    name: "undefined-variable",
    severity: Severity::Error,
    summary: "An entry of `variable_migrations` has no property as its `from`, or names a variable that the tile does not declare.",
    advice: "Operations Manager refuses an entry of the wrong form, and the upgrade fails. An undeclared variable is only a warning, since the host's answer to it is not known. Give `from` the whole property, and `to_variable` a name from the metadata's `variables`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A credential cannot be carried over, so the upgrade would fail",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(
            SAMPLE,
            r#"
            { "applied_migrations": [],
              "properties": { ".properties.password": { "value": { "secret": "hunter2" } } } }"#,
        )],
        wrong: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              const password = input.properties['.properties.password'];
              input.variable_migrations.push({ from: password.value, to_variable: 'admin' });
              return input;
            };",
        )],
        right: &[(
            SCRIPT,
            "
            exports.migrate = function (input) {
              const password = input.properties['.properties.password'];
              input.variable_migrations.push({ from: password, to_variable: 'admin' });
              return input;
            };",
        )],
    },
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::CallReturned(check)];

fn check(call: &ReturnedCall) -> Vec<Finding> {
    let (script, earlier) = (call.script, call.before[VARIABLES].items().len());
    let found = call.after[VARIABLES].items().iter().enumerate().skip(earlier).filter_map(|(index, entry)| {
        let name = entry["to_variable"].as_str();
        let quoted = |quote| script.text.find(&format!("{quote}{}{quote}", name?));
        let offset = quoted('\'').or_else(|| quoted('"'));
        let place = |finding: Finding| {
            let location = offset.map_or_else(|| script.find(VARIABLES), |offset| script.at(offset));
            finding.on(format!("/{VARIABLES}/{index}")).at(location)
        };
        let message: String = match (name, entry.get("from")) {
            (None, _) => "An entry of variable_migrations has no 'to_variable'. Give it the variable's name.".into(),
            (Some(name), None) => {
                let before = |offset| script.mentions().iter().rfind(|mention| mention.statement as usize <= offset);
                let cause = offset.and_then(before).and_then(|mention| undefined_property::cause(call, mention));
                let cause = cause.as_deref().unwrap_or("Check the property's name.");
                format!("The 'from' of the variable '{name}' is undefined. {cause}")
            }
            (Some(name), Some(from)) if from.get("value").is_none() => format!(
                "The 'from' of the variable '{name}' is not a property. Give the whole property, without `.value`."
            ),
            (Some(name), _) if call.export.new.is_some_and(|new| lacks_variable(new, name)) => {
                let message = format!(
                    "The tile declares no variable '{name}'. Correct the name, or add it to the metadata's 'variables'."
                );
                return Some(place(CODE.finding(message).with_severity(Severity::Warning)));
            }
            _ => return None,
        };
        Some(place(CODE.finding(message + " Operations Manager refuses this, and the upgrade fails.")))
    });
    found.collect()
}

fn lacks_variable(tile: &Metadata, name: &str) -> bool {
    let variables = tile.all_of("variables").or(tile.declaration.value["variables"].is_null().then_some(&[]));
    tile.is_complete && variables.is_some_and(|all| all.iter().all(|variable| variable["name"].as_str() != Some(name)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::tile::checks::example_files::METADATA, shared::trial::Trial};

    #[test]
    fn the_variable_must_be_declared() {
        let tile = "property_blueprints: [{ name: password, type: secret }]\nvariables: [{ name: admin }]";
        let push = |name| {
            format!("input.variable_migrations.push({{ from: p['.properties.password'], to_variable: {name} }});")
        };
        Trial::of(&CHECK).with(METADATA, tile).with_tile_body(&push("»'admni'")).finds();
        Trial::of(&CHECK).with(METADATA, tile).with_tile_body(&push("'admin'")).finds_none();
    }
}
