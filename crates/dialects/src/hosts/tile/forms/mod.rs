//! The two forms of a document, and the conversion between each and the `input` that scripts get.

mod api;
mod fill;
mod jobs;
mod masked;
mod staged;
mod text;
mod trim;

use std::{
    cell::LazyCell,
    collections::{HashMap, HashSet},
};

pub use api::of_defaults;
pub use fill::is_placeholder;
pub use jobs::{ERRANDS, RESOURCES};
pub use masked::{MASKED, is_masked};
use mstudio_document::{Object, Text, Value, pointer};
pub use text::{read, write};
pub use trim::SET_ASIDE;

use super::{blueprint::Blueprint, metadata::Metadata, record};
use crate::{Finding, codes};

pub const PROPERTIES: &str = "properties";
pub const VARIABLES: &str = "variable_migrations";
pub const SYSLOG: &str = "syslog_configuration";

#[derive(Clone, Copy, PartialEq)]
pub enum ExportForm {
    /// The answer of the properties API.
    Api,
    /// What `om staged-config` prints.
    Staged,
}

impl ExportForm {
    /// Refuses a value that is no tile's configuration, with the pointer of the part at fault.
    pub fn of(document: &Value) -> Result<Self, Finding> {
        let is_staged = ["product-properties", "product-name"].iter().any(|key| document.get(key).is_some());
        let form = if is_staged { Self::Staged } else { Self::Api };
        let (properties, base) = (&document[form.key()], pointer::join("", form.key()));
        let refuse = |pointer: &str, cause: &str| {
            let message = format!(
                "This is not a tile's configuration: {cause}. Give the JSON of the properties API, or the YAML of `om staged-config`."
            );
            Err(codes::UNREADABLE_INPUT.finding(message).on(pointer))
        };
        match properties {
            Value::Null if is_staged => {}
            Value::Null => return refuse("", "it has neither 'properties' nor 'product-properties'"),
            Value::Object(members) => {
                if let Some(key) = members.keys().find(|key| !key.starts_with('.')) {
                    return refuse(
                        &form.pointer(key),
                        &format!("'{key}' is not a reference such as '.properties.port'"),
                    );
                }
            }
            other => return refuse(&base, &format!("'{}' is {}, and not an object", form.key(), other.kind())),
        }
        record::validate(document).map(|()| form)
    }

    /// The key of the properties.
    pub fn key(self) -> &'static str {
        match self {
            Self::Api => PROPERTIES,
            Self::Staged => "product-properties",
        }
    }

    fn syslog_key(self) -> &'static str {
        match self {
            Self::Api => SYSLOG,
            Self::Staged => "syslog-properties",
        }
    }

    pub fn pointer(self, key: &str) -> String {
        pointer::join(&pointer::join("", self.key()), key)
    }

    /// A pointer into a script's input, as one into the document.
    pub fn translate(self, path: &str) -> String {
        let below = |from: &str, to: &str| Some(format!("/{to}{}", pointer::below(path, &format!("/{from}"))?));
        below(PROPERTIES, self.key()).or_else(|| below(SYSLOG, self.syslog_key())).unwrap_or_else(|| path.to_owned())
    }
}

/// One document, opened for scripts.
pub struct ConfigExport<'a> {
    pub form: ExportForm,
    pub document: &'a Value,
    /// What the first script gets.
    pub input: Value,
    /// The metadata that the document was stored under, and the one that it goes to.
    pub old: Option<&'a Metadata>,
    pub new: Option<&'a Metadata>,
    /// Each collection row by its guid: as it was stored, and as scripts got it.
    rows: HashMap<String, (Value, Value)>,
    /// What scripts got in place of the credentials that the document lacks.
    stand_ins: HashSet<String>,
    /// What scripts got in place of the parts that the API leaves out of a masked credential.
    unlisted_parts: HashSet<String>,
}

pub fn property(value: Value) -> Value {
    Value::object([("value", value)])
}

/// Each member of `new`, with the value that `old` has under its key.
fn paired<'v>(old: &'v Value, new: &'v Value) -> impl Iterator<Item = (&'v Text, Option<&'v Value>, &'v Value)> {
    let positions = old.as_object().zip(new.as_object()).map(|(old, new)| old.positions_of(new)).unwrap_or_default();
    let olds = positions.into_iter().map(|at| Some(&old.members()[at?].1)).chain(std::iter::repeat(None));
    new.members().iter().zip(olds).map(|((key, value), old)| (key, old, value))
}

/// The properties that a script added or changed.
pub fn written<'v>(input: &'v Value, result: &'v Value) -> Vec<(&'v Text, &'v Value)> {
    let all = paired(&input[PROPERTIES], &result[PROPERTIES]);
    all.filter(|(_, old, new)| *old != Some(new)).map(|(key, _, new)| (key, new)).collect()
}

/// The host's own example gives each syslog setting a whole property, where its API takes the value alone.
fn plain_settings(syslog: &Value) -> Value {
    let plain = |(name, setting): &(Text, Value)| (name.clone(), setting.get("value").unwrap_or(setting).clone());
    if syslog.as_object().is_some() { Value::object(syslog.members().iter().map(plain)) } else { syslog.clone() }
}

