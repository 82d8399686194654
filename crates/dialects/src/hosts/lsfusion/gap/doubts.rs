//! Why a model of modules may fail to list a name that the project has.

use std::collections::{HashMap, HashSet};

use crate::hosts::lsfusion::{
    model::{Element, Model, Source, Subject, Unresolved},
    name::{self, NameKind},
};

#[derive(Clone, Copy)]
pub enum Doubt<'a> {
    /// The name may be the platform's, or that of a dependency which the project does not require.
    Foreign,
    /// It may be in a required module that is not there.
    MissingModule,
    Unresolved(&'a Unresolved),
}

pub struct Doubts<'a> {
    model: &'a Model,
    namespaces: HashSet<&'a str>,
    /// Declarations by their last identifier, and all else by its namespace.
    declarations: HashMap<&'a str, Vec<&'a Unresolved>>,
    others: HashMap<&'a str, Vec<&'a Unresolved>>,
    may_be_materialized: bool,
}

impl<'a> Doubts<'a> {
    /// For names of `other` that `model` does not list. What both leave unresolved has declared none of those.
    pub fn new(model: &'a Model, other: &Model) -> Self {
        let shared: HashSet<_> = other.provenance.unresolved.iter().map(Unresolved::key).collect();
        let (mut declarations, mut others) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for unresolved in model.provenance.unresolved.iter().filter(|unresolved| !shared.contains(&unresolved.key())) {
            match unresolved.subject {
                Subject::Call | Subject::Text => others.entry(unresolved.namespace.as_str()),
                _ => declarations.entry(name::local(&unresolved.written)),
            }
            .or_default()
            .push(unresolved);
        }
        let has_missing = !model.provenance.missing_modules.is_empty();
        let of_elements = model.elements.iter().map(|element| name::namespace(&element.name));
        let of_unresolved = model.provenance.unresolved.iter().map(|unresolved| unresolved.namespace.as_str());
        let namespaces = if has_missing { of_elements.chain(of_unresolved).collect() } else { HashSet::new() };
        Self { model, namespaces, declarations, others, may_be_materialized: other.is_from(Source::Written) }
    }

    /// A renamed element may have left the module that it was declared in.
    pub fn about(&self, element: &Element, is_renamed: bool) -> Option<Doubt<'a>> {
        let provenance = &self.model.provenance;
        let namespace = name::namespace(&element.name);
        let module = element.details.module.as_deref().filter(|_| !is_renamed);
        let is_foreign = match module {
            Some(module) => provenance.foreign.contains(module) && !provenance.modules.contains_key(module),
            // The platform names no class of the project's.
            None => element
                .kind
                .classes_in(&element.name)
                .into_iter()
                .map(name::namespace)
                .chain([namespace])
                .all(|namespace| provenance.foreign.contains(namespace)),
        };
        let is_in_missing = match module {
            Some(module) => provenance.missing_modules.contains(module),
            None => !provenance.missing_modules.is_empty() && !self.namespaces.contains(namespace),
        };
        // A module whose header cannot be read has no namespace, and may have any.
        let others = [namespace, ""].into_iter().filter_map(|namespace| self.others.get(namespace));
        let mut candidates = self.declarations.get(name::local(&element.name)).into_iter().chain(others).flatten();
        let is_data = element.holds_data() && !self.may_be_materialized;
        let unresolved = candidates.find(|unresolved| {
            !(is_data && unresolved.subject == Subject::Materialized)
                && may_declare(unresolved, element.kind, &element.name)
        });
        let elsewhere = is_foreign.then_some(Doubt::Foreign).or(is_in_missing.then_some(Doubt::MissingModule));
        elsewhere.or(unresolved.map(|unresolved| Doubt::Unresolved(unresolved)))
    }
}

/// Whether what could not be resolved may be the declaration of this name.
pub fn may_declare(unresolved: &Unresolved, kind: NameKind, name: &str) -> bool {
    let written = unresolved.written.as_str();
    let is_in_namespace = unresolved.namespace == name::namespace(name);
    let is_property = |kind| matches!(kind, NameKind::Stored | NameKind::Property);
    let is_of_kind = match unresolved.subject {
        Subject::Text => return is_in_namespace || unresolved.namespace.is_empty(),
        Subject::Call => return is_in_namespace && is_made_of_arguments(written, name),
        Subject::Materialized => is_property(kind),
        Subject::Name(own) => own == kind,
    };
    let (ours, theirs) = (name::split(written).1, name::split(name).1);
    let has_its_place = match kind {
        NameKind::Object | NameKind::Form => name::local(name::owner(written)) == name::local(name::owner(name)),
        _ => is_in_namespace && (ours.is_empty() || custom_classes(theirs).all(|class| ours.contains(class))),
    };
    is_of_kind && name::local(written) == name::local(name) && has_its_place
}

/// The classes of a signature, without their namespaces.
fn custom_classes(signature: &str) -> impl Iterator<Item = &str> {
    signature.split(['[', ',', ']']).filter_map(|class| Some(class.split_once('.')?.1))
}

/// Metacode builds its names from its arguments, so one of them stands in each. With none, it may declare anything.
fn is_made_of_arguments(call: &str, name: &str) -> bool {
    let arguments = name::split(call).1.trim_matches(['(', ')']);
    let unquoted: String = arguments.split('\'').step_by(2).collect();
    let mut words =
        unquoted.split(',').map(|word| name::local(word).to_lowercase()).filter(|word| !word.is_empty()).peekable();
    let name = name.split_once('.').map_or(name, |(_, rest)| rest).to_lowercase();
    words.peek().is_none() || words.any(|word| name.contains(&word))
}
