//! Migrates a database's documents in place. Before each batch is sent, its originals and its intents are on the
//! disk. Each write names the revision that it replaces, so the database itself keeps other people's edits.

use std::{
    collections::HashSet,
    io::{Read, Seek, SeekFrom, Write as _},
    sync::Arc,
};

use mstudio_dialects::codes;
use mstudio_sandbox::process::Cancel;
use tempfile::SpooledTempFile;

use super::{
    commit::{Group, StagedWork},
    pending_reports::WriteVerdict,
    targets::Route,
    walk::{Passage, spool_error},
    writer::conflict,
};
use crate::{
    Error,
    journal::{
        format::{Blake3, ByteRange, KeptOriginal, LogEntry, Target, WriteRecord},
        pause,
        revisions::{Replaced, revision_of},
    },
    store::{
        Listed,
        database::{
            Database, content_of,
            writes::{BATCH, Write, WriteFate, batch_of},
        },
    },
};

const OUTBOX_MEMORY: usize = 8 << 20;

/// The results that wait to be sent, and the databases that the run works on.
pub(super) struct Outbox {
    texts: SpooledTempFile,
    databases: Vec<Arc<Database>>,
}

impl Outbox {
    pub fn new() -> Self {
        Self { texts: SpooledTempFile::new(OUTBOX_MEMORY), databases: Vec::new() }
    }

    /// The databases' URLs with their passwords, for taking the run back.
    pub fn urls(&self) -> Vec<String> {
        self.databases.iter().map(|database| database.address().with_secret()).collect()
    }

    fn text(&mut self, extent: ByteRange) -> std::io::Result<String> {
        let mut text = String::new();
        self.texts.seek(SeekFrom::Start(extent.offset))?;
        Read::by_ref(&mut self.texts).take(extent.length).read_to_string(&mut text).map(|_| text)
    }
}

pub(super) struct StagedDocument {
    database: Arc<Database>,
    pub number: u64,
    replaced: Replaced,
    before: KeptOriginal,
    after: Blake3,
    result: ByteRange,
    mark: ByteRange,
}

/// Each write comes with its index among the units.
pub(super) fn documents(units: &[(u64, StagedWork)]) -> impl Iterator<Item = (usize, &StagedDocument)> {
    units.iter().enumerate().filter_map(|(at, (_, work))| match work {
        StagedWork::Document(staged) => Some((at, &**staged)),
        _ => None,
    })
}

fn edited_meanwhile() -> WriteVerdict {
    let message = "It was edited while the run was going, so it is left alone. Run the migration again to take it up.";
    conflict(message.to_owned(), false)
}

fn unwritable(message: String) -> WriteVerdict {
    WriteVerdict::Refused { finding: codes::UNWRITABLE.finding(message), is_for_all: false }
}

/// For a run that writes all or nothing: a conflict that is found now spares taking writes back.
pub(super) fn find_conflicts(units: &[(u64, StagedWork)], verdicts: &mut [WriteVerdict]) -> Result<(), Error> {
    let staged: Vec<_> = documents(units).collect();
    let same_database = staged.chunk_by(|(_, left), (_, right)| Arc::ptr_eq(&left.database, &right.database));
    for batch in same_database.flat_map(|writes| writes.chunks(BATCH.0)) {
        let ids: Vec<_> = batch.iter().map(|(_, write)| write.replaced.id.as_str()).collect();
        for ((at, write), now) in batch.iter().zip(batch[0].1.database.fetch(&ids, false, &Cancel::default())?) {
            if now.is_none_or(|now| now.revision != write.replaced.revision) {
                verdicts[*at] = edited_meanwhile();
            }
        }
    }
    Ok(())
}

