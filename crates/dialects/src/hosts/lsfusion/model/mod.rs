//! A model: the names that a database holds at one version. The format is ours.

pub mod csv;
mod details;
mod implied;
mod known;
mod provenance;
pub mod structure;

use std::{collections::HashSet, rc::Rc};

pub use details::Details;
pub use known::{Known, KnownModels};
use mstudio_document::Value;
pub use provenance::{Provenance, Source, Subject, Unresolved};

use super::{
    name::{self, NameKind},
    version::DbVersion,
};
use crate::{Finding, codes};

/// The newest `format` that this program reads. A model without one is in the first.
pub const FORMAT: i64 = 1;

#[derive(Clone)]
pub struct Element {
    pub kind: NameKind,
    pub name: String,
    /// The table that holds a stored property.
    pub table: Option<String>,
    pub details: Rc<Details>,
}

impl Element {
    pub fn named(kind: NameKind, name: impl Into<String>) -> Self {
        Self { kind, name: name.into(), table: None, details: Rc::default() }
    }

    pub fn holds_data(&self) -> bool {
        self.kind.holds_data() && !self.details.is_materialized && !self.details.is_abstract
    }

    /// The error is the field at fault, and the end of a sentence about it.
    fn new(kind: &str, name: &str, table: Option<&str>) -> Result<Self, (&'static str, String)> {
        let Some(kind) = NameKind::named(kind) else {
            let kinds = NameKind::ALL.map(NameKind::word).join(", ");
            return Err(("kind", format!("'{}' is not a kind. Use one of: {kinds}", kind.escape_debug())));
        };
        let table = table.filter(|table| !table.is_empty());
        for (field, kind, name) in [("name", kind, Some(name)), ("table", NameKind::Table, table)] {
            if let Some(name) =
                name.filter(|name| !(kind.allows(name) || (kind == NameKind::Table && name::is_table(name))))
            {
                let (name, word, example) = (name.escape_debug(), kind.word(), kind.example());
                let message = format!("'{name}' is no canonical {word} name. Write it like {example}, with no spaces");
                return Err((field, message));
            }
        }
        Ok(Self { table: table.map(Into::into), ..Self::named(kind, name) })
    }

    fn to_value(&self) -> Value {
        let fields = [("kind", Some(self.kind.word())), ("name", Some(&self.name)), ("table", self.table.as_deref())];
        Value::object(
            fields.into_iter().filter_map(|(key, text)| Some((key, text?.into()))).chain(self.details.fields()),
        )
    }
}

#[derive(Clone, Default)]
pub struct Model {
    pub version: Option<DbVersion>,
    /// Whether the model lists only some of the database's names, so that a missing name proves nothing.
    pub is_partial: bool,
    /// Shared, since a real project has a hundred thousand.
    pub elements: Rc<[Element]>,
    pub provenance: Rc<Provenance>,
}

impl Model {
    pub fn read(document: &Value) -> Result<Self, Finding> {
        let refuse = |pointer: &str, message: &str| codes::UNREADABLE_INPUT.finding(format!("{message}.")).on(pointer);
        if let Some(format) = document.get("format").filter(|format| format.as_i64() != Some(FORMAT)) {
            let shown = format.to_brief();
            let message = match format.as_i64() {
                Some(newer) if newer > FORMAT => format!(
                    "The model is in format {newer}, from a newer Migration Studio. Update the studio to read it"
                ),
                _ => format!("The model's format is {shown}. Write the number {FORMAT}, or leave the key out"),
            };
            return Err(refuse("/format", &message));
        }
        let Some(items) = document["elements"].as_array() else {
            let message = r#"This is no model: it has no list of "elements", each with a "kind" and a "name""#;
            return Err(refuse("", message));
        };
        let version = match &document["version"] {
            Value::Null => None,
            Value::String(text) => Some(text.trim().parse().map_err(|message: String| refuse("/version", &message))?),
            _ => return Err(refuse("/version", "The version is not text. Put it in quotes, since 1.10 is not 1.1")),
        };
        let element = |(at, item): (usize, &Value)| {
            let refuse =
                |within: &str, why: &str| refuse(&(pointer(at) + within), &format!("Element {}: {why}", at + 1));
            match (item["kind"].as_str(), item["name"].as_str(), &item["table"]) {
                (Some(kind), Some(name), table @ (Value::Null | Value::String(_))) => {
                    let element = Element::new(kind, name, table.as_str());
                    let element = element.map_err(|(field, why)| refuse(&format!("/{field}"), &why))?;
                    Ok(Element { details: Details::read(item).into(), ..element })
                }
                _ => Err(refuse("", r#"it needs a "kind" and a "name", and these and its "table" are text"#)),
            }
        };
        let elements = items.iter().enumerate().map(element).collect::<Result<_, _>>()?;
        let is_partial = document["partial"].as_bool() == Some(true);
        Ok(Self { version, is_partial, elements, provenance: Provenance::read(document).into() })
    }

    pub fn is_from(&self, source: Source) -> bool {
        self.provenance.source == source
    }

    pub fn to_value(&self) -> Value {
        let version = self.version.as_ref().map(|version| ("version", version.to_string().into()));
        let partial = self.is_partial.then(|| ("partial", true.into()));
        let elements = ("elements", self.elements.iter().map(Element::to_value).collect());
        Value::object(version.into_iter().chain(partial).chain(self.provenance.fields()).chain([elements]))
    }

    /// Each name under each kind of change that can reach it. A table counts where a property names it.
    pub fn names(&self) -> HashSet<(NameKind, &str)> {
        let mut names = HashSet::new();
        for Element { kind, name, table, .. } in self.elements.iter() {
            names.insert((*kind, name.as_str()));
            names.extend((*kind == NameKind::Stored).then_some((NameKind::Property, name.as_str())));
            names.extend(table.as_deref().map(|table| (NameKind::Table, table)));
        }
        names
    }
}

/// The pointer to a model's element, by its index.
pub fn pointer(at: usize) -> String {
    format!("/elements/{at}")
}

/// The index of the element that [`pointer`] points to.
pub fn index(pointer: &str) -> Option<usize> {
    pointer.strip_prefix("/elements/")?.parse().ok()
}
