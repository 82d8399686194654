//! Pairs the elements that are gone with those that are new, by their names alone.

use std::collections::{BTreeMap, HashSet};

use super::MissingElement;
use crate::{
    hosts::lsfusion::{
        model::Element,
        name::{self, NameKind},
    },
    shared::near_names::likely_renames,
};

/// Beyond this many pairs in one group, names are not weighed against each other.
const MOST_PAIRS: usize = 2_500;

/// How much of two names must be equal for them to be compared, from the most to the least.
#[derive(Clone, Copy, PartialEq)]
pub enum SharedPart {
    Everything,
    AllButNamespace,
    /// The signature, the class of an object, or the form of a property.
    Context,
    /// The name, in another context.
    OwnName,
}

impl SharedPart {
    pub fn of(self, kind: NameKind, name: &str) -> String {
        let (path, tail) = name::split(name);
        match self {
            Self::Everything => name.to_owned(),
            Self::AllButNamespace => name.split_once('.').map_or(name, |(_, rest)| rest).to_owned(),
            Self::Context if kind.parts() == 3 => name::owner(name).to_owned(),
            Self::Context => tail.to_owned(),
            Self::OwnName if kind.has_signature() => path.to_owned(),
            Self::OwnName => [name::local(name), tail].concat(),
        }
    }
}

/// `expected` has the name that each of `gone` would have under the new classes. What is paired leaves `added`.
pub fn pair<'a>(
    parts: &[SharedPart],
    kind: NameKind,
    gone: &mut [MissingElement<'a>],
    expected: &[String],
    added: &mut Vec<&'a Element>,
) {
    for &shared in parts {
        let mut groups = BTreeMap::<String, (Vec<usize>, Vec<&str>)>::new();
        for at in (0..gone.len()).filter(|&at| gone[at].successor.is_none()) {
            groups.entry(shared.of(kind, &expected[at])).or_default().0.push(at);
        }
        added.iter().for_each(|new| groups.entry(shared.of(kind, &new.name)).or_default().1.push(&new.name));
        for (olds, news) in groups.values().filter(|(olds, news)| olds.len() * news.len() <= MOST_PAIRS) {
            let removed: Vec<_> = olds.iter().map(|&at| (name::local(&expected[at]), ())).collect();
            let added: Vec<_> = news.iter().map(|name| (name::local(name), ())).collect();
            let is_alone = olds.len() * news.len() == 1;
            for rename in likely_renames(&removed, &added) {
                let gone = &mut gone[olds[rename.removed]];
                gone.successor = Some(news[rename.added]);
                gone.is_sure = match shared {
                    SharedPart::Everything | SharedPart::AllButNamespace => is_alone,
                    SharedPart::Context => rename.names_agree,
                    SharedPart::OwnName => false,
                };
            }
        }
        let taken: HashSet<_> = gone.iter().filter_map(|gone| gone.successor).collect();
        added.retain(|new| !taken.contains(new.name.as_str()));
    }
}
