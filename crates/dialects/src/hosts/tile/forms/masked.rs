//! Credentials as the properties API gives them: each secret part is `***`, and the other parts may be missing.

use mstudio_document::Value;

use super::{ConfigExport, fill::placeholder};
use crate::hosts::tile::blueprint::{Blueprint, PropertyShape};

pub const MASKED: &str = "***";

impl ConfigExport<'_> {
    /// The value of `stored`. If that is a masked credential, it gets a stand-in for each part that the host would give.
    pub(super) fn with_unlisted(&mut self, place: &str, stored: &Value, blueprint: Option<&Blueprint>) -> Value {
        let mut value = stored["value"].clone();
        let shape = stored["type"].as_str().map(PropertyShape::of).or(blueprint.map(|blueprint| blueprint.shape));
        if let Some(PropertyShape::Credential(parts)) = shape.filter(|_| is_masked(&value)) {
            for part in parts.iter().filter(|part| stored["value"].get(part).is_none()) {
                value.set(*part, placeholder(place, part));
                self.unlisted_parts.insert(placeholder(place, part));
            }
        }
        value
    }

    /// Takes those stand-ins out of each credential again.
    pub(super) fn without_unlisted(&self, value: &Value) -> Value {
        let is_unlisted = |part: &Value| part.as_str().is_some_and(|text| self.unlisted_parts.contains(text));
        match value {
            _ if self.unlisted_parts.is_empty() => value.clone(),
            Value::Array(items) => items.iter().map(|item| self.without_unlisted(item)).collect(),
            Value::Object(_) => {
                let kept = value.members().iter().filter(|(key, part)| key.as_str() == "value" || !is_unlisted(part));
                Value::object(kept.map(|(key, part)| (key.clone(), self.without_unlisted(part))))
            }
            _ => value.clone(),
        }
    }

    /// Whether the studio made this text up, for a credential or a part of one that the document lacks.
    pub fn made_up(&self, text: &str) -> bool {
        self.unlisted_parts.contains(text) || self.stand_ins.contains(text)
    }
}

pub fn is_masked(credential: &Value) -> bool {
    credential.members().iter().any(|(_, part)| part.as_str() == Some(MASKED))
}
