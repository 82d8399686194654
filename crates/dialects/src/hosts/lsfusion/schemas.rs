//! Two models, for the release gate. A model holds no values, so each field is an element that is there or not.

use std::collections::{HashMap, HashSet};

use mstudio_document::{Value, pointer};

use super::{
    about,
    bundle::LsFusionBundle,
    excerpt::Excerpt,
    model::{self, Element, Model},
    name::{self, NameKind},
    script::DROPPED,
};
use crate::{
    Finding, codes,
    schemas::{Claim, Declared, Field, Generated, Kept, Outline, Pick, Role, Schemas, Setting},
};

pub struct ModelSchemas<'a> {
    bundle: &'a LsFusionBundle,
    old: Model,
    new: &'a Model,
    new_names: HashSet<(NameKind, &'a str)>,
    /// Where modules are compared, the gate tries only the stored names that change.
    excerpt: Option<&'a Excerpt>,
}

impl<'a> ModelSchemas<'a> {
    pub fn new(bundle: &'a LsFusionBundle) -> Result<Self, Finding> {
        bundle.models.findings.iter().find(|finding| finding.is_error()).cloned().map_or(Ok(()), Err)?;
        let missing =
            |whose: &str| codes::UNREADABLE_BUNDLE.finding(format!("{whose} has no .lsf modules and no model.json."));
        let new = bundle.models.new.as_ref().ok_or_else(|| missing("The bundle"))?;
        let excerpt = bundle.excerpt();
        let mut old = match (excerpt, &bundle.models.old) {
            (Some(excerpt), _) => excerpt.model.clone(),
            (None, Some(_)) => bundle.old().ok_or_else(|| missing("The old version"))?.model,
            (None, None) => new.clone(),
        };
        old.elements = old.elements.iter().filter(|element| excerpt.is_none() || is_stored(element)).cloned().collect();
        Ok(Self { bundle, old, new, new_names: new.names(), excerpt })
    }

    /// The new elements that the old ones may have become.
    fn new_elements(&self) -> impl Iterator<Item = &Element> {
        let whole = self.bundle.models.old.as_ref().filter(|_| self.excerpt.is_some());
        let unchanged = whole.map(|whole| &whole.model.names() - &self.old.names());
        self.new.elements.iter().filter(move |element| {
            unchanged.as_ref().is_none_or(|names| is_stored(element) && !names.contains(&(element.kind, &element.name)))
        })
    }
}

fn is_stored(element: &Element) -> bool {
    element.holds_data() || (element.kind == NameKind::Table && !name::is_automatic(&element.name))
}

/// One name may stand for elements of several kinds.
fn name_of(kind: NameKind, name: &str) -> String {
    format!("{} {name}", kind.keyword())
}

fn declared(element: &Element) -> Declared {
    Declared {
        name: name_of(element.kind, &element.name),
        words: element.kind.noun().to_owned(),
        ..Declared::default()
    }
}

impl Schemas for ModelSchemas<'_> {
    fn outline(&self) -> Outline {
        let (script, location) = (&self.bundle.script, self.bundle.script.newest_place());
        let last_names: HashMap<_, _> = match self.bundle.begin(&self.old).map(|migration| migration.finish()) {
            Ok(Ok(migration)) => (0..self.old.elements.len()).map(|at| (at, migration.folded_name(at))).collect(),
            _ => HashMap::new(),
        };
        let field = |(at, element): (usize, &Element)| {
            let mut names = last_names.get(&at).copied().into_iter().chain([element.name.as_str()]);
            Field {
                declared: declared(element),
                key: at.to_string(),
                settings: vec![Setting::labelled(Role::Presence, None, "is there")],
                removed_because: names
                    .find(|name| script.is_dropped(name))
                    .map(|name| format!("The script says `{DROPPED} {name}`.")),
                location: location.clone(),
                ..Field::default()
            }
        };
        let is_partial = (self.old.is_partial && self.excerpt.is_none()) || self.new.is_partial;
        let unresolved = about::unresolved(&self.new.provenance).map(|unchecked| unchecked.message);
        let losses = ["data-lost", "not-renamed", "table-dropped"].map(String::from);
        Outline {
            old: self.old.elements.iter().enumerate().map(field).collect(),
            new: self.new_elements().map(declared).collect(),
            gaps: is_partial
                .then(|| "the names that a partial model leaves out.".to_owned())
                .into_iter()
                .chain(unresolved)
                .collect(),
            fault_codes: [
                "forgotten-rename",
                "column-left-behind",
                "name-taken",
                "parameters-changed",
                "name-unresolved",
            ]
            .map(String::from)
            .into_iter()
            .chain(losses.clone())
            .collect(),
            loss_codes: losses.into(),
            ..Outline::default()
        }
    }

    fn generate(&self, picks: &[Pick]) -> Option<Generated> {
        let elements = picks
            .iter()
            .map(|pick| self.old.elements.get(pick.key.parse::<usize>().ok()?).cloned())
            .collect::<Option<_>>()?;
        let places = (0..picks.len()).map(|at| Some(model::pointer(at) + "/name")).collect();
        let version = self.old.version.clone().unwrap_or_else(super::version::DbVersion::first);
        let model = match self.excerpt {
            Some(_) => Excerpt::document(&self.old, elements),
            None => Model { version: Some(version), elements, ..Model::default() },
        };
        Some(Generated { document: model.to_value(), places })
    }

    fn kept(&self, result: &Value) -> Kept {
        let is_known = |element: &Element| match self.excerpt {
            Some(excerpt) => !excerpt.absent.contains(&(element.kind, element.name.clone())),
            None => self.new.is_partial || self.new_names.contains(&(element.kind, &element.name)),
        };
        let model = Model::read(result).unwrap_or_default();
        let both = model.elements.iter().zip(result["elements"].items());
        let elements = both.map(|(element, stored)| if is_known(element) { stored.clone() } else { Value::Null });
        Kept { value: Value::object([("elements", elements.collect())]), given: Vec::new() }
    }

    fn name_at(&self, model: &Value, at: &str) -> Option<String> {
        let element = model["elements"].items().get(pointer::segments(at).nth(1)?.parse::<usize>().ok()?)?;
        Some(name_of(NameKind::named(element["kind"].as_str()?)?, element["name"].as_str()?))
    }

    fn claim(&self, sample: &Value) -> Claim {
        match Model::read(sample).map(|model| model.version) {
            Ok(Some(version)) if Some(&version) == self.old.version.as_ref() => Claim::Yes,
            _ => Claim::No,
        }
    }
}
