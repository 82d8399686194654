//! A state machine as a compiled bundle stores it, in JSON.

use mstudio_document::Value;

use super::machine::{Machine, Type};

pub fn machine(name: &str, json: &Value) -> Machine {
    let parameter = match &json["state"]["parameterType"] {
        Value::Null if json["state"].get("parameterType").is_some() => Type::Struct(Vec::new()),
        declared => type_of(declared),
    };
    let is_group = untagged(&json["clientData"])["type"].as_str() == Some("group");
    Machine {
        name: name.to_owned(),
        is_group,
        parameter,
        defaults: untagged(&json["parameter"]),
        units: Default::default(),
    }
}

fn type_of(json: &Value) -> Type {
    match (json["baseType"].as_str(), json["structType"].as_object()) {
        (Some(name), _) => Type::base(name),
        (_, Some(fields)) => {
            Type::Struct(fields.iter().map(|(key, field)| (key.to_string(), type_of(field))).collect())
        }
        _ => Type::Any,
    }
}

/// Each value is wrapped in an object whose one key names its type.
fn untagged(json: &Value) -> Value {
    let fields =
        |json: &Value| Value::object(json.members().iter().map(|(name, field)| (name.clone(), untagged(field))));
    match json.members() {
        [(tag, inner)] if tag.as_str() == "struct" => fields(inner),
        [(tag, inner)] if tag.as_str() == "array" => inner.items().iter().map(untagged).collect(),
        [(tag, inner)] if Type::base(tag) != Type::Any => inner.as_f64().map_or_else(|| inner.clone(), Value::from),
        _ => json.clone(),
    }
}
