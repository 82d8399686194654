//! A migrated value does not have the type that its state machine declares.

use mstudio_document::{Value, pointer};

use super::{DeclaredElement, DeskHook};
use crate::{
    Reason, Step, codes,
    hosts::desk::{access, machine::Type},
};

pub(super) const HOOKS: &[DeskHook] = &[DeskHook::Defaults(check)];

fn check(&DeclaredElement { base, after, machine, .. }: &DeclaredElement, step: &mut Step) {
    for (within, fault, reason) in faults(&after["parameter"], &machine.parameter) {
        let path = pointer::readable(&format!("/parameter{within}"));
        let message =
            format!("{path} {fault} in {}. Set it right in the script; the defaults pass does not.", machine.name);
        step.report(codes::SCHEMA_MISMATCH.finding(message).because(reason).on(format!("{base}/parameter{within}")));
    }
}

/// Each way in which `value` breaks its type: the pointer from `value`, the end of a sentence, and the reason.
fn faults(value: &Value, declared: &Type) -> Vec<(String, String, Reason)> {
    let mut found = Vec::new();
    let mut below = |segment: &dyn std::fmt::Display, inner: Vec<(String, String, Reason)>| {
        found
            .extend(inner.into_iter().map(|(rest, fault, reason)| (pointer::join("", segment) + &rest, fault, reason)));
    };
    let here = |reason, fault: String| vec![(String::new(), fault, reason)];
    match (declared, value) {
        _ if value.is_null() || access::is_path(value) => {}
        (Type::Any, _)
        | (Type::Float, Value::Number(_))
        | (Type::Bool, Value::Bool(_))
        | (Type::String, Value::String(_)) => {}
        (Type::Int, Value::Number(number)) if number.as_f64().fract() == 0.0 => {}
        (Type::Array(Some(length), _), Value::Array(items)) if items.len() != *length => {
            return here(Reason::WrongValue, format!("has {} items, but is declared {declared}", items.len()));
        }
        (Type::Array(_, item), Value::Array(items)) => {
            // The first wrong item stands for the others.
            let mut all = items.iter().map(|value| faults(value, item)).enumerate();
            all.find(|(_, inner)| !inner.is_empty()).into_iter().for_each(|(index, inner)| below(&index, inner));
        }
        (Type::Struct(fields), Value::Object(members)) => {
            for (name, field) in fields {
                match members.get(name) {
                    Some(member) => below(name, faults(member, field)),
                    None => below(name, here(Reason::RequiredUnset, format!("is missing, but is declared {field}"))),
                }
            }
            for name in members.keys().filter(|name| declared.field(name).is_none()) {
                below(name, here(Reason::Undeclared, "is not declared".to_owned()));
            }
        }
        _ => return here(Reason::WrongValue, format!("is {}, but is declared {declared}", value.to_brief())),
    }
    found
}

#[cfg(test)]
mod tests {
    use super::{super::example_files::press_trial, *};

    #[test]
    fn a_float_may_be_whole_and_may_not_be_text() {
        let trial = |value| press_trial(&codes::SCHEMA_MISMATCH, &format!("element.parameter.force = {value}"));
        trial("'40'").finds_on(&["/containers/0/elements/0/parameter/force"]);
        trial("40").finds_none();
    }
}
