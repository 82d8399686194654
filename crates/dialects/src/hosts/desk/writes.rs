//! Which of a function's writes the host keeps.

use mstudio_document::Value;

use super::{
    access,
    element::{Kind, child, children, set_child},
};

/// `element` with what the host takes from `result`. It may be a stored element or a script's view of one.
pub fn kept(element: &Value, result: &Value) -> Value {
    let (mut kept, kind) = (element.clone(), Kind::of(element));
    for field in ["name", kind.link_field()] {
        if result[field].as_str().is_some() && result[field] != element[field] {
            kept.set(field, result[field].clone());
        }
    }
    if kind == Kind::Group {
        keep_in_children(&mut kept, element, result, &|field| element["parameter"].get(field).is_some());
    }
    set_parameter(&mut kept, result.get("parameter").cloned());
    kept
}

fn set_parameter(element: &mut Value, parameter: Option<Value>) {
    match (parameter, element.get("parameter")) {
        (Some(new), Some(old)) if new.eq_in_order(old) => {}
        (Some(new), _) => element.set("parameter", new),
        (None, Some(_)) => _ = element.as_object_mut().map(|members| members.remove("parameter")),
        (None, None) => {}
    }
}

/// `is_groups` says whether a path that begins with a field leads to the Group that is being migrated.
fn keep_in_children(kept: &mut Value, parent: &Value, result: &Value, is_groups: &dyn Fn(&str) -> bool) {
    for (container, index, old) in children(parent) {
        let Some(new) = counterpart(old, result, container, index) else { continue };
        let mut own = old.clone();
        if let Some(parameter) = old.get("parameter") {
            set_parameter(&mut own, keep_at_paths(parameter, new.get("parameter"), is_groups));
        }
        if Kind::of(old) == Kind::Group {
            keep_in_children(&mut own, old, new, &|field| old["parameter"].get(field).is_none() && is_groups(field));
        }
        if !own.eq_in_order(old) {
            set_child(kept, container, index, own);
        }
    }
}

/// Ids can repeat, so the place counts first. A child that the script moved is found by an id of its own.
fn counterpart<'a>(old: &Value, result: &'a Value, container: usize, index: usize) -> Option<&'a Value> {
    let in_place = child(result, container, index);
    in_place.filter(|new| new["id"] == old["id"]).or_else(|| {
        let mut namesakes = children(result).map(|(_, _, new)| new).filter(|new| new["id"] == old["id"]);
        match (namesakes.next(), namesakes.next()) {
            (None, _) => in_place.filter(|new| new["name"] == old["name"]),
            (only, None) => only,
            _ => None,
        }
    })
}

/// Takes `new` wherever `old` held a path to the Group. `None` is a deleted field.
fn keep_at_paths(old: &Value, new: Option<&Value>, is_groups: &dyn Fn(&str) -> bool) -> Option<Value> {
    let leads_to_group = |value: &Value| access::is_path(value) && access::first_field(value).is_some_and(is_groups);
    Some(match (old, new) {
        (_, Some(new)) if new.eq_in_order(old) => old.clone(),
        _ if leads_to_group(old) => return new.cloned(),
        _ if access::is_path(old) => old.clone(),
        (Value::Object(members), Some(new @ Value::Object(_))) => Value::object(
            members.iter().filter_map(|(key, own)| Some((key.clone(), keep_at_paths(own, new.get(key), is_groups)?))),
        ),
        (Value::Array(items), Some(Value::Array(new))) if items.len() == new.len() => {
            items.iter().zip(new.iter()).filter_map(|(own, new)| keep_at_paths(own, Some(new), is_groups)).collect()
        }
        (Value::Array(items), _) if !items.is_empty() && items.iter().all(leads_to_group) => return new.cloned(),
        _ => old.clone(),
    })
}
