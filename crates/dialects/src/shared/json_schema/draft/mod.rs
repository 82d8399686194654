//! The statements of a first script, from the differences between two schemas. Each is guarded by the shape that it
//! expects, so it does no harm to a document that has had it.

mod object;
mod value;

use mstudio_document::Value;
use object::object;

use super::{Schema, SchemaShape};
use crate::shared::drafting::{comment, question};

type Lines = Vec<String>;

/// They change the variable `name` in place. `without` are properties at the top that the host itself sets.
pub fn statements(old: &Schema, new: &Schema, name: &str, without: &[&str]) -> Lines {
    let [old_json, new_json] = [old, new].map(|schema| {
        let mut json = schema.json.clone();
        if let Some(properties) = json.get_mut("properties").and_then(Value::as_object_mut) {
            without.iter().for_each(|key| drop(properties.remove(key)));
        }
        json
    });
    let mut lines = object(SchemaShape::root(&old_json), SchemaShape::root(&new_json), name, 0);
    if lines.is_empty() {
        lines.push(comment(&format!("The two schemas differ in nothing that a stored {} holds.", new.words.document)));
    }
    lines
}

fn block(head: String, body: Lines) -> Lines {
    if body.is_empty() {
        return body;
    }
    let body = body.into_iter().map(|line| format!("  {line}"));
    [format!("{head} {{")].into_iter().chain(body).chain(["}".to_owned()]).collect()
}
