//! Keeps credentials out of all that is reported. What is written is never masked.

use mstudio_document::{Edit, Value};

const MASK: &str = "***";
/// A shorter secret is masked only where it is a whole value, since it may be part of any word.
const SHORTEST_IN_TEXT: usize = 4;

#[derive(Default)]
pub(crate) struct Mask {
    /// Longest first, so that a secret that holds another leaves nothing behind.
    secrets: Vec<String>,
}

impl Mask {
    pub fn add(&mut self, secret: &str) {
        let json = Value::from(secret).to_json();
        let in_json = &json[1..json.len() - 1];
        let in_log = in_json.replace("\\\"", "\"").replace('\'', "\\'");
        for form in [secret, in_json, &in_log] {
            if !form.is_empty() && !self.secrets.iter().any(|known| known == form) {
                let at = self.secrets.partition_point(|known| known.len() > form.len());
                self.secrets.insert(at, form.to_owned());
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.secrets.is_empty()
    }

    pub fn text(&self, text: &mut String) {
        for secret in &self.secrets {
            if text == secret || (secret.len() >= SHORTEST_IN_TEXT && text.contains(secret)) {
                *text = text.replace(secret, MASK);
            }
            if let Some(start) = cut_within(text, secret) {
                text.replace_range(start.., MASK);
            }
        }
    }

    /// For text in which strings are quoted.
    pub fn json_text(&self, text: &mut String) {
        self.text(text);
        for secret in &self.secrets {
            *text = text.replace(&format!("\"{secret}\""), &format!("\"{MASK}\""));
        }
    }

    pub fn value(&self, value: &Value) -> Value {
        match value {
            _ if self.secrets.is_empty() => value.clone(),
            Value::String(text) => {
                let mut text = text.to_string();
                self.text(&mut text);
                text.into()
            }
            // YAML reads an unquoted password of digits as a number.
            Value::Number(number) if self.secrets.contains(&number.to_string()) => MASK.into(),
            Value::Array(items) => items.iter().map(|item| self.value(item)).collect(),
            Value::Object(members) => Value::object(members.iter().map(|(key, own)| (key.clone(), self.value(own)))),
            _ => value.clone(),
        }
    }

    /// Masking follows the diff, so a credential that changed still shows as a change.
    pub fn edits(&self, mut edits: Vec<Edit>) -> Vec<Edit> {
        for side in edits.iter_mut().flat_map(|edit| [&mut edit.before, &mut edit.after]).flatten() {
            *side = self.value(side);
        }
        edits
    }
}

/// Where `secret` starts, in a text that was cut short in the middle of it.
fn cut_within(text: &str, secret: &str) -> Option<usize> {
    let kept = text.strip_suffix('…')?;
    let mut starts = kept.char_indices().map(|(at, _)| at).take_while(|at| kept.len() - at >= SHORTEST_IN_TEXT);
    starts.find(|&at| secret.starts_with(&kept[at..]))
}
