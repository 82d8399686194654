//! A property of the result is not declared in the new tile, or its value does not fit its blueprint.

use mstudio_document::{Value, pointer};

use super::{FinishedChain, Metadata, TileHook, forgotten_value, orphaned_option};
use crate::{
    Finding, Reason, codes,
    hosts::tile::{
        blueprint::{Blueprint, PropertyShape},
        forms::{ExportForm, is_masked, is_placeholder},
    },
    shared::near_names::Names,
};

pub(super) const HOOKS: &[TileHook] = &[TileHook::Chain(check)];

fn check(chain: &FinishedChain) -> Vec<Finding> {
    let Some(new) = chain.export.new else { return Vec::new() };
    let declared = Names::new(new.blueprints.iter().map(|blueprint| leaf(&blueprint.key)));
    let found = chain.last().members().iter().filter_map(|(key, entry)| {
        let (reason, (message, within)) = match new.blueprint(key) {
            None => (Reason::Undeclared, (undeclared(chain, new, key, &declared)?, String::new())),
            Some(_) if forgotten_value::fault(entry).is_some() => return None,
            Some(blueprint) => (Reason::WrongValue, mismatch(chain, new, blueprint, &entry["value"])?),
        };
        Some(chain.place_within(codes::SCHEMA_MISMATCH.finding(message).because(reason), key, &within))
    });
    found.collect()
}

/// Most references share their first part, which says nothing about likeness.
fn leaf(key: &str) -> &str {
    key.strip_prefix(".properties").unwrap_or(key)
}

/// `declared` has the leaf of each of the new blueprints.
fn undeclared(chain: &FinishedChain, new: &Metadata, key: &str, declared: &Names) -> Option<String> {
    let is_written = chain.writer(key).is_some();
    let holds_a_setting = chain.export.stored(key).is_some() && !chain.last()[key]["value"].is_null();
    if !new.is_complete
        || !(is_written || holds_a_setting)
        || orphaned_option::selector_of(chain, key).is_some()
        || chain.moves_to_variable(key)
    {
        return None;
    }
    let meant = declared.meant(leaf(key), |at| is_written || chain.first().get(&new.blueprints[at].key).is_none());
    let value = &chain.last()[key]["value"];
    let is_hosts =
        |old: &Blueprint| !old.configurable && (old.is_credential() || old.kind == "uuid" || old.default == *value);
    let is_generated = chain.export.old_blueprint(key).is_some_and(is_hosts);
    let fix = match meant.map(|at| &new.blueprints[at].key) {
        Some(meant) if is_written => format!("Did you mean '{meant}'?"),
        Some(meant) => format!("If it is now '{meant}', move it in a migration."),
        // Nothing of the operator's goes with a value that the host generated, or that the old tile fixed.
        None if !is_written && is_generated => return None,
        None => "Move it to a declared property, or delete it.".to_owned(),
    };
    Some(format!("'{key}' is not declared in {}, so its value would be dropped. {fix}", new.title()))
}

/// The message, and the pointer of the value at fault within the property.
fn mismatch(chain: &FinishedChain, new: &Metadata, blueprint: &Blueprint, value: &Value) -> Option<(String, String)> {
    let (key, before) = (&blueprint.key, &chain.first()[blueprint.key.as_str()]["value"]);
    let old = chain.export.old_blueprint(key);
    let validator = BlueprintValidator { chain, is_untouched: before == value };
    let is_lower = blueprint.bounds["may_only_increase"] == true.into()
        && value.as_f64().zip(before.as_f64()).is_some_and(|(now, was)| now < was);
    let went_down = || (format!("went down from {}, and may only increase", before.to_brief()), "/value".to_owned());
    let (fault, within) = validator.fault(blueprint, value).or_else(|| is_lower.then(went_down))?;
    if validator.is_untouched && old.is_some_and(|old| validator.fault(old, value).is_some()) {
        return None;
    }
    let fix = match old.filter(|old| old.kind != blueprint.kind && validator.is_untouched) {
        Some(old) => format!("Its type was {}, and no migration converts it: add one.", old.kind),
        None => "Convert it in a migration, or correct the blueprint.".to_owned(),
    };
    Some((format!("In {}, '{key}' {fault}. {fix}", new.title()), within))
}

struct BlueprintValidator<'a> {
    chain: &'a FinishedChain<'a>,
    is_untouched: bool,
}

