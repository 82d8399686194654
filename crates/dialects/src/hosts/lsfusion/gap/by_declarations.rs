//! Pairs the elements that are gone with those that are new, by what their declarations in the modules have in common.

use std::{
    collections::{BTreeMap, HashMap, HashSet},
    rc::Rc,
};

use mstudio_sandbox::Location;

use super::{MissingElement, by_names::SharedPart};
use crate::{
    hosts::lsfusion::{
        model::{Element, Model},
        name::{self, NameKind},
    },
    shared::near_names::likeness,
};

/// Beyond this many pairs in one group, declarations are not weighed against each other.
const MOST_PAIRS: usize = 10_000;
/// The weight from which a pair is proposed, and the one from which it is sure.
const LIKELY: i32 = 4;
const SURE: i32 = 6;

/// What two declarations must share to be weighed. The context is a signature, an object's class or a property's form.
#[derive(PartialEq, Eq, Hash)]
enum Group {
    ModuleAndContext(Rc<str>, String),
    Context(String),
    ModuleAndName(Rc<str>, String),
    /// With its namespace.
    Name(String),
}

/// A model, with what tells its elements apart beside their names.
struct Side<'a> {
    elements: &'a [Element],
    modules: &'a BTreeMap<String, Option<Location>>,
    /// For each class, the last identifiers of its stored properties and static objects.
    members: HashMap<&'a str, HashSet<&'a str>>,
}

impl<'a> Side<'a> {
    fn of(model: &'a Model, kind: NameKind) -> Self {
        let mut members = HashMap::<_, HashSet<_>>::new();
        for element in model.elements.iter().filter(|element| kind == NameKind::Class && element.kind.holds_data()) {
            for class in element.kind.classes_in(&element.name) {
                members.entry(class).or_default().insert(name::local(&element.name));
            }
        }
        Self { elements: &model.elements, modules: &model.provenance.modules, members }
    }

    fn lacks_module_of(&self, element: &Element) -> bool {
        element.details.module.as_deref().is_some_and(|module| !self.modules.contains_key(module))
    }

    /// The names that are declared right before and right after it.
    fn neighbours(&self, at: usize) -> [Option<&'a str>; 2] {
        let is_in_module = |other: &&Element| other.details.module == self.elements[at].details.module;
        [at.wrapping_sub(1), at + 1]
            .map(|at| self.elements.get(at).filter(is_in_module).map(|other| name::local(&other.name)))
    }
}

