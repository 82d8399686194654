//! Two versions of a JSON Schema, for the release gate and for generated documents. A host adds its stamps to this.

mod fields;
mod form;
mod items;
mod kept;

use mstudio_document::{Value, pointer};
use mstudio_sandbox::Files;

use super::{Schema, SchemaShape};
use crate::{
    schemas::{Generated, Kept, Outline, Pick},
    shared::examples,
};

pub struct SchemaPair<'a> {
    pub old: &'a Schema,
    new: &'a Schema,
    old_json: Value,
    new_json: Value,
    samples: &'a [Value],
}

impl<'a> SchemaPair<'a> {
    pub fn new(old: (&'a Schema, &Files), new: (&'a Schema, &Files), samples: &'a [Value]) -> Self {
        Self { old: old.0, new: new.0, old_json: old.0.inlined(old.1), new_json: new.0.inlined(new.1), samples }
    }

    pub fn outline(&self) -> Outline {
        let (mut old, too_deep) = fields::of(SchemaShape::root(&self.old_json), self.samples);
        let new = fields::of(SchemaShape::root(&self.new_json), &[]).0;
        let new: Vec<_> = new.into_iter().map(|field| field.declared).collect();
        examples::add_edges(&mut old, &new);
        let is_remote = !(self.old.findings.is_empty() && self.new.findings.is_empty());
        let bundle = self.new.words.bundle;
        let remote =
            is_remote.then(|| format!("the parts of the schema that are at a URL. Copy them into the {bundle}."));
        let deep = too_deep.map(|name| format!("what lies within {name}, since the schema nests too deeply there."));
        Outline { old, new, gaps: remote.into_iter().chain(deep).collect(), ..Outline::default() }
    }

    pub fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        items::valid(self.old, SchemaShape::root(&self.old_json), picks)
    }

    pub fn kept(&self, result: &Value) -> Kept {
        kept::of(result, SchemaShape::root(&self.new_json))
    }
}

/// The name of the field at a pointer, as an outline spells it.
pub fn name_at(at: &str) -> Option<String> {
    let step = |name: String, segment: std::borrow::Cow<'_, str>| match segment.parse::<usize>() {
        Ok(_) => name + "[]",
        Err(_) => fields::name_within(&name, &segment),
    };
    Some(pointer::segments(at).fold(String::new(), step)).filter(|name| !name.is_empty())
}
