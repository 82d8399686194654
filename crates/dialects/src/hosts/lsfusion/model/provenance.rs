//! Where a model was read from, and what its reader could not know.

use std::collections::{BTreeMap, BTreeSet};

use mstudio_document::Value;
use mstudio_sandbox::Location;

use crate::hosts::lsfusion::{name::NameKind, settings::ServerSettings, sql::Policy};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Source {
    /// Someone wrote it, so it need not say which properties are materialized or which classes abstract.
    #[default]
    Written,
    Modules,
    Database,
    /// Those names of the old model that the new version changes.
    Excerpt,
}

const SOURCES: [(Source, &str); 3] =
    [(Source::Modules, "modules"), (Source::Database, "database"), (Source::Excerpt, "excerpt")];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    /// A declaration. As a stored property it is a `DATA` one.
    Name(NameKind),
    Materialized,
    /// A call of metacode.
    Call,
    /// A module whose text could not all be read.
    Text,
}

impl Subject {
    pub fn word(self) -> &'static str {
        match self {
            Self::Name(kind) => kind.noun(),
            Self::Materialized => "materialized property",
            Self::Call => "metacode",
            Self::Text => "module",
        }
    }

    fn named(word: &str) -> Option<Self> {
        let other = [Self::Materialized, Self::Call, Self::Text].into_iter().find(|subject| subject.word() == word);
        other.or_else(|| NameKind::named(word).map(Self::Name))
    }

    pub fn may_hold_data(self) -> bool {
        matches!(self, Self::Call | Self::Text) || matches!(self, Self::Name(kind) if kind.holds_data())
    }
}

/// Something in a module that gave no canonical name.
pub struct Unresolved {
    pub subject: Subject,
    /// A name with its classes as the module spells them, a call, or a module's name.
    pub written: String,
    pub namespace: String,
    /// As [`super::Details::is_left_out`].
    pub is_left_out: bool,
    /// A clause.
    pub cause: String,
    pub location: Option<Location>,
}

impl Unresolved {
    /// Equal for what two versions write alike.
    pub fn key(&self) -> (Subject, &str, &str) {
        (self.subject, &self.namespace, &self.written)
    }

    /// For a message about the old version, whose files a finding cannot point into.
    pub fn place(&self) -> String {
        self.location.as_ref().map_or(String::new(), |at| format!(" at {}:{}", at.file, at.line))
    }
}

#[derive(Default)]
pub struct Provenance {
    pub source: Source,
    /// Each with the place of its header, where that is known.
    pub modules: BTreeMap<String, Option<Location>>,
    /// Required, and not there.
    pub missing_modules: BTreeSet<String>,
    /// The modules and namespaces whose names the model does not list in full, such as the platform's.
    pub foreign: BTreeSet<String>,
    pub unresolved: Vec<Unresolved>,
    pub policy: Option<Policy>,
    /// Those beside the modules. They are not written out.
    pub settings: ServerSettings,
}

impl Provenance {
    pub fn read(model: &Value) -> Self {
        let Some(&(source, _)) = SOURCES.iter().find(|(_, word)| model["readFrom"].as_str() == Some(word)) else {
            return Self::default();
        };
        let names = |key: &'static str| model[key].items().iter().filter_map(Value::as_str).map(str::to_owned);
        let unresolved = |item: &Value| {
            let text = |key: &str| item[key].as_str().map(str::to_owned);
            let subject = Subject::named(item["kind"].as_str()?)?;
            Some(Unresolved {
                subject,
                written: text("name")?,
                namespace: text("namespace")?,
                is_left_out: item["leftOut"].as_bool() == Some(true),
                cause: text("because")?,
                location: None,
            })
        };
        Self {
            source,
            modules: names("modules").map(|name| (name, None)).collect(),
            missing_modules: names("missingModules").collect(),
            foreign: names("foreign").collect(),
            unresolved: model["unresolved"].items().iter().filter_map(unresolved).collect(),
            policy: model["namingPolicy"].as_str().and_then(Policy::named),
            settings: ServerSettings::default(),
        }
    }

    pub fn fields(&self) -> Vec<(&'static str, Value)> {
        fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> Value {
            names.into_iter().map(|name| Value::from(name.as_str())).collect()
        }
        let unresolved = |item: &Unresolved| {
            let place = item.location.as_ref().map(|at| ("at", format!("{}:{}", at.file, at.line).into()));
            let texts = [
                ("kind", item.subject.word()),
                ("name", &item.written),
                ("namespace", &item.namespace),
                ("because", &item.cause),
            ];
            Value::object(
                texts
                    .into_iter()
                    .map(|(key, text)| (key, text.into()))
                    .chain(place)
                    .chain(item.is_left_out.then(|| ("leftOut", true.into()))),
            )
        };
        let lists = [
            ("modules", list(self.modules.keys())),
            ("missingModules", list(&self.missing_modules)),
            ("foreign", list(&self.foreign)),
            ("unresolved", self.unresolved.iter().map(unresolved).collect()),
        ];
        let source =
            SOURCES.iter().find(|(source, _)| *source == self.source).map(|(_, word)| ("readFrom", (*word).into()));
        let policy = self.policy.map(|policy| ("namingPolicy", policy.word().into()));
        source.into_iter().chain(policy).chain(lists.into_iter().filter(|(_, list)| !list.items().is_empty())).collect()
    }
}