/// `expected` has the name that each of `gone` would have under the new `classes`.
pub fn pair<'a>(
    old: &Model,
    new: &'a Model,
    classes: &HashMap<&str, &str>,
    gone: &mut [MissingElement<'a>],
    expected: &[String],
    added: &[&'a Element],
) {
    let kind = old.elements[gone[0].at].kind;
    let names: HashSet<_> = added.iter().map(|element| element.name.as_str()).collect();
    let (old, new) = (Side::of(old, kind), Side::of(new, kind));
    let keys = |element: &Element, name: &str| {
        let (module, context) =
            (element.details.module.clone().unwrap_or_default(), SharedPart::Context.of(kind, name));
        let own = name::local(name).to_owned();
        [
            Group::ModuleAndContext(module.clone(), context.clone()),
            Group::Context(context),
            Group::ModuleAndName(module, own),
            Group::Name(name::split(name).0.to_owned()),
        ]
    };
    let mut groups = HashMap::<_, (Vec<usize>, Vec<usize>)>::new();
    for (from, unpaired) in gone.iter().enumerate().filter(|(_, gone)| gone.successor.is_none()) {
        keys(&old.elements[unpaired.at], &expected[from])
            .into_iter()
            .for_each(|key| groups.entry(key).or_default().0.push(from));
    }
    for (to, element) in
        new.elements.iter().enumerate().filter(|(_, element)| element.kind == kind && names.contains(&*element.name))
    {
        keys(element, &element.name).iter().for_each(|key| _ = groups.get_mut(key).map(|group| group.1.push(to)));
    }
    // The only such pair in a module is worth proposing, however unlike.
    let mut is_only = BTreeMap::<_, bool>::new();
    for (group, (olds, news)) in groups.iter().filter(|(_, (olds, news))| olds.len() * news.len() <= MOST_PAIRS) {
        for pair in olds.iter().flat_map(|&from| news.iter().map(move |&to| (from, to))) {
            *is_only.entry(pair).or_default() |=
                olds.len() * news.len() == 1 && matches!(group, Group::ModuleAndContext(..));
        }
    }
    let weighed = is_only.into_iter().filter_map(|((from, to), is_only)| {
        let weight = weight([&old, &new], [gone[from].at, to], &expected[from], classes);
        (is_only || weight >= LIKELY).then_some((weight, from, to))
    });
    let mut weighed: Vec<_> = weighed.collect();
    weighed.sort_by_key(|(weight, ..)| -weight);

    // Each holds the weight of the pair that was made, and the second also the index of its old element.
    let (mut by_old, mut by_new) = (HashMap::new(), HashMap::<_, (i32, usize)>::new());
    for (weight, from, to) in weighed {
        // A rival of nearly the same weight leaves a pair a guess.
        match (by_old.get(&from), by_new.get(&to)) {
            (Some(&first), None) => gone[from].is_sure &= weight + 1 < first,
            (None, Some(&(first, other))) => gone[other].is_sure &= weight + 1 < first,
            (Some(_), Some(_)) => {}
            (None, None) => {
                (gone[from].successor, gone[from].is_sure) = (Some(new.elements[to].name.as_str()), weight >= SURE);
                by_old.insert(from, weight);
                by_new.insert(to, (weight, from));
            }
        }
    }
}

fn weight([old, new]: [&Side; 2], [from, to]: [usize; 2], expected: &str, classes: &HashMap<&str, &str>) -> i32 {
    let (was, is) = (&old.elements[from], &new.elements[to]);
    let (before, after) = (&was.details, &is.details);
    let compare = |ours: Option<&str>, theirs: Option<&str>, [same, other]: [i32; 2]| {
        ours.zip(theirs).map_or(0, |(ours, theirs)| if ours == theirs { same } else { other })
    };
    let (old_name, new_name) = (name::local(expected), name::local(&is.name));
    let holds = |long: &str, short: &str| short.len() >= 3 && long.to_lowercase().contains(&short.to_lowercase());
    let of_names = match () {
        _ if old_name == new_name => 4,
        _ if holds(old_name, new_name) || holds(new_name, old_name) => 3,
        _ if likeness(old_name, new_name) > 0.5 => 2,
        _ => 0,
    };
    let value = before.value.as_deref().map(|class| classes.get(class).copied().unwrap_or(class));
    let same_neighbours = old
        .neighbours(from)
        .into_iter()
        .zip(new.neighbours(to))
        .filter(|(ours, theirs)| ours.is_some() && ours == theirs);
    let of_members = old.members.get(&*was.name).zip(new.members.get(&*is.name)).map_or(0, |(ours, theirs)| {
        let shared = ours.intersection(theirs).count();
        if shared * 2 > ours.len().max(theirs.len()) { (shared as i32 + 1).min(4) } else { 0 }
    });
    let may_be_renamed = new.lacks_module_of(was) && old.lacks_module_of(is);
    let [context, new_context] = [expected, &is.name].map(|name| SharedPart::Context.of(is.kind, name));
    of_names
        + of_members
        + same_neighbours.count() as i32
        + compare(before.module.as_deref(), after.module.as_deref(), [2, if may_be_renamed { 2 } else { 0 }])
        + compare(Some(name::namespace(expected)), Some(name::namespace(&is.name)), [1, 0])
        + compare(before.caption.as_deref(), after.caption.as_deref(), [3, -1])
        + compare(value, after.value.as_deref(), [1, -1])
        + compare(Some(&context), Some(&new_context), [0, -4])
}
