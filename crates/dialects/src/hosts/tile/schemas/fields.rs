//! Each property, and each field of a collection's rows, with the settings that an operator could give it.

use mstudio_document::Value;

use crate::{
    hosts::tile::{
        blueprint::{Blueprint, PropertyShape, last_name},
        checks::broken_bound,
        metadata::Metadata,
    },
    schemas::{Declared, Field, Role, Setting},
    shared::examples::{self, Examples, NumberRules},
};

const IN_ROW: &str = "[].";

pub fn name_in_row(collection: &str, field: &str) -> String {
    [collection, IN_ROW, field].concat()
}

/// A field's key is its name. This gives the property's reference, and the field of its rows.
pub fn split(key: &str) -> (&str, Option<&str>) {
    key.split_once(IN_ROW).map_or((key, None), |(collection, field)| (collection, Some(field)))
}

pub fn of(metadata: &Metadata) -> Vec<Field> {
    let (mut examples, mut fields) = (Examples::default(), Vec::new());
    for blueprint in &metadata.blueprints {
        let of_rows = blueprint.fields.iter().map(|field| (name_in_row(&blueprint.key, &field.key), field));
        for (name, declared) in [(blueprint.key.clone(), blueprint)].into_iter().chain(of_rows) {
            // The host generates a credential that the operator cannot set, and deployments depend on it.
            let holds_a_value = declared.configurable || declared.is_credential();
            let settings = if holds_a_value { settings(declared, &mut examples) } else { Vec::new() };
            let (least, most) = (declared.bounds["min"].as_f64(), declared.bounds["max"].as_f64());
            fields.push(Field {
                declared: Declared { name: name.clone(), words: words(declared), least, most, ..Declared::default() },
                key: name,
                is_choice: declared.shape == PropertyShape::Boolean || !declared.choices.is_empty(),
                removed_because: (!holds_a_value).then(|| "No operator can set it.".to_owned()),
                settings,
                ..Field::default()
            });
        }
    }
    fields
}

fn words(blueprint: &Blueprint) -> String {
    let mut words = vec![examples::with_bounds(
        &blueprint.kind,
        blueprint.bounds["min"].as_f64(),
        blueprint.bounds["max"].as_f64(),
    )];
    let other_bounds = blueprint.bounds.members().iter().filter(|(rule, _)| !["min", "max"].contains(&rule.as_str()));
    words.extend(other_bounds.map(|(rule, value)| format!("{} {}", rule.as_str(), value.to_json())));
    words.extend(blueprint.patterns.iter().map(|rule| format!("matching {}", rule.pattern)));
    let choices: Vec<_> = blueprint.choices.iter().map(|choice| choice.value.to_json()).collect();
    words.extend((!choices.is_empty()).then(|| format!("one of {}", choices.join(", "))));
    words.extend(blueprint.is_required().then(|| "required".to_owned()));
    words.extend((!blueprint.configurable).then(|| "not configurable".to_owned()));
    words.join(", ")
}

fn settings(blueprint: &Blueprint, examples: &mut Examples) -> Vec<Setting> {
    let mut settings = examples::choices(values(blueprint, examples), Some(&blueprint.default));
    match blueprint.shape {
        PropertyShape::Integer if blueprint.kind != "port" && broken_bound(blueprint, 0).is_none() => {
            settings.push(Setting::of(Role::Zero, 0));
        }
        PropertyShape::Collection => settings.push(Setting::labelled(Role::Shape, None, "has two rows")),
        _ if blueprint.kind.ends_with("_list") => {
            let texts = settings.iter().filter_map(|setting| Some(setting.value()?.as_str()?.to_owned()));
            if let [first, second] = &texts.collect::<Vec<_>>()[..]
                && let Some(((start, _), (_, last))) = first.rsplit_once(',').zip(second.rsplit_once(','))
            {
                settings.push(Setting::with_other("last entry", format!("{start},{last}")));
            }
        }
        _ => {}
    }
    if blueprint.optional && blueprint.configurable {
        let is_list = matches!(blueprint.shape, PropertyShape::Collection | PropertyShape::MultiSelect);
        settings.extend(is_list.then(|| Setting::labelled(Role::Edge, Some(Vec::new().into()), "is empty")));
        settings.push(Setting::labelled(Role::Unset, Some(Value::Null), "is unset"));
        let assumed = Some(blueprint.default.clone()).filter(|default| !default.is_null());
        let assumed = assumed.or((blueprint.shape == PropertyShape::Boolean).then(|| false.into()));
        settings.extend(assumed.map(|value| Setting::of(Role::Assumed, value)));
    }
    settings
}

/// A collection has none of its own.
pub fn values(blueprint: &Blueprint, examples: &mut Examples) -> Vec<Value> {
    let choices = || blueprint.choices.iter().map(|choice| choice.value.clone());
    let name = last_name(&blueprint.key);
    match blueprint.shape {
        PropertyShape::Boolean => vec![true.into(), false.into()],
        PropertyShape::Dropdown | PropertyShape::Selector => choices().collect(),
        PropertyShape::MultiSelect => {
            let all = (blueprint.choices.len() > 1).then(|| choices().collect());
            choices().map(|choice| vec![choice].into()).chain(all).collect()
        }
        PropertyShape::Collection => Vec::new(),
        PropertyShape::Integer => {
            let rules = NumberRules {
                default: blueprint.default.as_f64().or((blueprint.kind == "port").then_some(6000.0)),
                least: blueprint.bounds["min"].as_f64(),
                most: blueprint.bounds["max"].as_f64().or((blueprint.kind == "port").then_some(65535.0)),
                step: blueprint.bounds["modulo"].as_f64().filter(|step| *step > 0.0).or(Some(1.0)),
            };
            examples.numbers(rules, |number| broken_bound(blueprint, number as i64).is_none())
        }
        PropertyShape::Credential(parts) => {
            let texts: Vec<_> = parts.iter().map(|part| examples.texts(part)).collect();
            (0..2)
                .map(|nth| Value::object(parts.iter().zip(&texts).map(|(part, two)| (*part, two[nth].clone()))))
                .collect()
        }
        _ if blueprint.kind == "smtp_authentication" => vec!["login".into(), "cram_md5".into()],
        _ if blueprint.kind.ends_with("multi_select") => {
            examples.texts("id").into_iter().map(|text| vec![text].into()).collect()
        }
        PropertyShape::Text | PropertyShape::List | PropertyShape::Unknown => {
            let hint = if ["string", "text"].contains(&blueprint.kind.as_str()) {
                format!("_{name}")
            } else {
                blueprint.kind.clone()
            };
            let made =
                blueprint.patterns.iter().flat_map(|rule| examples::matching(&rule.pattern.replace(r"\Z", r"\z")));
            let all = examples.texts(&hint).into_iter().chain(made.map(Value::from));
            examples::first_two(all.filter(|text| is_allowed(blueprint, text) && *text != blueprint.default))
        }
    }
}

pub fn is_allowed(blueprint: &Blueprint, value: &Value) -> bool {
    match value {
        Value::String(text) => blueprint.patterns.iter().all(|rule| !rule.is_broken_by(text)),
        _ => {
            blueprint.shape != PropertyShape::Integer
                || value.as_i64().is_none_or(|number| broken_bound(blueprint, number).is_none())
        }
    }
}
