//! Leaves in a configuration only what `om configure-product` takes, and loses none of the user's values.

use mstudio_document::{Object, Value};

use super::{ConfigExport, ExportForm, PROPERTIES};

/// Where the user's values go that `om` would refuse. In YAML it is part of the record's comment.
pub const SET_ASIDE: &str = "set_aside";

/// An earlier upgrade may have set the same key aside, so the later one gets a number.
pub(super) fn set_aside(aside: &mut Object, key: &str, entry: &Value) {
    let mut names = (1..).map(|count| if count == 1 { key.to_owned() } else { format!("{key} ({count})") });
    let name = names.find(|name| !aside.contains(name)).unwrap_or_default();
    aside.insert(name, entry.clone());
}

impl ConfigExport<'_> {
    /// `document` is what [`Self::close`] made of `result`.
    pub fn trim(&self, mut document: Value, result: &Value) -> Value {
        if self.form != ExportForm::Staged {
            return document;
        }
        let mut aside = document[SET_ASIDE].as_object().cloned().unwrap_or_default();
        let (entries, mut kept) = (document[self.form.key()].clone(), Object::default());
        for (key, entry) in entries.members() {
            let (stored, value) = (self.stored(key), entry.get("value").unwrap_or(entry));
            let is_made_up =
                (stored.is_none() && value.is_null()) || (stored != Some(entry) && self.is_stand_in(value));
            if is_made_up {
                continue;
            }
            if self.is_taken(key, stored == Some(entry), &result[PROPERTIES]) {
                kept.insert(key.clone(), entry.clone());
            } else if stored.is_some() || self.has_users_value(value) {
                set_aside(&mut aside, key, entry);
            }
        }
        if kept.len() != entries.members().len() {
            document.set(self.form.key(), kept);
        }
        self.follow_jobs(&mut document, &mut aside);
        if !aside.is_empty() {
            document.set(SET_ASIDE, aside);
        }
        document
    }

    fn is_taken(&self, key: &str, is_untouched: bool, properties: &Value) -> bool {
        let Some(new) = self.new else { return true };
        let Some(blueprint) = new.blueprint(key) else { return !new.is_complete };
        let is_unselected = |properties| new.is_selected(blueprint, properties) == Some(false);
        let was_so_before = is_untouched && is_unselected(&self.input[PROPERTIES]);
        blueprint.configurable && (!is_unselected(properties) || was_so_before)
    }

    /// Whether a value that a script wrote may come from the file, and not from a default or the script alone.
    fn has_users_value(&self, value: &Value) -> bool {
        let stored = self.document[self.form.key()].members();
        match value {
            Value::Object(_) | Value::Array(_) => !self.is_stand_in(value),
            _ => stored.iter().any(|(_, entry)| entry["value"] == *value),
        }
    }
}
