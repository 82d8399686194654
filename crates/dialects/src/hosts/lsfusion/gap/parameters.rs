//! Whether a column can go from one signature to another. The server matches its keys by their position.

use std::collections::{HashMap, HashSet};

use crate::hosts::lsfusion::{
    model::{Model, Source},
    name,
};

pub enum Misfit<'n> {
    Count,
    /// Two classes at one position that have no object in common.
    Classes(&'n str, &'n str),
}

pub struct Parameters<'a> {
    /// The subclasses of each class of the new modules whose parents are all known.
    children: HashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Parameters<'a> {
    pub fn new(new: Option<&'a Model>) -> Self {
        let elements =
            || new.into_iter().filter(|new| new.is_from(Source::Modules)).flat_map(|new| new.elements.iter());
        let classes = || elements().filter_map(|class| Some((class.name.as_str(), class.details.parents.as_ref()?)));
        let mut children: HashMap<_, _> = classes().map(|(class, _)| (class, Vec::new())).collect();
        for (class, parent) in classes().flat_map(|(class, parents)| parents.iter().map(move |parent| (class, parent)))
        {
            children.entry(parent.as_str()).and_modify(|children| children.push(class));
        }
        Self { children }
    }

    /// `old` has the names that its classes have in the new version.
    pub fn misfit<'n>(&self, old: &'n str, new: &'n str) -> Option<Misfit<'n>> {
        let [old, new] = [old, new].map(|name| name::split(name).1.trim_matches(['[', ']']));
        // A set of classes has commas of its own.
        if old == new || [old, new].iter().any(|list| list.contains(['(', '{'])) {
            return None;
        }
        let [old, new] = [old, new].map(|list| list.split_terminator(',').collect::<Vec<_>>());
        if old.len() != new.len() {
            return Some(Misfit::Count);
        }
        let mut pairs = old.into_iter().zip(new).filter(|(old, new)| old != new);
        let is_apart = |(old, new): &(&str, &str)| {
            self.family(old).zip(self.family(new)).is_some_and(|(old, new)| old.is_disjoint(&new))
        };
        pairs.find(is_apart).map(|(old, new)| Misfit::Classes(old, new))
    }

    /// The class and all that inherit from it. `None` if the new modules do not say.
    fn family(&self, class: &str) -> Option<HashSet<&'a str>> {
        let children = &self.children;
        let (mut family, mut waiting) = (HashSet::new(), vec![*children.get_key_value(class)?.0]);
        while let Some(class) = waiting.pop() {
            if family.insert(class) {
                waiting.extend(children.get(class)?);
            }
        }
        Some(family)
    }
}
