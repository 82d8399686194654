//! The lines of a draft that bring one property's value into its new type or its new options.

use super::{literal, reference};
use crate::{
    hosts::tile::blueprint::{Blueprint, PropertyShape, SECRET},
    markers::QUESTION,
    shared::{
        drafting::{comment, question, single_quoted},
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

/// An `if` that runs `lines` where the property exists and `test` holds.
fn guarded(heading: &str, to: &Blueprint, test: &str, lines: &str) -> String {
    let property = reference(to);
    let lines = lines.replace('\n', "\n  ");
    format!("{}\nif ({property} && {test}) {{\n  const property = {property};\n  {lines}\n}}", comment(heading))
}

/// The property's value, for the `test` of [`guarded`].
fn value_of(blueprint: &Blueprint) -> String {
    reference(blueprint) + ".value"
}

fn type_change(from: &Blueprint, to: &Blueprint) -> String {
    format!("{} was of type {}, and is now of type {}.", to.key, from.kind, to.kind)
}

fn retype(from: &Blueprint, to: &Blueprint) -> String {
    use PropertyShape::{Boolean, Collection, Credential, Dropdown, Integer, List, MultiSelect, Selector, Text};
    let change = type_change(from, to);
    // `VALUE` in `test` stands for the property's value.
    let convert = |heading: &str, test: &str, value: &str| {
        guarded(heading, to, &test.replace("VALUE", &value_of(to)), &format!("property.value = {value};"))
    };
    let asking = |doubt: &str| format!("{QUESTION} {change} {doubt}");
    let is_text = "typeof VALUE === 'string'";
    let split = "property.value.split(',').map((item) => item.trim()).filter(Boolean)";
    let text_field = to.fields.iter().find(|field| matches!(field.shape, Text | List));
    match (from.shape, to.shape, text_field) {
        (Text, SECRET, _) => convert(&change, is_text, "{ secret: property.value }"),
        (SECRET, Text, _) => convert(&change, "VALUE && VALUE.secret !== undefined", "property.value.secret"),
        (Credential(parts), SECRET, _) if parts.contains(&"password") => {
            let heading = asking("Is the password the part to keep?");
            convert(&heading, "VALUE && VALUE.password", "{ secret: property.value.password }")
        }
        (Text | Dropdown, Integer, _) => convert(&change, "/^-?\\d+$/.test(VALUE)", "Number(property.value)"),
        (Text | Dropdown | Selector, Boolean, _) => {
            convert(&asking("Which values mean true?"), is_text, "/^(true|yes|on|enabled?)$/i.test(property.value)")
        }
        (Integer | Boolean, Text | List, _) => convert(&change, "VALUE !== null", "String(property.value)"),
        (Boolean, Dropdown | Selector, _) if to.choices.len() > 1 => {
            let is_off =
                |name: &str| ["dis", "off", "no", "false"].iter().any(|word| name.to_lowercase().starts_with(word));
            let off = to.choices.iter().position(|choice| is_off(&choice.name)).unwrap_or(1);
            let (on, off) = (literal(&to.choices[usize::from(off == 0)].value), literal(&to.choices[off].value));
            let heading = asking("Are these the right options?");
            convert(&heading, "typeof VALUE === 'boolean'", &format!("property.value ? {on} : {off}"))
        }
        (Text | List | Dropdown, MultiSelect, _) => convert(&change, is_text, split),
        (Text | List, Collection, Some(field)) => {
            let cell = |key: &str, value: &str| format!("  {}: {{ value: {value} }},\n", single_quoted(key));
            let mut cells = cell("guid", "generateGuid()") + &cell(&field.key, "item");
            let mut doubt = format!("Does each item belong in a row's {}?", field.key);
            for other in to.fields.iter().filter(|other| other.key != field.key) {
                if other.is_required() {
                    doubt += &format!(" What should its {} be?", other.key);
                } else if !other.default.is_null() && !other.is_credential() {
                    cells += &cell(&other.key, &literal(&other.default));
                }
            }
            convert(&asking(&doubt), is_text, &format!("{split}.map((item) => ({{\n{cells}}}))"))
        }
        _ => question(&format!("{change} How should its value be converted?")),
    }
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
        if to.shape != PropertyShape::MultiSelect {
            return guarded(&heading, to, &format!("{} === {old}", value_of(to)), &format!("property.value = {new};"));
        }
        let replaced = format!("[...new Set(property.value.map((item) => (item === {old} ? {new} : item)))]");
        guarded(&heading, to, &format!("Array.isArray({})", value_of(to)), &format!("property.value = {replaced};"))
    });
    lines.collect()
}

/// The host gives a new property its default, but a row that exists gets no new field.
fn fields(from: &Blueprint, to: &Blueprint) -> Option<String> {
    fn only_in<'b>(collection: &'b Blueprint, other: &Blueprint) -> Vec<(&'b str, PropertyShape)> {
        let fields = collection.fields.iter().filter(|field| other.field(&field.key).is_none());
        fields.map(|field| (field.key.as_str(), field.shape)).collect()
    }
    let (removed, added) = (only_in(from, to), only_in(to, from));
    let renames = near_names::likely_renames(&removed, &added);
    let field = |name: &str| format!("row[{}]", single_quoted(name));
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
    for new in &to.fields {
        if let Some(old) = from.field(&new.key).filter(|old| new.changes_shape_from(old)) {
            lines.push(question(&format!("{} How should it be converted?", type_change(old, new))));
        }
    }
    let each = format!("for (const row of property.value) {{\n  {}\n}}", lines.join("\n").replace('\n', "\n  "));
    let heading = format!("The rows of {} have other fields.", to.key);
    (!lines.is_empty()).then(|| guarded(&heading, to, &format!("Array.isArray({})", value_of(to)), &each))
}
