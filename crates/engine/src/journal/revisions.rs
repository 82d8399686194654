//! The journal's dealings with a database: what earlier runs did to a document, and putting its original back.

use std::sync::Arc;

use mstudio_dialects::Dialect;
use mstudio_document::{Value, parse, rewrite};
use mstudio_sandbox::process::Cancel;
use serde::{Deserialize, Serialize};

use super::{
    applied::{self, Applications, Doubt},
    format::{Blake3, WriteRecord},
    index::WriteState,
    ledger::{Earlier, Ledger},
    log::StandingRecord,
    pause,
    recall::{self, DocumentHashes, Past},
    undo::{EDITED, Undoing},
};
use crate::{
    Error,
    store::{
        Listed,
        database::{
            Current, Database, DatabaseAddress, Home, content_of,
            writes::{Write, WriteFate, batch_of},
        },
    },
};

/// A database's document as it was before a write. Its record's `after` is a [`content_of`] too.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Replaced {
    pub home: Home,
    pub id: String,
    pub revision: String,
    pub content: Blake3,
}

pub(crate) fn revision_of(text: &str) -> String {
    parse(text).ok().and_then(|document| Some(document["_rev"].as_str()?.to_owned())).unwrap_or_default()
}

/// `text` as a write over `revision`, in its own spelling.
pub(crate) fn at_revision(text: &str, revision: &str) -> Result<String, String> {
    let old = parse(text).map_err(|error| error.to_string())?;
    let mut new = old.clone();
    new.set("_rev", Value::from(revision));
    Ok(rewrite(text, &old, &new))
}

/// A database keeps each document's line of revisions, so an edited result is still known to be one.
pub(crate) fn past_of(ledger: &Ledger, dialect: &dyn Dialect, listed: &Listed, text: &str) -> Result<Past, Error> {
    if ledger.is_empty() {
        return Ok(Past::default());
    }
    let (seen, mut writes) = (DocumentHashes::new(text, dialect), ledger.stored_as(listed.id())?);
    let (database, revision, content) = (listed.database(), revision_of(text), content_of(text));
    writes.retain(|write| write.is_standing());
    let after = |at: usize| past_after(ledger, &writes[at..]).map(|applied| Past::of(&seen, applied));
    // The write may have gone to any database, since a replica holds the same results.
    if let Some(at) =
        writes.iter().position(|write| write.record.after == content || write.revision.as_ref() == Some(&revision))
    {
        return after(at);
    } else if let Some(past) = recall::by_content(ledger, &seen, None, u64::MAX)? {
        return Ok(past);
    } else if writes.last().and_then(|first| first.record.replaced()).is_some_and(|before| before.content == content) {
        return Ok(Past::default());
    }
    let line = if writes.is_empty() { Vec::new() } else { database.revisions(listed.id())? };
    let mut perhaps = Vec::new();
    for (at, write) in writes.iter().enumerate() {
        let Some(before) = write.record.replaced() else { continue };
        let is_here = before.home.is_same(&database.home);
        let fate = match &write.revision {
            Some(revision) => WriteFate::Written(revision.clone()),
            None if is_here && write.state == WriteState::Open => {
                database.fate_beneath_edits(&before.id, &before.revision, write.record.after)?
            }
            None => WriteFate::Unknown,
        };
        match fate {
            WriteFate::Written(revision) if database.descends(listed.id(), &line, &revision)? => {
                let certain = after(at)?.applied;
                return Ok(Past::of(&seen, applied::one_of(perhaps.iter().chain([&certain]), Doubt::Edited)));
            }
            WriteFate::Written(_) | WriteFate::Unknown if is_here => perhaps.push(after(at)?.applied),
            _ => {}
        }
    }
    perhaps.extend(recall::by_id(ledger, &seen, None, u64::MAX)?);
    Ok(Past::of(&seen, applied::perhaps(&perhaps, Doubt::Edited)))
}

/// The past after the first of `writes`, which are newest first. In format 1, each write knew only its own bundle.
fn past_after(ledger: &Ledger, writes: &[Arc<Earlier>]) -> Result<Applications, Error> {
    let Some((write, older)) = writes.split_first() else { return Ok(Applications::default()) };
    let past = ledger.past_after(write)?;
    let is_same_home = |older: &Arc<Earlier>| {
        let both = older.record.replaced().zip(write.record.replaced());
        both.is_some_and(|(older, newer)| older.home.is_same(&newer.home))
    };
    match older.iter().position(is_same_home).filter(|_| write.is_format_1()) {
        Some(at) => Ok(past_after(ledger, &older[at..])?.iter().chain(past.iter()).cloned().collect()),
        None => Ok(past),
    }
}

