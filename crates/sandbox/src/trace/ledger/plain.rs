//! Compares and shows a script's values without running any of its code.

use std::fmt::Write;

use mstudio_document::{Number, Text, Value};

use crate::{
    quickjs::bridge,
    raw::{Atom, Raw, ValueKind},
};

/// Text is cut after credentials are masked, so a string is given whole or not at all.
const LONGEST_STRING: usize = 20_000;
const ENOUGH_TEXT: usize = 200;
const DEEPEST: usize = 200;
/// Bounds the walk through a value that holds itself.
const MOST_COPIED: usize = 100_000;

/// As `Object.is`, where `None` is a property that is not there.
pub fn is_same(left: Option<&Raw<'_>>, right: Option<&Raw<'_>>) -> bool {
    match (left, right) {
        (Some(left), Some(right)) => left.is_same(right),
        (left, right) => left.is_none() && right.is_none(),
    }
}

/// Whether two values have equal contents.
pub fn is_alike(left: Option<&Raw<'_>>, right: Option<&Raw<'_>>) -> bool {
    fn within(left: &Raw<'_>, right: &Raw<'_>, depth: usize) -> bool {
        let count = |object: &Raw<'_>| object.with_keys(|keys| keys.len()).ok();
        left.is_same(right)
            || (left.is_open() && right.is_open() && left.is_array() == right.is_array() && depth <= DEEPEST)
                && count(left) == count(right)
                && left.all_members(|key, value| right.peek(key).is_some_and(|other| within(&value, &other, depth + 1)))
    }
    left.zip(right).map_or_else(|| is_same(left, right), |(left, right)| within(left, right, 0))
}

fn name_of(holder: &Raw<'_>, key: Atom) -> Text {
    holder.context().atom_value(key).and_then(|name| bridge::text(&name)).unwrap_or_default()
}

/// The fingerprint that the value has as part of a document.
pub fn fingerprint(value: &Raw<'_>) -> u64 {
    fn copy(value: &Raw<'_>, depth: usize, left: &mut usize) -> Value {
        *left = left.saturating_sub(1);
        let mut members = Vec::new();
        value.all_members(|key, member| {
            members.extend((depth < DEEPEST).then(|| (name_of(value, key), copy(&member, depth + 1, left))));
            *left > 0
        });
        match value.kind() {
            ValueKind::Bool(flag) => flag.into(),
            ValueKind::Number(number) => number.into(),
            ValueKind::String => Value::String(bridge::text(value).unwrap_or_default()),
            ValueKind::Object(_) if value.is_array() => members.into_iter().map(|(_, item)| item).collect(),
            ValueKind::Object(_) => Value::object(members),
            _ => Value::Null,
        }
    }
    copy(value, 0, &mut { MOST_COPIED }).fingerprint()
}

/// A value as short text, much as JSON has it.
pub fn shown(value: &Raw<'_>) -> String {
    let mut text = String::new();
    show(value, &mut text);
    text
}

fn show(value: &Raw<'_>, text: &mut String) {
    match value.kind() {
        ValueKind::Undefined => text.push_str("undefined"),
        ValueKind::Null => text.push_str("null"),
        ValueKind::Symbol => text.push_str("symbol"),
        ValueKind::Bool(flag) => _ = write!(text, "{flag}"),
        ValueKind::BigInt => _ = write!(text, "{}n", bridge::text(value).unwrap_or_default()),
        ValueKind::Number(number) => match Number::from_f64(number) {
            Some(number) => _ = write!(text, "{number}"),
            None => text.push_str(&bridge::text(value).unwrap_or_default()),
        },
        ValueKind::String => {
            let string = bridge::text(value).ok().filter(|string| string.chars().count() <= LONGEST_STRING);
            text.push_str(&Value::String(string.unwrap_or("…".into())).to_json());
        }
        ValueKind::Object(_) if value.is_function() => text.push_str("function"),
        ValueKind::Object(_) if !value.is_open() => text.push_str("{…}"),
        ValueKind::Object(_) => {
            let (is_array, mut separator) = (value.is_array(), "");
            text.push(if is_array { '[' } else { '{' });
            value.all_members(|key, member| {
                text.push_str(std::mem::replace(&mut separator, ","));
                if text.len() >= ENOUGH_TEXT {
                    text.push('…');
                    return false;
                }
                if !is_array {
                    text.extend([&Value::String(name_of(value, key)).to_json(), ":"]);
                }
                show(&member, text);
                true
            });
            text.push(if is_array { ']' } else { '}' });
        }
    }
}
