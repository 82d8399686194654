//! A first migration, from the difference between two versions' blueprints.

mod convert;

use std::collections::BTreeSet;

use mstudio_document::Value;

use super::{
    blueprint::{Blueprint, Shape},
    metadata::Metadata,
};
use crate::{
    markers::QUESTION,
    shared::{drafting::single_quoted, near_names},
};

pub fn write(old: &Metadata, new: &Metadata) -> String {
    fn only_in<'m>(own: &'m Metadata, other: &Metadata) -> Vec<&'m Blueprint> {
        own.blueprints.iter().filter(|blueprint| other.blueprint(&blueprint.key).is_none()).collect()
    }
    let (mut removed, mut added) = (only_in(old, new), only_in(new, old));
    let renames = pair(&mut removed, &mut added);
    let mut parts: Vec<String> = renames.iter().map(|(from, to, is_sure)| rename(from, to, *is_sure)).collect();
    let kept = new.blueprints.iter().filter_map(|to| Some((old.blueprint(&to.key)?, to)));
    parts.extend(
        kept.chain(renames.iter().map(|(from, to, _)| (*from, *to))).flat_map(|(from, to)| convert::write(from, to)),
    );
    parts.extend(options_to_select(&renames, old, new));
    parts.extend(added.iter().filter(|own| own.is_required() && new.is_selected(own, &Value::Null) == Some(true)).map(|own| {
        format!("// {QUESTION} {} is new, required and has no default. Set it here, or leave it to the operator.\n// {} = {{ value: … }};", own.key, reference(own))
    }));
    parts.extend(removed.iter().map(|own| {
        format!("// {QUESTION} {} is gone. Should its value move somewhere first?\ndelete {};", own.key, reference(own))
    }));
    if parts.is_empty() {
        parts.push("// No property needs converting. The host gives each new one its default.".to_owned());
    }
    let body = parts.join("\n\n");
    let body: Vec<_> =
        body.lines().map(|line| if line.is_empty() { String::new() } else { format!("  {line}") }).collect();
    format!(
        "// From {} to {}.\n// Operations Manager runs each migration once, so this needs no version guard.\nexports.migrate = function (input) {{\n  const properties = input.properties;\n\n{}\n\n  return input;\n}};\n",
        old.title().replace('\n', " "),
        new.title().replace('\n', " "),
        body.join("\n")
    )
}

/// Takes the likely renames out of both lists, each with whether the names speak for it.
fn pair<'m>(
    removed: &mut Vec<&'m Blueprint>,
    added: &mut Vec<&'m Blueprint>,
) -> Vec<(&'m Blueprint, &'m Blueprint, bool)> {
    fn leaves<'m>(blueprints: &[&'m Blueprint]) -> Vec<(&'m str, (Shape, bool))> {
        // A selector and a dropdown both hold one option, so either may become the other.
        let shape = |own: &Blueprint| if own.shape == Shape::Selector { Shape::Dropdown } else { own.shape };
        let leaf = |own: &'m Blueprint| own.key.rsplit('.').next().unwrap_or_default();
        blueprints.iter().map(|own| (leaf(own), (shape(own), own.configurable))).collect()
    }
    let (old, new) = (leaves(removed), leaves(added));
    // A shared type alone is no reason to move a value that the operator never set, or that fits no option.
    let may_move = |from: &Blueprint, to: &Blueprint| {
        from.configurable && (from.choices.is_empty() || from.choices.iter().any(|own| to.choice(&own.value).is_some()))
    };
    let renames = near_names::likely_renames(&old, &new)
        .into_iter()
        .filter(|own| own.names_agree || may_move(removed[own.removed], added[own.added]));
    let is_sure = |old: &str, new: &str| old.contains(new) || new.contains(old);
    let pairs: Vec<_> = renames
        .map(|own| (removed[own.removed], added[own.added], is_sure(old[own.removed].0, new[own.added].0)))
        .collect();
    removed.retain(|own| pairs.iter().all(|(from, ..)| from.key != own.key));
    added.retain(|own| pairs.iter().all(|(_, to, _)| to.key != own.key));
    pairs
}

/// A value that moves below a new selector counts only where its option is selected.
fn options_to_select(renames: &[(&Blueprint, &Blueprint, bool)], old: &Metadata, new: &Metadata) -> Vec<String> {
    let hidden = renames.iter().filter(|(_, to, _)| new.is_selected(to, &Value::Null) == Some(false));
    let options: BTreeSet<_> = hidden.filter_map(|(_, to, _)| to.parent.as_ref()).collect();
    let is_new = |key: &str| old.blueprint(key).is_none() && renames.iter().all(|(_, to, _)| to.key != key);
    let lines = options.into_iter().filter(|(key, _)| is_new(key)).filter_map(|(key, option)| {
        let selector = new.blueprint(key)?;
        let value = literal(&selector.choices.iter().find(|own| own.name == *option)?.value);
        Some(format!(
            "// {QUESTION} Values moved into the option {value} of {key}, which is not its default. Should it be selected?\n{} = {{ value: {value} }};",
            reference(selector)
        ))
    });
    lines.collect()
}

fn rename(from: &Blueprint, to: &Blueprint, is_sure: bool) -> String {
    let comment = match is_sure {
        true => format!("// {} is now {}.", from.key, to.key),
        false => format!("// {QUESTION} Is {} now {}? This is a guess.", from.key, to.key),
    };
    let (from, to) = (reference(from), reference(to));
    format!("{comment}\nif ({from}) {{\n  {to} = {from};\n  delete {from};\n}}")
}

fn reference(blueprint: &Blueprint) -> String {
    format!("properties[{}]", literal(&blueprint.key.as_str().into()))
}

/// As JavaScript, in single quotes where they need no escape.
fn literal(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_json(), single_quoted)
}
