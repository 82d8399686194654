//! Fills in what the host holds and an export leaves out.

use mstudio_document::Value;

use super::{ConfigExport, property};
use crate::hosts::tile::{
    blueprint::{Blueprint, PropertyShape},
    guid,
};

/// Whether this is `((name))`, which `om` replaces with a variable's value.
pub fn is_placeholder(value: &Value) -> bool {
    let name = value.as_str().and_then(|text| text.strip_prefix("((")?.strip_suffix("))"));
    name.is_some_and(|name| !name.is_empty() && !name.contains(['(', ')']))
}

/// The placeholder that `om` would write for a part of the credential at `place`.
pub(super) fn placeholder(place: &str, part: &str) -> String {
    format!("(({}.{part}))", place.trim_start_matches('.').replace('.', "_"))
}

impl ConfigExport<'_> {
    pub(super) fn fill(&mut self, properties: &mut Value) {
        let Some(old) = self.old else { return };
        for blueprint in &old.blueprints {
            if properties.get(&blueprint.key).is_none() {
                let is_selected = old.is_selected(blueprint, properties) != Some(false);
                let value = self.initial_value(&blueprint.key, blueprint, is_selected);
                properties.set(blueprint.key.as_str(), property(value));
            }
        }
    }

    /// The default, or a stand-in for a credential that the host generated or the operator had to give.
    pub(super) fn initial_value(&mut self, place: &str, blueprint: &Blueprint, is_selected: bool) -> Value {
        let has_credential =
            !blueprint.configurable || !blueprint.default.is_null() || (is_selected && !blueprint.optional);
        match blueprint.shape {
            PropertyShape::Credential(parts) if has_credential => {
                let public = (blueprint.kind == "rsa_pkey_credentials").then_some(&"public_key_pem");
                Value::object(parts.iter().chain(public).map(|part| {
                    let stand_in = placeholder(place, part);
                    self.stand_ins.insert(stand_in.clone());
                    (*part, blueprint.default.get(part).cloned().unwrap_or_else(|| stand_in.into()))
                }))
            }
            _ if blueprint.kind == "uuid" && !blueprint.configurable && blueprint.default.is_null() => {
                let guid = guid::derived(place);
                self.stand_ins.insert(guid.clone());
                guid.into()
            }
            _ => self.open_value(place, &blueprint.default, Some(blueprint)),
        }
    }

    /// Whether a value holds only stand-ins, which must not be written back.
    pub(super) fn is_stand_in(&self, value: &Value) -> bool {
        match value {
            Value::String(text) => self.stand_ins.contains(text.as_str()),
            _ => !value.members().is_empty() && value.members().iter().all(|(_, part)| self.is_stand_in(part)),
        }
    }
}
