//! Which of the old tables the new version keeps, and which the server would drop.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Doubts, Gap};
use crate::hosts::lsfusion::{
    model::{Element, Model},
    name::{self, NameKind},
    sql::Policy,
};

/// A model's tables. The server knows a table by its name in the database, in any case of letters.
pub struct TableNames<'a> {
    names: HashSet<&'a str>,
    in_database: HashSet<String>,
    policy: Policy,
}

impl<'a> TableNames<'a> {
    pub fn of(model: &'a Model, policy: Policy) -> Self {
        let declared = || model.elements.iter().filter(|element| element.kind == NameKind::Table);
        let given: HashMap<_, _> =
            declared().filter_map(|table| Some((&*table.name, table.details.db_name.as_ref()?))).collect();
        let of_columns = model.elements.iter().filter_map(|element| element.table.as_deref());
        let names: HashSet<_> = declared().map(|table| table.name.as_str()).chain(of_columns).collect();
        let in_database =
            |name: &&str| given.get(name).map_or_else(|| policy.table(name), |given| (*given).clone()).to_lowercase();
        Self { in_database: names.iter().map(in_database).collect(), names, policy }
    }

    pub fn has(&self, name: &str, db_name: Option<&str>) -> bool {
        let in_database = || db_name.map_or_else(|| self.policy.table(name), Into::into).to_lowercase();
        self.names.contains(name) || self.in_database.contains(&in_database())
    }
}

pub struct DroppedTable<'a> {
    /// After the script.
    pub name: &'a str,
    /// Its index in the old model, which need not list it as an element.
    pub at: Option<usize>,
    /// The indices of its stored properties.
    pub columns: Vec<usize>,
    pub successor: Option<&'a str>,
    pub is_sure: bool,
}

impl<'a> Gap<'a> {
    pub(super) fn follow_tables(&mut self, new: &'a Model, new_tables: &TableNames, doubts: &Doubts) {
        let states = &self.migration.states;
        let mut tables = BTreeMap::<&str, DroppedTable>::new();
        for (at, element) in states.iter().map(|state| &state.element).enumerate() {
            let is_table = element.kind == NameKind::Table;
            let Some(name) = (if is_table { Some(&element.name) } else { element.table.as_ref() }) else { continue };
            let empty = || DroppedTable { name, at: None, columns: Vec::new(), successor: None, is_sure: false };
            let table = tables.entry(name).or_insert_with(empty);
            if is_table { table.at = Some(at) } else { table.columns.push(at) }
        }
        let old_names: HashSet<_> = tables.keys().copied().collect();
        let successors: HashMap<_, _> = self.missing.iter().map(|gone| (gone.at, *gone)).collect();
        let has_all_tables =
            new.elements.iter().all(|element| element.kind != NameKind::Stored || element.table.is_some());
        let mut taken = HashSet::new();
        for mut table in tables.into_values() {
            let listed = table.at.map(|at| &states[at].element);
            if new_tables.has(table.name, listed.and_then(|element| element.details.db_name.as_deref()))
                || table.name == name::AUTOMATIC
            {
                self.kept_tables.insert(table.name);
                continue;
            }
            let destination = |&at: &usize| {
                let name = successors.get(&at).map_or(Some(&*states[at].element.name), |gone| gone.successor)?;
                self.listed(NameKind::Stored, name)?.table.as_deref()
            };
            let is_gone = match (NameKind::Table.allows(table.name), table.at) {
                _ if new_tables.names.is_empty() && table.at.is_none() => false,
                (true, Some(at)) => self.absent.contains(&at),
                (true, None) => {
                    has_all_tables && doubts.about(&Element::named(NameKind::Table, table.name), false).is_none()
                }
                // A name from the database does not say whose table it is, so all its columns must be accounted for.
                (false, _) => {
                    let is_declared = listed.is_some_and(|element| element.details.module.is_some());
                    (is_declared || !table.columns.is_empty())
                        && table.columns.iter().all(|at| self.absent.contains(at) || destination(at).is_some())
                }
            };
            if !is_gone {
                continue;
            }
            // A table whose stored properties all went to one new table became that table, whatever the names say.
            let destinations: HashSet<_> = table.columns.iter().filter_map(destination).collect();
            let only = destinations.iter().next().filter(|to| destinations.len() == 1 && !old_names.contains(**to));
            if let Some(&to) = only.filter(|to| taken.insert(**to)) {
                (table.successor, table.is_sure) = (Some(to), true);
            }
            self.dropped_tables.push(table);
        }
        for table in &mut self.dropped_tables {
            let by_name = table.at.and_then(|at| successors.get(&at)).filter(|_| table.successor.is_none());
            if let Some(gone) = by_name.filter(|gone| gone.successor.is_some_and(|to| !taken.contains(to))) {
                (table.successor, table.is_sure) = (gone.successor, gone.is_sure);
            }
            // No line can name an automatic table.
            table.successor.take_if(|to| name::is_automatic(table.name) || name::is_automatic(to));
        }
        let dropped: HashMap<_, _> = self.dropped_tables.iter().filter_map(|table| Some((table.at?, table))).collect();
        self.missing.retain_mut(|gone| match dropped.get(&gone.at) {
            Some(table) => {
                (gone.successor, gone.is_sure) = (table.successor, table.is_sure);
                !name::is_automatic(table.name)
            }
            None => states[gone.at].element.kind != NameKind::Table,
        });
    }
}
