//! Finds the credentials in a document, and in a script's input or result, so that no report shows them.

mod names;

use std::sync::LazyLock;

use mstudio_document::{Value, parse};
use names::{Secrecy, is_setting, secrecy};
use regex::Regex;

use super::{
    blueprint::Blueprint,
    forms::{Export, Form, PROPERTIES, SET_ASIDE, VARIABLES, is_placeholder},
    metadata::Metadata,
    yaml::{self, Duplicates},
};
use crate::{Run, mask::Mask};

/// The parts that the properties API hides too. It shows an identity, a certificate and a public key.
const SECRET_PARTS: &[&str] = &["secret", "password", "salt", "private_key_pem"];
const PUBLIC_PARTS: &[&str] = &["identity", "cert_pem", "public_key_pem", "guid", "type"];
/// The host's other keys within a property.
const DESCRIPTION: &[&str] = &["value", "configurable", "credential", "optional", "selected_option", "option_value"];

static URL_PASSWORD: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r#"://[^\s/:"]*:([^\s/?#"]+)@"#).expect("the pattern is valid"));

/// Call it before any script runs.
pub fn hide_stored(export: &Export, run: &mut Run) {
    if !run.reveal {
        let properties = export.input[PROPERTIES].members().iter().map(|(key, _)| key.as_str());
        let sections = export.document.members().iter().map(|(key, _)| key.as_str());
        let declared = export.new.into_iter().flat_map(|new| &new.blueprints);
        let declared = declared.flat_map(|blueprint| blueprint.fields.iter().chain([blueprint]));
        let parts = [SECRET_PARTS, PUBLIC_PARTS, DESCRIPTION].into_iter().flatten().copied();
        let names = properties.chain(sections).chain(declared.map(|blueprint| &*blueprint.key)).chain(parts);
        names.for_each(|name| run.mask.add_name(name));
    }
    hide(export, export.document, run);
    hide(export, &export.input, run);
}

/// `state` is a script's result.
pub fn hide(export: &Export, state: &Value, run: &mut Run) {
    if !run.reveal {
        hide_sections(state, &export.document[export.form.key()], [export.old, export.new], &mut run.mask);
    }
}

/// For a text that is refused as a document, since the refusal may quote a key. JSON is read as YAML too.
pub fn of_refused(text: &str, metadata: [Option<&Metadata>; 2]) -> Mask {
    let mut mask = Mask::default();
    if let Ok(root) = yaml::read(text, Duplicates::LastWins) {
        hide_sections(&root.value, &Value::Null, metadata, &mut mask);
    }
    mask
}

/// Whether any word of a text is a credential's name.
pub fn is_named_in(text: &str) -> bool {
    let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.any(|word| word.contains("credential") || secrecy(word) != Secrecy::None)
}

/// `stored` has the properties as the document describes them.
fn hide_sections(root: &Value, stored: &Value, metadata: [Option<&Metadata>; 2], mask: &mut Mask) {
    for (name, section) in root.members() {
        if [Form::Api.key(), Form::Staged.key(), SET_ASIDE].contains(&name.as_str()) {
            for (key, entry) in section.members() {
                // A property that is set aside a second time is "KEY (2)".
                let reference = key.split(" (").next().unwrap_or_default();
                let blueprints = metadata.map(|metadata| metadata?.blueprint(reference));
                hide_property(reference, entry, stored.get(key).unwrap_or(entry), blueprints, mask);
            }
        } else if name.as_str() == VARIABLES {
            section.items().iter().for_each(|moved| hide_within(&moved["from"], Secrecy::All, false, mask));
        } else {
            hide_within(section, secrecy(name), true, mask);
        }
    }
}

fn hide_property(name: &str, entry: &Value, stored: &Value, blueprints: [Option<&Blueprint>; 2], mask: &mut Mask) {
    let mut declared = blueprints.into_iter().flatten();
    let (is_declared, has_fields) =
        (declared.clone().next().is_some(), declared.clone().any(|blueprint| !blueprint.fields.is_empty()));
    if declared.any(Blueprint::is_credential) || stored["credential"] == true.into() {
        return hide_within(entry, Secrecy::All, false, mask);
    }
    let by_name = if is_declared { Secrecy::None } else { secrecy(name) };
    hide_within(entry, by_name, !has_fields, mask);
    for (index, row) in entry["value"].items().iter().enumerate() {
        let stored = stored["value"].items().get(index).unwrap_or(&Value::Null);
        for (name, field) in row.members() {
            let blueprints = blueprints.map(|blueprint| blueprint?.field(name));
            hide_property(name, field, &stored[name.as_str()], blueprints, mask);
        }
    }
}

/// With `by_name`, each key's name decides for what is below it.
fn hide_within(value: &Value, inherited: Secrecy, by_name: bool, mask: &mut Mask) {
    match value {
        Value::String(text) => hide_text(text, inherited, mask),
        Value::Number(number) if inherited == Secrecy::All => mask.add(&number.to_string()),
        Value::Array(items) => items.iter().for_each(|item| hide_within(item, inherited, by_name, mask)),
        Value::Object(members) => {
            for (key, member) in members.iter() {
                let (secrecy, by_name) = match key.as_str() {
                    key if PUBLIC_PARTS.contains(&key) => (Secrecy::None, by_name),
                    key if SECRET_PARTS.contains(&key) => (Secrecy::All, false),
                    key if by_name && is_setting(key) => (Secrecy::None, true),
                    key if by_name => (inherited.max(secrecy(key)), true),
                    _ => (inherited, false),
                };
                hide_within(member, secrecy, by_name, mask);
            }
        }
        _ => {}
    }
}

fn hide_text(text: &str, secrecy: Secrecy, mask: &mut Mask) {
    let is_real = |text: &&str| !is_placeholder(&(*text).into());
    if text.contains('@') && text.contains("://") {
        let passwords = URL_PASSWORD.captures_iter(text).filter_map(|found| Some(found.get(1)?.as_str()));
        passwords.filter(is_real).for_each(|password| mask.add(password));
    }
    if secrecy != Secrecy::None && is_real(&text) {
        mask.add(text);
        // A script may parse a service account's JSON, and take the key out of it.
        if let Ok(inner @ Value::Object(_)) = parse(text) {
            hide_within(&inner, Secrecy::None, true, mask);
        }
    }
}
