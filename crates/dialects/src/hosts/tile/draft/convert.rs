//! The lines of a draft that bring one property's value into its new type or its new options.

use mstudio_document::Value;

use super::{literal, reference};
use crate::{
    hosts::tile::blueprint::{Blueprint, PropertyShape, SECRET},
    markers::QUESTION,
    shared::{
        drafting::{comment, question},
        near_names,
    },
};

pub fn write(from: &Blueprint, to: &Blueprint) -> Vec<String> {
    if to.changes_shape_from(from) {
        return vec![retype(from, to)];
    }
    match to.shape {
        PropertyShape::Collection => fields(from, to).into_iter().collect(),
        PropertyShape::Dropdown | PropertyShape::Selector | PropertyShape::MultiSelect => options(from, to),
        _ => Vec::new(),
    }
}

/// An `if` that runs `lines` where the property exists and `test` holds. `VALUE` in `test` stands for its value.
fn guarded(heading: &str, to: &Blueprint, test: &str, lines: &str) -> String {
    let property = reference(to);
    let test = test.replace("VALUE", &format!("{property}.value"));
    let lines = lines.replace('\n', "\n  ");
    format!("{}\nif ({property} && {test}) {{\n  const property = {property};\n  {lines}\n}}", comment(heading))
}

fn retype(from: &Blueprint, to: &Blueprint) -> String {
    let change = format!("{} was of type {}, and is now of type {}.", to.key, from.kind, to.kind);
    let is_text = "typeof VALUE === 'string'";
    let split = "property.value.split(',').map((item) => item.trim()).filter(Boolean)";
    let text_field = to.fields.iter().find(|field| matches!(field.shape, PropertyShape::Text | PropertyShape::List));
    let (doubt, test, value) = match (from.shape, to.shape, text_field) {
        (PropertyShape::Text, SECRET, _) => (None, is_text, "{ secret: property.value }".to_owned()),
        (SECRET, PropertyShape::Text, _) => {
            (None, "VALUE && VALUE.secret !== undefined", "property.value.secret".to_owned())
        }
        (PropertyShape::Credential(parts), SECRET, _) if parts.contains(&"password") => (
            Some("Is the password the part to keep?".to_owned()),
            "VALUE && VALUE.password",
            "{ secret: property.value.password }".to_owned(),
        ),
        (PropertyShape::Text | PropertyShape::Dropdown, PropertyShape::Integer, _) => {
            (None, "/^-?\\d+$/.test(VALUE)", "Number(property.value)".to_owned())
        }
        (PropertyShape::Text | PropertyShape::Dropdown | PropertyShape::Selector, PropertyShape::Boolean, _) => (
            Some("Which values mean true?".to_owned()),
            is_text,
            "/^(true|yes|on|enabled?)$/i.test(property.value)".to_owned(),
        ),
        (PropertyShape::Integer | PropertyShape::Boolean, PropertyShape::Text | PropertyShape::List, _) => {
            (None, "VALUE !== null", "String(property.value)".to_owned())
        }
        (PropertyShape::Boolean, PropertyShape::Dropdown | PropertyShape::Selector, _) if to.choices.len() > 1 => {
            let is_off =
                |name: &str| ["dis", "off", "no", "false"].iter().any(|word| name.to_lowercase().starts_with(word));
            let off = to.choices.iter().position(|choice| is_off(&choice.name)).unwrap_or(1);
            let (on, off) = (literal(&to.choices[usize::from(off == 0)].value), literal(&to.choices[off].value));
            (
                Some("Are these the right options?".to_owned()),
                "typeof VALUE === 'boolean'",
                format!("property.value ? {on} : {off}"),
            )
        }
        (PropertyShape::Text | PropertyShape::List | PropertyShape::Dropdown, PropertyShape::MultiSelect, _) => {
            (None, is_text, split.to_owned())
        }
        (PropertyShape::Text | PropertyShape::List, PropertyShape::Collection, Some(field)) => {
            let others = || to.fields.iter().filter(|other| other.key != field.key);
            let defaults = others().filter(|other| !other.default.is_null() && !other.is_credential());
            let cells =
                [(field, "item".to_owned())].into_iter().chain(defaults.map(|other| (other, literal(&other.default))));
            let cells: String = cells
                .map(|(cell, value)| format!("  {}: {{ value: {value} }},\n", literal(&cell.key.as_str().into())))
                .collect();
            let row = format!("({{\n  'guid': {{ value: generateGuid() }},\n{cells}}})");
            let unset: String = others()
                .filter(|other| other.is_required())
                .map(|other| format!(" What should its {} be?", other.key))
                .collect();
            (
                Some(format!("Does each item belong in a row's {}?{unset}", field.key)),
                is_text,
                format!("{split}.map((item) => {row})"),
            )
        }
        _ => return question(&format!("{change} How should its value be converted?")),
    };
    let heading = doubt.map_or_else(|| change.clone(), |doubt| format!("{QUESTION} {change} {doubt}"));
    guarded(&heading, to, test, &format!("property.value = {value};"))
}

