//! Configurations that the installed version could hold, each one change away from a sample.

use mstudio_document::Value;

use super::{
    blueprint::{Blueprint, PropertyShape},
    forms::{ConfigExport, PROPERTIES, property},
};
use crate::Variant;

pub fn of(export: &ConfigExport) -> Vec<Variant> {
    let Some(old) = export.old else { return Vec::new() };
    let mut variants = Vec::new();
    for blueprint in old.blueprints.iter().filter(|blueprint| blueprint.configurable) {
        let present = &export.input[PROPERTIES][blueprint.key.as_str()]["value"];
        for (label, value) in values(blueprint, present).into_iter().filter(|(_, value)| value != present) {
            let mut input = export.input.clone();
            if let Some(properties) = input.get_mut(PROPERTIES) {
                properties.set(blueprint.key.as_str(), property(value));
            }
            variants.push(Variant { label: format!("{} {label}", blueprint.key), document: export.close(&input) });
        }
    }
    variants
}

fn values(blueprint: &Blueprint, present: &Value) -> Vec<(String, Value)> {
    use PropertyShape::{Boolean, Collection, Dropdown, Integer, List, MultiSelect, Selector, Text};
    let is = |value: Value| (format!("is {}", value.to_brief()), value);
    let mut values = Vec::new();
    // A required property of an option that was never selected is unset too.
    if blueprint.optional || (blueprint.parent.is_some() && present.is_null()) {
        values.push(("is unset".to_owned(), Value::Null));
    }
    let bounds = ["min", "max"].iter().filter_map(|bound| blueprint.bounds.get(bound));
    let is_empty = |empty: Value| ("is empty".to_owned(), empty);
    match blueprint.shape {
        Boolean => values.extend([is(true.into()), is(false.into())]),
        Dropdown | Selector => values.extend(blueprint.choices.iter().map(|choice| is(choice.value.clone()))),
        Integer if blueprint.bounds.is_null() && blueprint.kind != "port" => values.push(is(0i64.into())),
        Integer => values.extend(bounds.cloned().map(is)),
        Text | List if blueprint.optional && blueprint.patterns.is_empty() => values.push(is_empty("".into())),
        MultiSelect | Collection if blueprint.optional => values.push(is_empty(Vec::new().into())),
        _ => {}
    }
    for field in blueprint.fields.iter().filter(|field| field.optional) {
        let mut rows = present.clone();
        if let Some(row) = rows.at_mut("/0") {
            row.set(field.key.as_str(), property(Value::Null));
            values.push((format!("has a row whose {} is unset", field.key), rows));
        }
    }
    values
}
