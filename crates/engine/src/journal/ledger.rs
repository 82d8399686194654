//! Looks up what earlier runs wrote, through their indexes. It judges nothing: [`super::recall`] does.

use std::{
    cmp::Reverse,
    collections::HashMap,
    path::Path,
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
};

use super::{
    applied::{self, Application, Applications, AppliedWork, Doubt},
    format::{Blake3, LogEntry, Target, WriteRecord},
    index::{self, IndexKey, MarkPlace, RecordPlace, WriteState},
    marks::{Mark, MarkLayout},
    run::RunFolder,
    table::Table,
};
use crate::Error;

/// How many marks of one run are read for one content or id.
const MOST_MARKS_READ: usize = 32;
/// How many records of one run stay in memory.
const CACHED_RECORDS: usize = 256;

/// One file or database document that an earlier run wrote.
pub(crate) struct Earlier {
    pub run: Arc<RunFolder>,
    pub record: WriteRecord,
    pub state: WriteState,
    /// The database's name for what was written.
    pub revision: Option<String>,
    has_damaged_marks: bool,
    indexed: usize,
}

/// A mark, with all that it refers to.
#[derive(Clone)]
pub(crate) struct Fact {
    /// The write that the mark belongs to. `None` where the journal has lost its record.
    pub earlier: Option<Arc<Earlier>>,
    pub mark: Mark,
    pub before: Applications,
    pub after: Applications,
}

/// Newest first.
#[derive(Default)]
pub(crate) struct Facts {
    pub list: Vec<Fact>,
    /// There were too many to read them all.
    pub is_partial: bool,
}

struct IndexedRun {
    run: Arc<RunFolder>,
    /// What a document has had that this run migrated in format 1.
    whole_bundle: Applications,
    has_format_1_marks: bool,
    cache: Mutex<RunCache>,
}

struct RunCache {
    table: Table,
    records: HashMap<u64, Option<Arc<Earlier>>>,
    pasts: HashMap<u32, Applications>,
}

#[derive(Default)]
pub(crate) struct Ledger {
    runs: Vec<IndexedRun>,
    pub has_marks_without_id: bool,
    /// The runs of which not one record can be read.
    pub unreadable: Vec<Arc<RunFolder>>,
    /// The newer ledger that [`Self::read_again`] gave, kept here so that it lives as long.
    later: OnceLock<Box<Self>>,
}

impl Earlier {
    pub fn is_standing(&self) -> bool {
        self.state != WriteState::Undone
    }

    /// The write's place among the writes of all runs. An interrupted run may be resumed after later ones.
    pub fn order(&self) -> (u64, u64) {
        (self.record.turn.unwrap_or(self.run.header.started), self.record.number)
    }

    pub fn path(&self) -> Option<&Path> {
        if let Target::File { path, .. } = &self.record.target { Some(&path.0) } else { None }
    }

    /// A file that last changed before a result was written holds nothing of that result, whatever it looks like.
    pub fn is_older_than(&self, changed: u64) -> bool {
        !matches!(self.record.target, Target::File { modified, .. } if modified > changed)
    }

    /// Whether its file was moved or deleted.
    pub fn has_left(&self) -> bool {
        self.is_standing() && self.path().is_some_and(|path| !path.exists())
    }

    /// Whether its originals were in this file, and its results went elsewhere.
    pub fn has_only_read(&self, path: &Path) -> bool {
        match self.record.target {
            Target::Stream => self.run.header.inputs.iter().any(|input| path.starts_with(input)),
            _ => self.path() != Some(path) && self.record.input().is_some_and(|(from, _)| from == path),
        }
    }

    pub fn is_format_1(&self) -> bool {
        self.record.documents.is_none()
    }

    /// What any document of its file may have had, where some of its marks are lost.
    pub fn lost_past(&self) -> Option<Applications> {
        self.has_damaged_marks.then(|| applied::unknown(&self.run.id))
    }
}

impl Fact {
    pub fn is_standing(&self) -> bool {
        self.earlier.as_ref().is_none_or(|earlier| earlier.is_standing())
    }

    pub fn order(&self) -> (u64, u64) {
        self.earlier.as_ref().map_or((0, 0), |earlier| earlier.order())
    }

    /// Whether its run left it at this path, and was not undone.
    pub fn stands_at(&self, path: Option<&Path>) -> bool {
        path.is_some() && self.earlier.as_ref().is_some_and(|earlier| earlier.is_standing() && earlier.path() == path)
    }
}

