//! Access paths: `{"access": [...]}` in place of a value, pointing into an enclosing Group's or the Task's parameters.

use mstudio_document::{Value, pointer};

pub fn is_path(value: &Value) -> bool {
    matches!(value.members(), [(key, Value::Array(_))] if key.as_str() == "access")
}

/// What follows `parameter` in a path.
fn route(path: &Value) -> &[Value] {
    let segments = path["access"].items();
    segments.iter().position(|segment| segment.as_str() == Some("parameter")).map_or(&[], |at| &segments[at + 1..])
}

/// The parameter that a path begins with. The nearest enclosing Group that has it, or else the Task, is its target.
pub fn first_field(path: &Value) -> Option<&str> {
    route(path).first()?.as_str()
}

/// `scopes` holds the parameters of the Task and of each enclosing Group, outermost first.
pub fn resolves(path: &Value, scopes: &[&Value]) -> bool {
    let Some(field) = first_field(path) else { return true };
    let mut value = scopes.iter().rev().find_map(|scope| scope.get(field));
    for segment in &route(path)[1..] {
        value = match (value, segment) {
            // What lies behind another path, or is not set yet, is not this path's fault.
            (Some(outer), _) if is_path(outer) || outer.is_null() => return true,
            (Some(outer), Value::String(key)) => outer.get(key),
            // Indices start at 1.
            (Some(outer), index) => {
                index.as_i64().and_then(|at| outer.items().get(usize::try_from(at).ok()?.checked_sub(1)?))
            }
            (None, _) => None,
        };
    }
    value.is_some()
}

/// Which of `scopes` a path leads into.
pub fn target(path: &Value, scopes: &[&Value]) -> Option<usize> {
    let field = first_field(path)?;
    scopes.iter().rposition(|scope| scope.get(field).is_some())
}

/// The values within `value` that pass `test`, each with its pointer. The search does not enter paths.
pub fn find<'a>(value: &'a Value, test: &impl Fn(&Value) -> bool) -> Vec<(String, &'a Value)> {
    let mut found = Vec::new();
    let mut search = |segment: &dyn std::fmt::Display, inner| {
        let within = find(inner, test).into_iter();
        found.extend(within.map(|(rest, matching)| (pointer::join("", segment) + &rest, matching)));
    };
    if test(value) {
        return vec![(String::new(), value)];
    } else if !is_path(value) {
        value.members().iter().for_each(|(key, inner)| search(key, inner));
        value.items().iter().enumerate().for_each(|(index, inner)| search(&index, inner));
    }
    found
}
