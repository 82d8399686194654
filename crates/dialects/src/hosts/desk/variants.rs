//! Tasks that a customer could have, each made from one element of a sample by one change.

use std::collections::BTreeSet;

use mstudio_document::{Value, pointer};

use super::{
    access,
    bundle::{DeskBundle, UNKNOWN_BUNDLE, stamp},
    element::{self, ElementKind},
    machine::Type,
};
use crate::Variant;

/// The Task's parameter that a variant's access path leads to.
const TASK_PARAMETER: &str = "shared_value";
/// How deep variants reach: parameters, and the fields of those that are structs.
const FIELD_DEPTH: usize = 2;

pub fn of(bundle: &DeskBundle, task: &Value) -> Vec<Variant> {
    let mut search = VariantSearch { bundle, lineage: vec![task], seen: BTreeSet::new(), variants: Vec::new() };
    search.below(task);
    search.unsampled(task);
    search.variants
}

struct VariantSearch<'a> {
    bundle: &'a DeskBundle,
    /// The Task, then each Group that the search is inside.
    lineage: Vec<&'a Value>,
    seen: BTreeSet<String>,
    variants: Vec<Variant>,
}

impl<'a> VariantSearch<'a> {
    fn below(&mut self, parent: &'a Value) {
        for (.., child) in element::children(parent) {
            let link = element::link(child);
            let is_current = self.bundle.bundle_of(child)["version"].as_str() == self.bundle.release.version.as_deref();
            if self.bundle.owns(child) && !is_current && self.bundle.function(link).is_some() {
                let old = self.bundle.from.as_ref().and_then(|from| from.machines.get(link));
                self.fields(child, "/parameter", old.map(|machine| &machine.parameter), FIELD_DEPTH);
                self.add(child, "is from before 5.7.0", "/bundle", stamp(UNKNOWN_BUNDLE), None);
            }
            if ElementKind::of(child) == ElementKind::Group {
                self.lineage.push(child);
                self.below(child);
                self.lineage.pop();
            }
        }
    }

    /// An element with the old defaults, for each state machine that has a function and that the sample lacks.
    fn unsampled(&mut self, task: &Value) {
        let Some(from) = self.bundle.from.as_ref().filter(|_| !task["containers"].items().is_empty()) else { return };
        for (link, machine) in from.machines.iter().filter(|(link, _)| self.bundle.function(link).is_some()) {
            if self.seen.iter().any(|label| label.split(' ').next() == Some(link)) {
                continue;
            }
            let mut element =
                Value::object(["id", "name", machine.link_field()].map(|key| (key, link.as_str().into())));
            let version = self.bundle.from_version.as_deref().unwrap_or(UNKNOWN_BUNDLE.1);
            element.set("bundle", stamp((&self.bundle.release.name, version)));
            if machine.is_group {
                element.set("containers", vec![Value::object([("elements", Vec::new().into())])]);
            }
            let parameter = machine.parameter.filled(&machine.defaults);
            self.add(&element, "has its old defaults", "/parameter", parameter.clone(), None);
            element.set("parameter", parameter);
            self.fields(&element, "/parameter", Some(&machine.parameter), FIELD_DEPTH);
        }
    }

    fn fields(&mut self, element: &Value, base: &str, declared: Option<&Type>, depth: usize) {
        let Some(parent) = element.at(base).filter(|parent| depth > 0 && !access::is_path(parent)) else { return };
        for (name, value) in parent.members().iter().filter(|(_, value)| !access::is_path(value)) {
            let (place, declared) = (pointer::join(base, name), declared.and_then(|declared| declared.field(name)));
            let path = pointer::readable(&place);
            let mut add = |what, new, shared| self.add(element, &format!("has {what} for {path}"), &place, new, shared);
            let route = ["parent", "parameter", TASK_PARAMETER].map(Value::from).into_iter().collect();
            add("an access path", Value::object([("access", route)]), Some(value));
            add("no value", Value::Null, None);
            match (value, declared) {
                (Value::Number(_), _) => add("0", 0.into(), None),
                (Value::String(_), _) => add("an empty string", "".into(), None),
                (Value::Array(_), Some(Type::Array(None, _))) => add("an empty list", Vec::new().into(), None),
                _ => {}
            }
            self.fields(element, &place, declared, depth - 1);
        }
    }

    /// The element alone in its Groups, with `new` at `place`. `shared` becomes a parameter of the Task.
    fn add(&mut self, element: &Value, what: &str, place: &str, new: Value, shared: Option<&Value>) {
        let label = format!("{} {what}", element::link(element));
        let (parent, key) = place.rsplit_once('/').unwrap_or_default();
        if element.at(place) == Some(&new) || !self.seen.insert(label.clone()) {
            return;
        }
        let mut document = element.clone();
        if let Some((parent, key)) = document.at_mut(parent).zip(pointer::segments(&format!("/{key}")).next()) {
            parent.set(&*key, new);
        }
        for parent in self.lineage.iter().rev() {
            let mut container = parent["containers"].items().first().cloned().unwrap_or_default();
            container.set("elements", vec![document]);
            document = (*parent).clone();
            document.set("containers", vec![container]);
        }
        if let Some(value) = shared {
            let members = document["parameter"].members().iter().cloned();
            document.set("parameter", Value::object(members.chain([(TASK_PARAMETER.into(), value.clone())])));
        }
        self.variants.push(Variant { label, document });
    }
}
