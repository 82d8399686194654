//! Makes a Task with one element for each state machine that was picked. Each parameter of it has a value.

use mstudio_document::{Object, Value, pointer};

use super::{
    Machines,
    fields::{self, TASK_SUFFIXES},
};
use crate::{
    hosts::desk::{access, bundle::stamp, element::child_pointer, machine::Machine},
    schemas::{Generated, Pick, Role},
    shared::examples::Examples,
};

struct Element<'m> {
    machine: &'m Machine,
    parameter: Value,
    /// The picks that it has taken, each with its pointer within the element.
    taken: Vec<(usize, String)>,
    holds_apps: bool,
    children: Vec<Element<'m>>,
}

impl<'m> Element<'m> {
    fn new(machine: &'m Machine, nth: usize) -> Self {
        let values = fields::values(&machine.parameter, &machine.name, &machine.defaults, &mut Examples::after(nth));
        let parameter = values.into_iter().next().unwrap_or_default();
        Self { machine, parameter, taken: Vec::new(), holds_apps: false, children: Vec::new() }
    }

    /// Gives the value that it replaces, or `None` where the pick cannot stand beside an earlier one.
    fn take(&mut self, index: usize, at: &str, value: Value) -> Option<Value> {
        let place = format!("/parameter{at}");
        let overlaps =
            |(_, other): &(usize, String)| pointer::below(&place, other).or(pointer::below(other, &place)).is_some();
        let is_free = !self.taken.iter().any(overlaps);
        let replaced = std::mem::replace(self.parameter.at_mut(at).filter(|_| is_free)?, value);
        self.taken.push((index, place));
        Some(replaced)
    }

    /// Makes a child take the Group's parameter, by a parameter of the same type, and of the same name if it can.
    fn lend(&mut self, name: &str, machines: &'m Machines) {
        let kind = self.machine.parameter.field(name);
        let apps = machines.values().filter(|machine| !machine.is_group);
        let all =
            apps.flat_map(|app| app.parameter.fields().iter().map(move |(field, declared)| (app, field, declared)));
        let fitting = all.filter(|(.., declared)| Some(*declared) == kind);
        let Some((app, field, _)) =
            fitting.min_by_key(|(_, field, _)| (*field != name, !name.contains(field.as_str())))
        else {
            return;
        };
        let mut child = Self::new(app, self.children.len() + 1);
        let route = ["parent", "parameter", name].map(Value::from).into_iter().collect();
        child.parameter.set(field.as_str(), Value::object([("access", route)]));
        self.children.push(child);
    }

    fn into_value(self, bundle: &Value, at: &str, places: &mut [Option<String>]) -> Value {
        self.taken.iter().for_each(|(index, within)| places[*index] = Some([at, within].concat()));
        let name = self.machine.name.as_str();
        let mut title = name.replace('_', " ");
        title.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        let mut element = Value::object([
            ("id", name.into()),
            ("name", title.into()),
            (self.machine.link_field(), name.into()),
            ("bundle", bundle.clone()),
            ("parameter", self.parameter),
            ("enabled", true.into()),
        ]);
        if self.machine.is_group {
            element.set("containers", containers(self.children, bundle, at, places));
        }
        element
    }
}

fn containers(elements: Vec<Element<'_>>, bundle: &Value, at: &str, places: &mut [Option<String>]) -> Value {
    let value = |(index, element): (usize, Element)| {
        element.into_value(bundle, &(at.to_owned() + &child_pointer(0, index)), places)
    };
    vec![Value::object([("elements", elements.into_iter().enumerate().map(value).collect())])].into()
}

pub fn with(machines: &Machines, bundle: (&str, &str), picks: &[Pick]) -> Generated {
    let (mut elements, mut shared) = (Vec::<Element>::new(), Object::default());
    for (index, Pick { key, setting }) in picks.iter().enumerate() {
        let Some(machine) = pointer::segments(key).next().and_then(|name| machines.get(&*name)) else { continue };
        let at = &key[pointer::join("", &machine.name).len()..];
        let known = elements.iter().position(|element| element.machine.name == machine.name).unwrap_or(elements.len());
        if known == elements.len() {
            // Its own values must not be those of the picks, which go into the last entry of a list.
            elements.push(Element::new(machine, 3));
        }
        let element = &mut elements[known];
        let Some(value) = setting.value() else {
            element.holds_apps |= setting.role == Role::Shape && at.is_empty();
            element.taken.push((index, format!("/{}", machine.link_field())));
            continue;
        };
        let target = access::first_field(&value).map(str::to_owned);
        let Some(replaced) = element.take(index, at, value) else { continue };
        // Both are there whichever the path leads to, so that two such Tasks differ in the path alone.
        if let Some(stem) = target.and_then(|name| Some(name.rsplit_once("_of_")?.0.to_owned())) {
            TASK_SUFFIXES.iter().for_each(|suffix| shared.insert(format!("{stem}{suffix}"), replaced.clone()));
        }
        if setting.role == Role::Shape {
            element.lend(&pointer::segments(at).collect::<String>(), machines);
        }
    }
    if let Some(holder) = elements.iter().find(|element| element.holds_apps).map(|element| element.machine) {
        let mut apps: Vec<_> = elements.extract_if(.., |element| !element.machine.is_group).collect();
        for group in elements.iter_mut().filter(|element| element.holds_apps) {
            if group.machine.name == holder.name {
                group.children.append(&mut apps);
            }
            let usual = machines.values().find(|machine| !machine.is_group).filter(|_| group.children.is_empty());
            group.children.extend(usual.map(|app| Element::new(app, 1)));
        }
    }
    let mut places = vec![None; picks.len()];
    let document = Value::object([
        ("id", "0_sample".into()),
        ("name", "Sample".into()),
        ("parameter", shared.into()),
        ("containers", containers(elements, &stamp(bundle), "", &mut places)),
    ]);
    Generated { document, places }
}
