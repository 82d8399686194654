//! A first script, from the differences between two schemas.
//!
//! Items do not say which version they have, so each statement is guarded by the shape that it expects.

use mstudio_document::Value;

use super::{schema::Shape, skeleton};
use crate::{
    TextFile,
    names::{QUESTION, likely_renames, meant},
    syntax::{comment, member},
};

type Lines = Vec<String>;

pub(super) fn script(old: Shape<'_>, new: Shape<'_>, path: &str, is_module: bool) -> TextFile {
    let mut body = object(old, new, "item", 0);
    if body.is_empty() {
        body.push(comment("The two schemas differ in nothing that a stored item holds."));
    }
    skeleton::script_with(path, is_module, &body)
}

fn block(head: String, body: Lines) -> Lines {
    if body.is_empty() {
        return body;
    }
    let body = body.into_iter().map(|line| format!("  {line}"));
    [format!("{head} {{")].into_iter().chain(body).chain(["}".to_owned()]).collect()
}

fn question(text: &str) -> String {
    comment(&format!("{QUESTION} {text}"))
}

/// The properties of `shape` that `other` lacks, each with its type.
fn only_in<'s>(shape: Shape<'s>, other: Shape<'_>) -> Vec<(&'s str, Option<&'s str>)> {
    let own = shape.properties().into_iter().filter(|(name, _)| other.property(name).is_none());
    // A value that became a list of such values may be renamed too.
    own.map(|(name, shape)| (name, shape.items().unwrap_or(shape).kind())).collect()
}

/// `lists` counts the loops around it, to name their variables.
fn object(old: Shape<'_>, new: Shape<'_>, this: &str, lists: usize) -> Lines {
    let (removed, added) = (only_in(old, new), only_in(new, old));
    let moves: Vec<_> = removed.iter().filter_map(|(name, _)| Some((*name, new_home(name, old, new)?))).collect();
    let removed: Vec<_> = removed.into_iter().filter(|(name, _)| moves.iter().all(|(own, _)| own != name)).collect();
    let renames = likely_renames(&removed, &added);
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
        if !rename.names_agree {
            lines.push(question(&format!("is {to} the new name of {from}? Only their types are alike.")));
        }
        lines.extend(carry(member(this, from), member(this, to), Lines::new()));
    }
    for (_, (name, _)) in removed.iter().enumerate().filter(|(at, _)| renames.iter().all(|own| own.removed != *at)) {
        lines.push(question(&format!("the new schema has no {name}. Should its value go elsewhere?")));
        lines.push(format!("delete {};", member(this, name)));
    }
    for (name, shape) in new.properties() {
        let renamed = renames.iter().find(|own| added[own.added].0 == name).map(|own| removed[own.removed].0);
        let (old_name, place) = (renamed.unwrap_or(name), member(this, name));
        let before = old.property(old_name);
        let is_newly_required = new.requires(name) && !old.requires(old_name);
        if is_newly_required && shape.default().is_none() {
            lines.push(question(&format!("{name} is now required, and has no default. What should it be?")));
        }
        if is_newly_required || (before.is_none() && shape.default().is_some()) {
            lines.push(format!("if ({place} === undefined) {place} = {};", shape.example().to_json()));
        }
        // A new object is compared with one that had no properties, so that its fields get their defaults.
        let nothing = Value::Null;
        lines.extend(value(before.unwrap_or(Shape::root(&nothing)), shape, &place, lists));
    }
    lines
}

/// The object beside a removed property that gained one of that name.
fn new_home<'s>(name: &str, old: Shape<'_>, new: Shape<'s>) -> Option<&'s str> {
    let gained = |(home, shape): &(&str, Shape)| {
        shape.property(name).is_some_and(|own| Some(own.kind()) == old.property(name).map(Shape::kind))
            && old
                .property(home)
                .is_none_or(|before| before.kind() == Some("object") && before.property(name).is_none())
    };
    new.properties().into_iter().find(gained).map(|(home, _)| home)
}

fn value(old: Shape<'_>, new: Shape<'_>, place: &str, lists: usize) -> Lines {
    let mut lines = Lines::new();
    let lost: Vec<_> =
        old.types().into_iter().filter(|own| !new.types().is_empty() && !new.types().contains(own)).collect();
    for kind in &lost {
        let test = match *kind {
            "null" => format!("{place} === null"),
            "array" => format!("Array.isArray({place})"),
            "object" => format!("{place} && typeof {place} === \"object\" && !Array.isArray({place})"),
            _ => format!("typeof {place} === \"{kind}\""),
        };
        let converted = match (*kind, new.kind()) {
            ("null", Some("array")) => "[]".to_owned(),
            (_, Some("array")) if new.items().is_none_or(|items| items.types().contains(kind)) => format!("[{place}]"),
            ("number" | "boolean", Some("string")) => format!("String({place})"),
            (_, target) => {
                lines.push(question(&format!(
                    "{place} was {kind}, and is now {}. Is this conversion right?",
                    new.types().join(" or ")
                )));
                match (*kind, target) {
                    ("string" | "boolean", Some("number")) => format!("Number({place})"),
                    ("string" | "number", Some("boolean")) => format!("Boolean({place})"),
                    _ => new.example().to_json(),
                }
            }
        };
        lines.push(format!("if ({test}) {place} = {converted};"));
    }
    let choices = new.choices();
    for gone in old.choices().into_iter().filter(|own| lost.is_empty() && !choices.is_empty() && !choices.contains(own))
    {
        let alike = gone.as_str().and_then(|gone| meant(gone, choices.iter().filter_map(|own| own.as_str())));
        let (gone, next) = (gone.to_json(), alike.map_or_else(|| new.example(), Value::from).to_json());
        lines.push(question(&format!("{gone} is no longer allowed. Is {next} the right one in its place?")));
        lines.push(format!("if ({place} === {gone}) {place} = {next};"));
    }
    lines.extend(
        block(format!("if ({place})"), object(old, new, place, lists))
            .into_iter()
            .filter(|_| !new.properties().is_empty()),
    );
    if let (Some(old), Some(new)) = (old.items().or(Some(old).filter(|own| own.kind() == Some("object"))), new.items())
    {
        let numbered = |name: &str| if lists == 0 { name.to_owned() } else { format!("{name}{}", lists + 1) };
        let (head, body) = if old.kind() == Some("object") && new.kind() == Some("object") {
            let entry = numbered("entry");
            (format!("for (const {entry} of {place} || [])"), object(old, new, &entry, lists + 1))
        } else {
            let at = numbered("at");
            (
                format!("for (const {at} of ({place} || []).keys())"),
                value(old, new, &format!("{place}[{at}]"), lists + 1),
            )
        };
        lines.extend(block(head, body));
    }
    lines
}