impl BlueprintValidator<'_> {
    /// What follows the property's name in the message, and the pointer of the value at fault within the property.
    fn fault(&self, blueprint: &Blueprint, value: &Value) -> Option<(String, String)> {
        if value.is_null() || is_placeholder(value) || *value == blueprint.default {
            return None;
        }
        let (PropertyShape::Collection, Value::Array(rows)) = (blueprint.shape, value) else {
            return Some((self.fault_of_whole(blueprint, value)?, "/value".to_owned()));
        };
        rows.iter().enumerate().find_map(|(index, row)| {
            let (fault, field) = self.row_fault(blueprint, row, &rows[..index])?;
            let row = format!("/value/{index}");
            let within = field.map_or_else(|| row.clone(), |field| pointer::join(&row, field) + "/value");
            Some((format!("has a row, number {}, {fault}", index + 1), within))
        })
    }

    fn fault_of_whole(&self, blueprint: &Blueprint, value: &Value) -> Option<String> {
        use PropertyShape::{
            Boolean, Collection, Credential, Dropdown, Integer, List, MultiSelect, Selector, Text, Unknown,
        };
        let shown = |value: &Value| self.chain.mask.value(value).to_brief();
        let wrong = |wanted: &str| {
            Some(format!("has the type {}, which takes {wanted}, and holds {}", blueprint.kind, value.kind()))
        };
        let no_option = |value: &Value| {
            // `om` takes a selector's option by its name too.
            let is_name = blueprint.choices.iter().any(|choice| Value::from(choice.name.as_str()) == *value);
            let is_taken = is_name && self.is_untouched && self.chain.export.form == ExportForm::Staged;
            if blueprint.choices.is_empty() || is_placeholder(value) || is_taken || blueprint.choice(value).is_some() {
                return None;
            }
            let options: Vec<_> = blueprint.choices.iter().map(|choice| choice.value.to_brief()).collect();
            let hint = if is_name { " (a selector holds its option's select_value, and not its name)" } else { "" };
            Some(format!("holds {}, which is not one of its options: {}{hint}", shown(value), options.join(", ")))
        };
        match (blueprint.shape, value) {
            (Unknown, _) | (Boolean, Value::Bool(_)) | (List, Value::Array(_) | Value::String(_)) => None,
            (Text, Value::String(text)) => {
                let message =
                    &blueprint.patterns.iter().find(|rule| !text.contains("((") && rule.is_broken_by(text))?.message;
                Some(format!("holds {}, which breaks the rule \"{}\"", shown(value), message.trim_end_matches('.')))
            }
            (Text | List, _) => wrong("a string"),
            (Boolean, _) => wrong("true or false"),
            (Integer, _) => match value.as_i64() {
                Some(number) => Some(format!("holds {number}, and must be {}", broken_bound(blueprint, number)?)),
                None => wrong("a whole number"),
            },
            // The specification shows a dropdown as an array, and real tiles hold one option.
            (Dropdown | MultiSelect, Value::Array(items)) => items.iter().find_map(no_option),
            (MultiSelect, _) => wrong("an array of options"),
            (Dropdown | Selector, _) => no_option(value),
            (Credential(parts), _) => {
                // Beside a masked secret, the API leaves out the parts that are no secret.
                let may_lack = |part: &str| is_masked(value) && ["identity", "cert_pem"].contains(&part);
                let is_whole =
                    parts.iter().all(|part| value.get(part).map_or(may_lack(part), |held| held.as_object().is_none()));
                if is_whole { None } else { wrong(&format!("{{ {} }}", parts.join(", "))) }
            }
            (Collection, _) => wrong("an array of rows"),
        }
    }

    /// The words, and the field at fault where it is one.
    fn row_fault(&self, collection: &Blueprint, row: &Value, earlier: &[Value]) -> Option<(String, Option<String>)> {
        if row.as_object().is_none() {
            return Some((format!("that is {}, and not an object of fields", row.kind()), None));
        }
        if !self.is_untouched && row["guid"]["value"].is_null() {
            return Some(("with no guid, which generateGuid() makes".to_owned(), None));
        }
        if row.get("guid").is_some() && earlier.iter().any(|other| other["guid"] == row["guid"]) {
            return Some(("with the guid of an earlier row".to_owned(), Some("guid".to_owned())));
        }
        let is_declared =
            |name: &str| name == "guid" || collection.fields.is_empty() || collection.field(name).is_some();
        let mut set_fields = row.members().iter().filter(|(_, field)| !field["value"].is_null());
        if let Some((name, _)) = set_fields.find(|(name, _)| !is_declared(name)) {
            return Some((format!("with the undeclared field '{name}'"), Some(name.to_string())));
        }
        // `om` leaves credentials out, and with no old metadata nothing stands in for them.
        let lacks_credentials = self.chain.export.form == ExportForm::Staged && self.chain.export.old.is_none();
        collection.fields.iter().find_map(|field| {
            let is_needed = field.is_required() && !(field.is_credential() && lacks_credentials);
            let fault = match row.get(&field.key).map_or(Some(&Value::Null), |entry| entry.get("value"))? {
                Value::Null if is_needed => format!("without the required field '{}'", field.key),
                value => format!("whose '{}' {}", field.key, self.fault(field, value)?.0),
            };
            Some((fault, Some(field.key.clone())))
        })
    }
}

pub fn broken_bound(blueprint: &Blueprint, number: i64) -> Option<String> {
    let bound = |name: &str| blueprint.bounds[name].as_i64();
    let is_on = |name: &str| blueprint.bounds[name] == true.into();
    let rules = [
        bound("min").filter(|min| number < *min).map(|min| format!("at least {min}")),
        bound("max").filter(|max| number > *max).map(|max| format!("at most {max}")),
        bound("zero_or_min").filter(|min| number != 0 && number < *min).map(|min| format!("0 or at least {min}")),
        bound("modulo")
            .filter(|step| number.checked_rem(*step).is_some_and(|rest| rest != 0))
            .map(|step| format!("a multiple of {step}")),
        (is_on("may_only_be_odd_or_zero") && number != 0 && number % 2 == 0).then(|| "odd or 0".to_owned()),
        (is_on("power_of_two") && !u64::try_from(number).is_ok_and(u64::is_power_of_two))
            .then(|| "a power of two".to_owned()),
        (blueprint.kind == "port" && !(0..=65535).contains(&number)).then(|| "from 0 to 65535".to_owned()),
    ];
    rules.into_iter().flatten().next()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        hosts::tile::checks::example_files::{METADATA, SITE},
        shared::trial::Trial,
    };

    #[test]
    fn a_property_must_be_declared_and_fit_its_blueprint() {
        let tile = (METADATA, "property_blueprints: [{ name: port, type: port }]");
        let running = |body| Trial::new(&codes::SCHEMA_MISMATCH).with_all(&[SITE, tile]).with_tile_body(body);
        running("p[»'.properties.prot'] = { value: 80 };").finds();
        running("p[»'.properties.port'].value = 65536;").finds();
        running("p['.properties.port'].value = 65535;").finds_none();
    }
}
