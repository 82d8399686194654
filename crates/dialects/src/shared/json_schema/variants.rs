//! Documents near a sample that the old schema allows, and that an author easily forgets.

use mstudio_document::{Value, pointer};

use super::{Schema, SchemaShape};
use crate::Variant;

pub fn of(sample: &Value, schema: &Schema) -> Vec<Variant> {
    let mut changes = Vec::new();
    collect(sample, schema.shape(), "", &mut changes);
    // A sample may itself be older than the schema, and then its variants need only be no worse.
    let allowed = schema.misfits(sample);
    let variants = changes.into_iter().filter_map(|(parent, key, value)| {
        let mut document = sample.clone();
        let (object, place) =
            (document.at_mut(&parent)?.as_object_mut()?, pointer::readable(&pointer::join(&parent, key)));
        let label = format!("{place} is {}", value.as_ref().map_or_else(|| "absent".to_owned(), Value::to_json));
        match value {
            Some(value) => object.insert(key, value),
            None => drop(object.remove(key)),
        }
        schema.misfits(&document).iter().all(|misfit| allowed.contains(misfit)).then_some(Variant { label, document })
    });
    variants.collect()
}

/// Each change is an object's pointer, a key, and its new value or `None`.
fn collect<'s>(value: &Value, shape: SchemaShape<'s>, at: &str, changes: &mut Vec<(String, &'s str, Option<Value>)>) {
    if let (Some(first), Some(items)) = (value.items().first(), shape.items()) {
        collect(first, items, &pointer::join(at, 0), changes);
    }
    for (name, shape) in shape.properties().into_iter().filter(|_| value.as_object().is_some()) {
        let mut tried = vec![value.get(name).cloned()];
        let empty = shape.types().into_iter().map(|kind| match kind {
            "number" => 0.into(),
            "string" => "".into(),
            "boolean" => false.into(),
            "array" => Vec::new().into(),
            "object" => Value::Object(Default::default()),
            _ => Value::Null,
        });
        let values = empty.chain(shape.choices().into_iter().cloned()).chain([shape.example()]);
        for candidate in [None].into_iter().chain(values.map(Some)) {
            if !tried.contains(&candidate) {
                tried.push(candidate.clone());
                changes.push((at.to_owned(), name, candidate));
            }
        }
        collect(&value[name], shape, &pointer::join(at, name), changes);
    }
}
