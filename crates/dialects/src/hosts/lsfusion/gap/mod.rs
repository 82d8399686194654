//! What lies between a migrated model and the new one: the elements that are gone, what each probably became, and what
//! the server does with it. Findings suggest these lines, and a draft writes them.

mod by_declarations;
mod by_names;
mod doubts;
mod parameters;
mod tables;

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
};

use by_names::SharedPart;
pub use doubts::{Doubt, Doubts, may_declare};
pub use parameters::Misfit;
use parameters::Parameters;
pub use tables::DroppedTable;
use tables::TableNames;

use super::{
    migration::ModelMigration,
    model::{Element, Model, Source},
    name::NameKind,
    sql::Policy,
};

/// An element that the new model lacks.
#[derive(Clone, Copy)]
pub struct MissingElement<'a> {
    /// The element's index in the old model.
    pub at: usize,
    pub successor: Option<&'a str>,
    /// Whether the names point to the successor, and not only the lack of another candidate.
    pub is_sure: bool,
}

pub struct Gap<'a> {
    pub migration: &'a ModelMigration<'a>,
    /// The names that the new version expects, where they are known.
    pub new: Option<&'a Model>,
    pub policy: Policy,
    pub parameters: Parameters<'a>,
    /// The indices of all elements that the new model is known to lack.
    pub absent: HashSet<usize>,
    /// Those of them that are worth a line, by kind.
    pub missing: Vec<MissingElement<'a>>,
    /// The elements that the new model does not list, but that the new version may have.
    pub doubted: Vec<(usize, Doubt<'a>)>,
    pub dropped_tables: Vec<DroppedTable<'a>>,
    /// The old tables that are known to stay, by their names after the script.
    kept_tables: HashSet<&'a str>,
    listed: HashMap<(NameKind, Cow<'a, str>), &'a Element>,
}

impl<'a> Gap<'a> {
    pub fn between(migration: &'a ModelMigration<'a>, new: Option<&'a Model>, policy: Policy) -> Self {
        let elements = new.iter().flat_map(|new| new.elements.iter());
        let listed = elements.map(|element| ((element.kind, element.kind.key(&element.name)), element)).collect();
        let (absent, missing, doubted, dropped_tables, kept_tables) = Default::default();
        let parameters = Parameters::new(new);
        let mut gap =
            Self { migration, new, policy, parameters, absent, missing, doubted, dropped_tables, kept_tables, listed };
        let Some(new) = new.filter(|new| !new.is_partial) else { return gap };
        let (doubts, new_tables) = (Doubts::new(new, migration.model), TableNames::of(new, policy));
        for (at, state) in migration.states.iter().enumerate() {
            let element = &state.element;
            let is_there = match element.kind {
                NameKind::Table => new_tables.has(&element.name, element.details.db_name.as_deref()),
                _ => gap.has_place_for(element),
            };
            if is_there {
                continue;
            }
            let is_changed_in_kind = gap.namesake(element).is_some();
            match doubts.about(element, state.by.is_some()).filter(|_| !is_changed_in_kind) {
                Some(doubt) => gap.doubted.push((at, doubt)),
                None => gap.missing.push(MissingElement { at, successor: None, is_sure: false }),
            }
        }
        gap.absent = gap.missing.iter().map(|gone| gone.at).collect();
        gap.find_successors(new);
        gap.follow_tables(new, &new_tables, &doubts);
        // Modules have thousands of names that hold no data, not all of which can be known, and many come and go.
        let has_modules = [migration.model, new].iter().any(|model| model.is_from(Source::Modules));
        gap.missing.retain(|gone| {
            let element = &migration.states[gone.at].element;
            let may_be_deleted = (has_modules || element.details.is_materialized) && element.kind != NameKind::Table;
            !element.details.is_abstract && (element.holds_data() || gone.is_sure || !may_be_deleted)
        });
        gap
    }

    /// The new model's element of this name.
    pub fn listed(&self, kind: NameKind, name: &str) -> Option<&'a Element> {
        // The map's keys may be read as ones that live as briefly as `name`.
        let listed: &HashMap<(NameKind, Cow<str>), &'a Element> = &self.listed;
        listed.get(&(kind, kind.key(name))).copied()
    }

    /// As [`Self::listed`], where a property may have become stored, or ceased to be.
    pub fn namesake(&self, Element { kind, name, .. }: &Element) -> Option<&'a Element> {
        match kind {
            NameKind::Stored | NameKind::Property => {
                self.listed(NameKind::Stored, name).or_else(|| self.listed(NameKind::Property, name))
            }
            _ => self.listed(*kind, name),
        }
    }

    fn has_place_for(&self, element: &Element) -> bool {
        let old = self.migration.model;
        let Some(new) = self.namesake(element) else {
            // A plain `PROPERTY` line is enough for a materialized property, whose column the server fills again.
            let renamed = self.migration.fold.new_name(NameKind::Property, &element.name);
            let is_listed =
                |name| self.listed(NameKind::Stored, name).or(self.listed(NameKind::Property, name)).is_some();
            return element.details.is_materialized && renamed.is_some_and(is_listed);
        };
        match old.provenance.source {
            _ if !element.holds_data() => true,
            Source::Written => new.kind == element.kind,
            Source::Database => new.holds_data(),
            Source::Modules | Source::Excerpt => {
                new.holds_data() && (element.details.is_left_out || !new.details.is_left_out)
            }
        }
    }

    fn find_successors(&mut self, new: &'a Model) {
        if self.missing.is_empty() {
            return;
        }
        let migration = self.migration;
        let element = |at: usize| &migration.states[at].element;
        let kept: HashSet<_> =
            migration.states.iter().map(|state| (state.element.kind, &*state.element.name)).collect();
        // Classes come first, since the names of other kinds are compared as they would be under the new classes.
        let chains = migration.fold.chains(NameKind::Class).iter();
        let mut classes: HashMap<&str, &str> =
            chains.map(|chain| (&*chain.first.from.name, &*chain.last.to.name)).collect();
        let has_declarations = [migration.model, new].iter().all(|model| model.is_from(Source::Modules));
        let is_exact = !migration.model.is_from(Source::Written) && !new.is_from(Source::Written);
        // What is materialized or abstract is never the successor of what holds data, nor the reverse.
        let group = |element: &Element| (element.kind, is_exact && !element.holds_data());
        self.missing.sort_by_key(|gone| group(element(gone.at)));
        for same in self.missing.chunk_by_mut(|left, right| group(element(left.at)) == group(element(right.at))) {
            let (kind, wanted) = (element(same[0].at).kind, group(element(same[0].at)));
            let is_added = |other: &&Element| group(other) == wanted && !kept.contains(&(kind, &other.name));
            let mut added: Vec<_> = new.elements.iter().filter(is_added).collect();
            let expected =
                |gone: &MissingElement| kind.with_classes(&element(gone.at).name, |class| classes.get(class).copied());
            let expected: Vec<_> = same.iter().map(expected).collect();
            by_names::pair(&[SharedPart::Everything, SharedPart::AllButNamespace], kind, same, &expected, &mut added);
            match has_declarations {
                true => by_declarations::pair(migration.model, new, &classes, same, &expected, &added),
                false => by_names::pair(&[SharedPart::Context, SharedPart::OwnName], kind, same, &expected, &mut added),
            }
            for (gone, expected) in same.iter_mut().zip(&expected).filter(|_| kind == NameKind::Stored) {
                if gone.successor.take_if(|to| self.parameters.misfit(expected, to).is_some()).is_some() {
                    gone.is_sure = false;
                }
            }
            if kind == NameKind::Class {
                classes.extend(same.iter().filter_map(|gone| Some((element(gone.at).name.as_str(), gone.successor?))));
            }
        }
    }

    /// What the server does with an element that it no longer finds, as a clause.
    pub fn fate(&self, at: usize) -> String {
        let (old, table) = (&self.migration.model.elements[at], self.migration.states[at].element.table.as_deref());
        let set_aside = || format!("its data is set aside in the column {}", self.policy.deleted_column_of(old));
        match old.kind {
            NameKind::Stored if old.details.is_materialized => {
                "its column is dropped and computed again, and its settings are lost"
            }
            NameKind::Stored
                if self
                    .listed(old.kind, &self.migration.states[at].element.name)
                    .is_some_and(|new| new.details.is_materialized) =>
            {
                "its column is used for the computed values, and no copy of its data is kept"
            }
            NameKind::Stored => {
                return match table {
                    Some(table) if self.dropped_tables.iter().any(|dropped| dropped.name == table) => {
                        format!("its data is destroyed when its table {table} is dropped")
                    }
                    Some(table) if self.kept_tables.contains(table) => set_aside(),
                    None if self.migration.model.is_from(Source::Written) => set_aside(),
                    _ => set_aside() + ", or destroyed if its table is gone too",
                };
            }
            NameKind::Class => "its objects and all their data are lost",
            NameKind::Object => "the object and the data about it are lost",
            NameKind::Table => "a production server does not start while it has rows",
            NameKind::Property | NameKind::Action => "its permissions and settings are lost",
            NameKind::Form => "the users' table settings for it are lost",
            NameKind::Navigator => "its permissions are lost",
        }
        .to_owned()
    }
}
