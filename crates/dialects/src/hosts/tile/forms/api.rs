//! The properties API's JSON, where each value stands beside a description that scripts do not get.

use mstudio_document::Value;

use super::{ConfigExport, ExportForm, OPTION_LABELS, PROPERTIES, is_masked, is_rows, property};
use crate::hosts::tile::{blueprint::Blueprint, metadata::Metadata};

/// A tile as it is right after its installation.
pub fn of_defaults(metadata: &Metadata) -> Value {
    let empty = Value::object([(PROPERTIES, Value::object::<&str>([]))]);
    let mut export = ConfigExport::open(ExportForm::Api, &empty, Some(metadata), None);
    let mut properties = empty[PROPERTIES].clone();
    export.fill(&mut properties);
    Value::object([(PROPERTIES, properties)])
}

fn value_alone(stored: &Value) -> Value {
    stored.get("value").map_or_else(|| stored.clone(), |value| property(value.clone()))
}

fn description(blueprint: &Blueprint) -> [(&'static str, Value); 4] {
    [
        ("type", blueprint.kind.as_str().into()),
        ("configurable", blueprint.configurable.into()),
        ("credential", blueprint.is_credential().into()),
        ("optional", blueprint.optional.into()),
    ]
}

/// Puts the description back around what a script gave.
fn describe(seen: &Value, stored: Option<&Value>, blueprint: Option<&Blueprint>, is_described: bool) -> Value {
    let mut entry = stored.filter(|stored| stored.as_object().is_some()).unwrap_or(&property(Value::Null)).clone();
    let declared = blueprint.filter(|_| is_described).map(description);
    if let (None, Some([kind, configurable, credential, optional])) = (stored, declared.clone()) {
        entry = Value::object([kind, configurable, credential, ("value", Value::Null), optional]);
    }
    for (key, value) in declared.into_iter().flatten() {
        if entry.get(key).is_some() {
            entry.set(key, value);
        }
    }
    seen.members().iter().for_each(|(key, value)| entry.set(key.clone(), value.clone()));
    entry
}

impl ConfigExport<'_> {
    pub(super) fn open_api(&mut self, key: &str, stored: &Value) -> Value {
        let blueprint = self.old_blueprint(key);
        if !is_rows(&stored["value"]) {
            return property(self.with_unlisted(key, stored, blueprint));
        }
        let rows = stored["value"].items().iter().enumerate().map(|(index, row)| {
            let seen = Value::object(row.members().iter().map(|(name, field)| {
                let seen = match is_masked(&field["value"]) {
                    true => property(self.with_unlisted(
                        &format!("{key}.{index}.{name}"),
                        field,
                        blueprint.and_then(|rows| rows.field(name)),
                    )),
                    false => value_alone(field),
                };
                (name.clone(), seen)
            }));
            if let Some(guid) = row["guid"]["value"].as_str() {
                self.rows.insert(guid.to_owned(), (row.clone(), seen.clone()));
            }
            seen
        });
        property(rows.collect())
    }

    pub(super) fn close_api(&self, key: &str, seen: &Value, stored: Option<&Value>, is_described: bool) -> Value {
        let blueprint = self.new_blueprint(key);
        let mut entry = describe(seen, stored, blueprint, is_described);
        if is_rows(&seen["value"]) {
            let rows = seen["value"].items().iter().enumerate().map(|(index, row)| {
                let by_place = || stored?["value"].items().get(index).filter(|row| row.get("guid").is_none());
                let stored = self.row(row).map(|(stored, _)| stored).or_else(by_place);
                Value::object(row.members().iter().map(|(name, field)| {
                    let stored_field = stored.and_then(|stored| stored.get(name));
                    let field = match stored_field {
                        Some(stored_field) if value_alone(stored_field).eq_in_order(field) => stored_field.clone(),
                        _ if field.get("value").is_none() => field.clone(),
                        None if is_described && name.as_str() == "guid" => describe_guid(field),
                        _ => describe(field, stored_field, blueprint.and_then(|rows| rows.field(name)), is_described),
                    };
                    (name.clone(), field)
                }))
            });
            entry.set("value", rows.collect::<Value>());
        }
        let is_named_by_script = OPTION_LABELS.iter().any(|label| seen.get(label).is_some());
        if !is_named_by_script && stored.is_some_and(|stored| stored["value"] != seen["value"]) {
            self.name_option(key, &mut entry);
        }
        entry
    }
}

fn describe_guid(field: &Value) -> Value {
    let blueprint = Blueprint::new("guid".to_owned(), &Value::object([("type", "uuid".into())]), String::new(), false);
    describe(field, None, Some(&blueprint), true)
}
