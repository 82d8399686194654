//! Which of a function's writes the host keeps.

use mstudio_document::Value;

use super::{
    access,
    element::{ElementKind, children, set_child},
};

/// `element` with what the host takes from `result`. It may be a stored element or a script's view of one.
pub fn kept(element: &Value, result: &Value) -> Value {
    let (mut kept, kind) = (element.clone(), ElementKind::of(element));
    for field in ["name", kind.link_field()] {
        if result[field].as_str().is_some() && result[field] != element[field] {
            kept.set(field, result[field].clone());
        }
    }
    if kind == ElementKind::Group {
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

/// `is_group_field` says whether a path that begins with a field leads to the Group that is being migrated.
fn keep_in_children(kept: &mut Value, parent: &Value, result: &Value, is_group_field: &dyn Fn(&str) -> bool) {
    for (container, index, old) in children(parent) {
        let Some(new) = counterpart(old, result, container, index) else { continue };
        let mut child = old.clone();
        if let Some(parameter) = old.get("parameter") {
            set_parameter(&mut child, keep_at_paths(parameter, new.get("parameter"), is_group_field));
        }
        if ElementKind::of(old) == ElementKind::Group {
            let is_unshadowed = |field: &str| old["parameter"].get(field).is_none() && is_group_field(field);
            keep_in_children(&mut child, old, new, &is_unshadowed);
        }
        if !child.eq_in_order(old) {
            set_child(kept, container, index, child);
        }
    }
}

/// Ids can repeat, so the place counts first. A child that the script moved is found by its id, if that is unique.
fn counterpart<'a>(old: &Value, result: &'a Value, container: usize, index: usize) -> Option<&'a Value> {
    let in_place = result["containers"].items().get(container).and_then(|list| list["elements"].items().get(index));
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
fn keep_at_paths(old: &Value, new: Option<&Value>, is_group_field: &dyn Fn(&str) -> bool) -> Option<Value> {
    let leads_to_group = |path: &Value| access::is_path(path) && access::first_field(path).is_some_and(is_group_field);
    let keep = |old, new| keep_at_paths(old, new, is_group_field);
    Some(match (old, new) {
        (_, Some(new)) if new.eq_in_order(old) => old.clone(),
        _ if leads_to_group(old) => return new.cloned(),
        _ if access::is_path(old) => old.clone(),
        (Value::Object(members), Some(new @ Value::Object(_))) => {
            Value::object(members.iter().filter_map(|(key, member)| Some((key.clone(), keep(member, new.get(key))?))))
        }
        (Value::Array(items), Some(Value::Array(new))) if items.len() == new.len() => {
            items.iter().zip(new.iter()).filter_map(|(item, new)| keep(item, Some(new))).collect()
        }
        (Value::Array(items), _) if !items.is_empty() && items.iter().all(leads_to_group) => return new.cloned(),
        _ => old.clone(),
    })
}
