//! Finds the secrets within one value: by its keys, by the labels of its rows, and inside its texts.

use std::sync::LazyLock;

use mstudio_document::{Value, parse};
use regex::Regex;

use super::{
    names::{Secrecy, is_plural, is_setting, secrecy},
    urls,
};
use crate::{hosts::tile::forms::is_placeholder, shared::mask::Mask};

/// The parts that the properties API hides too. It shows an identity, a certificate and a public key.
pub const SECRET_PARTS: &[&str] = &["secret", "password", "salt", "private_key_pem"];
pub const PUBLIC_PARTS: &[&str] = &["identity", "cert_pem", "public_key_pem", "guid", "type"];
/// Beside a `value`, these say what it is.
const LABELS: [&str; 6] = ["name", "key", "Name", "Key", "NAME", "KEY"];
const VALUES: [&str; 3] = ["value", "Value", "VALUE"];
/// These values are no secrets, whatever their name: `use_token: enabled`.
const SWITCHES: &[&str] =
    &["true", "false", "yes", "no", "on", "off", "enabled", "disabled", "none", "null", "auto", "required", "optional"];
const LONGEST_PLAIN_WORD: usize = 8;

/// A member of JSON, in a text that is not JSON as a whole.
static MEMBER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#""[^"\\]+"[ \t]*:[ \t]*"(?:[^"\\]|\\.)*""#).expect("the pattern is valid"));

/// How secret a value is, by the keys and blueprints that enclose it.
#[derive(Clone, Copy)]
pub struct SecrecyScope {
    secrecy: Secrecy,
    /// The secrecy is guessed from a name, and not declared.
    is_guess: bool,
    /// Each key's name decides for what is below it.
    by_name: bool,
    /// Each member is a secret, also one that is named like a setting: `secrets: { url }`.
    is_plural: bool,
}

impl SecrecyScope {
    pub const ORDINARY: Self = Self { secrecy: Secrecy::None, is_guess: true, by_name: true, is_plural: false };
    pub const CREDENTIAL: Self = Self { secrecy: Secrecy::All, is_guess: false, by_name: false, is_plural: false };

    pub fn named(name: &str) -> Self {
        Self { secrecy: secrecy(name), is_plural: is_plural(name), ..Self::ORDINARY }
    }

    pub fn ignoring_names(self) -> Self {
        Self { by_name: false, ..self }
    }

    fn at_least(self, other: Self) -> Self {
        Self { secrecy: self.secrecy.max(other.secrecy), is_plural: other.is_plural, ..self }
    }

    fn of_member(self, key: &str, object: &Value) -> Self {
        match key {
            _ if PUBLIC_PARTS.contains(&key) => Self { by_name: self.by_name, ..Self::ORDINARY },
            _ if SECRET_PARTS.contains(&key) => Self::CREDENTIAL,
            _ if VALUES.contains(&key) => {
                // A collection's field has its text under `value`.
                let labels =
                    LABELS.iter().filter_map(|label| object[*label].as_str().or(object[*label]["value"].as_str()));
                labels.fold(self, |scope, label| scope.at_least(Self::named(label)))
            }
            _ if !self.by_name => self,
            _ if is_setting(key) && self.is_plural && !is_label(key, object) => {
                Self { secrecy: Secrecy::Strings, ..Self::ORDINARY }
            }
            _ if is_setting(key) => Self::ORDINARY,
            _ if is_label(key, object) => self,
            _ => self.at_least(Self::named(key)),
        }
    }
}

/// Whether `key` names the `value` beside it, as that of a tag does.
pub fn is_label(key: &str, object: &Value) -> bool {
    LABELS.contains(&key) && VALUES.iter().any(|value| object.get(value).is_some())
}

pub fn hide_within(value: &Value, scope: SecrecyScope, mask: &mut Mask) {
    match value {
        Value::String(text) => hide_text(text, scope, mask),
        Value::Number(number) if scope.secrecy == Secrecy::All => mask.add_number(number),
        Value::Array(items) => {
            items.iter().for_each(|item| hide_within(item, SecrecyScope { is_plural: false, ..scope }, mask))
        }
        Value::Object(members) => {
            members.iter().for_each(|(key, member)| hide_within(member, scope.of_member(key, value), mask));
        }
        _ => {}
    }
}

fn hide_text(text: &str, scope: SecrecyScope, mask: &mut Mask) {
    let is_real = |text: &&str| !is_placeholder(&(*text).into());
    urls::passwords(text).into_iter().filter(is_real).for_each(|password| mask.add(password));
    match scope.secrecy != Secrecy::None && is_real(&text) {
        false => {}
        true if scope.is_guess && SWITCHES.iter().any(|switch| switch.eq_ignore_ascii_case(text)) => {}
        true if scope.is_guess && is_plain_word(text) => mask.add_word(text),
        true => mask.add(text),
    }
    if text.contains('"') {
        hide_json(text, mask);
    }
}

/// A script may parse a service account's JSON, and take the key out of it.
fn hide_json(text: &str, mask: &mut Mask) {
    let braced = || text.get(text.find('{')?..=text.rfind('}')?);
    if let Some(inner) = parse(text).ok().or_else(|| parse(braced()?).ok()) {
        return hide_within(&inner, SecrecyScope::ORDINARY, mask);
    }
    let members = MEMBER.find_iter(text).filter_map(|member| parse(&format!("{{{}}}", member.as_str())).ok());
    members.for_each(|member| hide_within(&member, SecrecyScope::ORDINARY, mask));
}

/// `team`, `Team` or `TEAM`.
fn is_plain_word(text: &str) -> bool {
    let is_lower =
        text.bytes().enumerate().all(|(at, byte)| byte.is_ascii_lowercase() || at == 0 && byte.is_ascii_uppercase());
    text.len() <= LONGEST_PLAIN_WORD && (is_lower || text.bytes().all(|byte| byte.is_ascii_uppercase()))
}
