//! What lies between a migrated model and the new one: the elements that are gone, and what each
//! probably became. Findings suggest these lines, and a draft writes them.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{
    migration::{ElementState, ModelMigration},
    model::{Element, Model},
    name::{self, NameKind},
    sql::Policy,
};
use crate::shared::near_names::likely_renames;

/// Beyond this many pairs in one group, names are not weighed against each other.
const MOST_PAIRS: usize = 2_500;

/// An element that the new model lacks.
#[derive(Clone, Copy)]
pub struct MissingElement<'a> {
    /// The element's index in the old model.
    pub at: usize,
    pub successor: Option<&'a str>,
    /// Whether the names point to the successor, and not only the lack of another candidate.
    pub is_sure: bool,
}

/// What the server does with an element that it no longer finds, as a clause.
pub fn fate(element: &Element, policy: Policy) -> String {
    match element.kind {
        NameKind::Stored => {
            return format!("its data is set aside in the column {}", policy.deleted_column(&element.name));
        }
        NameKind::Class => "its objects and all their data are lost",
        NameKind::Object => "the object and the data about it are lost",
        NameKind::Table => "its rows are copied to other tables, which is slow",
        NameKind::Property | NameKind::Action => "its permissions and settings are lost",
        NameKind::Form => "the users' table settings for it are lost",
        NameKind::Navigator => "its permissions are lost",
    }
    .to_owned()
}

/// The indices of the elements that the new model lacks.
pub fn missing(migration: &ModelMigration, new: &Model) -> Vec<usize> {
    let names = new.names();
    let is_missing = |element: &Element| !new.is_partial && !names.contains(&(element.kind, element.name.as_str()));
    (0..migration.states.len()).filter(|&at| is_missing(&migration.states[at].element)).collect()
}

pub fn between<'a>(migration: &ModelMigration, new: &'a Model) -> Vec<MissingElement<'a>> {
    let element = |at: usize| &migration.states[at].element;
    let mut gone: Vec<_> =
        missing(migration, new).into_iter().map(|at| MissingElement { at, successor: None, is_sure: false }).collect();
    gone.sort_by_key(|gone| element(gone.at).kind);
    let kept: HashSet<_> =
        migration.states.iter().map(|state| (state.element.kind, state.element.name.as_str())).collect();
    // Classes come first, since the names of other kinds are compared as they would be under the new classes.
    let chains = migration.fold.chains(NameKind::Class).iter();
    let mut classes: HashMap<&str, &str> =
        chains.map(|chain| (&*chain.first.from.name, &*chain.last.to.name)).collect();
    for same in gone.chunk_by_mut(|left, right| element(left.at).kind == element(right.at).kind) {
        let kind = element(same[0].at).kind;
        let added = new.elements.iter().filter(|element| element.kind == kind).map(|element| element.name.as_str());
        let expected =
            |gone: &MissingElement| kind.with_classes(&element(gone.at).name, |class| classes.get(class).copied());
        let expected: Vec<_> = same.iter().map(expected).collect();
        pair(kind, same, &expected, added.filter(|name| !kept.contains(&(kind, *name))).collect());
        if kind == NameKind::Class {
            classes.extend(same.iter().filter_map(|gone| Some((element(gone.at).name.as_str(), gone.successor?))));
        }
    }
    follow_columns(migration, new, &kept, &mut gone);
    gone
}

/// A table whose stored properties all went to one new table became that table, whatever the names say.
fn follow_columns<'a>(
    migration: &ModelMigration,
    new: &'a Model,
    kept: &HashSet<(NameKind, &str)>,
    gone: &mut [MissingElement<'a>],
) {
    let successors: HashMap<_, _> = gone.iter().filter_map(|gone| Some((gone.at, gone.successor?))).collect();
    let new_tables: HashMap<_, _> =
        new.elements.iter().filter_map(|element| Some((&*element.name, element.table.as_deref()?))).collect();
    let mut destinations = HashMap::<&str, HashSet<&str>>::new();
    for (at, ElementState { element, .. }) in migration.states.iter().enumerate() {
        let name = successors.get(&at).copied().unwrap_or(&element.name);
        if let (Some(from), Some(to)) = (&element.table, new_tables.get(name)) {
            destinations.entry(from).or_default().insert(to);
        }
    }
    let element = |at: usize| &migration.states[at].element;
    let mut tables: Vec<_> = gone.iter_mut().filter(|gone| element(gone.at).kind == NameKind::Table).collect();
    let mut taken = HashSet::new();
    for at in 0..tables.len() {
        let targets = destinations.get(&*element(tables[at].at).name);
        let only = targets.filter(|all| all.len() == 1).and_then(|all| all.iter().next());
        if let Some(&to) = only.filter(|to| !kept.contains(&(NameKind::Table, **to)) && taken.insert(**to)) {
            tables.iter_mut().for_each(|other| _ = other.successor.take_if(|successor| *successor == to));
            (tables[at].successor, tables[at].is_sure) = (Some(to), true);
        }
    }
}

/// How much of two names must be equal for them to be compared, from the most to the least.
#[derive(Clone, Copy, PartialEq)]
enum SharedPart {
    Everything,
    AllButNamespace,
    /// The signature, the class of an object, or the form of a property.
    Context,
    /// The name, in another context.
    OwnName,
}

impl SharedPart {
    fn of(self, kind: NameKind, name: &str) -> String {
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

fn pair<'a>(kind: NameKind, gone: &mut [MissingElement<'a>], expected: &[String], mut added: Vec<&'a str>) {
    for shared in [SharedPart::Everything, SharedPart::AllButNamespace, SharedPart::Context, SharedPart::OwnName] {
        let mut groups = BTreeMap::<String, (Vec<usize>, Vec<&str>)>::new();
        for at in (0..gone.len()).filter(|&at| gone[at].successor.is_none()) {
            groups.entry(shared.of(kind, &expected[at])).or_default().0.push(at);
        }
        added.iter().for_each(|name| groups.entry(shared.of(kind, name)).or_default().1.push(name));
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
        added.retain(|name| !taken.contains(name));
    }
}
