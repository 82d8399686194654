//! What an unquoted scalar means, and how to write one. What is written means the same in both versions of YAML.

use std::fmt::Write;

use mstudio_document::{Value, parse};

use super::node::Quoting;

#[derive(Clone, Copy, PartialEq)]
pub enum YamlVersion {
    /// As Ruby and Go read it: `yes` is true, and `0755` is octal.
    V1_1,
    /// As JavaScript's libraries read it: `yes` is text, and `0755` is 755.
    V1_2,
}

impl YamlVersion {
    pub fn resolve(self, plain: &str) -> Value {
        let (value, unsigned) = (resolve(plain), plain.strip_prefix(['-', '+']).unwrap_or(plain));
        match value {
            _ if self == Self::V1_1 => value,
            Value::Bool(_) if !["true", "false"].contains(&&*plain.to_lowercase()) => plain.into(),
            Value::Number(_) if plain.contains('_') || unsigned.starts_with("0b") => plain.into(),
            Value::Number(_)
                if unsigned.len() > 1
                    && unsigned.starts_with('0')
                    && unsigned.bytes().all(|digit| digit.is_ascii_digit()) =>
            {
                let (sign, digits) = (&plain[..plain.len() - unsigned.len()], unsigned.trim_start_matches('0'));
                if digits.is_empty() { 0.into() } else { resolve(&[sign, digits].concat()) }
            }
            _ => value,
        }
    }
}

fn resolve(plain: &str) -> Value {
    match plain {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => true.into(),
        "false" | "False" | "FALSE" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => false.into(),
        _ => number(plain).unwrap_or_else(|| plain.into()),
    }
}

fn number(plain: &str) -> Option<Value> {
    let unsigned = plain.strip_prefix(['-', '+']).unwrap_or(plain);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit() || first == '.') || unsigned.starts_with("._") {
        return None;
    }
    // JSON's reader keeps the spelling, and so every digit of a long integer.
    if let Ok(number @ Value::Number(_)) = parse(plain) {
        return Some(number);
    }
    let digits = unsigned.replace('_', "");
    let sign = if plain.starts_with('-') { -1 } else { 1 };
    let in_radix = |(prefix, radix): (&str, u32)| {
        let digits = digits.strip_prefix(prefix).filter(|digits| !digits.starts_with(['-', '+']))?;
        i64::from_str_radix(digits, radix).ok()
    };
    match [("0x", 16), ("0b", 2), ("0o", 8), ("0", 8), ("", 10)].into_iter().find_map(in_radix) {
        Some(integer) => Some((sign * integer).into()),
        None if digits.bytes().all(|digit| digit.is_ascii_digit()) => {
            parse(&[if sign < 0 { "-" } else { "" }, digits.trim_start_matches('0')].concat()).ok()
        }
        None => digits.parse::<f64>().ok().filter(|float| float.is_finite()).map(|float| (sign as f64 * float).into()),
    }
}

/// On one line, in the `wanted` quotes where they can hold it.
pub fn write(text: &str, wanted: Quoting, in_flow: bool) -> String {
    if wanted == Quoting::Double || !text.chars().all(is_printable) {
        return double_quoted(text);
    }
    match wanted {
        Quoting::Single => format!("'{}'", text.replace('\'', "''")),
        _ if can_be_plain(text, in_flow) => text.to_owned(),
        _ => double_quoted(text),
    }
}

pub fn is_printable(character: char) -> bool {
    !character.is_control() && !matches!(character, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

fn can_be_plain(text: &str, in_flow: bool) -> bool {
    // Other readers take more for a number, a time, a date or a boolean than this one does.
    let is_numeric = text.chars().all(|character| character.is_ascii_digit() || "+-:,._ TZ".contains(character));
    let is_dotted = text.matches('.').count() > 1 && !text.starts_with('.');
    let is_word = ["y", "n", "yes", "no", "on", "off", "true", "false", "null", ".inf", "+.inf", ".nan", "<<", "="]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word));
    resolve(text).as_str().is_some()
        && (is_dotted || !is_numeric)
        && !is_word
        && text.trim() == text
        && !text.starts_with(|first| "-?:,[]{}#&*!|>'\"%@`".contains(first))
        && !text.starts_with("...")
        && !text.ends_with(':')
        && !text.contains(": ")
        && !text.contains(" #")
        && !(in_flow && text.contains([',', '[', ']', '{', '}', ':', '?']))
}

fn double_quoted(text: &str) -> String {
    let mut out = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if is_printable(character) => out.push(character),
            _ => write!(out, "\\u{:04X}", u32::from(character)).expect("a string takes any text"),
        }
    }
    out + "\""
}
