//! The blueprints of two versions, for the release gate and for generated configurations.

mod configurations;
mod fields;

use mstudio_document::{Value, pointer};

use super::{
    blueprint::{Blueprint, PropertyShape, last_name},
    bundle::TileBundle,
    forms::{ExportForm, PROPERTIES, property},
    metadata::Metadata,
    product::Product,
    record,
};
use crate::{
    Finding, codes,
    schemas::{Claim, Generated, Kept, Outline, Pick, Schemas},
    shared::{examples, near_names},
};

pub struct TileSchemas<'a> {
    tile: &'a TileBundle,
    installed: &'a Product,
    old: &'a Metadata,
    new: &'a Metadata,
}

impl<'a> TileSchemas<'a> {
    pub fn new(tile: &'a TileBundle) -> Result<Self, Finding> {
        let metadata = |product: &'a Product, whose: &str| {
            let why = product.fault.as_ref().map_or("it has none", |fault| fault.message.trim_end_matches('.'));
            let missing = || codes::UNREADABLE_BUNDLE.finding(format!("The metadata of {whose} is not known: {why}."));
            product.metadata.as_deref().ok_or_else(missing)
        };
        let (installed, new) = (tile.old.as_ref().unwrap_or(&tile.new), metadata(&tile.new, "the tile")?);
        Ok(Self { tile, installed, old: metadata(installed, "the old version")?, new })
    }
}

/// The value that the host would hold: the default for none, and of a row only its declared fields.
fn held(value: &Value, blueprint: &Blueprint, at: String, given: &mut Vec<String>) -> Value {
    let value = if value.is_null() { &blueprint.default } else { value };
    if *value == blueprint.default || blueprint.is_required() && value.items().is_empty() {
        given.push(at.clone());
    }
    if blueprint.fields.is_empty() || value.as_array().is_none() {
        return value.clone();
    }
    let mut row = |(index, row): (usize, &Value)| {
        Value::object(blueprint.fields.iter().filter(|field| field.key != "guid").map(|field| {
            let (stored, at) = (&row[field.key.as_str()], pointer::join(&pointer::join(&at, index), &field.key));
            (field.key.as_str(), property(held(stored.get("value").unwrap_or(stored), field, at + "/value", given)))
        }))
    };
    value.items().iter().enumerate().map(&mut row).collect()
}

impl Schemas for TileSchemas<'_> {
    fn outline(&self) -> Outline {
        let mut old = fields::of(self.old);
        // Where a part of the new metadata is unknown, a property that it lacks may well be there.
        old.retain(|field| self.new.is_complete || self.new.blueprint(fields::split(&field.key).0).is_some());
        // Nothing of the operator's goes with a credential that the host generated. Under a new name, it would be made anew.
        let added =
            || self.new.blueprints.iter().filter(|new| new.is_credential() && self.old.blueprint(&new.key).is_none());
        for field in
            old.iter_mut().filter(|field| self.new.blueprint(&field.key).is_none() && !field.settings.is_empty())
        {
            let is_generated = self.old.blueprint(&field.key).is_some_and(|old| !old.configurable);
            if is_generated && !near_names::has_successor(last_name(&field.key), added().map(|new| last_name(&new.key)))
            {
                field.removed_because = Some("The host generated it.".to_owned());
            }
        }
        let new: Vec<_> = fields::of(self.new).into_iter().map(|field| field.declared).collect();
        examples::add_edges(&mut old, &new);
        let gaps = [self.old, self.new].into_iter().filter(|metadata| !metadata.is_complete).map(|metadata| {
            format!("the properties that only the build of {} fills in. Name the built tile.", metadata.title())
        });
        Outline {
            old,
            new,
            gaps: gaps.collect(),
            fault_codes: ["forgotten-value", "undefined-property"].map(String::from).into(),
            drops_undeclared: true,
            ..Outline::default()
        }
    }

    fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        Some(configurations::with(self.installed, self.old, picks))
    }

    fn kept(&self, result: &Value) -> Kept {
        let Ok(form) = ExportForm::of(result) else { return Kept::default() };
        let (stored, mut given) = (&result[form.key()], Vec::new());
        let is_read = |blueprint: &&Blueprint| self.new.is_selected(blueprint, stored) != Some(false);
        let entry = |blueprint: &Blueprint| {
            let (key, at) = (blueprint.key.as_str(), form.pointer(&blueprint.key) + "/value");
            (key.to_owned(), property(held(&stored[key]["value"], blueprint, at, &mut given)))
        };
        let properties = Value::object(self.new.blueprints.iter().filter(is_read).map(entry));
        // A value may also have moved to a variable, or to the syslog form.
        let moved =
            [super::forms::VARIABLES, super::forms::SYSLOG, "syslog-properties"].map(|key| (key, result[key].clone()));
        Kept { value: Value::object([(form.key(), properties)].into_iter().chain(moved)), given }
    }

    fn name_at(&self, _document: &Value, at: &str) -> Option<String> {
        match &pointer::segments(at).collect::<Vec<_>>()[..] {
            [_, key, _, row, field, ..] if row.parse::<usize>().is_ok() => Some(fields::name_in_row(key, field)),
            [section, key, ..] if section.ends_with(PROPERTIES) && key.starts_with('.') => Some(key.to_string()),
            _ => None,
        }
    }

    fn claim(&self, sample: &Value) -> Claim {
        let Ok(form) = ExportForm::of(sample) else { return Claim::No };
        let has_old_shape = sample[form.key()].members().iter().all(|(key, stored)| {
            self.old.blueprint(key).is_some_and(|blueprint| match (blueprint.shape, &stored["value"]) {
                (PropertyShape::Collection | PropertyShape::Credential(_), Value::String(text)) => text.contains("(("),
                (PropertyShape::Text, value) => value.as_object().is_none(),
                _ => true,
            })
        });
        match record::version(sample).zip(self.tile.from_version.as_ref()) {
            Some((stated, old)) if stated == *old => Claim::Yes,
            None if has_old_shape => Claim::Maybe,
            _ => Claim::No,
        }
    }
}
