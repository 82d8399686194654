//! A run's index, so that a question about one document costs the same in a journal of any size. It is made from
//! the log and the marks, and made anew when it is missing, out of date or damaged.

use std::{collections::BTreeMap, fs::File, io, path::Path};

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{
    format::{Blake3, ByteRange, INDEX, LOG, LogEntry, Stage, Target, WriteRecord},
    marks::{Mark, MarkLayout},
    run::RunFolder,
    table::{Table, TableWriter},
};

#[derive(Clone, Copy)]
pub(super) enum IndexKey<'a> {
    /// These three give [`MarkPlace`]s. Only a mark with no id is found by its traces.
    Content(u64),
    Id(u64),
    Trace(u32),
    /// These three give the numbers of records: by the file written or copied, by its bytes before or after, and by
    /// the id in a database.
    Path(&'a Path),
    Bytes(Blake3),
    Stored(&'a str),
    /// Gives a [`RecordPlace`].
    Record(u64),
    /// These two give a line's offset in the log.
    Revision(u64),
    Past(u32),
    /// This and the following keys are flags: only their presence counts.
    DamagedMarks(u64),
    NothingReadable,
    Format1Marks,
    MarksWithoutId,
}

impl IndexKey<'_> {
    pub fn hash(self) -> u64 {
        let number = |number: u64, seed| xxh3_64_with_seed(&number.to_le_bytes(), seed);
        match self {
            Self::Content(hash) => number(hash, 1),
            Self::Id(hash) => number(hash, 2),
            Self::Path(path) => xxh3_64_with_seed(path.as_os_str().as_encoded_bytes(), 3),
            Self::Bytes(digest) => xxh3_64_with_seed(digest.as_bytes(), 4),
            Self::Stored(id) => xxh3_64_with_seed(id.as_bytes(), 5),
            Self::Record(record) => number(record, 6),
            Self::Revision(record) => number(record, 7),
            Self::Past(past) => number(past.into(), 8),
            Self::DamagedMarks(record) => number(record, 9),
            Self::Trace(value) => number(value.into(), 10),
            Self::NothingReadable => 1,
            Self::Format1Marks => 2,
            Self::MarksWithoutId => 3,
        }
    }
}

/// What became of a record's write.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum WriteState {
    /// The run ended before it could tell.
    Open,
    Written,
    Undone,
    Dropped,
}

pub(super) struct RecordPlace {
    pub offset: u64,
    pub state: WriteState,
}

impl RecordPlace {
    pub fn unpack(value: u64) -> Self {
        use WriteState::{Dropped, Open, Undone, Written};
        Self { offset: value >> 2, state: [Open, Written, Undone, Dropped][value as usize & 3] }
    }
}

pub(super) struct MarkPlace {
    /// `None` where the record is lost.
    pub record: Option<u64>,
    pub layout: MarkLayout,
    pub extent: ByteRange,
}

impl MarkPlace {
    const LOST_RECORD: u64 = u32::MAX as u64 >> 1;

    fn pack(record: Option<u64>, layout: MarkLayout, number: u64) -> u64 {
        record.unwrap_or(Self::LOST_RECORD) << 33
            | u64::from(layout == MarkLayout::Format1) << 32
            | number & u64::from(u32::MAX)
    }

    pub fn unpack(value: u64) -> Self {
        let layout = if value >> 32 & 1 == 1 { MarkLayout::Format1 } else { MarkLayout::Format2 };
        let extent = ByteRange { offset: u64::from(value as u32) * layout.size(), length: layout.size() };
        Self { record: Some(value >> 33).filter(|record| *record != Self::LOST_RECORD), layout, extent }
    }
}

/// The log only grows, so its length says whether an index is up to date.
fn stamp(run: &RunFolder) -> u64 {
    run.folder.join(LOG).metadata().map_or(0, |log| log.len())
}

pub(super) fn open(run: &RunFolder) -> io::Result<Table> {
    File::open(run.folder.join(INDEX)).and_then(|file| Table::open(file, stamp(run))).or_else(|_| rebuild(run))
}

/// Keeps the new index in the run's folder where it can.
pub(super) fn rebuild(run: &RunFolder) -> io::Result<Table> {
    let stamp = stamp(run);
    let kept = || {
        let file = tempfile::Builder::new().prefix(INDEX).tempfile_in(&run.folder).ok()?;
        write(run, file.as_file(), stamp).ok()?;
        file.persist(run.folder.join(INDEX)).ok()
    };
    let file = match (run.header.stage != Stage::Running).then(kept).flatten() {
        Some(file) => file,
        None => tempfile::tempfile().and_then(|file| write(run, &file, stamp).map(|()| file))?,
    };
    Table::open(file, stamp)
}

