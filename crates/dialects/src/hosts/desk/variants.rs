//! Tasks that a customer could have, each made from one element of a sample by one change.

use std::collections::BTreeSet;

use mstudio_document::{Value, pointer};

use super::{
    access,
    bundle::{DeskBundle, UNKNOWN, stamp},
    draft::filled,
    element::{self, Kind},
    machine::Type,
};
use crate::Variant;

/// The Task's parameter that a variant's access path leads to.
const SHARED: &str = "shared_value";
/// Parameters, and the fields of those that are structs.
const DEPTH: usize = 2;

pub fn of(bundle: &DeskBundle, task: &Value) -> Vec<Variant> {
    let mut search = Search { bundle, seen: BTreeSet::new(), variants: Vec::new() };
    search.below(&mut vec![task]);
    search.unsampled(task);
    search.variants
}

struct Search<'a> {
    bundle: &'a DeskBundle,
    seen: BTreeSet<String>,
    variants: Vec<Variant>,
}

impl Search<'_> {
    /// `line` is the Task, then each Group down to the one to search.
    fn below(&mut self, line: &mut Vec<&Value>) {
        for (.., child) in element::children(line[line.len() - 1]) {
            let link = element::link(child);
            let is_current = self.bundle.bundle_of(child)["version"].as_str() == self.bundle.release.version.as_deref();
            if self.bundle.owns(child) && !is_current && self.bundle.function(link).is_some() {
                let old = self.bundle.from.as_ref().and_then(|from| from.machines.get(link));
                self.fields(line, child, "/parameter", old.map(|machine| &machine.parameter), DEPTH);
                self.add(line, child, "is from before 5.7.0", "/bundle", stamp(UNKNOWN), None);
            }
            if Kind::of(child) == Kind::Group {
                line.push(child);
                self.below(line);
                line.pop();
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
            let kind = if machine.is_group { Kind::Group } else { Kind::App };
            let names = ["id", "name", kind.link_field()].map(|key| (key, link.as_str().into()));
            let mut element = Value::object(names);
            let version = self.bundle.from_version.as_deref().unwrap_or(UNKNOWN.1);
            element.set("bundle", stamp((&self.bundle.release.name, version)));
            if machine.is_group {
                element.set("containers", vec![Value::object([("elements", Vec::new().into())])]);
            }
            let parameter = filled(&machine.parameter, &machine.defaults);
            self.add(&[task], &element, "has its old defaults", "/parameter", parameter.clone(), None);
            element.set("parameter", parameter);
            self.fields(&[task], &element, "/parameter", Some(&machine.parameter), DEPTH);
        }
    }

    fn fields(&mut self, line: &[&Value], element: &Value, base: &str, declared: Option<&Type>, depth: usize) {
        let Some(parent) = element.at(base).filter(|own| depth > 0 && !access::is_path(own)) else { return };
        for (name, value) in parent.members().iter().filter(|(_, value)| !access::is_path(value)) {
            let (place, declared) = (pointer::join(base, name), declared.and_then(|own| own.field(name)));
            let mut add = |what: &str, new: Value, shared| {
                self.add(line, element, &format!("has {what} for {}", pointer::readable(&place)), &place, new, shared);
            };
            let route = ["parent", "parameter", SHARED].map(Value::from).into_iter().collect();
            add("an access path", Value::object([("access", route)]), Some(value));
            add("no value", Value::Null, None);
            match (value, declared) {
                (Value::Number(_), _) => add("0", 0.into(), None),
                (Value::String(_), _) => add("an empty string", "".into(), None),
                (Value::Array(_), Some(Type::Array(None, _))) => add("an empty list", Vec::new().into(), None),
                _ => {}
            }
            self.fields(line, element, &place, declared, depth - 1);
        }
    }

    /// The element alone in its Groups, with `new` at `place`. `shared` becomes a parameter of the Task.
    fn add(&mut self, line: &[&Value], element: &Value, what: &str, place: &str, new: Value, shared: Option<&Value>) {
        let label = format!("{} {what}", element::link(element));
        let (parent, key) = place.rsplit_once('/').unwrap_or_default();
        if element.at(place) == Some(&new) || !self.seen.insert(label.clone()) {
            return;
        }
        let mut document = element.clone();
        if let Some((parent, key)) = document.at_mut(parent).zip(pointer::segments(&format!("/{key}")).next()) {
            parent.set(&*key, new);
        }
        for parent in line.iter().rev() {
            let mut container = parent["containers"].items().first().cloned().unwrap_or_default();
            container.set("elements", vec![document]);
            document = (*parent).clone();
            document.set("containers", vec![container]);
        }
        if let Some(value) = shared {
            let own = document["parameter"].members().iter().cloned();
            document.set("parameter", Value::object(own.chain([(SHARED.into(), value.clone())])));
        }
        self.variants.push(Variant { label, document });
    }
}
