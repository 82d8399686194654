//! Two versions of a tool's JSON Schema, for the release gate and for generated items.

mod fields;
mod form;
mod items;
mod kept;

use mstudio_document::{Value, pointer};
use mstudio_sandbox::Files;

use super::schema::{Schema, SchemaShape};
use crate::{
    schemas::{Claim, Generated, Kept, Outline, Pick, Schemas},
    shared::examples,
};

pub struct ToolSchemas<'a> {
    old: &'a Schema,
    new: &'a Schema,
    old_json: Value,
    new_json: Value,
    /// What an item's `tool` says.
    tool: String,
    samples: &'a [Value],
}

impl<'a> ToolSchemas<'a> {
    pub fn new(old: (&'a Schema, &Files), new: (&'a Schema, &Files), tool: String, samples: &'a [Value]) -> Self {
        Self { old: old.0, new: new.0, old_json: old.0.inlined(old.1), new_json: new.0.inlined(new.1), tool, samples }
    }
}

impl Schemas for ToolSchemas<'_> {
    fn outline(&self) -> Outline {
        let (mut old, too_deep) = fields::of(SchemaShape::root(&self.old_json), self.samples);
        let new = fields::of(SchemaShape::root(&self.new_json), &[]).0;
        let new: Vec<_> = new.into_iter().map(|field| field.declared).collect();
        examples::add_edges(&mut old, &new);
        let is_remote = !(self.old.findings.is_empty() && self.new.findings.is_empty());
        let remote =
            is_remote.then(|| "the parts of the schema that are at a URL. Copy them into the tool.".to_owned());
        let deep = too_deep.map(|name| format!("what lies within {name}, since the schema nests too deeply there."));
        Outline {
            old,
            new,
            gaps: remote.into_iter().chain(deep).collect(),
            // The host runs every script again at each later migration.
            fault_codes: vec!["not-idempotent".to_owned()],
            runs_on_new_documents: true,
            ..Outline::default()
        }
    }

    fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        let mut generated = items::valid(self.old, SchemaShape::root(&self.old_json), picks)?;
        let own = [("_id", "sample".into()), ("tool", self.tool.as_str().into())];
        let whole = Value::object(
            own.map(|(key, value)| (key.into(), value)).into_iter().chain(generated.document.members().to_vec()),
        );
        if self.old.fits(&whole) {
            generated.document = whole;
        }
        Some(generated)
    }

    fn kept(&self, result: &Value) -> Kept {
        kept::of(result, SchemaShape::root(&self.new_json))
    }

    fn name_at(&self, _item: &Value, at: &str) -> Option<String> {
        let step = |name: String, segment: std::borrow::Cow<'_, str>| match segment.parse::<usize>() {
            Ok(_) => name + "[]",
            Err(_) => fields::name_within(&name, &segment),
        };
        Some(pointer::segments(at).fold(String::new(), step)).filter(|name| !name.is_empty())
    }

    /// The host runs all scripts on an item of any version, so one that fits is as good as one of this version.
    fn claim(&self, sample: &Value) -> Claim {
        if sample.as_object().is_some() && self.old.fits(sample) { Claim::Yes } else { Claim::No }
    }
}