struct Indexer {
    table: TableWriter,
    records: BTreeMap<u64, (RecordPlace, MarkLayout, ByteRange)>,
    has_mark_without_id: bool,
}

fn write(run: &RunFolder, file: &File, stamp: u64) -> io::Result<()> {
    let mut indexer = Indexer { table: TableWriter::new(), records: BTreeMap::new(), has_mark_without_id: false };
    let mut result = Ok(());
    let reading = run.read_log(|offset, entry| {
        if result.is_ok() {
            result = indexer.entry(offset, entry);
        }
    });
    result?;
    let records = std::mem::take(&mut indexer.records);
    for (number, (place, layout, extent)) in &records {
        if place.state != WriteState::Dropped {
            indexer.add(IndexKey::Record(*number), place.offset << 2 | place.state as u64)?;
            indexer.marks(run, Some(*number), *layout, *extent)?;
        }
    }
    if reading.damage.is_some() {
        for layout in [MarkLayout::Format1, MarkLayout::Format2] {
            let covered = records.values().filter(|record| record.1 == layout).map(|record| record.2);
            for gap in run.gaps(layout.file(), covered) {
                indexer.marks(run, None, layout, gap)?;
            }
        }
        if records.is_empty() {
            indexer.add(IndexKey::NothingReadable, 0)?;
        }
    }
    if indexer.has_mark_without_id {
        indexer.add(IndexKey::MarksWithoutId, 0)?;
    }
    indexer.table.finish(file, stamp)
}

impl Indexer {
    fn add(&mut self, key: IndexKey<'_>, value: u64) -> io::Result<()> {
        self.table.add(key.hash(), value)
    }

    fn entry(&mut self, offset: u64, entry: LogEntry) -> io::Result<()> {
        let (number, state) = match entry {
            LogEntry::Folder { .. } => return Ok(()),
            LogEntry::Past { number, .. } => return self.add(IndexKey::Past(number), offset),
            LogEntry::Intent(record) => return self.record(offset, &record),
            LogEntry::Written { number, revision } => {
                revision.map_or(Ok(()), |_| self.add(IndexKey::Revision(number), offset))?;
                (number, WriteState::Written)
            }
            LogEntry::Dropped { number } => (number, WriteState::Dropped),
            LogEntry::Undone { number } => (number, WriteState::Undone),
        };
        self.records.entry(number).and_modify(|(place, ..)| place.state = state);
        Ok(())
    }

    fn record(&mut self, offset: u64, record: &WriteRecord) -> io::Result<()> {
        let (layout, extent) = record.marks();
        self.records.insert(record.number, (RecordPlace { offset, state: WriteState::Open }, layout, extent));
        let mut keys = Vec::new();
        match &record.target {
            Target::Document(replaced) => keys.push(IndexKey::Stored(&replaced.id)),
            Target::File { path, .. } => keys.extend([IndexKey::Path(&path.0), IndexKey::Bytes(record.after)]),
            Target::Stream => {}
        }
        keys.extend(record.input().map(|(_, digest)| IndexKey::Bytes(digest)));
        keys.into_iter().try_for_each(|key| self.add(key, record.number))
    }

    fn marks(&mut self, run: &RunFolder, record: Option<u64>, layout: MarkLayout, extent: ByteRange) -> io::Result<()> {
        if layout == MarkLayout::Format1 && extent.length > 0 {
            self.add(IndexKey::Format1Marks, 0)?;
        }
        for (number, mark) in (extent.offset / layout.size()..).zip(run.marks(layout, extent)) {
            let Some(Mark { before, after, id, traces, .. }) = mark else {
                record.map_or(Ok(()), |record| self.add(IndexKey::DamagedMarks(record), 0))?;
                continue;
            };
            self.has_mark_without_id |= id.is_none();
            let keys = [
                Some(IndexKey::Content(after)),
                (before != after).then_some(IndexKey::Content(before)),
                id.map(IndexKey::Id),
            ];
            let place = MarkPlace::pack(record, layout, number);
            let traces = traces.values.into_iter().filter(|value| *value != 0 && id.is_none() && !traces.are_removed);
            keys.into_iter().flatten().chain(traces.map(IndexKey::Trace)).try_for_each(|key| self.add(key, place))?;
        }
        Ok(())
    }
}
