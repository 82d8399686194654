//! The state machines of two versions, for the release gate and for generated Tasks.

mod fields;
mod tasks;

use std::{borrow::Cow, collections::BTreeMap};

use mstudio_document::{Value, pointer};

use super::{
    bundle::{DeskBundle, UNKNOWN_BUNDLE},
    element::{self, ElementKind},
    machine::{Machine, Type},
};
use crate::{
    Finding, codes,
    schemas::{Claim, Generated, Kept, Outline, Pick, Schemas},
    shared::examples,
    versions,
};

type Machines = BTreeMap<String, Machine>;

pub struct DeskSchemas<'a> {
    bundle: &'a DeskBundle,
    old: Cow<'a, Machines>,
    old_version: String,
    /// Those of the samples' elements that are this bundle's.
    elements: Vec<&'a Value>,
}

fn own_elements<'v>(bundle: &DeskBundle, parent: &'v Value) -> Vec<&'v Value> {
    let is_own = |child: &&Value| ElementKind::of(child) != ElementKind::TimelineLink && bundle.owns(child);
    let with_inner = |(_, _, child): (usize, usize, &'v Value)| {
        Some(child).filter(is_own).into_iter().chain(own_elements(bundle, child))
    };
    element::children(parent).flat_map(with_inner).collect()
}

impl<'a> DeskSchemas<'a> {
    pub fn new(bundle: &'a DeskBundle, samples: &'a [Value]) -> Result<Self, Finding> {
        let elements: Vec<_> = samples.iter().flat_map(|task| own_elements(bundle, task)).collect();
        let current = bundle.release.version.clone().ok_or_else(|| bundle.release.findings[0].clone())?;
        let version_of = |element: &Value| bundle.bundle_of(element)["version"].as_str().map(str::to_owned);
        let sampled = elements.iter().filter_map(|element| version_of(element)).find(|version| *version != current);
        let (old, old_version) = match (&bundle.from, sampled) {
            (Some(from), _) => (Cow::Borrowed(&from.machines), bundle.from_version.clone().unwrap_or_default()),
            // With no old version, the samples show what its state machines were like.
            (None, Some(version)) => {
                let shown = elements.iter().rev().filter(|element| version_of(element).as_ref() == Some(&version));
                (
                    Cow::Owned(shown.map(|element| (element::link(element).to_owned(), shown_by(element))).collect()),
                    version,
                )
            }
            (None, None) => (Cow::Borrowed(&bundle.release.machines), bundle.from_version.clone().unwrap_or(current)),
        };
        if old.is_empty() {
            let whose = if bundle.from.is_some() { "The old version" } else { "The bundle" };
            return Err(codes::UNREADABLE_BUNDLE.finding(format!("{whose} has no state machines that can be read.")));
        }
        Ok(Self { bundle, old, old_version, elements })
    }

    fn keep_children(&self, parent: &Value, at: &str, given: &mut Vec<String>) -> Value {
        let mut kept = Value::object(
            ["link", "libraryItemId", "name", "parameter", "containers"]
                .into_iter()
                .filter_map(|key| Some((key, parent.get(key)?.clone()))),
        );
        for (container, index, child) in element::children(parent) {
            let (at, release) = ([at, &element::child_pointer(container, index)].concat(), &self.bundle.release);
            let is_own = child["bundle"]["name"].as_str() == Some(&release.name);
            let mut view = self.keep_children(child, &at, given);
            match release.machines.get(element::link(child)).filter(|_| is_own) {
                Some(machine) => {
                    let parameter =
                        declared(&child["parameter"], &machine.parameter, &machine.defaults, at + "/parameter", given);
                    view.set("parameter", parameter);
                }
                None if is_own && !release.has_machine(element::link(child)) => view = Value::Null,
                None => {}
            }
            element::set_child(&mut kept, container, index, view);
        }
        kept
    }
}

