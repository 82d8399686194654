//! The place in a document that holds its version.

use mstudio_document::{Value, pointer};

use super::version::Version;
use crate::{Finding, OptionSpec, Remedy, Setup, codes};

pub const OPTION: OptionSpec = OptionSpec {
    name: "version-at",
    value_name: Some("POINTER"),
    choices: &[],
    help: "Where a plain document has its version, as a JSON pointer (default: /version)",
};

pub struct Stamp {
    pub pointer: String,
}

impl Stamp {
    pub fn of(setup: &Setup) -> Result<Self, Finding> {
        let pointer = setup.option(OPTION.name).unwrap_or("/version").to_owned();
        if pointer.starts_with('/') {
            return Ok(Self { pointer });
        }
        let meant = format!("/{}", if pointer.is_empty() { "version" } else { &pointer }.replace('.', "/"));
        let message = format!("'{pointer}' is no JSON pointer to a version. One begins with a slash, as in {meant}.");
        Err(codes::UNREADABLE_BUNDLE
            .finding(message)
            .with_remedies(&[Remedy::SetOption { name: OPTION.name.into(), value: Some(meant) }]))
    }

    /// A null counts as no version.
    pub fn stored<'d>(&self, document: &'d Value) -> Option<&'d Value> {
        document.at(&self.pointer).filter(|stored| !stored.is_null())
    }

    pub fn version(&self, document: &Value) -> Option<Version> {
        Version::of(self.stored(document)?)
    }

    /// Makes the objects on the way that are not there. `None` where another value is in the way.
    pub fn put(&self, mut document: Value, version: Value) -> Option<Value> {
        let (mut at, mut segments) = (String::new(), pointer::segments(&self.pointer).peekable());
        while let Some(key) = segments.next() {
            let inner = pointer::join(&at, &key);
            if document.at(&inner).is_none_or(|value| value.is_null() && segments.peek().is_some()) {
                document.at_mut(&at)?.as_object_mut()?.insert(&*key, Value::Object(Default::default()));
            }
            at = inner;
        }
        *document.at_mut(&at)? = version;
        Some(document)
    }

    /// The key at the document's top that leads to the version.
    pub fn top_key(&self) -> String {
        pointer::segments(&self.pointer).next().unwrap_or_default().into_owned()
    }

    /// The document without its version, and without an object that holds nothing else.
    pub fn removed_from(&self, mut document: Value) -> Value {
        let mut at = self.pointer.as_str();
        while let Some((parent, _)) = at.rsplit_once('/') {
            let key = pointer::segments(at).next_back().unwrap_or_default();
            let Some(object) = document.at_mut(parent).and_then(Value::as_object_mut) else { break };
            object.remove(&key);
            if !object.is_empty() {
                break;
            }
            at = parent;
        }
        document
    }
}