impl IndexedRun {
    fn cache(&self) -> MutexGuard<'_, RunCache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, key: IndexKey<'_>, most: usize) -> Result<Vec<u64>, Error> {
        let table = &mut self.cache().table;
        let found = table.find(key.hash(), most).or_else(|_| {
            *table = index::rebuild(&self.run)?;
            table.find(key.hash(), most)
        });
        found.map_err(Error::at(&self.run.folder))
    }

    fn has(&self, key: IndexKey<'_>) -> Result<bool, Error> {
        Ok(!self.find(key, 1)?.is_empty())
    }

    fn entry(&self, key: IndexKey<'_>) -> Result<Option<LogEntry>, Error> {
        Ok(self.find(key, 1)?.first().and_then(|offset| self.run.entry_at(*offset)))
    }

    fn past(&self, number: u32) -> Result<Applications, Error> {
        if let Some(past) = self.cache().pasts.get(&number) {
            return Ok(past.clone());
        }
        let past = match self.entry(IndexKey::Past(number))? {
            Some(LogEntry::Past { applied, .. }) => applied,
            _ => applied::unknown(&self.run.id),
        };
        Ok(self.cache().pasts.entry(number).or_insert(past).clone())
    }
}

impl Ledger {
    pub fn of<'a>(runs: impl IntoIterator<Item = &'a RunFolder>) -> Result<Self, Error> {
        let mut ledger = Self::default();
        for run in runs {
            run.check_format()?;
            let table = index::open(run).map_err(Error::at(&run.folder))?;
            let whole =
                Application { work: AppliedWork::Bundle(run.header.bundle.clone()), run: run.id.clone(), doubt: None };
            let is_known = !run.header.bundle.dialect.is_empty();
            let pasts = [(0, Applications::default())].into();
            let mut indexed = IndexedRun {
                run: Arc::new(run.clone()),
                whole_bundle: if is_known { [whole].into() } else { applied::unknown(&run.id) },
                has_format_1_marks: false,
                cache: Mutex::new(RunCache { table, records: HashMap::new(), pasts }),
            };
            indexed.has_format_1_marks = indexed.has(IndexKey::Format1Marks)?;
            ledger.has_marks_without_id |= indexed.has(IndexKey::MarksWithoutId)?;
            ledger.unreadable.extend(indexed.has(IndexKey::NothingReadable)?.then(|| indexed.run.clone()));
            ledger.runs.push(indexed);
        }
        Ok(ledger)
    }

    /// The ledger of the runs whose documents a bundle of this dialect could be given.
    pub fn for_dialect(runs: &[RunFolder], dialect: &str) -> Result<Self, Error> {
        Self::of(runs.iter().filter(|run| ["", dialect].contains(&run.header.bundle.dialect.as_str())))
    }

    /// The journal as it is now. The run `reader` stays out of it, unless it was resumed and so is in this one.
    pub fn read_again(&self, dialect: &str, reader: &str) -> Result<&Self, Error> {
        let mut runs = RunFolder::all(&super::folder()?)?;
        runs.retain(|run| run.id != reader || self.runs.iter().any(|known| known.run.id == reader));
        let (ledger, mut last) = (Self::for_dialect(&runs, dialect)?, self);
        while let Some(later) = last.later.get() {
            last = later;
        }
        Ok(last.later.get_or_init(|| Box::new(ledger)))
    }

    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub fn has_format_1_marks(&self) -> bool {
        self.runs.iter().any(|indexed| indexed.has_format_1_marks)
    }

    /// `None` for a record that was dropped, or whose line is damaged.
    fn record(&self, indexed: usize, number: u64) -> Result<Option<Arc<Earlier>>, Error> {
        let run = &self.runs[indexed];
        if let Some(earlier) = run.cache().records.get(&number) {
            return Ok(earlier.clone());
        }
        let mut earlier = None;
        if let Some(RecordPlace { offset, state }) =
            run.find(IndexKey::Record(number), 1)?.pop().map(RecordPlace::unpack)
            && let Some(LogEntry::Intent(record)) = run.run.entry_at(offset)
        {
            let revision = match record.target {
                Target::Document(_) => run.entry(IndexKey::Revision(number))?,
                _ => None,
            };
            let revision = if let Some(LogEntry::Written { revision, .. }) = revision { revision } else { None };
            let has_damaged_marks = run.has(IndexKey::DamagedMarks(number))?;
            let (run, record) = (run.run.clone(), *record);
            earlier = Some(Arc::new(Earlier { run, record, state, revision, has_damaged_marks, indexed }));
        }
        let records = &mut run.cache().records;
        if records.len() >= CACHED_RECORDS {
            records.clear();
        }
        records.insert(number, earlier.clone());
        Ok(earlier)
    }

    /// Newest first. Undoing a record that only noted something takes the note back.
    fn records(&self, key: IndexKey<'_>, most: usize) -> Result<Vec<Arc<Earlier>>, Error> {
        let mut records = Vec::new();
        for (indexed, run) in self.runs.iter().enumerate() {
            for number in run.find(key, most)? {
                records.extend(self.record(indexed, number)?);
            }
        }
        records.retain(|earlier| earlier.is_standing() || !earlier.record.is_note);
        records.sort_by_key(|earlier| Reverse(earlier.order()));
        Ok(records)
    }

    /// What was written to a path and not undone, newest first.
    pub fn written_to(&self, path: &Path) -> Result<Vec<Arc<Earlier>>, Error> {
        let mut records = self.records(IndexKey::Path(path), usize::MAX)?;
        records.retain(|earlier| earlier.is_standing() && earlier.path() == Some(path));
        Ok(records)
    }

    /// The records that read or wrote a file of these very bytes, newest first.
    pub fn with_bytes(&self, digest: Blake3) -> Result<Vec<Arc<Earlier>>, Error> {
        self.records(IndexKey::Bytes(digest), MOST_MARKS_READ)
    }

    /// The writes to a document of this id in any database, newest first.
    pub fn stored_as(&self, id: &str) -> Result<Vec<Arc<Earlier>>, Error> {
        let mut records = self.records(IndexKey::Stored(id), usize::MAX)?;
        records.retain(|earlier| earlier.record.replaced().is_some_and(|replaced| replaced.id == id));
        Ok(records)
    }

    /// The marks with this hash before or after.
    pub fn with_content(&self, hash: u64, layout: MarkLayout) -> Result<Facts, Error> {
        self.facts(IndexKey::Content(hash), Some(layout), (u64::MAX, u64::MAX))
    }

    pub fn with_id(&self, hash: u64) -> Result<Facts, Error> {
        self.facts(IndexKey::Id(hash), None, (u64::MAX, u64::MAX))
    }

    pub fn with_trace(&self, value: u32) -> Result<Facts, Error> {
        self.facts(IndexKey::Trace(value), None, (u64::MAX, u64::MAX))
    }

    fn facts(&self, key: IndexKey<'_>, layout: Option<MarkLayout>, older_than: (u64, u64)) -> Result<Facts, Error> {
        let mut facts = Facts::default();
        for (indexed, run) in self.runs.iter().enumerate() {
            if (layout == Some(MarkLayout::Format1) && !run.has_format_1_marks) || run.run.header.started > older_than.0
            {
                continue;
            }
            let places = run.find(key, MOST_MARKS_READ)?;
            facts.is_partial |= places.len() == MOST_MARKS_READ;
            for place in places.into_iter().map(MarkPlace::unpack) {
                if layout.is_some_and(|layout| layout != place.layout) {
                    continue;
                }
                let earlier = place.record.map_or(Ok(None), |number| self.record(indexed, number))?;
                match (earlier, run.run.marks(place.layout, place.extent).next().flatten()) {
                    (Some(earlier), _) if earlier.order() >= older_than => {}
                    (Some(earlier), _) if earlier.record.is_note && !earlier.is_standing() => {}
                    (Some(earlier), Some(mark)) => facts.list.push(self.fact(&earlier, mark)?),
                    (_, mark) => {
                        let hash = if let IndexKey::Content(hash) = key { hash } else { 0 };
                        let mark = mark.unwrap_or(Mark { after: hash, ..Mark::default() });
                        let (before, after) = (Applications::default(), applied::unknown(&run.run.id));
                        facts.list.push(Fact { earlier: None, mark, before, after });
                    }
                }
            }
        }
        facts.list.sort_by_key(|fact| Reverse(fact.order()));
        Ok(facts)
    }

    pub fn fact(&self, earlier: &Arc<Earlier>, mark: Mark) -> Result<Fact, Error> {
        let run = &self.runs[earlier.indexed];
        let (before, after) = match earlier.is_format_1() {
            true => self.format_1_pasts(earlier, &mark)?,
            false => (run.past(mark.past_before)?, run.past(mark.past_after)?),
        };
        Ok(Fact { earlier: Some(earlier.clone()), mark, before, after })
    }

    /// What a database's document has had after this write.
    pub fn past_after(&self, earlier: &Arc<Earlier>) -> Result<Applications, Error> {
        let (layout, extent) = earlier.record.marks();
        match earlier.run.marks(layout, extent).next() {
            None => Ok(self.runs[earlier.indexed].whole_bundle.clone()),
            Some(None) => Ok(applied::unknown(&earlier.run.id)),
            Some(Some(mark)) => Ok(self.fact(earlier, mark)?.after),
        }
    }

    /// A mark of format 1 names no past, but older marks lead to the text that it began with.
    fn format_1_pasts(&self, earlier: &Earlier, mark: &Mark) -> Result<(Applications, Applications), Error> {
        let whole = &self.runs[earlier.indexed].whole_bundle;
        // In the same run, a result that equals this original is another document's.
        let older_than =
            if mark.is_changed { (earlier.order().0.saturating_sub(1), u64::MAX) } else { earlier.order() };
        let older = self.facts(IndexKey::Content(mark.before), Some(MarkLayout::Format1), older_than)?;
        let source = older.list.into_iter().find(|fact| fact.mark.after == mark.before && fact.is_standing());
        Ok(match (source.map(|fact| fact.after), mark.is_changed) {
            (None, true) => (Applications::default(), whole.clone()),
            (Some(before), true) => (before.clone(), before.iter().chain(whole.iter()).cloned().collect()),
            (Some(before), false) => (before.clone(), before),
            // That release also marked what it left alone in doubt.
            (None, false) => {
                let past = applied::perhaps([whole], Doubt::Edited);
                (past.clone(), past)
            }
        })
    }
}
