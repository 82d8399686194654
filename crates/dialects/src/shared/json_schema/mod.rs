//! A bundle's JSON Schema, compiled once, and all that is made of one: findings, drafts, variants and generated
//! documents. A `$ref` may name another file of the bundle, and nothing is fetched.

pub mod draft;
mod inlined;
mod instance;
pub mod mismatch;
pub mod release;
mod shape;
pub mod variants;

use instance::Items;
use jsonschema::{Draft, Retrieve, Uri, ValidationError, Validator, error::ValidationErrorKind};
use mstudio_document::{Value, pointer};
use mstudio_sandbox::Files;
pub use shape::SchemaShape;

use crate::{
    Completion, Finding, Severity,
    codes::UNREADABLE_BUNDLE,
    shared::{near_names, syntax},
};

const BASE: &str = "bundle://tool/";
/// A longer value is not quoted in a message.
const LONGEST_QUOTE: usize = 60;

/// A host's words for its bundle and its document, as they stand in a sentence.
#[derive(Clone, Copy)]
pub struct Words {
    pub bundle: &'static str,
    pub document: &'static str,
    /// With its indefinite article.
    pub a_document: &'static str,
}

pub struct Schema {
    pub path: String,
    pub words: Words,
    json: Value,
    validator: Validator<Items>,
    /// A warning for each part of the schema that cannot be applied.
    pub findings: Vec<Finding>,
}

/// One way in which a document does not fit.
#[derive(PartialEq)]
pub struct Misfit {
    pub pointer: String,
    /// The keyword that it fails, as a pointer into the schema.
    pub rule: String,
    pub message: String,
}

impl Schema {
    pub fn read(files: &Files, path: &str, words: Words) -> Result<Option<Self>, Finding> {
        if !files.is_file(path) {
            return Ok(None);
        }
        let (mut json, mut remote) = (files.json(path)?, Vec::new());
        let ids = ids(&json);
        drop_remote_refs(&mut json, "", &ids, &mut remote);
        let fault = |message, at: &str| UNREADABLE_BUNDLE.finding(message).at(syntax::place_in_json(files, path, at));
        let Words { bundle, a_document, .. } = words;
        let findings = remote.into_iter().map(|(at, address)| {
            let message = format!("The schema refers to {address}. Nothing is fetched, so that part of {a_document} is not validated. Copy it into the {bundle}, and refer to it by a relative path.");
            fault(message, &at).with_severity(Severity::Warning)
        });
        let draft = match json["$schema"].as_str().unwrap_or_default() {
            named if named.contains("draft-04") => Draft::Draft4,
            named if named.contains("draft-06") => Draft::Draft6,
            named if named.contains("2019-09") => Draft::Draft201909,
            named if named.contains("2020-12") => Draft::Draft202012,
            _ => Draft::Draft7,
        };
        let options = jsonschema::options_for::<Items>().with_draft(draft).with_base_uri([BASE, path].concat());
        let validator =
            options.with_retriever(BundleFiles(files.clone(), bundle)).build(&json.to_serde()).map_err(|error| {
                let cause = error.masked();
                let message =
                    format!("{path} is no valid JSON Schema: {cause}. Results are not validated until it is mended.");
                fault(message, error.instance_path().as_str())
            })?;
        Ok(Some(Self { path: path.to_owned(), words, findings: findings.collect(), json, validator }))
    }

