//! A worker's answers about the two schemas.

use mstudio_dialects::{
    Finding, codes,
    schemas::{Claim, Generated, Kept},
};
use mstudio_document::Value;

use super::{
    WorkerBundle,
    protocol::{GeneratedText, Reading, SchemaReply, SchemaRequest},
};
use crate::Document;

impl WorkerBundle {
    /// What cannot be read is null, which no version claims.
    fn value_of(&self, document: &Document) -> Value {
        self.read(document).map(|(_, value)| value).unwrap_or_default()
    }

    pub(super) fn answer_from_schemas(&self, request: &SchemaRequest) -> Result<SchemaReply, Finding> {
        let samples: Vec<_> = match request {
            SchemaRequest::Outline(samples) | SchemaRequest::Generate(samples, _) => {
                samples.iter().map(|sample| self.value_of(sample)).collect()
            }
            SchemaRequest::Read(_) => Vec::new(),
        };
        let schemas = self.bundle.schemas(&samples)?;
        Ok(match request {
            SchemaRequest::Outline(_) => {
                let claims: Vec<_> = samples.iter().map(|sample| schemas.claim(sample)).collect();
                // A sample of another version may hold values that this one never did.
                let is_lent = |(_, claim): &(&Value, &Claim)| **claim != Claim::No || self.load.from.is_none();
                let lent: Vec<_> =
                    samples.iter().zip(&claims).filter(is_lent).map(|(sample, _)| sample.clone()).collect();
                SchemaReply::Outline(self.bundle.schemas(&lent)?.outline().into(), claims)
            }
            SchemaRequest::Generate(_, all) => {
                let written =
                    |Generated { document, places }| GeneratedText { text: document.to_pretty_json() + "\n", places };
                SchemaReply::Generated(all.iter().map(|picks| schemas.generate(picks).map(written)).collect())
            }
            SchemaRequest::Read(documents) => {
                let read = |(document, pointers): &(Document, Vec<String>)| {
                    let document = self.value_of(document);
                    let Kept { value, given } = schemas.kept(&document);
                    let names = pointers.iter().map(|pointer| schemas.name_at(&document, pointer)).collect();
                    Reading { kept: value.to_json(), given, names }
                };
                SchemaReply::Read(documents.iter().map(read).collect())
            }
        })
    }

    pub(super) fn isolate(&self, document: &Document, pointer: &str) -> Result<String, Finding> {
        let alone = self.bundle.isolate(&self.read(document)?.1, pointer);
        let alone =
            alone.ok_or_else(|| codes::UNREADABLE_INPUT.finding("That part cannot stand as a document of its own."))?;
        Ok(alone.to_pretty_json() + "\n")
    }
}
