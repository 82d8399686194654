//! The model in a database's own record of its structure, which the server writes with Java's `DataOutputStream`.

use std::collections::HashMap;

use super::{Details, Element, Model, Provenance, Source};
use crate::hosts::lsfusion::{
    name::{self, NameKind},
    sql::Policy,
};

/// The kind of the export's row that holds the record, in hexadecimal digits.
pub const STRUCTURE: &str = "structure";
/// The kind of a row that holds a static object's name, as `Namespace_Class.object`.
pub const STATIC_NAME: &str = "static name";

const OLDEST_FORMAT: i32 = 30;
/// The class whose static objects stand for the classes themselves.
const CLASS_OF_CLASSES: &str = "System_CustomObjectClass";
const CUT_SHORT: &str = "it ends too early, as when a program has cut a long cell";

type Read<T> = Result<T, String>;

/// The error is the end of a sentence about the record.
pub fn read<'a>(digits: &str, static_names: impl Iterator<Item = &'a str>) -> Read<Model> {
    let digit = |digit: u8| char::from(digit).to_digit(16).ok_or("it is not in hexadecimal digits");
    let byte = |pair: &[u8]| Ok::<_, &str>((digit(pair[0])? * 16 + digit(*pair.get(1).ok_or(CUT_SHORT)?)?) as u8);
    let bytes = digits.trim_start_matches("\\x").as_bytes().chunks(2).map(byte).collect::<Result<Vec<_>, _>>()?;
    let mut record = Record { rest: &bytes, format: 0 };
    record.format = match i32::from(record.byte()?) - i32::from(b'v') {
        0 => record.int()?,
        older => older,
    };
    if record.format < OLDEST_FORMAT {
        return Err("it is from a platform older than version 4, or is no such record".into());
    }
    let version = record.text()?.parse()?;
    let modules = record.list(Record::text)?.into_iter().map(|name| (name, None)).collect();
    let tables = record.list(Record::table)?;
    let by_db_name: HashMap<_, _> = tables.iter().map(|table| (table.db_name.as_str(), table)).collect();
    let stored = record.list(|record| record.stored(&by_db_name))?;
    let classes = record.list(|record| {
        let (class, _, _) = (record.text()?, record.text()?, record.take(size_of::<i64>())?);
        Ok(class)
    })?;
    if !record.rest.is_empty() {
        return Err(format!("it holds more than the studio knows of format {}", record.format));
    }

    // The server's own columns, such as `System._CLASS_…`, are in no module and no script.
    let stored: Vec<_> = stored.into_iter().filter(|element| !name::local(&element.name).starts_with('_')).collect();
    let in_signatures = stored.iter().flat_map(|element| element.kind.classes_in(&element.name));
    let canonical: HashMap<_, _> = in_signatures.map(|class| (NameKind::Class.key(class), class)).collect();
    let class =
        |joined: &str| canonical.get(joined).map_or_else(|| joined.replacen('_', ".", 1), |name| (*name).to_owned());
    let objects = static_names.filter_map(|name| name.split_once('.')).filter(|(owner, _)| *owner != CLASS_OF_CLASSES);
    let mut elements: Vec<_> = classes.iter().map(|joined| Element::named(NameKind::Class, class(joined))).collect();
    elements
        .extend(objects.map(|(owner, object)| Element::named(NameKind::Object, format!("{}.{object}", class(owner)))));
    elements.extend(tables.iter().map(Table::element));
    let policy = policy_of(&stored);
    elements.extend(stored);
    for Element { kind, name, .. } in &elements {
        Element::new(kind.word(), name, None).map_err(|(_, why)| why)?;
    }
    let provenance = Provenance { source: Source::Database, modules, policy, ..Provenance::default() }.into();
    Ok(Model { version: Some(version), is_partial: false, elements: elements.into(), provenance })
}

/// The policy that gives the most of these columns their names.
fn policy_of(stored: &[Element]) -> Option<Policy> {
    let fits = |policy: Policy| {
        stored.iter().filter(|element| element.details.db_name == Some(policy.column(&element.name))).count()
    };
    let counts = [Policy::Short, Policy::Namespace, Policy::Full].map(|policy| (policy, fits(policy)));
    counts.into_iter().filter(|(_, count)| *count > 0).max_by_key(|(_, count)| *count).map(|(policy, _)| policy)
}