    pub fn shape(&self) -> SchemaShape<'_> {
        SchemaShape::root(&self.json)
    }

    /// The schema with the bundle's other files written into it, so that a shape reaches them too.
    pub fn inlined(&self, files: &Files) -> Value {
        inlined::of(&self.json, &self.path, files)
    }

    pub fn fits(&self, item: &Value) -> bool {
        self.validator.is_valid(item)
    }

    pub fn misfits(&self, item: &Value) -> Vec<Misfit> {
        self.validator.iter_errors(item).map(|error| Misfit::new(&error, item)).collect()
    }

    /// Whether it has none of the schema's properties and none of the host's `own_keys`, and does not fit.
    pub fn is_foreign(&self, item: &Value, own_keys: &[&str]) -> bool {
        let is_known = |key: &str| own_keys.contains(&key) || self.json["properties"].get(key).is_some();
        !item.members().iter().any(|(key, _)| is_known(key))
            && !self.json["properties"].members().is_empty()
            && !self.fits(item)
    }

    /// See [`crate::Bundle::has_retired`]. `is_users` says whether a key at the top is one that a schema would declare.
    pub fn has_retired(&self, item: &Value, at: &str, is_users: impl Fn(&str) -> bool) -> bool {
        let (mut shape, mut stored) = (self.shape(), item);
        for (depth, name) in pointer::segments(at).enumerate() {
            let inner = if stored.as_array().is_some() { shape.items() } else { shape.property(&name) };
            let Some(inner) = inner else {
                let declared = shape.properties();
                let added = declared.iter().map(|(key, _)| *key).filter(|key| stored.get(key).is_none());
                return !declared.is_empty()
                    && (depth > 0 || is_users(&name))
                    && !near_names::has_successor(&name, added);
            };
            (shape, stored) = (inner, stored.at(&pointer::join("", &name)).unwrap_or(&Value::Null));
        }
        false
    }
}

/// Adds the names of a schema's properties that are not offered yet.
pub fn add_completions(schema: &Value, completions: &mut Vec<Completion>) {
    for (path, shape) in SchemaShape::root(schema).descendants() {
        let label = path.last().copied().unwrap_or_default();
        if !completions.iter().any(|known| known.label == label) {
            completions.push(Completion::new(label, format!("{}: {}", path.join("."), shape.types().join(" | "))));
        }
    }
}

impl Misfit {
    fn new(error: &ValidationError<'_>, item: &Value) -> Self {
        let mut at = error.instance_path().as_str().to_owned();
        let message = if let ValidationErrorKind::Required { property } = error.kind() {
            pointer::push(&mut at, property.as_str().unwrap_or_default());
            "it is required, and missing".to_owned()
        } else {
            let value = item.at(&at).cloned().unwrap_or_default();
            let quote = Some(value.to_json()).filter(|json| json.len() <= LONGEST_QUOTE);
            error.masked_with(quote.unwrap_or_else(|| value.kind().to_owned())).to_string()
        };
        Self { pointer: at, rule: error.schema_path().as_str().to_owned(), message }
    }
}

/// The addresses that a schema gives to itself and its parts.
fn ids(schema: &Value) -> Vec<String> {
    let declared =
        ["$id", "id"].into_iter().filter_map(|key| Some(schema[key].as_str()?.trim_end_matches('#').to_owned()));
    let parts = schema.members().iter().map(|(_, part)| part).chain(schema.items());
    declared.chain(parts.flat_map(ids)).collect()
}

/// Replaces each `$ref` to a URL with a schema that allows anything, and adds its pointer and address to `remote`.
fn drop_remote_refs(schema: &mut Value, at: &str, ids: &[String], remote: &mut Vec<(String, String)>) {
    if let Some(address) = schema["$ref"].as_str()
        && address.contains("://")
        && !ids.iter().any(|id| address.split('#').next() == Some(id))
    {
        remote.push((pointer::join(at, "$ref"), address.to_owned()));
        *schema = Value::Object(Default::default());
    }
    for (index, part) in schema.as_array_mut().into_iter().flatten().enumerate() {
        drop_remote_refs(part, &pointer::join(at, index), ids, remote);
    }
    for (key, part) in schema.as_object_mut().into_iter().flat_map(|object| object.iter_mut()) {
        drop_remote_refs(part, &pointer::join(at, key), ids, remote);
    }
}

/// With the host's word for a bundle.
struct BundleFiles(Files, &'static str);

impl Retrieve for BundleFiles {
    fn retrieve(&self, uri: &Uri<String>) -> Result<serde_json::Value, Box<dyn std::error::Error + Send + Sync>> {
        let path = uri
            .as_str()
            .strip_prefix(BASE)
            .ok_or_else(|| format!("nothing is fetched; copy it into the {}", self.1))?;
        Ok(self.0.json(path)?.to_serde())
    }
}
