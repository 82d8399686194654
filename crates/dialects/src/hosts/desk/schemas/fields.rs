//! Each state machine and each of its parameters as a field, with the settings that a Task could have there.

use mstudio_document::{Value, pointer};

use super::Machines;
use crate::{
    hosts::desk::{
        access, element,
        machine::{Machine, Type},
    },
    schemas::{Declared, Field, Role, Setting},
    shared::examples::{self, Examples, NumberRules},
};

const MOST_ITEMS: usize = 1024;
/// A pose is a 4×4 matrix, column by column.
const POSE_LENGTH: usize = 16;
const JOINTS: usize = 7;
/// Added to a parameter's name, they give the two parameters of the Task that its access paths lead to.
pub const TASK_SUFFIXES: [&str; 2] = ["_of_task", "_of_cell"];

/// A field's key is its state machine's name, and then its pointer within the parameters.
pub fn of(machines: &Machines, elements: &[&Value]) -> Vec<Field> {
    let (mut examples, mut fields) = (Examples::default(), Vec::new());
    for machine in machines.values() {
        let mut settings = vec![Setting::labelled(Role::Presence, None, "is there")];
        if machine.is_group {
            settings.insert(0, Setting::labelled(Role::Shape, None, "holds the Apps"));
        }
        let words = if machine.is_group { "a Group" } else { "an App" }.to_owned();
        let declared = Declared { name: machine.name.clone(), words, ..Declared::default() };
        let (key, part) = (pointer::join("", &machine.name), machine.name.clone());
        fields.push(Field { declared, key, part, settings, ..Field::default() });
        let mut search = FieldSearch { machine, elements, examples: &mut examples, fields: &mut fields };
        match &machine.parameter {
            Type::Struct(_) => search.within(&machine.parameter, &machine.name, ""),
            whole => search.field(whole, format!("{}.parameter", machine.name), String::new()),
        }
    }
    fields
}

struct FieldSearch<'a> {
    machine: &'a Machine,
    elements: &'a [&'a Value],
    examples: &'a mut Examples,
    fields: &'a mut Vec<Field>,
}

fn has_fields(kind: &Type) -> bool {
    match kind {
        Type::Array(_, item) => has_fields(item),
        _ => !kind.fields().is_empty(),
    }
}

impl FieldSearch<'_> {
    fn within(&mut self, kind: &Type, name: &str, at: &str) {
        match kind {
            // The picks go into the last entry, which a script that stops early would miss.
            Type::Array(length, item) if has_fields(item) && *length != Some(0) => {
                let last = length.unwrap_or(2).min(MOST_ITEMS) - 1;
                self.within(item, &format!("{name}[]"), &pointer::join(at, last));
            }
            _ => {
                for (field, inner) in kind.fields() {
                    self.field(inner, format!("{name}.{field}"), pointer::join(at, field));
                }
            }
        }
    }

    fn field(&mut self, kind: &Type, name: String, at: String) {
        let Machine { name: part, defaults, units, is_group, .. } = self.machine;
        let default = defaults.at(&at).unwrap_or(&Value::Null);
        let own = name.rsplit('.').next().unwrap_or_default();
        let mut settings = match kind {
            _ if has_fields(kind) => Vec::new(),
            Type::Bool => examples::booleans(Some(default)),
            Type::Any => {
                let of_machine = self.elements.iter().filter(|element| element::link(element) == part);
                let seen = of_machine.filter_map(|element| element["parameter"].at(&at));
                examples::borrowed(seen.filter(|value| !access::is_path(value)).chain([default]))
            }
            _ => examples::values(values(kind, own, default, self.examples)),
        };
        if *is_group && at.matches('/').count() == 1 {
            let value = settings.first().and_then(Setting::value);
            let value = value.or_else(|| values(kind, own, default, self.examples).into_iter().next());
            settings.insert(0, Setting::labelled(Role::Shape, value, "is used by a child"));
        }
        settings.extend(matches!(kind, Type::Int | Type::Float).then(|| Setting::of(Role::Zero, 0)));
        let empty = match kind {
            Type::String => Some("".into()),
            Type::Array(None, _) => Some(Vec::new().into()),
            _ => None,
        };
        settings.extend(empty.map(|empty| Setting::labelled(Role::Edge, Some(empty), "is empty")));
        settings.push(Setting::labelled(Role::Unset, Some(Value::Null), "has no value"));
        settings.extend(TASK_SUFFIXES.map(|suffix| {
            let route = ["parameter".into(), Value::from(format!("{own}{suffix}"))].into_iter().collect();
            Setting::labelled(Role::Reference, Some(Value::object([("access", route)])), "is an access path")
        }));
        let unit = units.get(&name[part.len() + 1..].replace("[]", "")).cloned();
        let words = unit.as_ref().map_or_else(|| kind.to_string(), |unit| format!("{kind} [{unit}]"));
        self.fields.push(Field {
            declared: Declared { name: name.clone(), words, unit, ..Declared::default() },
            key: pointer::join("", part) + &at,
            part: part.clone(),
            is_choice: *kind == Type::Bool,
            settings,
            ..Field::default()
        });
        self.within(kind, &name, &at);
    }
}

/// Two values of a type, or fewer where it is not known.
pub fn values(kind: &Type, name: &str, default: &Value, examples: &mut Examples) -> Vec<Value> {
    // From the two values of each part, the two of the whole.
    let nth_of = |parts: &[Vec<Value>], nth: usize| -> Vec<Value> {
        parts.iter().map(|values| values.get(nth).or(values.first()).cloned().unwrap_or_default()).collect()
    };
    let number = |default: Option<f64>, step, examples: &mut Examples| {
        examples.numbers(NumberRules { default, step, ..NumberRules::default() }, |_| true)
    };
    match kind {
        Type::Int => number(default.as_f64(), Some(1.0), examples),
        Type::Float => number(default.as_f64().filter(|default| *default != 0.0).or(Some(0.1)), None, examples),
        Type::Bool => examples::booleans(Some(default)).iter().filter_map(Setting::value).collect(),
        Type::String => examples.texts(name),
        Type::Any => Some(default.clone()).filter(|default| !default.is_null()).into_iter().collect(),
        Type::Array(Some(POSE_LENGTH), item) if **item == Type::Float => {
            let position = [0.3, 0.1, 0.2].map(|usual| number(Some(usual), None, examples));
            let facing_down = [1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0].map(Value::from);
            (0..2).map(|nth| [&facing_down[..], &nth_of(&position, nth), &[1.into()]].concat().into()).collect()
        }
        Type::Array(length, item) => {
            let usual = if name.contains("joint") && !has_fields(item) { JOINTS } else { 2 };
            let entry = |index: usize| values(item, name, default.items().get(index).unwrap_or(&Value::Null), examples);
            let entries: Vec<_> = (0..length.unwrap_or(usual).min(MOST_ITEMS)).map(entry).collect();
            (0..2).map(|nth| nth_of(&entries, nth).into()).collect()
        }
        Type::Struct(fields) => {
            let parts: Vec<_> =
                fields.iter().map(|(name, field)| values(field, name, &default[name], examples)).collect();
            (0..2)
                .map(|nth| Value::object(fields.iter().map(|(name, _)| name.as_str()).zip(nth_of(&parts, nth))))
                .collect()
        }
    }
}
