//! Prints the renames of columns and tables that a migration comes to. Nothing here reaches a database.

mod identifier;
mod order;
mod policy;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use identifier::spell;
use order::SqlRename;
pub use policy::Policy;

use super::{checks::name_taken, gap, migration::ModelMigration, model::Model, name::NameKind};
use crate::{CommandSpec, Finding, Remedy, Severity};

pub const COMMAND: CommandSpec = CommandSpec {
    name: "sql",
    help: "Print an lsFusion script's renames of tables and columns, for review and rehearsal on a copy",
    example: "mstudio sql migration.script database.json --naming-policy short",
};

pub fn print(migration: &ModelMigration, new: Option<&Model>, policy: Policy) -> Result<String, Finding> {
    // Columns come first, while the tables have their old names.
    let sections = [columns(migration, new, policy)?, tables(migration, new, policy)?];
    let sections: Vec<_> = sections.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n")).collect();
    let body = match sections.is_empty() {
        true => "-- No table or column gets a new name.".to_owned(),
        false => format!("BEGIN;\n\n{}\n\nCOMMIT;", sections.join("\n\n")),
    };
    let (start, version, policy) = (&migration.start, &migration.version, policy.word());
    Ok(format!(
        "-- From {start} to {version}, under the {policy} naming policy.\n\
         -- For review, and for rehearsal on a copy. The server keeps its own record of the structure, which\n\
         -- this does not update: never run it on a database that lsFusion will use.\n{body}\n"
    ))
}

fn columns(migration: &ModelMigration, new: Option<&Model>, policy: Policy) -> Result<Vec<String>, Finding> {
    let gone: HashSet<_> = new.iter().flat_map(|new| gap::missing(migration, new)).collect();
    let stored = new.iter().flat_map(|new| &new.elements).filter(|element| element.kind == NameKind::Stored);
    let new_tables: HashMap<_, _> =
        stored.filter_map(|element| Some((&element.name, element.table.as_ref()?))).collect();
    let (mut by_table, mut unplaced, mut copied) = (BTreeMap::<_, Vec<_>>::new(), Vec::new(), Vec::new());
    for (at, old) in migration.model.elements.iter().enumerate().filter(|(_, old)| old.kind == NameKind::Stored) {
        let now = &migration.states[at].element;
        let to = if gone.contains(&at) { policy.deleted_column(&old.name) } else { policy.column(&now.name) };
        if let (Some(current), Some(&table)) = (&now.table, new_tables.get(&now.name))
            && current != table
        {
            copied.push(format!("-- The server then copies {to} to the table {}.", policy.table(table)));
        }
        let from = policy.column(&old.name);
        match &old.table {
            Some(table) => by_table.entry(table).or_default().push(SqlRename { of: &old.name, from, to }),
            None if from.eq_ignore_ascii_case(&to) => {}
            None => unplaced.push(format!("-- ALTER TABLE <table> RENAME {} TO {};", spell(&from), spell(&to))),
        }
    }
    let mut lines = Vec::new();
    for (table, moves) in by_table {
        let table = spell(&policy.table(table));
        lines.extend(ordered(&moves, policy)?.map(|(from, to)| format!("ALTER TABLE {table} RENAME {from} TO {to};")));
    }
    if !unplaced.is_empty() {
        lines.push("-- The tables of these columns are not known. Give a model that names them.".into());
    }
    Ok([lines, unplaced, copied].concat())
}

fn tables(migration: &ModelMigration, new: Option<&Model>, policy: Policy) -> Result<Vec<String>, Finding> {
    let names = migration.model.names().into_iter().filter(|(kind, _)| *kind == NameKind::Table);
    let names: BTreeSet<_> = names.map(|(_, name)| name).collect();
    let kept = new.filter(|new| !new.is_partial).map(Model::names);
    // The server renames a table only to one that it has. A model need not list its tables at all.
    let kept = kept.filter(|names| names.iter().any(|(kind, _)| *kind == NameKind::Table));
    let is_kept = |name: &&str| kept.as_ref().is_none_or(|names| names.contains(&(NameKind::Table, *name)));
    let table = |of| {
        let to = migration.fold.new_name(NameKind::Table, of).filter(is_kept).unwrap_or(of);
        SqlRename { of, from: policy.table(of), to: policy.table(to) }
    };
    let moves: Vec<_> = names.into_iter().map(table).collect();
    Ok(ordered(&moves, policy)?.map(|(from, to)| format!("ALTER TABLE {from} RENAME TO {to};")).collect())
}

fn ordered(moves: &[SqlRename], policy: Policy) -> Result<impl Iterator<Item = (String, String)> + use<>, Finding> {
    let renames = order::order(moves).map_err(|order::Clash { names: [first, second], shared }| {
        let message = format!(
            "{first} and {second} would both be {shared} under the {} naming policy, so no SQL can do this. \
             Give one of them another name, unless the server has another policy.",
            policy.word()
        );
        let finding = name_taken::CODE.finding(message).with_severity(Severity::Error);
        finding.with_remedies(&[Remedy::set_option(Policy::OPTION.name)])
    })?;
    Ok(renames.into_iter().map(|(from, to)| (spell(&from), spell(&to))))
}