impl Group<'_> {
    pub fn add_document(&mut self, route: &Route<'_>, passage: Passage, is_reviewed: bool) -> Result<(), Error> {
        let Some(listed) = route.input.listed() else { return Ok(()) };
        if !self.outbox.databases.iter().any(|database| Arc::ptr_eq(database, listed.database())) {
            self.outbox.databases.push(listed.database().clone());
        }
        let (outcome, new) = (&passage.outcome, passage.settled.mark.as_ref());
        let new = new.filter(|new| new.mark.is_changed || new.mark.is_decided);
        let work = match (&outcome.document.text, &outcome.output, new) {
            (_, _, Some(_)) if !is_reviewed => {
                StagedWork::Settled(conflict("It has changed since the review. Review it again.".to_owned(), false))
            }
            (Ok(original), result, Some(new)) => {
                let mark = self.recorder.add_mark(new)?;
                self.stage(listed, original, result.as_deref(), mark)?
            }
            _ => StagedWork::Settled(WriteVerdict::Stands),
        };
        self.reports.hold(passage)?;
        self.add(1, work)
    }

    fn stage(
        &mut self,
        listed: &Listed,
        original: &str,
        result: Option<&str>,
        mark: ByteRange,
    ) -> Result<StagedWork, Error> {
        let (database, outbox, number) = (listed.database().clone(), &mut self.outbox, self.recorder.take_number());
        let (home, id, content) = (database.home.clone(), listed.id().to_owned(), content_of(original));
        let replaced = Replaced { home, id, revision: revision_of(original), content };
        let Some(result) = result else {
            let record = self.recorder.record(number, Target::Document(replaced), content);
            return Ok(StagedWork::Note(WriteRecord { documents: Some(mark), is_note: true, ..record }.into()));
        };
        let offset = outbox.texts.seek(SeekFrom::End(0)).map_err(spool_error)?;
        outbox.texts.write_all(result.as_bytes()).map_err(spool_error)?;
        let bytes = self.recorder.files()?.originals.add(original.as_bytes())?;
        Ok(StagedWork::Document(Box::new(StagedDocument {
            database,
            number,
            replaced,
            mark,
            before: KeptOriginal { digest: blake3::hash(original.as_bytes()).into(), bytes },
            after: content_of(result),
            result: ByteRange { offset, length: result.len() as u64 },
        })))
    }

    /// After an error, `verdicts` still say what was written.
    pub fn write_documents(&mut self, units: &[(u64, StagedWork)], verdicts: &mut [WriteVerdict]) -> Result<(), Error> {
        let staged: Vec<_> = documents(units).collect();
        if staged.is_empty() {
            return Ok(());
        }
        self.reports.secure()?;
        self.recorder.files()?.originals.sync()?;
        self.recorder.files()?.marks.sync()?;
        for mut rest in staged.chunk_by(|(_, left), (_, right)| Arc::ptr_eq(&left.database, &right.database)) {
            while !(rest.is_empty() || (self.is_whole_run && verdicts.iter().any(WriteVerdict::is_refusal))) {
                let batch;
                (batch, rest) = rest.split_at(batch_of(rest.iter().map(|(_, write)| write.result.length)));
                self.send(batch, verdicts)?;
            }
        }
        self.outbox.texts = SpooledTempFile::new(OUTBOX_MEMORY);
        Ok(())
    }

    fn send(&mut self, batch: &[(usize, &StagedDocument)], verdicts: &mut [WriteVerdict]) -> Result<(), Error> {
        let mut writes = Vec::new();
        for (_, StagedDocument { replaced: Replaced { id, revision, .. }, result, .. }) in batch {
            writes.push(Write { id, revision, text: self.outbox.text(*result).map_err(spool_error)? });
        }
        for &(_, &StagedDocument { number, ref replaced, before, after, mark, .. }) in batch {
            let record = self.recorder.record(number, Target::Document(replaced.clone()), after);
            let record = WriteRecord { before: Some(before), changed: 1, documents: Some(mark), ..record };
            self.recorder.files()?.log.add(&LogEntry::Intent(record.into()));
        }
        let log = &mut self.recorder.files()?.log;
        log.sync()?;
        pause::before("send");
        let (fates, result) = batch[0].1.database.write(&writes);
        pause::before("sent");
        for ((at, staged), fate) in batch.iter().zip(fates) {
            entry_for(staged.number, &fate).inspect(|entry| log.add(entry));
            verdicts[*at] = match fate {
                WriteFate::Written(_) => WriteVerdict::Stands,
                WriteFate::NotWritten if result.is_err() => WriteVerdict::Withheld,
                WriteFate::NotWritten => unwritable("The database did not store it, and gave no cause.".to_owned()),
                WriteFate::Conflict => edited_meanwhile(),
                WriteFate::Refused(cause) => unwritable(format!("The database refused the result ({cause}).")),
                WriteFate::Unknown => unwritable(
                    "The database never confirmed this write, so it is either wholly old or wholly new. The same \
                     command finds out which, and migrates it only if it is old."
                        .to_owned(),
                ),
            };
        }
        result.and(log.flush())
    }

    /// Records what became of the writes that an interrupted run left unconfirmed. It comes last, since one of
    /// them may still have been on its way when the run was resumed.
    pub fn settle_documents(&mut self) -> Result<(), Error> {
        if !self.recorder.is_resumed {
            return Ok(());
        }
        self.recorder.files()?.log.flush()?;
        let mut standing = self.recorder.run.log().standing;
        standing.retain(|_, standing| !standing.record.is_note);
        let writes: Vec<_> = standing.values().filter_map(|intent| Some((intent, intent.record.replaced()?))).collect();
        for database in &self.outbox.databases {
            let in_database = writes.iter().filter(|(_, before)| before.home.is_same(&database.home));
            let (written, open): (Vec<_>, Vec<_>) = in_database.partition(|(intent, _)| intent.is_written);
            let mut taken: HashSet<_> = written.iter().map(|(_, before)| (&before.id, &before.revision)).collect();
            let asked: Vec<_> =
                open.iter().map(|(intent, before)| (&*before.id, &*before.revision, intent.record.after)).collect();
            for ((intent, before), mut fate) in open.iter().zip(database.fates(&asked)?) {
                // Only one write can replace a revision.
                if matches!(fate, WriteFate::Written(_)) && !taken.insert((&before.id, &before.revision)) {
                    fate = WriteFate::Conflict;
                }
                let log = &mut self.recorder.files()?.log;
                entry_for(intent.record.number, &fate).inspect(|entry| log.add(entry));
            }
        }
        Ok(())
    }
}

fn entry_for(number: u64, fate: &WriteFate) -> Option<LogEntry> {
    match fate {
        WriteFate::Written(revision) => Some(LogEntry::Written { number, revision: Some(revision.clone()) }),
        WriteFate::Unknown => None,
        _ => Some(LogEntry::Dropped { number }),
    }
}
