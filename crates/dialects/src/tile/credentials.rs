//! Finds the credentials in a script's input or result, so that no report shows them.

use mstudio_document::Value;

use super::{
    blueprint::Blueprint,
    forms::{Export, PROPERTIES, SET_ASIDE, SYSLOG, VARIABLES, is_placeholder},
};
use crate::Run;

/// The parts that the properties API hides too. It shows an identity, a certificate and a public key.
const SECRET_PARTS: &[&str] = &["secret", "password", "salt", "private_key_pem"];
const PUBLIC_PARTS: &[&str] = &["identity", "cert_pem", "public_key_pem", "guid"];

pub fn hide(export: &Export, state: &Value, run: &mut Run) {
    for (key, entry) in state[PROPERTIES].members() {
        let blueprints = [export.old_blueprint(key), export.new_blueprint(key)];
        let stored = export.stored(key).unwrap_or(&Value::Null);
        hide_property(entry, stored, blueprints, run);
    }
    for moved in state[VARIABLES].items() {
        hide_within(&moved["from"], true, run);
    }
    hide_within(&state[SYSLOG], false, run);
    hide_within(&export.document[SET_ASIDE], false, run);
}

fn hide_property(entry: &Value, stored: &Value, blueprints: [Option<&Blueprint>; 2], run: &mut Run) {
    let is_credential =
        blueprints.iter().flatten().any(|blueprint| blueprint.is_credential()) || stored["credential"] == true.into();
    hide_within(entry, is_credential, run);
    for (index, row) in entry["value"].items().iter().enumerate() {
        let stored = stored["value"].items().get(index).unwrap_or(&Value::Null);
        for (name, field) in row.members() {
            hide_property(field, &stored[name.as_str()], blueprints.map(|blueprint| blueprint?.field(name)), run);
        }
    }
}

fn hide_within(value: &Value, is_secret: bool, run: &mut Run) {
    match value {
        Value::String(text) if is_secret && !is_placeholder(value) => run.hide(text),
        Value::Number(number) if is_secret => run.hide(&number.to_string()),
        Value::Array(items) => items.iter().for_each(|item| hide_within(item, is_secret, run)),
        Value::Object(members) => {
            for (key, member) in
                members.iter().filter(|(key, _)| !PUBLIC_PARTS.contains(&key.as_str()) && key.as_str() != "type")
            {
                hide_within(member, is_secret || SECRET_PARTS.contains(&key.as_str()), run);
            }
        }
        _ => {}
    }
}
