//! A mark says what one document of a written file was before and after, and what had been applied to it.

use std::{
    cmp::Ordering,
    io::{self, BufReader, Read},
};

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{
    content::{self, Traces},
    format::{ByteRange, DOCUMENTS, MARKS, Target, WriteRecord},
    run::RunFolder,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Mark {
    pub index: u64,
    /// [`content::Content::hash`], or in format 1 [`content::of_text`].
    pub before: u64,
    pub after: u64,
    /// The hash of the result's id.
    pub id: Option<u64>,
    /// The numbers of its pasts in the log. 0 is the empty one.
    pub past_before: u32,
    pub past_after: u32,
    pub traces: Traces,
    /// False where the document was only carried along, or recorded as migrated.
    pub is_changed: bool,
    /// The user settled a doubt about it, which overrules what older marks say of the same content.
    pub is_decided: bool,
    /// The result was made from an earlier original, and not from `before`.
    pub is_redone: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MarkLayout {
    Format1,
    Format2,
}

impl MarkLayout {
    pub fn file(self) -> &'static str {
        if self == Self::Format1 { MARKS } else { DOCUMENTS }
    }

    pub fn size(self) -> u64 {
        if self == Self::Format1 { 32 } else { 64 }
    }
}

impl WriteRecord {
    pub fn marks(&self) -> (MarkLayout, ByteRange) {
        match (self.documents, &self.target) {
            (Some(extent), _) => (MarkLayout::Format2, extent),
            (None, Target::File { marks, .. }) => (MarkLayout::Format1, *marks),
            (None, _) => (MarkLayout::Format1, ByteRange::default()),
        }
    }
}

fn pair(low: u32, high: u32) -> u64 {
    u64::from(low) | u64::from(high) << 32
}

/// Covers all but a mark's last four bytes, which hold the checksum.
fn checksum(bytes: &[[u8; 8]; 8]) -> u32 {
    xxh3_64(&bytes.as_flattened()[..60]) as u32
}

impl Mark {
    pub fn to_bytes(self) -> [[u8; 8]; 8] {
        let flags = [self.id.is_some(), self.is_changed, self.is_decided, self.is_redone, self.traces.are_removed];
        let flags = (0..).zip(flags).map(|(bit, is_set)| u32::from(is_set) << bit).sum();
        let (Traces { values: [first, last], replaced, kept, .. }, id) = (self.traces, self.id.unwrap_or(0));
        let (pasts, traces) = (pair(self.past_before, self.past_after), [pair(first, last), pair(replaced, kept)]);
        let words = [self.index, self.before, self.after, id, pasts, traces[0], traces[1], pair(flags, 0)];
        let mut bytes = words.map(u64::to_le_bytes);
        bytes[7] = pair(flags, checksum(&bytes)).to_le_bytes();
        bytes
    }

    fn read(reader: &mut impl Read, layout: MarkLayout) -> io::Result<Self> {
        let mut bytes = [[0; 8]; 8];
        reader.read_exact(&mut bytes.as_flattened_mut()[..layout.size() as usize])?;
        let [index, before, after, id, pasts, values, others, last] = bytes.map(u64::from_le_bytes);
        let is_sound = match layout {
            MarkLayout::Format1 => before != 0 && after != 0 && id != 0,
            MarkLayout::Format2 => (last >> 32) as u32 == checksum(&bytes),
        };
        if !is_sound {
            return Err(io::ErrorKind::InvalidData.into());
        }
        if layout == MarkLayout::Format1 {
            // A document with no id had the hash of its place instead.
            let id = Some(id).filter(|id| *id != xxh3_64_with_seed(&index.to_le_bytes(), 1));
            return Ok(Self { index, before, after, id, is_changed: before != after, ..Self::default() });
        }
        let flag = |bit: u32| last >> bit & 1 == 1;
        Ok(Self {
            index,
            before,
            after,
            id: flag(0).then_some(id),
            past_before: pasts as u32,
            past_after: (pasts >> 32) as u32,
            traces: Traces {
                values: [values as u32, (values >> 32) as u32],
                are_removed: flag(4),
                replaced: others as u32,
                kept: (others >> 32) as u32,
            },
            is_changed: flag(1),
            is_decided: flag(2),
            is_redone: flag(3),
        })
    }
}

pub(crate) fn id_hash(id: &str) -> u64 {
    content::of_text(id)
}

impl RunFolder {
    /// The mark of one document of a record.
    pub fn mark_at(&self, record: &WriteRecord, index: u64) -> Option<Mark> {
        let (layout, extent) = record.marks();
        let mut places = 0..extent.length / layout.size();
        while !places.is_empty() {
            let middle = places.start.midpoint(places.end);
            let place = ByteRange { offset: extent.offset.checked_add(middle * layout.size())?, length: layout.size() };
            let mark = self.marks(layout, place).next()??;
            match mark.index.cmp(&index) {
                Ordering::Equal => return Some(mark),
                Ordering::Less => places.start = middle + 1,
                Ordering::Greater => places.end = middle,
            }
        }
        None
    }

    /// One item for each mark that the extent should hold. `None` is a damaged one.
    pub fn marks(&self, layout: MarkLayout, extent: ByteRange) -> impl Iterator<Item = Option<Mark>> + Send + use<> {
        let capacity = extent.length.min(64 << 10) as usize;
        let file = (extent.length > 0).then(|| self.extent(layout.file(), extent).ok()).flatten();
        let mut reader = file.map(|file| BufReader::with_capacity(capacity, file));
        // A length from a damaged log could be of any size, so the first mark past the file's end is the last.
        let mut has_ended = false;
        (0..extent.length / layout.size()).map_while(move |_| {
            let mark = reader.as_mut().map_or(Err(io::ErrorKind::NotFound.into()), |file| Mark::read(file, layout));
            let is_end = mark.as_ref().is_err_and(|error| error.kind() != io::ErrorKind::InvalidData);
            (!std::mem::replace(&mut has_ended, is_end)).then(|| mark.ok())
        })
    }
}
