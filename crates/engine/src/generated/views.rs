//! Compares what the new version reads of two results.

use mstudio_document::{Value, pointer};

pub fn is_empty(value: &Value) -> bool {
    value.is_null()
        || value.as_array().is_some_and(<[_]>::is_empty)
        || value.as_object().is_some_and(|object| object.is_empty())
}

/// Without what holds nothing, since null, an empty list and no key at all mean the same. Each value keeps its pointer.
pub fn pruned(value: &Value) -> Value {
    let pruned = match value {
        Value::Array(items) => {
            let mut items: Vec<_> = items.iter().map(pruned).collect();
            while items.pop_if(|last| last.is_null()).is_some() {}
            items.into()
        }
        Value::Object(members) => {
            let members = members.iter().map(|(key, member)| (key.clone(), pruned(member)));
            Value::object(members.filter(|(_, member)| !member.is_null()))
        }
        plain => plain.clone(),
    };
    if is_empty(&pruned) { Value::Null } else { pruned }
}

/// The pointers of the plain values of `value` that `other` does not have there.
pub fn only_in(value: &Value, other: &Value) -> Vec<String> {
    let within = |segment: String, inner: &Value| {
        let at = pointer::join("", segment);
        let found = only_in(inner, other.at(&at).unwrap_or(&Value::Null));
        found.into_iter().map(move |rest| format!("{at}{rest}"))
    };
    match value {
        _ if value == other || value.is_null() => Vec::new(),
        Value::Array(items) => {
            items.iter().enumerate().flat_map(|(index, item)| within(index.to_string(), item)).collect()
        }
        Value::Object(members) => members.iter().flat_map(|(key, member)| within(key.to_string(), member)).collect(),
        _ => vec![String::new()],
    }
}

/// `value` with null at each of these pointers.
pub fn without(mut value: Value, pointers: &[String]) -> Value {
    for pointer in pointers {
        value.at_mut(pointer).into_iter().for_each(|slot| *slot = Value::Null);
    }
    pruned(&value)
}
