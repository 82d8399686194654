//! A migrated value does not have the type that its state machine declares.

use mstudio_document::{Value, pointer};

use crate::{
    Step, codes,
    hosts::desk::{
        access,
        machine::{Machine, Type},
    },
};

pub fn check(element: &Value, machine: &Machine, base: &str, step: &mut Step<'_, '_>) {
    for (within, fault) in faults(&element["parameter"], &machine.parameter) {
        let path = pointer::readable(&format!("/parameter{within}"));
        let message =
            format!("{path} {fault} in {}. Set it right in the script; the defaults pass does not.", machine.name);
        step.report(codes::SCHEMA_MISMATCH.finding(message).on(format!("{base}/parameter{within}")));
    }
}

/// Each with its pointer from `value`.
fn faults(value: &Value, declared: &Type) -> Vec<(String, String)> {
    let mut found = Vec::new();
    let mut below = |segment: &dyn std::fmt::Display, inner: Vec<(String, String)>| {
        found.extend(inner.into_iter().map(|(rest, fault)| (pointer::join("", segment) + &rest, fault)));
    };
    let here = |fault: String| vec![(String::new(), fault)];
    match (declared, value) {
        _ if value.is_null() || access::is_path(value) => {}
        (Type::Any, _)
        | (Type::Float, Value::Number(_))
        | (Type::Bool, Value::Bool(_))
        | (Type::String, Value::String(_)) => {}
        (Type::Int, Value::Number(number)) if number.as_f64().fract() == 0.0 => {}
        (Type::Array(Some(length), _), Value::Array(items)) if items.len() != *length => {
            return here(format!("has {} items, but is declared {declared}", items.len()));
        }
        (Type::Array(_, item), Value::Array(items)) => {
            // The first wrong item stands for the others.
            let mut all = items.iter().map(|own| faults(own, item)).enumerate();
            all.find(|(_, inner)| !inner.is_empty()).into_iter().for_each(|(index, inner)| below(&index, inner));
        }
        (Type::Struct(fields), Value::Object(members)) => {
            for (name, own) in fields {
                below(
                    name,
                    members.get(name).map_or_else(
                        || here(format!("is missing, but is declared {own}")),
                        |member| faults(member, own),
                    ),
                );
            }
            for name in members.keys().filter(|name| declared.field(name).is_none()) {
                below(name, here("is not declared".to_owned()));
            }
        }
        _ => return here(format!("is {}, but is declared {declared}", value.to_brief())),
    }
    found
}
