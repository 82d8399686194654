//! Two versions of a bundle, for the release gate and for generated documents.

use mstudio_document::Value;
use mstudio_sandbox::Files;

use super::{layout::Layout, outline, stamp::Stamp, version::Version};
use crate::{
    schemas::{Claim, EditKind, Generated, Kept, Outline, Pick, Schemas, ScriptEdit},
    shared::{
        json_schema::release::{self, SchemaPair},
        released,
    },
};

pub struct StampedSchemas<'a> {
    pub pair: SchemaPair<'a>,
    pub stamp: &'a Stamp,
    /// That of the old version's documents. A bundle of one function need not have any.
    pub version: Option<Version>,
}

impl Schemas for StampedSchemas<'_> {
    fn outline(&self) -> Outline {
        let (mut outline, stamp) = (self.pair.outline(), release::name_at(&self.stamp.pointer).unwrap_or_default());
        let leads_to_stamp = |name: &str| {
            self.version.is_some()
                && stamp.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        outline.old.retain(|field| !leads_to_stamp(&field.declared.name));
        outline.new.retain(|declared| !leads_to_stamp(&declared.name));
        outline
    }

    fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        let mut generated = self.pair.generate(picks)?;
        if let Some(version) = &self.version {
            let version = version.to_value(self.stamp.stored(&generated.document));
            generated.document = self.stamp.put(generated.document, version)?;
        }
        Some(generated)
    }

    fn kept(&self, result: &Value) -> Kept {
        self.pair.kept(&if self.version.is_some() { self.stamp.removed_from(result.clone()) } else { result.clone() })
    }

    fn name_at(&self, _document: &Value, at: &str) -> Option<String> {
        release::name_at(at)
    }

    fn claim(&self, sample: &Value) -> Claim {
        match (&self.version, self.stamp.version(sample)) {
            (Some(version), stated) if stated.as_ref() == Some(version) => Claim::Yes,
            (None, _) if self.pair.old.fits(sample) => Claim::Yes,
            _ => Claim::No,
        }
    }
}

/// What has changed among the migrations that documents of the old version have had.
pub fn edits([(old, then), (new, now)]: [(&Layout, &Files); 2]) -> Vec<ScriptEdit> {
    let [before, after] = [(old, then), (new, now)].map(|(layout, files)| outline::Outline::of(layout, files));
    let mut edits = match (old, new) {
        (Layout::Folder(_), Layout::Folder(_)) => released::of_chain(then, &old.scripts(), now, &new.scripts(), false),
        _ => released::of_growing(then, &old.scripts(), now, &new.scripts()),
    };
    let is_inserted = |version: &Version| {
        Some(version) <= before.target() && before.functions.iter().all(|(known, _)| known != version)
    };
    edits.extend(after.functions.iter().filter(|(version, _)| is_inserted(version)).map(|(version, at)| ScriptEdit {
        name: format!("the migration to {version}"),
        kind: EditKind::Inserted,
        location: Some(at.clone()),
        checksum: released::checksum(&version.to_string()),
    }));
    edits
}
