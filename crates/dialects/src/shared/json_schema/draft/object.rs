//! The lines of a draft that move, rename, remove and add one object's properties.

use mstudio_document::Value;

use super::{Lines, block, question, value::value};
use crate::{
    shared::json_schema::SchemaShape,
    shared::{drafting::member, near_names::likely_renames},
};

/// The properties of `shape` that `other` lacks, each with its type.
fn only_in<'s>(shape: SchemaShape<'s>, other: SchemaShape<'_>) -> Vec<(&'s str, Option<&'s str>)> {
    let missing = shape.properties().into_iter().filter(|(name, _)| other.property(name).is_none());
    // A value that became a list of such values may be renamed too.
    missing.map(|(name, shape)| (name, shape.items().unwrap_or(shape).kind())).collect()
}

/// `lists` counts the loops around it, to name their variables.
pub fn object(old: SchemaShape<'_>, new: SchemaShape<'_>, this: &str, lists: usize) -> Lines {
    let (mut removed, added) = (only_in(old, new), only_in(new, old));
    let moves: Vec<_> = removed.iter().filter_map(|(name, _)| Some((*name, new_home(name, old, new)?))).collect();
    removed.retain(|(name, _)| moves.iter().all(|(moved, _)| moved != name));
    let mut renames = likely_renames(&removed, &added);
    renames.retain(|rename| {
        let shapes = old.property(removed[rename.removed].0).zip(new.property(added[rename.added].0));
        rename.names_agree || shapes.is_some_and(|(from, to)| may_hold_the_same(from, to))
    });
    let is_fresh = |at: &usize| renames.iter().all(|rename| rename.added != *at);
    let mut fresh: Vec<_> = (0..added.len()).filter(is_fresh).map(|at| added[at]).collect();
    let mut lines = Lines::new();
    let carry = |from: String, to: String, mut first: Lines| {
        first.extend([format!("{to} = {from};"), format!("delete {from};")]);
        block(format!("if ({from} !== undefined)"), first)
    };
    for (name, home) in &moves {
        let home = member(this, home);
        lines.extend(carry(member(this, name), member(&home, name), vec![format!("{home} = {home} || {{}};")]));
    }
    for rename in &renames {
        let (from, to) = (removed[rename.removed].0, added[rename.added].0);
        let rival = likely_renames(&removed[rename.removed..=rename.removed], &fresh).pop();
        if let Some(rival) = rival.filter(|rival| rival.names_agree) {
            lines.push(question(&format!("is {to} the new name of {from}, or is {}?", fresh[rival.added].0)));
        } else if !rename.names_agree {
            lines.push(question(&format!("is {to} the new name of {from}? Only their types are alike.")));
        }
        lines.extend(carry(member(this, from), member(this, to), Lines::new()));
    }
    let is_renamed = |name| renames.iter().any(|rename| removed[rename.removed].0 == name);
    for (name, _) in removed.iter().filter(|(name, _)| !is_renamed(*name)) {
        // An object may have been dissolved into the one around it.
        let (place, inner) = (member(this, name), old.property(name));
        let holds = |key: &str| inner.and_then(|inner| inner.property(key));
        let raised: Vec<_> =
            fresh.extract_if(.., |(key, kind)| holds(key).is_some_and(|shape| shape.kind() == *kind)).collect();
        let raise = raised.iter().flat_map(|(key, _)| carry(member(&place, key), member(this, key), Lines::new()));
        lines.extend(block(format!("if ({place})"), raise.collect()));
        let what = if raised.is_empty() { "its value" } else { "the rest of it" };
        lines.push(question(&format!("the new schema has no {name}. Should {what} go elsewhere?")));
        lines.push(format!("delete {place};"));
    }
    for (name, shape) in new.properties() {
        let rename = renames.iter().find(|rename| added[rename.added].0 == name);
        let (old_name, place) = (rename.map_or(name, |rename| removed[rename.removed].0), member(this, name));
        let before = old.property(old_name);
        let is_newly_required = new.requires(name) && !old.requires(old_name);
        if is_newly_required && shape.default().is_none() {
            lines.push(question(&format!("{name} is now required, and has no default. What should it be?")));
        }
        if is_newly_required || (before.is_none() && shape.default().is_some() && new.always_allows(name)) {
            lines.push(format!("if ({place} === undefined) {place} = {};", shape.example().to_json()));
        }
        // A new object is compared with one that had no properties, so that its fields get their defaults.
        lines.extend(value(before.unwrap_or(SchemaShape::root(&Value::Null)), shape, &place, lists));
    }
    lines
}

/// Two objects with no property in common are not one thing under two names.
fn may_hold_the_same<'s>(old: SchemaShape<'s>, new: SchemaShape<'s>) -> bool {
    let [old, new] = [old, new].map(|shape| shape.items().unwrap_or(shape).properties());
    (old.is_empty() && new.is_empty()) || old.iter().any(|(name, _)| new.iter().any(|(other, _)| other == name))
}

/// The object beside a removed property that gained one of that name.
fn new_home<'s>(name: &str, old: SchemaShape<'_>, new: SchemaShape<'s>) -> Option<&'s str> {
    let had_room = |before: SchemaShape| before.kind() == Some("object") && before.property(name).is_none();
    let gained = |(home, shape): &(&str, SchemaShape)| {
        shape.property(name).is_some_and(|property| Some(property.kind()) == old.property(name).map(SchemaShape::kind))
            && old.property(home).is_none_or(had_room)
    };
    new.properties().into_iter().find(gained).map(|(home, _)| home)
}
