//! An entry of `variable_migrations` comes from no property, or goes to no variable.

use super::{Called, undefined_property};
use crate::{Code, Finding, Severity, hosts::tile::forms::VARIABLES};

pub const CODE: Code = Code {
    name: "undefined-variable",
    severity: Severity::Warning,
    summary: "An entry of `variable_migrations` has no property as its `from`, or names a variable that the tile does not declare.",
    advice: "The credential is not carried over to CredHub, and a new one takes its place. Give `from` the whole property, and `to_variable` a name from the metadata's `variables`.",
};

pub fn check(called: &Called) -> Vec<Finding> {
    let (script, earlier) = (called.script, called.before[VARIABLES].items().len());
    let found = called.after[VARIABLES].items().iter().enumerate().skip(earlier).filter_map(|(index, entry)| {
        let name = entry["to_variable"].as_str();
        let quoted = |quote| script.text.find(&format!("{quote}{}{quote}", name?));
        let offset = quoted('\'').or_else(|| quoted('"'));
        let declares = |name| {
            called.export.new.is_none_or(|new| {
                !new.is_complete
                    || new.root.value["variables"].items().iter().any(|own| own["name"].as_str() == Some(name))
            })
        };
        let message = match (name, entry.get("from")) {
            (None, _) => {
                "An entry of variable_migrations has no 'to_variable'. Give it the variable's name.".to_owned()
            }
            (Some(name), None) => {
                let nearest =
                    offset.and_then(|offset| script.mentions().iter().rfind(|own| own.statement as usize <= offset));
                let cause = nearest.and_then(|mention| undefined_property::cause(called, mention));
                format!(
                    "The 'from' of the variable '{name}' is undefined. {}",
                    cause.as_deref().unwrap_or("Check the property's name.")
                )
            }
            (Some(name), Some(from)) if from.get("value").is_none() => {
                format!(
                    "The 'from' of the variable '{name}' is not a property. Give the whole property, without `.value`."
                )
            }
            (Some(name), _) if !declares(name) => format!(
                "The tile declares no variable '{name}'. Correct the name, or add it to the metadata's 'variables'."
            ),
            _ => return None,
        };
        let location = offset.map_or_else(|| script.find(VARIABLES), |offset| script.at(offset));
        Some(CODE.finding(message).on(format!("/{VARIABLES}/{index}")).at(location))
    });
    found.collect()
}