/// Whether a value has the look of a collection's rows.
fn is_rows(value: &Value) -> bool {
    !value.items().is_empty() && value.items().iter().all(|row| row.as_object().is_some())
}

impl<'a> ConfigExport<'a> {
    pub fn open(form: ExportForm, document: &'a Value, old: Option<&'a Metadata>, new: Option<&'a Metadata>) -> Self {
        let (input, rows, stand_ins, unlisted_parts) = Default::default();
        let mut export = Self { form, document, input, old, new, rows, stand_ins, unlisted_parts };
        let mut properties = Value::object(document[form.key()].members().iter().map(|(key, stored)| {
            let seen = match form {
                _ if stored.as_object().is_none() => stored.clone(),
                ExportForm::Api => export.open_api(key, stored),
                ExportForm::Staged => export.open_staged(key, stored),
            };
            (key.clone(), seen)
        }));
        // The API lists every property, but a result of ours lacks those that the host added since.
        if form == ExportForm::Staged || document.get(record::APPLIED).is_some() {
            export.fill(&mut properties);
        }
        let or = |value: &Value, empty: Value| if value.is_null() { empty } else { value.clone() };
        export.input = Value::object([
            (PROPERTIES, properties),
            (VARIABLES, or(&document[VARIABLES], Vec::new().into())),
            (SYSLOG, or(&document[form.syslog_key()], Object::default().into())),
        ]);
        export
    }

    pub fn stored(&self, key: &str) -> Option<&'a Value> {
        self.document[self.form.key()].get(key)
    }

    pub fn old_blueprint(&self, key: &str) -> Option<&'a Blueprint> {
        self.old?.blueprint(key)
    }

    pub fn new_blueprint(&self, key: &str) -> Option<&'a Blueprint> {
        self.new?.blueprint(key)
    }

    /// The document that a script's result stands for. What no script changed stays as it was stored.
    pub fn close(&self, result: &Value) -> Value {
        let (first, last) = (&self.input[PROPERTIES], &result[PROPERTIES]);
        let gone = LazyCell::new(|| self.gone(last));
        let is_described = self.document[PROPERTIES].members().iter().any(|(_, entry)| entry.get("type").is_some());
        let both = paired(first, last).zip(paired(&self.document[self.form.key()], last));
        let entries = both.filter_map(|((key, first, seen), (_, stored, _))| {
            if first.is_some_and(|first| first.eq_in_order(seen)) {
                return stored.map(|stored| (key.clone(), stored.clone()));
            }
            let before_rename =
                || gone.get(&seen.fingerprint()).filter(|(held, _)| *held == seen).map(|(_, entry)| *entry);
            let stored = stored.or_else(before_rename);
            let entry = match self.form {
                _ if seen.get("value").is_none() => seen.clone(),
                ExportForm::Api => self.close_api(key, &self.without_unlisted(seen), stored, is_described),
                ExportForm::Staged => self.close_staged(key, seen, stored),
            };
            Some((key.clone(), entry))
        });
        let (entries, mut document) = (Value::from(Object::from_unique(entries.collect())), self.document.clone());
        let stored = &document[self.form.key()];
        if !(entries.eq_in_order(stored) || stored.is_null() && entries.members().is_empty()) {
            document.set(self.form.key(), entries);
        }
        if !result[VARIABLES].eq_in_order(&self.input[VARIABLES]) {
            document.set(VARIABLES, self.without_unlisted(&result[VARIABLES]));
        }
        if !result[SYSLOG].eq_in_order(&self.input[SYSLOG]) {
            document.set(self.form.syslog_key(), plain_settings(&result[SYSLOG]));
        }
        document
    }

    /// The properties that are gone from `last`, as scripts got them and as they were stored, by the fingerprint
    /// of the former. Where several are equal, the first counts.
    fn gone<'v>(&'v self, last: &'v Value) -> HashMap<u64, (&'v Value, &'a Value)> {
        let gone: Vec<_> = paired(last, &self.input[PROPERTIES]).filter(|(_, kept, _)| kept.is_none()).collect();
        gone.into_iter()
            .rev()
            .filter_map(|(key, _, seen)| Some((seen.fingerprint(), (seen, self.stored(key)?))))
            .collect()
    }

    /// Both exports name a selector's option beside its value, and a stale name would win over the value.
    fn name_option(&self, key: &str, entry: &mut Value) {
        let choice = self.new_blueprint(key).and_then(|blueprint| blueprint.choice(&entry["value"]));
        let Some(entry) = entry.as_object_mut() else { return };
        for label in OPTION_LABELS {
            match choice {
                Some(choice) if entry.contains(label) => entry.insert(label, choice.name.as_str()),
                _ => drop(entry.remove(label)),
            }
        }
    }

    fn row(&self, seen: &Value) -> Option<&(Value, Value)> {
        self.rows.get(seen["guid"]["value"].as_str()?)
    }
}

const OPTION_LABELS: [&str; 2] = ["selected_option", "option_value"];
