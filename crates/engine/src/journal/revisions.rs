//! The journal's dealings with a database: what earlier runs did to a document, and putting its original back.

use std::{collections::HashMap, sync::Arc};

use mstudio_document::{Value, parse, rewrite};
use mstudio_sandbox::process::Cancel;
use serde::{Deserialize, Serialize};

use super::{
    format::{Digest, Record, Target},
    ledger::Past,
    pause,
    run::{Run, Standing},
    undo::{EDITED, Undoing},
};
use crate::{
    Error,
    store::{
        Listed,
        database::{
            Address, Current, Database, Home, content_of,
            writes::{Fate, Write, batch_of},
        },
    },
};

/// A database's document as it was before a write. Its record's `after` is a [`content_of`] too.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Replaced {
    pub home: Home,
    pub id: String,
    pub revision: String,
    pub content: Digest,
}

impl Standing {
    pub fn replaced(&self) -> Option<&Replaced> {
        match &self.record.target {
            Target::Document(replaced) => Some(replaced),
            _ => None,
        }
    }
}

pub(crate) fn revision_of(text: &str) -> String {
    parse(text).ok().and_then(|document| Some(document["_rev"].as_str()?.to_owned())).unwrap_or_default()
}

/// The writes of earlier runs, by id, oldest first.
#[derive(Default)]
pub(crate) struct Revisions(HashMap<String, Vec<(Arc<Run>, Standing)>>);

impl Revisions {
    pub fn add(&mut self, run: &Arc<Run>, standing: Standing) {
        if let Some(replaced) = standing.replaced() {
            self.0.entry(replaced.id.clone()).or_default().push((run.clone(), standing));
        }
    }

    pub fn past_of(&self, listed: &Listed, text: &str) -> Result<Past, Error> {
        let Some(writes) = self.0.get(listed.id()) else { return Ok(Past::None) };
        let (database, revision, content) = (listed.database(), revision_of(text), content_of(text));
        // In whichever database: a replica holds the same results.
        let is_result = |own: &Standing| own.record.after == content || own.revision.as_ref() == Some(&revision);
        if let Some((run, _)) = writes.iter().rev().find(|(_, own)| is_result(own)) {
            return Ok(Past::Migrated(run.clone()));
        }
        for (run, standing) in writes {
            let Some(before) = standing.replaced().filter(|own| own.home.is_same(&database.home)) else { continue };
            let has_lost = || database.fate_beneath_edits(&before.id, &before.revision, standing.record.after);
            if before.content == content {
                break;
            } else if standing.is_written || !matches!(has_lost()?, Fate::Conflict) {
                return Ok(Past::Edited(run.clone()));
            }
        }
        Ok(Past::None)
    }
}

/// Opens each database that `records` name, before anything is undone. `urls` hold passwords, and may spell a
/// database's place in another way.
pub(super) fn open_all<'a>(
    records: impl Iterator<Item = &'a Standing>,
    urls: &[String],
) -> Result<Vec<Database>, Error> {
    let open = |url: &String| Database::open(Address::parse(url)?, &Cancel::default());
    let mut databases: Vec<_> = urls.iter().map(open).collect::<Result<_, _>>()?;
    for Replaced { home, .. } in records.filter_map(Standing::replaced) {
        if !databases.iter().any(|own| own.home.is_same(home)) {
            databases.push(open(&home.url)?);
        }
    }
    Ok(databases)
}

impl Undoing<'_> {
    pub(super) fn documents(&mut self, group: &[&Standing], databases: &[Database]) -> Result<(), Error> {
        let mut waiting: Vec<_> = group.iter().filter_map(|own| Some((*own, own.replaced()?))).collect();
        for database in databases {
            let own: Vec<_> = waiting.extract_if(.., |(_, before)| before.home.is_same(&database.home)).collect();
            let mut rest = &own[..];
            while !rest.is_empty() {
                let lengths = rest.iter().map(|(own, _)| own.record.before.map_or(0, |before| before.bytes.length));
                let batch;
                (batch, rest) = rest.split_at(batch_of(lengths));
                self.batch(database, batch)?;
            }
        }
        Ok(())
    }

    fn batch(&mut self, database: &Database, batch: &[(&Standing, &Replaced)]) -> Result<(), Error> {
        let ids: Vec<_> = batch.iter().map(|(_, before)| before.id.as_str()).collect();
        let currents = database.fetch(&ids, true, &Cancel::default())?;
        let (mut records, mut writes) = (Vec::new(), Vec::new());
        for (&(standing, before), current) in batch.iter().zip(&currents) {
            let (record, content) = (&standing.record, current.as_ref().map(|own| content_of(&own.text)));
            let has_lost = || database.fate_beneath_edits(&before.id, &before.revision, record.after);
            match current {
                None => self.settle(record, Err("it was deleted after the run".to_owned())),
                Some(_) if content == Some(before.content) && standing.is_written => self.settle(record, Ok(())),
                Some(_) if content == Some(before.content) => self.forget(record),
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
                Some(_) if !standing.is_written && matches!(has_lost()?, Fate::Conflict) => self.forget(record),
                Some(_) => self.settle(record, Err(EDITED.to_owned())),
            }
        }
        pause::before("restore");
        let (fates, result) = if writes.is_empty() { (Vec::new(), Ok(())) } else { database.write(&writes) };
        for (record, fate) in records.into_iter().zip(fates) {
            match fate {
                Fate::Written(_) => self.settle(record, Ok(())),
                Fate::Refused(cause) => self.settle(record, Err(format!("the database refused it ({cause})"))),
                Fate::NotWritten | Fate::Unknown if result.is_err() => {}
                _ => self.settle(record, Err(EDITED.to_owned())),
            }
        }
        self.log.flush().and(result)
    }

    /// The run never got to write it.
    fn forget(&mut self, record: &Record) {
        self.log.add(&super::format::Entry::Dropped { number: record.number });
    }

    /// The original's own text, as a write over `revision`.
    fn original_at(&self, record: &Record, revision: &str) -> Result<String, String> {
        let mut bytes = Vec::new();
        self.run.original(record, &mut bytes).map_err(|error| error.to_string())?;
        let text = String::from_utf8(bytes).map_err(|error| error.to_string())?;
        let old = parse(&text).map_err(|error| error.to_string())?;
        let mut new = old.clone();
        new.set("_rev", Value::from(revision));
        Ok(rewrite(&text, &old, &new))
    }
}