fn shown_by(element: &Value) -> Machine {
    Machine {
        name: element::link(element).to_owned(),
        is_group: ElementKind::of(element) == ElementKind::Group,
        parameter: Type::of(&element["parameter"]),
        defaults: element["parameter"].clone(),
        units: BTreeMap::new(),
    }
}

/// The host deletes undeclared parameters only at the top. One within a struct stays, and is never read.
fn declared(value: &Value, kind: &Type, default: &Value, at: String, given: &mut Vec<String>) -> Value {
    if value == default {
        given.push(at.clone());
    }
    match (kind, value) {
        _ if super::access::is_path(value) => value.clone(),
        (Type::Struct(fields), Value::Object(_)) => Value::object(fields.iter().map(|(name, field)| {
            (name.as_str(), declared(&value[name], field, &default[name], pointer::join(&at, name), given))
        })),
        (Type::Array(_, item), Value::Array(items)) => {
            let entry = |(index, entry)| declared(entry, item, &Value::Null, pointer::join(&at, index), given);
            items.iter().enumerate().map(entry).collect()
        }
        _ => value.clone(),
    }
}

impl Schemas for DeskSchemas<'_> {
    fn outline(&self) -> Outline {
        let release = &self.bundle.release;
        let mut old = fields::of(&self.old, &self.elements);
        // A state machine that cannot be read would pass for one that is gone.
        old.retain(|field| !release.unread.contains(&field.part));
        for field in &mut old {
            field.location = self.bundle.function(&field.part).and_then(|function| function.location.clone());
        }
        let new: Vec<_> = fields::of(&release.machines, &[]).into_iter().map(|field| field.declared).collect();
        examples::add_edges(&mut old, &new);
        let unread = self.bundle.from.iter().chain([release]).flat_map(|release| &release.unread);
        Outline {
            old,
            new,
            gaps: unread
                .map(|name| format!("the parameters of {name}, which cannot be read. Mend its file."))
                .collect(),
            fault_codes: ["dangling-access-path", "unparameterized"].map(String::from).into(),
            ..Outline::default()
        }
    }

    fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        Some(tasks::with(&self.old, (&self.bundle.release.name, &self.old_version), picks))
    }

    fn kept(&self, result: &Value) -> Kept {
        let mut given = Vec::new();
        Kept { value: self.keep_children(result, "", &mut given), given }
    }

    fn name_at(&self, task: &Value, at: &str) -> Option<String> {
        let (mut element, mut rest) = (None, at);
        while let ["containers", container, "elements", index] = rest.split('/').skip(1).take(4).collect::<Vec<_>>()[..]
        {
            rest = &rest[format!("/containers/{container}/elements/{index}").len()..];
            element = task.at(&at[..at.len() - rest.len()]);
        }
        let mut name = element::link(element?).to_owned();
        let within = pointer::below(rest, "/parameter").unwrap_or_default();
        for segment in pointer::segments(within).take_while(|segment| segment != "access") {
            name += &if segment.parse::<usize>().is_ok() { "[]".to_owned() } else { format!(".{segment}") };
        }
        // A list of plain values is one field.
        Some(name.trim_end_matches("[]").to_owned())
    }

    fn claim(&self, sample: &Value) -> Claim {
        let is = |version: &str, other: &str| versions::compare(version, other).is_eq();
        let mut claim = Claim::No;
        for element in own_elements(self.bundle, sample) {
            let has_old_shape = || {
                self.old.get(element::link(element)).is_some_and(|machine| {
                    element["parameter"].members().iter().all(|(name, _)| machine.parameter.field(name).is_some())
                })
            };
            match element["bundle"]["version"].as_str().filter(|version| *version != UNKNOWN_BUNDLE.1) {
                Some(version) if is(version, &self.old_version) => claim = Claim::Yes,
                None if has_old_shape() && claim == Claim::No => claim = Claim::Maybe,
                None if has_old_shape() => {}
                _ => return Claim::No,
            }
        }
        claim
    }
}
