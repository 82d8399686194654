//! Makes a configuration as the properties API gives it, with the record of its version. The host's defaults stand
//! for the properties that it leaves out.

use mstudio_document::{Value, pointer};

use super::fields;
use crate::{
    hosts::tile::{
        blueprint::{Blueprint, PropertyShape},
        forms::{self, ExportForm, PROPERTIES, property},
        guid,
        metadata::Metadata,
        product::Product,
        record,
    },
    schemas::{Generated, Pick, Role},
    shared::examples::Examples,
};

pub fn with(product: &Product, metadata: &Metadata, picks: &[Pick]) -> Generated {
    let mut properties = Value::object::<&str>([]);
    let places = picks.iter().map(|pick| place(metadata, pick, picks, &mut properties)).collect();
    for blueprint in &metadata.blueprints {
        let is_needed = blueprint.is_required() && metadata.is_selected(blueprint, &properties) == Some(true);
        if is_needed && properties.get(&blueprint.key).is_none() {
            properties.set(blueprint.key.as_str(), property(usual(blueprint, 0)));
        }
    }
    let mut document = Value::object([(PROPERTIES, properties.clone())]);
    if product.layout.is_bare {
        // Its migrations are not known, so it gets no record. Without one, nothing stands in for a missing property.
        let defaults = forms::of_defaults(metadata)[PROPERTIES].clone();
        document.set(PROPERTIES, Value::object(defaults.members().iter().chain(properties.members()).cloned()));
    } else {
        record::stamp(&mut document, product.version(), &product.migration_names().map(str::to_owned).collect());
    }
    Generated { document, places }
}

/// Gives the pointer of the pick's value, or `None` where it cannot stand beside the earlier ones.
fn place(metadata: &Metadata, pick: &Pick, all: &[Pick], properties: &mut Value) -> Option<String> {
    let (key, in_row) = fields::split(&pick.key);
    let blueprint = metadata.blueprint(key)?;
    let declared = in_row.map_or(Some(blueprint), |name| blueprint.field(name))?;
    let (value, at) = (pick.setting.value(), ExportForm::Api.pointer(key) + "/value");
    if value.as_ref().is_some_and(|value| !fields::is_allowed(declared, value)) {
        return None;
    }
    select(metadata, blueprint, properties)?;
    if let Some(value) = value.clone().filter(|_| in_row.is_none()) {
        let is_free = properties.get(key).is_none_or(|stored| stored["value"] == value);
        return is_free.then(|| properties.set(key, property(value))).map(|()| at);
    }
    if properties.get(key).is_none() {
        let is_doubled = all.iter().any(|other| other.key == key && other.setting.role == Role::Shape);
        let rows = (0..1 + usize::from(is_doubled)).rev().map(|nth| row(blueprint, nth));
        properties.set(key, property(rows.collect()));
    }
    // The picks go into the last row, which a script that stops early would miss.
    let rows = properties.get_mut(key)?.get_mut("value")?.as_array_mut()?;
    let last = rows.len().checked_sub(1)?;
    let Some((name, value)) = in_row.zip(value) else { return Some(at) };
    rows[last].set(name, property(value));
    Some(pointer::join(&pointer::join(&at, last), name) + "/value")
}

/// Selects the option that a property belongs to. `None` where another is selected already.
fn select(metadata: &Metadata, blueprint: &Blueprint, properties: &mut Value) -> Option<()> {
    let Some((key, option)) = &blueprint.parent else { return Some(()) };
    let selector = metadata.blueprint(key)?;
    if properties.get(key).is_none() {
        select(metadata, selector, properties)?;
        let choice = selector.choices.iter().find(|choice| choice.name == *option)?;
        properties.set(key.as_str(), property(choice.value.clone()));
    }
    (metadata.is_selected(blueprint, properties) == Some(true)).then_some(())
}

fn usual(blueprint: &Blueprint, nth: usize) -> Value {
    match blueprint.shape {
        PropertyShape::Collection => vec![row(blueprint, 0)].into(),
        _ => {
            let values = fields::values(blueprint, &mut Examples::after(blueprint.key.len() + 7 * nth));
            values.into_iter().next().unwrap_or_default()
        }
    }
}

fn row(collection: &Blueprint, nth: usize) -> Value {
    let guid = ("guid", property(guid::derived(&format!("{}.{nth}", collection.key)).into()));
    let fields = collection.fields.iter().filter(|field| field.key != "guid").map(|field| {
        let is_set = field.is_required() || field.default.is_null() && (nth > 0 || !field.optional);
        (field.key.as_str(), property(if is_set { usual(field, nth) } else { field.default.clone() }))
    });
    Value::object([guid].into_iter().chain(fields))
}