/// Opens each database that `records` name, before anything is undone. `urls` hold passwords, and may spell a
/// database's place in another way.
pub(super) fn open_all<'a>(
    records: impl Iterator<Item = &'a StandingRecord>,
    urls: &[String],
) -> Result<Vec<Database>, Error> {
    let open = |url: &String| Database::open(DatabaseAddress::parse(url)?, &Cancel::default());
    let mut databases: Vec<_> = urls.iter().map(open).collect::<Result<_, _>>()?;
    let writes = records.map(|standing| &standing.record).filter(|record| !record.is_note);
    for Replaced { home, .. } in writes.filter_map(WriteRecord::replaced) {
        if !databases.iter().any(|database| database.home.is_same(home)) {
            databases.push(open(&home.url)?);
        }
    }
    Ok(databases)
}

impl Undoing<'_> {
    pub(super) fn documents(&mut self, group: &[&StandingRecord], databases: &[Database]) -> Result<(), Error> {
        let mut waiting: Vec<_> =
            group.iter().filter_map(|standing| Some((*standing, standing.record.replaced()?))).collect();
        for database in databases {
            let in_database: Vec<_> =
                waiting.extract_if(.., |(_, before)| before.home.is_same(&database.home)).collect();
            let mut rest = &in_database[..];
            while !rest.is_empty() {
                let lengths =
                    rest.iter().map(|(standing, _)| standing.record.before.map_or(0, |before| before.bytes.length));
                let batch;
                (batch, rest) = rest.split_at(batch_of(lengths));
                self.batch(database, batch)?;
            }
        }
        Ok(())
    }

    fn batch(&mut self, database: &Database, batch: &[(&StandingRecord, &Replaced)]) -> Result<(), Error> {
        let ids: Vec<_> = batch.iter().map(|(_, before)| before.id.as_str()).collect();
        let currents = database.fetch(&ids, true, &Cancel::default())?;
        let (mut records, mut writes) = (Vec::new(), Vec::new());
        for (&(standing, before), current) in batch.iter().zip(&currents) {
            let (record, content) = (&standing.record, current.as_ref().map(|current| content_of(&current.text)));
            let has_lost = || database.fate_beneath_edits(&before.id, &before.revision, record.after);
            // A digest does not show a change to the order of keys, or to the last digits of a long integer.
            let is_told_apart = |now: &Current| record.after != before.content || now.revision == before.revision;
            let is_original = content == Some(before.content) && current.as_ref().is_some_and(is_told_apart);
            match current {
                None => self.settle(record, Err("it was deleted after the run".to_owned())),
                Some(_) if is_original && standing.is_written => self.settle(record, Ok(())),
                Some(_) if is_original => self.forget(record),
                Some(Current { revision, .. })
                    if content == Some(record.after) || standing.revision.as_ref() == Some(revision) =>
                {
                    match self.original_at(record, revision) {
                        Ok(text) => {
                            records.push(record);
                            writes.push(Write { id: &before.id, revision, text });
                        }
                        Err(cause) => self.settle(record, Err(cause)),
                    }
                }
                Some(_) if !standing.is_written && matches!(has_lost()?, WriteFate::Conflict) => self.forget(record),
                Some(_) => self.settle(record, Err(EDITED.to_owned())),
            }
        }
        pause::before("restore");
        let (fates, result) = if writes.is_empty() { (Vec::new(), Ok(())) } else { database.write(&writes) };
        for (record, fate) in records.into_iter().zip(fates) {
            match fate {
                WriteFate::Written(_) => self.settle(record, Ok(())),
                WriteFate::Refused(cause) => self.settle(record, Err(format!("the database refused it ({cause})"))),
                WriteFate::NotWritten | WriteFate::Unknown if result.is_err() => {}
                _ => self.settle(record, Err(EDITED.to_owned())),
            }
        }
        self.log.flush().and(result)
    }

    /// Drops a record whose write was never carried out.
    fn forget(&mut self, record: &WriteRecord) {
        self.log.add(&super::format::LogEntry::Dropped { number: record.number });
    }

    /// The original's own text, as a write over `revision`.
    fn original_at(&self, record: &WriteRecord, revision: &str) -> Result<String, String> {
        let mut bytes = Vec::new();
        self.run.original(record, &mut bytes).map_err(|error| error.to_string())?;
        at_revision(&String::from_utf8(bytes).map_err(|error| error.to_string())?, revision)
    }
}
