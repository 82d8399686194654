//! Prints the renames and the drops of columns and tables that a migration comes to. Nothing here reaches a database.

mod identifier;
mod order;
mod policy;

use std::collections::{BTreeMap, HashMap};

use identifier::spell;
use order::SqlRename;
pub use policy::Policy;

use super::{
    checks::name_taken,
    gap::Gap,
    model::Element,
    name::{self, NameKind},
};
use crate::{CommandSpec, Finding, Remedy, Severity};

pub const COMMAND: CommandSpec = CommandSpec {
    name: "sql",
    help: "Print an lsFusion script's renames of tables and columns, for review and rehearsal on a copy",
    example: "mstudio sql migration.script database.json --naming-policy short",
};

pub fn print(gap @ &Gap { migration, policy, .. }: &Gap) -> Result<String, Finding> {
    let declared = migration.model.elements.iter().filter(|element| element.kind == NameKind::Table);
    let given: HashMap<_, _> = declared.map(|table| (table.name.as_str(), policy.name_of(table))).collect();
    let old_table = |name: &str| given.get(name).cloned().unwrap_or_else(|| policy.table(name));
    // Columns come first, while the tables have their old names.
    let sections = [columns(gap, &old_table)?, tables(gap, &old_table)?];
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

/// The name that a table of the old model has in the database.
type OldTable<'a> = &'a dyn Fn(&str) -> String;

fn columns(gap @ &Gap { migration, policy, .. }: &Gap, old_table: OldTable) -> Result<Vec<String>, Finding> {
    let (mut by_table, mut unplaced, mut copied) = (BTreeMap::<_, Vec<_>>::new(), Vec::new(), Vec::new());
    let mut lines = Vec::new();
    for (at, old) in migration.model.elements.iter().enumerate().filter(|(_, old)| old.kind == NameKind::Stored) {
        let (now, from) = (&migration.states[at].element, policy.name_of(old));
        // The server knows a column by its name alone, also where its property is now materialized.
        let new = gap
            .listed(NameKind::Stored, &now.name)
            .filter(|new| new.details.is_materialized || !gap.absent.contains(&at));
        let is_gone = new.is_none() && gap.absent.contains(&at);
        let is_unneeded = is_gone || (new.is_none() && gap.namesake(now).is_some());
        if let Some(table) = old.table.as_ref().filter(|_| old.details.is_materialized && is_unneeded) {
            lines.push(format!("ALTER TABLE {} DROP COLUMN {};", spell(&old_table(table)), spell(&from)));
            continue;
        }
        let to = match new {
            _ if is_gone => policy.deleted_column_of(old),
            Some(new) if new.details.db_name.is_some() => policy.name_of(new),
            _ if now.name == old.name => from.clone(),
            _ => policy.column(&now.name),
        };
        if let (Some(current), Some(table)) = (&now.table, new.and_then(|new| new.table.as_ref()))
            && current != table
            && let table =
                gap.listed(NameKind::Table, table).map_or_else(|| policy.table(table), |new| policy.name_of(new))
            && !old_table(current).eq_ignore_ascii_case(&table)
        {
            copied.push(format!("-- The server then copies {to} to the table {table}."));
        }
        match &old.table {
            Some(table) => by_table.entry(table).or_default().push(SqlRename { of: &old.name, from, to }),
            None if from.eq_ignore_ascii_case(&to) => {}
            None => unplaced.push(format!("-- ALTER TABLE <table> RENAME {} TO {};", spell(&from), spell(&to))),
        }
    }
    for (table, moves) in by_table {
        let table = spell(&old_table(table));
        lines.extend(ordered(&moves, policy)?.map(|(from, to)| format!("ALTER TABLE {table} RENAME {from} TO {to};")));
    }
    if !unplaced.is_empty() {
        lines.push("-- The tables of these columns are not known. Give a model that names them.".into());
    }
    Ok([lines, unplaced, copied].concat())
}

fn tables(gap @ &Gap { migration, policy, .. }: &Gap, old_table: OldTable) -> Result<Vec<String>, Finding> {
    fn table_of(element: &Element) -> Option<&str> {
        if element.kind == NameKind::Table { Some(&element.name) } else { element.table.as_deref() }
    }
    let both = migration.model.elements.iter().zip(&migration.states);
    let names: BTreeMap<_, _> = both.filter_map(|(old, state)| table_of(old).zip(table_of(&state.element))).collect();
    // A model need not list its tables at all.
    let lists_tables = gap.new.is_some_and(|new| new.elements.iter().any(|element| table_of(element).is_some()));
    let dropped: HashMap<_, _> =
        gap.dropped_tables.iter().filter(|_| lists_tables).map(|table| (table.name, table)).collect();
    let (mut moves, mut drops) = (Vec::new(), Vec::new());
    for (of, now) in names {
        let from = old_table(of);
        let to = match gap.listed(NameKind::Table, now) {
            // The server renames a table only to one that it has.
            _ if dropped.contains_key(now) => from.clone(),
            Some(new) => policy.name_of(new),
            None if of == now => from.clone(),
            None => policy.table(now),
        };
        if let Some(table) = dropped.get(now) {
            let statement = format!("DROP TABLE {};", spell(&from));
            let is_copied = |at: &usize| !gap.absent.contains(at);
            drops.push(match () {
                _ if table.columns.iter().any(is_copied) => {
                    format!("-- After it has copied the columns out: {statement}")
                }
                _ if name::is_automatic(of) => format!("-- Unless the platform itself has columns in it: {statement}"),
                _ => statement,
            });
        }
        moves.push(SqlRename { of, from, to });
    }
    let renames = ordered(&moves, policy)?.map(|(from, to)| format!("ALTER TABLE {from} RENAME TO {to};"));
    let warning = "-- A production server does not start while one of these tables has rows. Where that is allowed, it drops them.";
    Ok(renames.chain((!drops.is_empty()).then(|| warning.to_owned())).chain(drops).collect())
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