struct Table {
    db_name: String,
    /// The canonical name where the record has one, and else the database's.
    name: String,
    keys: usize,
}

impl Table {
    fn element(&self) -> Element {
        let details =
            Details { db_name: (self.db_name != self.name).then(|| self.db_name.clone()), ..Details::default() };
        Element { details: details.into(), ..Element::named(NameKind::Table, &self.name) }
    }
}

struct Record<'a> {
    rest: &'a [u8],
    format: i32,
}

impl<'a> Record<'a> {
    fn take(&mut self, count: usize) -> Read<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| CUT_SHORT.into())
    }

    fn byte(&mut self) -> Read<u8> {
        Ok(self.take(1)?[0])
    }

    fn int(&mut self) -> Read<i32> {
        Ok(self.take(4)?.iter().fold(0, |number, byte| number << 8 | i32::from(*byte)))
    }

    fn text(&mut self) -> Read<String> {
        let length = usize::from(u16::from_be_bytes([self.byte()?, self.byte()?]));
        Ok(String::from_utf8_lossy(self.take(length)?).into_owned())
    }

    fn optional_text(&mut self) -> Read<Option<String>> {
        (self.byte()? != 0).then(|| self.text()).transpose()
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        (0..self.int()?).map(|_| read(self)).collect()
    }

    fn table(&mut self) -> Read<Table> {
        let db_name = self.text()?;
        if !name::is_identifier(&db_name) {
            return Err(format!("'{}' is no table's name", db_name.escape_debug()));
        }
        let canonical = if self.format >= 38 { self.optional_text()? } else { None };
        let keys = self.list(Self::column)?.len();
        self.list(Self::column)?;
        self.list(Self::index)?;
        let name = canonical.filter(|name| NameKind::Table.allows(name)).unwrap_or_else(|| db_name.clone());
        Ok(Table { db_name, name, keys })
    }

    fn index(&mut self) -> Read<()> {
        self.list(Self::text)?;
        self.byte()?;
        if self.format >= 32 {
            self.byte()?;
            self.text()?;
        }
        if self.format >= 36 {
            self.optional_text()?;
        }
        Ok(())
    }

    fn column(&mut self) -> Read<()> {
        self.byte()?;
        self.text()?;
        // A type may be made of several.
        let mut types_left = 1_i64;
        while types_left > 0 {
            types_left += match self.byte()? {
                0 => -1,
                1 => self.built_in_type().map(|()| -1)?,
                2 => i64::from(self.int()?) - 1,
                other => return Err(unknown_type(other)),
            };
        }
        Ok(())
    }

    /// Passes over a type's number, and the sizes and flags that follow it.
    fn built_in_type(&mut self) -> Read<()> {
        let number = self.byte()?;
        self.take(match number {
            16 if self.format < 33 => 8,
            1..=3 | 5 | 7 | 9 | 16 | 17 | 20 | 22 | 23 | 43 | 45..=47 | 50..=53 | 55..=59 | 62 => 0,
            25..=30 | 32 | 34 | 36 | 38 | 40 | 42 | 49 | 61 => 1,
            12..=15 | 19 | 21 | 31 | 33 | 35 | 37 | 39 | 41 | 48 | 54 | 60 => 2,
            44 => 4,
            8 => 7,
            4 => 8,
            other => return Err(unknown_type(other)),
        })?;
        if matches!(number, 12 | 30 | 44) {
            self.text()?;
        }
        if matches!(number, 12 | 30) {
            self.list(Self::text)?;
        }
        Ok(())
    }

    fn stored(&mut self, tables: &HashMap<&str, &Table>) -> Read<Element> {
        let (name, db_name, is_data, table) = (self.text()?, self.text()?, self.byte()? != 0, self.text()?);
        let table =
            tables.get(table.as_str()).ok_or_else(|| format!("it lacks the table of {}", name.escape_debug()))?;
        for _ in 0..table.keys {
            self.int()?;
            self.text()?;
        }
        let db_name = Some(db_name).filter(|name| name::is_identifier(name));
        let details = Details { is_materialized: !is_data, db_name, ..Details::default() }.into();
        Ok(Element { kind: NameKind::Stored, name, table: Some(table.name.clone()), details })
    }
}

fn unknown_type(number: u8) -> String {
    format!("a column has the type {number}, which the studio does not know")
}
