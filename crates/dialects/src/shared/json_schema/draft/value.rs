//! The lines of a draft that bring one value into its new type or its new choices.

use mstudio_document::Value;

use super::{Lines, block, object, question};
use crate::{
    shared::json_schema::SchemaShape,
    shared::{drafting::quoted, near_names::meant},
};

pub fn value(old: SchemaShape<'_>, new: SchemaShape<'_>, place: &str, lists: usize) -> Lines {
    let mut lines = Lines::new();
    let (types, mut lost) = (new.types(), old.types());
    lost.retain(|kind| !types.is_empty() && !types.contains(kind));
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
                let now = types.join(" or ");
                lines.push(question(&format!("{place} was {kind}, and is now {now}. Is this conversion right?")));
                // The value may have moved into an object, to make room for more beside it.
                let home = new.properties().into_iter().find(|(_, property)| property.kind() == Some(kind));
                match (*kind, target, home) {
                    ("string" | "boolean", Some("number"), _) => format!("Number({place})"),
                    ("string" | "number", Some("boolean"), _) => format!("Boolean({place})"),
                    (_, Some("object"), Some((name, _))) => format!("{{ {}: {place} }}", quoted(name)),
                    _ => new.example().to_json(),
                }
            }
        };
        lines.push(format!("if ({test}) {place} = {converted};"));
    }
    let choices = new.choices();
    let is_gone = |choice: &&Value| lost.is_empty() && !choices.is_empty() && !choices.contains(choice);
    for gone in old.choices().into_iter().filter(is_gone) {
        let alike = gone.as_str().and_then(|gone| meant(gone, choices.iter().filter_map(|choice| choice.as_str())));
        let (gone, next) = (gone.to_json(), alike.map_or_else(|| new.example(), Value::from).to_json());
        lines.push(question(&format!("{gone} is no longer allowed. Is {next} the right one in its place?")));
        lines.push(format!("if ({place} === {gone}) {place} = {next};"));
    }
    if !new.properties().is_empty() {
        lines.extend(block(format!("if ({place})"), object(old, new, place, lists)));
    }
    let old_items = old.items().or(Some(old).filter(|shape| shape.kind() == Some("object")));
    if let Some((old, new)) = old_items.zip(new.items()) {
        let numbered = |name: &str| if lists == 0 { name.to_owned() } else { format!("{name}{}", lists + 1) };
        if old.kind() == Some("object") && new.kind() == Some("object") {
            let entry = numbered("entry");
            lines.extend(block(format!("for (const {entry} of {place} || [])"), object(old, new, &entry, lists + 1)));
        } else {
            let at = numbered("at");
            let body = value(old, new, &format!("{place}[{at}]"), lists + 1);
            lines.extend(block(format!("for (const {at} of ({place} || []).keys())"), body));
        }
    }
    lines
}
