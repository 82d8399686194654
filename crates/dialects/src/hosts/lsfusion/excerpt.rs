//! The part of the old model that the new version changes. It stands for the whole in a preview and in the release
//! gate, since a real project has tens of thousands of names.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use super::{
    checks::runner,
    gap::Gap,
    model::{self, Element, Model, Provenance, Source},
    name::NameKind,
};
use crate::Finding;

pub struct Excerpt {
    pub model: Model,
    /// The elements that hold data and that the new version has no place for.
    pub lost: Vec<Element>,
    /// All that it has no place for, by their names after the script.
    pub absent: HashSet<(NameKind, String)>,
    /// The findings of the whole old model, each with the element that it is about.
    findings: Vec<(Option<(NameKind, String)>, Finding)>,
}

impl Excerpt {
    pub fn of(gap: &Gap) -> Self {
        let (migration, old) = (gap.migration, gap.migration.model);
        let findings = runner::of_migration(gap)
            .into_iter()
            .map(|finding| (finding.pointer.as_deref().and_then(model::index), finding));
        let findings: Vec<_> = findings.collect();
        let touched =
            (0..old.elements.len()).filter(|&at| migration.states[at].by.or(migration.states[at].carried_by).is_some());
        let mut indices: Vec<_> = touched.chain(findings.iter().filter_map(|(at, _)| *at)).collect();
        indices.sort();
        indices.dedup();
        let reported = findings.iter().filter_map(|(at, _)| at.filter(|at| gap.absent.contains(at)));
        let key = |at: usize| (old.elements[at].kind, old.elements[at].name.clone());
        Self {
            model: Self::document(old, indices.iter().map(|&at| old.elements[at].clone()).collect()),
            lost: reported.map(|at| old.elements[at].clone()).filter(Element::holds_data).collect(),
            absent: gap
                .absent
                .iter()
                .map(|&at| &migration.states[at].element)
                .map(|now| (now.kind, now.name.clone()))
                .collect(),
            findings: findings.into_iter().map(|(at, finding)| (at.map(key), finding)).collect(),
        }
    }

    /// An excerpt of these elements.
    pub fn document(old: &Model, elements: Rc<[Element]>) -> Model {
        let provenance = Provenance { source: Source::Excerpt, ..Provenance::default() }.into();
        Model { version: old.version.clone(), is_partial: true, elements, provenance }
    }

    /// The findings about the elements that `part` has, pointing into it, and those about no element.
    pub fn findings_in(&self, part: &Model) -> Vec<Finding> {
        let indices: HashMap<_, _> =
            part.elements.iter().enumerate().map(|(at, element)| ((element.kind, &element.name), at)).collect();
        let placed = self.findings.iter().filter_map(|(about, finding)| match about {
            Some((kind, name)) => indices.get(&(*kind, name)).map(|&at| finding.clone().on(model::pointer(at))),
            None => Some(finding.clone()),
        });
        placed.collect()
    }
}
