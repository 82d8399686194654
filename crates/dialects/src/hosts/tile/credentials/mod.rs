//! Finds the credentials in a document, and in a script's input or result, so that no report shows them.

mod names;
mod urls;
mod values;

use mstudio_document::Value;
use names::{Secrecy, secrecy};
use values::{PUBLIC_PARTS, SECRET_PARTS, SecrecyScope, hide_within, is_label};

use super::{
    blueprint::Blueprint,
    forms::{ConfigExport, ExportForm, PROPERTIES, SET_ASIDE, VARIABLES, written},
    metadata::Metadata,
};
use crate::shared::yaml::{self, Duplicates};
use crate::{Run, shared::mask::Mask};

/// The host's other keys within a property.
const DESCRIPTION: &[&str] = &["value", "configurable", "credential", "optional", "selected_option", "option_value"];

/// Masks the stored document's credentials. Call this before any script, which may print them.
pub fn hide_stored(export: &ConfigExport, run: &mut Run) {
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

/// Masks the credentials in a script's result, where those of its input are masked already.
pub fn hide_written(export: &ConfigExport, input: &Value, result: &Value, run: &mut Run) {
    let (mut new, written) = (result.clone(), written(input, result));
    new.set(PROPERTIES, Value::object(written.into_iter().map(|(key, entry)| (key.clone(), entry.clone()))));
    hide(export, &new, run);
}

/// Masks the credentials in a document, or in a script's input or result.
fn hide(export: &ConfigExport, state: &Value, run: &mut Run) {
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

/// The credentials that can be told with no metadata.
pub fn evident(document: &Value) -> Mask {
    let mut mask = Mask::default();
    hide_sections(document, &Value::Null, [None; 2], &mut mask);
    mask
}

/// Whether any word of a text is a credential's name, or a URL in it has a password.
pub fn is_named_in(text: &str) -> bool {
    let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.any(|word| word.contains("credential") || secrecy(word) != Secrecy::None) || !urls::passwords(text).is_empty()
}

/// `stored` has the properties as the document describes them.
fn hide_sections(root: &Value, stored: &Value, metadata: [Option<&Metadata>; 2], mask: &mut Mask) {
    for (name, section) in root.members() {
        if [ExportForm::Api.key(), ExportForm::Staged.key(), SET_ASIDE].contains(&name.as_str()) {
            for (key, entry) in section.members() {
                // A property that is set aside a second time is "KEY (2)".
                let reference = key.split(" (").next().unwrap_or_default();
                let blueprints = metadata.map(|metadata| metadata?.blueprint(reference));
                hide_property(reference, entry, stored.get(key).unwrap_or(entry), blueprints, mask);
            }
        } else if name.as_str() == VARIABLES {
            section.items().iter().for_each(|moved| hide_within(&moved["from"], SecrecyScope::CREDENTIAL, mask));
        } else {
            hide_within(section, SecrecyScope::named(name), mask);
        }
    }
}

fn hide_property(name: &str, entry: &Value, stored: &Value, blueprints: [Option<&Blueprint>; 2], mask: &mut Mask) {
    let mut declared = blueprints.into_iter().flatten();
    let (is_declared, has_fields) =
        (declared.clone().next().is_some(), declared.clone().any(|blueprint| !blueprint.fields.is_empty()));
    if declared.any(Blueprint::is_credential) || stored["credential"] == true.into() {
        return hide_within(entry, SecrecyScope::CREDENTIAL, mask);
    }
    let scope = if is_declared { SecrecyScope::ORDINARY } else { SecrecyScope::named(name) };
    hide_within(entry, if has_fields { scope.ignoring_names() } else { scope }, mask);
    for (index, row) in entry["value"].items().iter().enumerate() {
        let stored = stored["value"].items().get(index).unwrap_or(&Value::Null);
        for (name, field) in row.members() {
            let blueprints = blueprints.map(|blueprint| blueprint?.field(name));
            let telling_name = if is_label(name, row) { "" } else { name.as_str() };
            hide_property(telling_name, field, &stored[name.as_str()], blueprints, mask);
        }
    }
}
