//! Two versions of a tool's JSON Schema, with what Q adds to an item.

use mstudio_document::Value;

use crate::{
    schemas::{Claim, Generated, Kept, Outline, Pick, Schemas},
    shared::json_schema::release::{self, SchemaPair},
};

pub struct ToolSchemas<'a> {
    pub pair: SchemaPair<'a>,
    /// What an item's `tool` says.
    pub tool: String,
}

impl Schemas for ToolSchemas<'_> {
    fn outline(&self) -> Outline {
        // The host runs every script again at each later migration.
        Outline { fault_codes: vec!["not-idempotent".to_owned()], runs_on_new_documents: true, ..self.pair.outline() }
    }

    fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        let mut generated = self.pair.generate(picks)?;
        let own = [("_id", "sample".into()), ("tool", self.tool.as_str().into())];
        let whole = Value::object(
            own.map(|(key, value)| (key.into(), value)).into_iter().chain(generated.document.members().to_vec()),
        );
        if self.pair.old.fits(&whole) {
            generated.document = whole;
        }
        Some(generated)
    }

    fn kept(&self, result: &Value) -> Kept {
        self.pair.kept(result)
    }

    fn name_at(&self, _item: &Value, at: &str) -> Option<String> {
        release::name_at(at)
    }

    /// The host runs all scripts on an item of any version, so one that fits is as good as one of this version.
    fn claim(&self, sample: &Value) -> Claim {
        if sample.as_object().is_some() && self.pair.old.fits(sample) { Claim::Yes } else { Claim::No }
    }
}
