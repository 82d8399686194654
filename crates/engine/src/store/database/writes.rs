//! Writes documents in batches, and finds out what became of a write that got no answer.

use std::collections::HashMap;

use mstudio_sandbox::process::Cancel;
use serde::Deserialize;
use ureq::http::Method;

use super::{
    Database,
    client::{HttpReply, RequestFailure, refusal_words},
    content_of, encoded,
};
use crate::{Error, journal::format::Blake3};

/// A request holds up to so many documents, and one more than fit in so many bytes.
pub(crate) const BATCH: (usize, u64) = (256, 2 << 20);

pub(crate) struct Write<'a> {
    pub id: &'a str,
    /// The revision that it replaces, which `text` names too.
    pub revision: &'a str,
    pub text: String,
}

#[derive(Clone)]
pub(crate) enum WriteFate {
    Written(String),
    /// Somebody else wrote first.
    Conflict,
    Refused(String),
    NotWritten,
    Unknown,
}

/// How many of the leading documents, of these lengths, go into one request.
pub(crate) fn batch_of(lengths: impl Iterator<Item = u64>) -> usize {
    let starts = lengths.scan(0, |bytes, length| Some(std::mem::replace(bytes, *bytes + length)));
    starts.take(BATCH.0).take_while(|start| *start < BATCH.1).count()
}

impl Database {
    /// Gives each write's fate, also after an error. It cannot be cancelled, since the fates would be unknown.
    pub fn write(&self, writes: &[Write<'_>]) -> (Vec<WriteFate>, Result<(), Error>) {
        let mut fates = vec![WriteFate::NotWritten; writes.len()];
        let result = self.send(writes, &mut fates, false);
        (fates, result)
    }

    fn send(&self, writes: &[Write<'_>], fates: &mut [WriteFate], is_repeat: bool) -> Result<(), Error> {
        #[derive(Deserialize)]
        struct BulkDocsRow {
            id: Option<String>,
            rev: Option<String>,
            error: Option<serde_json::Value>,
            reason: Option<serde_json::Value>,
        }
        let texts: Vec<_> = writes.iter().map(|write| write.text.as_str()).collect();
        let body = format!("{{\"docs\":[{}]}}", texts.join(","));
        let reply = match self.client.ask(Method::POST, "/_bulk_docs", &body, &Cancel::default()) {
            Ok(reply) => reply,
            Err(RequestFailure { error, is_doubtful }) => {
                fates.fill(if is_doubtful || is_repeat { WriteFate::Unknown } else { WriteFate::NotWritten });
                return Err(error);
            }
        };
        let is_repeat = is_repeat || reply.is_repeat;
        fates.fill(if is_repeat || reply.status < 300 { WriteFate::Unknown } else { WriteFate::NotWritten });
        // One document that is too large or malformed spoils its whole request.
        if matches!(reply.status, 400 | 413) {
            let (first, second) = fates.split_at_mut(writes.len() / 2);
            if first.is_empty() {
                second.fill(WriteFate::Refused(reply.complaint()));
                return Ok(());
            }
            self.send(&writes[..first.len()], first, is_repeat)?;
            return self.send(&writes[first.len()..], second, is_repeat);
        }
        let rows: Vec<BulkDocsRow> = self.client.read(&reply)?;
        let rows: HashMap<_, _> = rows.iter().filter_map(|row| Some((row.id.as_deref()?, row))).collect();
        let mut open = Vec::new();
        for (write, fate) in writes.iter().zip(fates) {
            match rows.get(write.id) {
                Some(BulkDocsRow { error: None, rev: Some(revision), .. }) => {
                    *fate = WriteFate::Written(revision.clone())
                }
                Some(BulkDocsRow { error: Some(error), reason, .. }) if error != "conflict" => {
                    let text =
                        |words: &serde_json::Value| words.as_str().map_or_else(|| words.to_string(), str::to_owned);
                    *fate = WriteFate::Refused(refusal_words(Some(&text(error)), reason.as_ref().map(text).as_deref()));
                }
                Some(BulkDocsRow { error: Some(_), .. }) if !is_repeat => *fate = WriteFate::Conflict,
                // The write may be in conflict with our own earlier try.
                _ => open.push((write, fate)),
            }
        }
        let asked: Vec<_> = open.iter().map(|(write, _)| (write.id, write.revision, content_of(&write.text))).collect();
        open.into_iter().zip(self.fates(&asked)?).for_each(|((_, fate), found)| *fate = found);
        Ok(())
    }

    /// Finds out what became of unconfirmed writes, each given by its id, the revision that it replaces, and its
    /// content.
    pub fn fates(&self, writes: &[(&str, &str, Blake3)]) -> Result<Vec<WriteFate>, Error> {
        let mut fates = Vec::new();
        for batch in writes.chunks(BATCH.0) {
            let ids: Vec<_> = batch.iter().map(|(id, ..)| *id).collect();
            for (&(id, revision, content), now) in batch.iter().zip(self.fetch(&ids, true, &Cancel::default())?) {
                fates.push(match now {
                    Some(now) if now.revision == revision => WriteFate::NotWritten,
                    Some(now) if content_of(&now.text) == content => WriteFate::Written(now.revision),
                    _ => self.fate_beneath_edits(id, revision, content)?,
                });
            }
        }
        Ok(fates)
    }

    /// A document's present revision and those before it, newest first. Empty where the database does not say.
    pub fn revisions(&self, id: &str) -> Result<Vec<String>, Error> {
        #[derive(Deserialize)]
        struct Lineage {
            #[serde(rename = "_revisions")]
            revisions: Revisions,
        }
        #[derive(Deserialize)]
        struct Revisions {
            start: u64,
            ids: Vec<String>,
        }
        let Ok(Lineage { revisions }) = self.client.read(&self.get(id, "revs=true")?) else { return Ok(Vec::new()) };
        Ok((0..=revisions.start).rev().zip(revisions.ids).map(|(at, id)| format!("{at}-{id}")).collect())
    }

    fn get(&self, id: &str, query: &str) -> Result<HttpReply, Error> {
        Ok(self.client.ask(Method::GET, &format!("/{}?{query}", encoded(id)), "", &Cancel::default())?)
    }

    /// Whether the first of `line` came from `revision` by edits. A document that is deleted and made anew carries on
    /// the same line, and is another document.
    pub fn descends(&self, id: &str, line: &[String], revision: &str) -> Result<bool, Error> {
        #[derive(Deserialize)]
        struct Tombstone {
            _deleted: bool,
        }
        let Some(end) = line.iter().position(|known| known == revision) else { return Ok(false) };
        for between in line[..end].iter().skip(1) {
            let reply = self.get(id, &format!("rev={}", encoded(between)))?;
            if self.client.read(&reply).is_ok_and(|tombstone: Tombstone| tombstone._deleted) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// For a document that was edited since: the revision after `revision` shows whose write came first, unless
    /// compaction has removed its content.
    pub fn fate_beneath_edits(&self, id: &str, revision: &str, content: Blake3) -> Result<WriteFate, Error> {
        let line = self.revisions(id)?;
        let Some([next, _]) = line.windows(2).find(|pair| pair[1] == revision) else { return Ok(WriteFate::Unknown) };
        let reply = self.get(id, &format!("rev={}", encoded(next)))?;
        Ok(match str::from_utf8(&reply.body) {
            Ok(text) if reply.status == 200 && content_of(text) == content => WriteFate::Written(next.clone()),
            Ok(_) if reply.status == 200 => WriteFate::Conflict,
            _ => WriteFate::Unknown,
        })
    }
}
