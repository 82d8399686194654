//! The settings of a design, none of which stored documents depend on, each with the reason why.

use mstudio_document::{Value, pointer};

use super::{DesignChanges, template::without_spacing};

const RENDERED: &str = "It applies when a document is rendered, and is not stored in it.";
const EDITING: &str = "It only guides the editor from now on.";
const IGNORED: &str = "A stored value that no longer applies is ignored.";

/// The keys of a setting in v1 and v2, what it is called, and why documents can stay as they are.
const SETTINGS: &[(&[&str], &str, &str)] = &[
    (&["assets"], "the assets", RENDERED),
    (&["wrapper", "editorWrapper"], "the wrapper", RENDERED),
    (&["properties", "componentProperties"], "the component properties", IGNORED),
    (&["groups", "componentGroups"], "the component groups", EDITING),
    (&["components"], "the allowed components", EDITING),
    (&["defaultComponents"], "the default components", EDITING),
    (&["imageRatios"], "the image ratios", "Existing crops are kept."),
    (&["defaultContent"], "the default content", "It applies to new documents only."),
    (&["prefilledComponents"], "the pre-filled components", "Old documents are not filled again."),
    (&["metadata", "fieldExtractor"], "the metadata field extractor", "It only affects what is extracted from now on."),
];

impl DesignChanges {
    /// Compares the keys of two objects but those in `skipped`. `owner` completes "Changed the assets…".
    pub(super) fn compare_settings(&mut self, old: &Value, new: &Value, skipped: &[&str], owner: &str, at: &str) {
        let (old, new) = (flattened(old, skipped, at), flattened(new, skipped, at));
        let is_kept = |key, value: &&Value| {
            old.iter().any(|(old_key, old_value, _)| old_key == key && is_alike(old_value, value))
        };
        let differing = new.iter().filter(|(key, value, _)| !is_kept(key, value));
        let gone = old.iter().filter(|(key, ..)| new.iter().all(|(kept, ..)| kept != key)).map(|(key, ..)| (*key, at));
        for (key, at) in differing.map(|(key, _, at)| (*key, at.as_str())).chain(gone) {
            match SETTINGS.iter().find(|(keys, ..)| keys[0] == key) {
                Some((_, name, reason)) => self.harmless(format!("changed {name}{owner}"), reason, at),
                None => self.harmless(format!("changed the setting '{key}'{owner}"), "Documents do not store it.", at),
            }
        }
    }
}

/// Equal, or texts that differ only in white space, as a wrapper's markup may.
fn is_alike(old: &Value, new: &Value) -> bool {
    old == new || old.as_str().zip(new.as_str()).is_some_and(|(old, new)| without_spacing(old) == without_spacing(new))
}

/// Each setting by its first name, with its pointer, so that v1 compares with v2.
fn flattened<'v>(object: &'v Value, skipped: &[&str], at: &str) -> Vec<(&'v str, &'v Value, String)> {
    let mut settings = Vec::new();
    for (key, value) in object.members().iter().filter(|(key, _)| !skipped.contains(&key.as_str())) {
        let name =
            SETTINGS.iter().find(|(keys, ..)| keys.contains(&key.as_str())).map_or(key.as_str(), |(keys, ..)| keys[0]);
        match name {
            "designSettings" => settings.extend(flattened(value, &[], &pointer::join(at, key))),
            _ => settings.push((name, value, pointer::join(at, key))),
        }
    }
    settings
}
