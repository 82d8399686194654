//! The configuration of `om`, where a collection's rows are flat and have no guid.

use mstudio_document::Value;

use super::{ConfigExport, OPTION_LABELS, is_rows, property};
use crate::hosts::tile::blueprint::{Blueprint, PropertyShape};

impl ConfigExport<'_> {
    pub(super) fn open_staged(&mut self, key: &str, stored: &Value) -> Value {
        let blueprint = self.old_blueprint(key);
        let option = OPTION_LABELS.iter().find_map(|label| stored[*label].as_str());
        let value = match (&stored["value"], option) {
            (Value::Null, Some(name)) => {
                let choices = blueprint.or(self.new_blueprint(key)).map_or(&[][..], |blueprint| &blueprint.choices);
                choices.iter().find(|choice| choice.name == name).map_or(name.into(), |choice| choice.value.clone())
            }
            (value, _) => self.open_value(key, value, blueprint),
        };
        property(value)
    }

    /// Gives flat rows the host's shape, with a guid and all their fields.
    pub(super) fn open_value(&mut self, key: &str, flat: &Value, blueprint: Option<&Blueprint>) -> Value {
        if !is_rows(flat) || blueprint.is_some_and(|blueprint| blueprint.shape != PropertyShape::Collection) {
            return flat.clone();
        }
        let rows = flat.items().iter().enumerate().map(|(index, row)| {
            let place = format!("{key}.{index}");
            let guid = row["guid"].as_str().map_or_else(|| crate::hosts::tile::guid::derived(&place), str::to_owned);
            let mut seen = Value::object([("guid", property(guid.as_str().into()))]);
            row.members().iter().for_each(|(name, field)| seen.set(name.clone(), property(field.clone())));
            for field in blueprint.iter().flat_map(|blueprint| &blueprint.fields) {
                if seen.get(&field.key).is_none() {
                    let value = self.initial_value(&format!("{place}.{}", field.key), field, true);
                    seen.set(field.key.as_str(), property(value));
                }
            }
            self.rows.insert(guid, (row.clone(), seen.clone()));
            seen
        });
        rows.collect()
    }

    pub(super) fn close_staged(&self, key: &str, seen: &Value, stored: Option<&Value>) -> Value {
        let stored = stored.filter(|stored| stored.as_object().is_some());
        let mut entry = stored.cloned().unwrap_or_else(|| property(Value::Null));
        let value = &seen["value"];
        let flat_rows = || value.items().iter().map(|row| self.flatten(row)).collect();
        // `om` takes only a list for a collection. One that was never set is left out altogether.
        let is_collection =
            self.new_blueprint(key).map_or(stored.is_some_and(|stored| is_rows(&stored["value"])), |blueprint| {
                blueprint.shape == PropertyShape::Collection
            });
        let is_cleared = value.is_null() && is_collection && self.stored(key).is_some();
        entry.set("value", if is_rows(value) || is_cleared { flat_rows() } else { value.clone() });
        if self.stored(key).is_some() || self.new_blueprint(key).is_some() {
            self.name_option(key, &mut entry);
        }
        entry
    }

    fn flatten(&self, row: &Value) -> Value {
        let known = self.row(row);
        Value::object(row.members().iter().filter_map(|(name, field)| {
            let value = field.get("value").unwrap_or(field);
            let was_stored = known.is_some_and(|(stored, _)| stored.get(name).is_some());
            let is_filled_in = known.is_some_and(|(_, seen)| seen.get(name) == Some(field));
            let is_left_out = is_filled_in || name.as_str() == "guid" || value.is_null() || self.is_stand_in(value);
            (was_stored || !is_left_out).then(|| (name.clone(), value.clone()))
        }))
    }
}
