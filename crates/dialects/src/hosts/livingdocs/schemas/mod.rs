//! Two designs, for the release gate and for generated documents.

mod documents;
mod fields;

use mstudio_document::{Value, pointer};

use super::{
    design::Design,
    document::{self, CONTENT, DocumentForm, METADATA},
};
use crate::schemas::{Claim, Generated, Kept, Outline, Pick, Schemas};

const CONTAINERS: &str = "containers";

pub struct DesignSchemas<'a> {
    pub old: &'a Design,
    pub new: &'a Design,
    pub samples: &'a [Value],
}

impl DesignSchemas<'_> {
    /// The framework leaves out a component or a directive that the design lacks.
    fn keep_components(&self, list: &Value) -> Value {
        let keep = |component: &Value| {
            let declared = self.new.component(document::name(component)?)?;
            let mut kept = component.clone();
            kept.as_object_mut()?.retain(|key, _| !["id", "component"].contains(&key.as_str()));
            let prefix = component["identifier"].as_str().and_then(|name| name.rsplit_once('.')).unwrap_or_default().0;
            kept.set("identifier", format!("{prefix}.{}", declared.name));
            for section in [CONTENT, CONTAINERS] {
                let is_declared =
                    |name: &str| declared.directive(name).is_some_and(|known| known.kind.section() == section);
                let members = component[section].members().iter().filter(|(name, _)| is_declared(name));
                kept.set(
                    section,
                    Value::object(members.map(|(name, value)| {
                        (name.clone(), if section == CONTAINERS { self.keep_components(value) } else { value.clone() })
                    })),
                );
            }
            Some(kept)
        };
        list.items().iter().map(|component| keep(component).unwrap_or_default()).collect()
    }
}

impl Schemas for DesignSchemas<'_> {
    fn outline(&self) -> Outline {
        Outline {
            old: fields::of(self.old, self.new, self.samples),
            new: fields::of(self.new, self.new, &[]).into_iter().map(|field| field.declared).collect(),
            fault_codes: ["half-renamed", "duplicate-id"].map(String::from).into(),
            ..Outline::default()
        }
    }

    fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        Some(documents::with(self.old, picks))
    }

    fn kept(&self, result: &Value) -> Kept {
        let Ok(form) = DocumentForm::of(result) else { return Kept::default() };
        let content_type = document::content_type(result).and_then(|handle| self.new.content_type(handle));
        // A content type with no list of properties may have any.
        let listed = content_type.filter(|declared| declared.json[METADATA].as_array().is_some());
        let is_declared = |name: &str| listed.is_none_or(|listed| listed.metadata().any(|(handle, _)| handle == name));
        let metadata = result[METADATA].members().iter().filter(|(name, _)| is_declared(name));
        let mut value = Value::object([(METADATA, Value::object(metadata.cloned()))]);
        let at = form.pointer(CONTENT);
        document::put(&mut value, &at, self.keep_components(result.at(&at).unwrap_or(&Value::Null)));
        Kept { value, given: Vec::new() }
    }

    fn name_at(&self, stored: &Value, at: &str) -> Option<String> {
        if let Some(handle) = pointer::below(at, "/metadata").and_then(|rest| pointer::segments(rest).next()) {
            return Some(fields::metadata_name(document::content_type(stored)?, &handle));
        }
        let ends = at.match_indices('/').map(|(end, _)| end).chain([at.len()]).rev();
        let mut holders = ends.filter_map(|end| Some((document::name(stored.at(&at[..end])?)?, &at[end..])));
        let (component, below) = holders.next()?;
        Some(pointer::segments(below).nth(1).map_or_else(|| component.to_owned(), |name| format!("{component}.{name}")))
    }

    fn claim(&self, sample: &Value) -> Claim {
        let Ok(form) = DocumentForm::of(sample) else { return Claim::No };
        let mut has_old_shape = true;
        document::walk(sample, form, &mut |component, _| {
            has_old_shape &= document::name(component).is_none_or(|name| self.old.component(name).is_some());
        });
        match sample.at(form.design()).and_then(|design| design["version"].as_str()).zip(self.old.version()) {
            Some((stated, old)) if stated == old => Claim::Yes,
            None if has_old_shape => Claim::Maybe,
            _ => Claim::No,
        }
    }
}
