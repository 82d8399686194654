//! A first migration, from the difference between two versions' blueprints.

mod convert;

use std::collections::BTreeSet;

use mstudio_document::Value;

use super::{
    blueprint::{Blueprint, PropertyShape},
    metadata::Metadata,
};
use crate::shared::{
    drafting::{comment, question, single_quoted},
    near_names,
};

pub fn write(old: &Metadata, new: &Metadata) -> String {
    fn only_in<'m>(metadata: &'m Metadata, other: &Metadata) -> Vec<&'m Blueprint> {
        metadata.blueprints.iter().filter(|blueprint| other.blueprint(&blueprint.key).is_none()).collect()
    }
    let (mut removed, mut added) = (only_in(old, new), only_in(new, old));
    let renames = take_renames(&mut removed, &mut added);
    let mut parts: Vec<String> = renames.iter().map(|(from, to, is_sure)| rename(from, to, *is_sure)).collect();
    let kept = new.blueprints.iter().filter_map(|to| Some((old.blueprint(&to.key)?, to)));
    for (from, to) in kept.chain(renames.iter().map(|(from, to, _)| (*from, *to))) {
        parts.extend(convert::write(from, to));
    }
    parts.extend(options_to_select(&renames, old, new));
    for blueprint in added {
        if blueprint.is_required() && new.is_selected(blueprint, &Value::Null) == Some(true) {
            let key = &blueprint.key;
            let doubt = format!("{key} is new, required and has no default. Set it here, or leave it to the operator.");
            let assignment = format!("{} = {{ value: … }};", reference(blueprint));
            parts.push(format!("{}\n{}", question(&doubt), comment(&assignment)));
        }
    }
    for blueprint in removed {
        let doubt = format!("{} is gone. Should its value move somewhere first?", blueprint.key);
        parts.push(format!("{}\ndelete {};", question(&doubt), reference(blueprint)));
    }
    if parts.is_empty() {
        parts.push("// No property needs converting. The host gives each new one its default.".to_owned());
    }
    let body = parts.join("\n\n");
    let body: Vec<_> =
        body.lines().map(|line| if line.is_empty() { String::new() } else { format!("  {line}") }).collect();
    format!(
        "{}\n// Operations Manager runs each migration once, so this needs no version guard.\nexports.migrate = function (input) {{\n  const properties = input.properties;\n\n{}\n\n  return input;\n}};\n",
        comment(&format!("From {} to {}.", old.title(), new.title())),
        body.join("\n")
    )
}

/// Takes the likely renames out of both lists, each with whether one name contains the other.
fn take_renames<'m>(
    removed: &mut Vec<&'m Blueprint>,
    added: &mut Vec<&'m Blueprint>,
) -> Vec<(&'m Blueprint, &'m Blueprint, bool)> {
    fn leaves<'m>(blueprints: &[&'m Blueprint]) -> Vec<(&'m str, (PropertyShape, bool))> {
        // A selector and a dropdown both hold one option, so either may become the other.
        let shape = |blueprint: &Blueprint| {
            if blueprint.shape == PropertyShape::Selector { PropertyShape::Dropdown } else { blueprint.shape }
        };
        let leaf = |blueprint: &'m Blueprint| blueprint.key.rsplit('.').next().unwrap_or_default();
        blueprints.iter().map(|blueprint| (leaf(blueprint), (shape(blueprint), blueprint.configurable))).collect()
    }
    let (old, new) = (leaves(removed), leaves(added));
    // A shared type alone is no reason to move a value that the operator never set, or that fits no option.
    let may_move = |from: &Blueprint, to: &Blueprint| {
        from.configurable
            && (from.choices.is_empty() || from.choices.iter().any(|choice| to.choice(&choice.value).is_some()))
    };
    let mut pairs = Vec::new();
    for rename in near_names::likely_renames(&old, &new) {
        let (from, to) = (removed[rename.removed], added[rename.added]);
        let (old_leaf, new_leaf) = (old[rename.removed].0, new[rename.added].0);
        if rename.names_agree || may_move(from, to) {
            pairs.push((from, to, old_leaf.contains(new_leaf) || new_leaf.contains(old_leaf)));
        }
    }
    removed.retain(|blueprint| pairs.iter().all(|(from, ..)| from.key != blueprint.key));
    added.retain(|blueprint| pairs.iter().all(|(_, to, _)| to.key != blueprint.key));
    pairs
}

/// A value that moves below a new selector counts only where its option is selected.
fn options_to_select(renames: &[(&Blueprint, &Blueprint, bool)], old: &Metadata, new: &Metadata) -> Vec<String> {
    let hidden = renames.iter().filter(|(_, to, _)| new.is_selected(to, &Value::Null) == Some(false));
    let options: BTreeSet<_> = hidden.filter_map(|(_, to, _)| to.parent.as_ref()).collect();
    let is_new = |key: &str| old.blueprint(key).is_none() && renames.iter().all(|(_, to, _)| to.key != key);
    let lines = options.into_iter().filter(|(key, _)| is_new(key)).filter_map(|(key, option)| {
        let selector = new.blueprint(key)?;
        let value = literal(&selector.choices.iter().find(|choice| choice.name == *option)?.value);
        let doubt =
            format!("Values moved into the option {value} of {key}, which is not its default. Should it be selected?");
        Some(format!("{}\n{} = {{ value: {value} }};", question(&doubt), reference(selector)))
    });
    lines.collect()
}

fn rename(from: &Blueprint, to: &Blueprint, is_sure: bool) -> String {
    let heading = match is_sure {
        true => comment(&format!("{} is now {}.", from.key, to.key)),
        false => question(&format!("Is {} now {}? This is a guess.", from.key, to.key)),
    };
    let (from, to) = (reference(from), reference(to));
    format!("{heading}\nif ({from}) {{\n  {to} = {from};\n  delete {from};\n}}")
}

fn reference(blueprint: &Blueprint) -> String {
    format!("properties[{}]", single_quoted(&blueprint.key))
}

/// As JavaScript, in single quotes where they need no escape.
fn literal(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_json(), single_quoted)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_break_in_a_name_does_not_end_a_comment() {
        let blueprint = |key: &str| Blueprint::new(key.to_owned(), &Value::Null, String::new(), true);
        let lines = rename(&blueprint(".a\nb"), &blueprint(".c"), true);
        assert!(lines.starts_with("// .a b is now .c.\nif ("), "{lines}");
    }

    #[test]
    fn an_option_is_compared_by_its_exact_name() {
        let offering = |option: &str| {
            let declared = Value::object([("type", "dropdown_select".into()), ("options", vec![option.into()].into())]);
            Blueprint::new(".a.b".to_owned(), &declared, String::new(), true)
        };
        let lines = convert::write(&offering("MAX_VALUE"), &offering("most")).concat();
        assert!(lines.contains("properties['.a.b'].value === 'MAX_VALUE')"), "{lines}");
    }
}