fn options(from: &Blueprint, to: &Blueprint) -> Vec<String> {
    let added: Vec<_> = to.choices.iter().filter(|choice| from.choice(&choice.value).is_none()).collect();
    let gone = from.choices.iter().filter(|choice| !to.choices.is_empty() && to.choice(&choice.value).is_none());
    let lines = gone.map(|gone| {
        let meant = near_names::meant(&gone.name, added.iter().map(|choice| choice.name.as_str()));
        let letters = |name: &str| name.to_lowercase().replace(|character: char| !character.is_alphanumeric(), "");
        let successor = added.iter().find(|choice| letters(&choice.name) == letters(&gone.name)).or_else(|| {
            added.iter().find(|choice| choice.name.contains(&gone.name) || Some(choice.name.as_str()) == meant)
        });
        let fallback = Some(&to.default).filter(|default| to.choice(default).is_some()).unwrap_or(&to.choices[0].value);
        let (old, new) = (literal(&gone.value), literal(successor.map_or(fallback, |choice| &choice.value)));
        let heading = format!("{QUESTION} {} no longer offers {old}. Is {new} the right option in its place?", to.key);
        match to.shape {
            PropertyShape::MultiSelect => {
                let replace = format!(
                    "property.value = [...new Set(property.value.map((item) => (item === {old} ? {new} : item)))];"
                );
                guarded(&heading, to, "Array.isArray(VALUE)", &replace)
            }
            _ => guarded(&heading, to, &format!("VALUE === {old}"), &format!("property.value = {new};")),
        }
    });
    lines.collect()
}

/// The host gives a new property its default, but a row that exists gets no new field.
fn fields(from: &Blueprint, to: &Blueprint) -> Option<String> {
    fn only_in<'b>(collection: &'b Blueprint, other: &Blueprint) -> Vec<(&'b str, PropertyShape)> {
        collection
            .fields
            .iter()
            .filter(|field| other.field(&field.key).is_none())
            .map(|field| (field.key.as_str(), field.shape))
            .collect()
    }
    let (removed, added) = (only_in(from, to), only_in(to, from));
    let renames = near_names::likely_renames(&removed, &added);
    let field = |name: &str| format!("row[{}]", literal(&Value::from(name)));
    let mut lines = Vec::new();
    for (index, (name, _)) in removed.iter().enumerate() {
        match renames.iter().find(|rename| rename.removed == index).map(|rename| added[rename.added].0) {
            Some(new) => lines.extend([
                question(&format!("Is {name} now {new}?")),
                format!("if ({0}) {1} = {0};", field(name), field(new)),
            ]),
            None => lines.push(question(&format!("{name} is gone. Should its value move somewhere first?"))),
        }
        lines.push(format!("delete {};", field(name)));
    }
    for new in to.fields.iter().filter(|field| from.field(&field.key).is_none()) {
        let is_renamed = renames.iter().any(|rename| added[rename.added].0 == new.key);
        if new.is_required() && !is_renamed {
            lines.push(question(&format!("{} is new, required and has no default. What should it be?", new.key)));
        } else if !new.default.is_null() && !new.is_credential() {
            lines.push(format!("if (!{0}) {0} = {{ value: {1} }};", field(&new.key), literal(&new.default)));
        }
    }
    for (old, new) in
        to.fields.iter().filter_map(|new| Some((from.field(&new.key).filter(|old| new.changes_shape_from(old))?, new)))
    {
        lines.push(question(&format!(
            "{} was of type {}, and is now of type {}. How should it be converted?",
            new.key, old.kind, new.kind
        )));
    }
    let each = format!("for (const row of property.value) {{\n  {}\n}}", lines.join("\n").replace('\n', "\n  "));
    (!lines.is_empty())
        .then(|| guarded(&format!("The rows of {} have other fields.", to.key), to, "Array.isArray(VALUE)", &each))
}
