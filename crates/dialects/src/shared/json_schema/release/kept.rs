//! The part of a document that a JSON Schema declares. Most schemas allow more, but the product reads nothing else.

use mstudio_document::{Value, pointer};

use crate::{schemas::Kept, shared::json_schema::SchemaShape};

const MOST_SHAPES: usize = 256;

pub fn of(item: &Value, root: SchemaShape<'_>) -> Kept {
    let mut given = Vec::new();
    Kept { value: declared(item, vec![root], "", &mut given), given }
}

/// With each schema that may describe the same value, under any condition.
fn with_alternatives(mut shapes: Vec<SchemaShape<'_>>) -> Vec<SchemaShape<'_>> {
    let mut next = 0;
    while let Some(&shape) = shapes.get(next).filter(|_| shapes.len() < MOST_SHAPES) {
        let listed = ["allOf", "anyOf", "oneOf"].iter().flat_map(|key| shape.json[key].items());
        let conditional = ["then", "else"].iter().filter_map(|key| shape.json.get(key));
        let dependent = ["dependencies", "dependentSchemas"].iter().flat_map(|key| shape.json[key].members());
        shapes.extend(listed.chain(conditional).chain(dependent.map(|(_, part)| part)).map(|part| shape.beside(part)));
        next += 1;
    }
    shapes
}

fn declared(value: &Value, shapes: Vec<SchemaShape<'_>>, at: &str, given: &mut Vec<String>) -> Value {
    let shapes = with_alternatives(shapes);
    if shapes.iter().any(|shape| shape.default() == Some(value)) {
        given.push(at.to_owned());
    }
    match value {
        Value::Array(items) => {
            let shapes: Vec<_> = shapes.iter().filter_map(|shape| Some(shape.part(shape.json.get("items")?))).collect();
            let entry = |(index, item)| declared(item, shapes.clone(), &pointer::join(at, index), given);
            items.iter().enumerate().map(entry).collect()
        }
        Value::Object(members) => {
            let takes_any = |shape: &SchemaShape| {
                ["patternProperties", "additionalProperties"].iter().any(|key| !shape.json[key].members().is_empty())
                    || shape.json.get("$ref").is_some()
            };
            let is_open = shapes.iter().any(takes_any)
                || shapes.iter().all(|shape| shape.json["properties"].members().is_empty());
            Value::object(members.iter().filter_map(|(name, member)| {
                let inner: Vec<_> =
                    shapes.iter().filter_map(|shape| Some(shape.part(shape.json["properties"].get(name)?))).collect();
                let at = pointer::join(at, name);
                let is_plain = member.as_object().is_none() && member.as_array().is_none();
                if is_plain
                    && shapes.iter().any(|shape| shape.requires(name))
                    && inner.iter().all(|shape| !shape.types().contains(&"null"))
                {
                    given.push(at.clone());
                }
                (is_open || !inner.is_empty()).then(|| (name.clone(), declared(member, inner, &at, given)))
            }))
        }
        plain => plain.clone(),
    }
}
