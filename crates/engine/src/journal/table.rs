//! A file of sorted pairs of numbers, in which a key is found with one read. It is written once, in little memory.
//!
//! The pairs lie in blocks. After them come each block's first key and checksum, and then a trailer.

use std::{
    borrow::Cow,
    fs::File,
    io::{self, BufWriter, Read, Seek, SeekFrom, Write},
};

use tempfile::SpooledTempFile;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

const VERSION: u64 = 1;
const BLOCK_PAIRS: usize = 128;
/// Keys are hashes, so their first byte spreads them evenly over buckets that are sorted one at a time.
const BUCKETS: usize = 256;
/// A bucket moves to a temporary file in chunks of so many pairs.
const CHUNK_PAIRS: usize = 256;
/// A table of up to so many blocks is read whole, and keeps no file open.
const MOST_BLOCKS_IN_MEMORY: usize = 16;

type RawWords<const N: usize> = [[u8; 8]; N];

pub(super) struct TableWriter {
    /// Each bucket's pairs in memory, and the offsets of its chunks in the temporary file.
    buckets: Vec<(Vec<RawWords<2>>, Vec<u64>)>,
    chunks: SpooledTempFile,
}

impl TableWriter {
    pub fn new() -> Self {
        Self { buckets: vec![Default::default(); BUCKETS], chunks: SpooledTempFile::new(256 << 10) }
    }

    pub fn add(&mut self, key: u64, value: u64) -> io::Result<()> {
        let (pairs, offsets) = &mut self.buckets[(key >> 56) as usize];
        pairs.push([key, value].map(u64::to_le_bytes));
        if pairs.len() == CHUNK_PAIRS {
            offsets.push(self.chunks.seek(SeekFrom::End(0))?);
            self.chunks.write_all(pairs.as_flattened().as_flattened())?;
            pairs.clear();
        }
        Ok(())
    }

    /// The table opens only with the same `stamp`.
    pub fn finish(mut self, file: &File, stamp: u64) -> io::Result<()> {
        let mut file = BufWriter::with_capacity(64 << 10, file);
        let (mut sorted, mut heads) = (Vec::new(), Vec::new());
        for (bucket, (mut pairs, offsets)) in self.buckets.into_iter().enumerate() {
            for offset in offsets {
                pairs.extend(read_at(&mut self.chunks, offset, CHUNK_PAIRS)?);
            }
            pairs.sort_unstable_by_key(|pair| pair.map(u64::from_le_bytes));
            pairs.dedup();
            sorted.extend(pairs);
            let ready = if bucket + 1 == BUCKETS { sorted.len() } else { sorted.len() / BLOCK_PAIRS * BLOCK_PAIRS };
            for block in sorted[..ready].chunks(BLOCK_PAIRS) {
                let bytes = block.as_flattened().as_flattened();
                heads.push([block[0][0], xxh3_64(bytes).to_le_bytes()]);
                file.write_all(bytes)?;
            }
            sorted.drain(..ready);
        }
        let bytes = heads.as_flattened().as_flattened();
        let trailer = [VERSION, heads.len() as u64, xxh3_64_with_seed(bytes, stamp)].map(u64::to_le_bytes);
        file.write_all(bytes)?;
        file.write_all(trailer.as_flattened())?;
        file.flush()
    }
}

pub(super) struct Table {
    /// Each block's first key and checksum.
    heads: Vec<RawWords<2>>,
    pairs: usize,
    store: PairStorage,
}

enum PairStorage {
    File(File),
    Memory(Vec<RawWords<2>>),
}

fn damaged() -> io::Error {
    io::ErrorKind::InvalidData.into()
}

fn read_at<const N: usize>(mut file: impl Read + Seek, offset: u64, count: usize) -> io::Result<Vec<RawWords<N>>> {
    let mut words = vec![[[0; 8]; N]; count];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(words.as_flattened_mut().as_flattened_mut()).map(|()| words)
}

fn key_of([key, _]: &RawWords<2>) -> u64 {
    u64::from_le_bytes(*key)
}

impl Table {
    pub fn open(file: File, stamp: u64) -> io::Result<Self> {
        let end = file.metadata()?.len().checked_sub(24).ok_or_else(damaged)?;
        let [version, count, checksum] = read_at::<3>(&file, end, 1)?[0].map(u64::from_le_bytes);
        let start = count.checked_mul(16).and_then(|bytes| end.checked_sub(bytes)).ok_or_else(damaged)?;
        let (heads, pairs) = (read_at(&file, start, count as usize)?, start as usize / 16);
        let is_sound = xxh3_64_with_seed(heads.as_flattened().as_flattened(), stamp) == checksum;
        if version != VERSION || !is_sound || pairs.div_ceil(BLOCK_PAIRS) != heads.len() {
            return Err(damaged());
        }
        let mut table = Self { heads, pairs, store: PairStorage::File(file) };
        if table.heads.len() <= MOST_BLOCKS_IN_MEMORY {
            let blocks: io::Result<Vec<_>> = (0..table.heads.len()).map(|at| table.block(at)).collect();
            table.store = PairStorage::Memory(blocks?.concat());
        }
        Ok(table)
    }

    fn block(&self, at: usize) -> io::Result<Cow<'_, [RawWords<2>]>> {
        let places = at * BLOCK_PAIRS..self.pairs.min((at + 1) * BLOCK_PAIRS);
        match &self.store {
            PairStorage::Memory(pairs) => Ok(pairs[places].into()),
            PairStorage::File(file) => {
                let pairs = read_at(file, places.start as u64 * 16, places.len())?;
                let is_sound = xxh3_64(pairs.as_flattened().as_flattened()).to_le_bytes() == self.heads[at][1];
                if is_sound { Ok(pairs.into()) } else { Err(damaged()) }
            }
        }
    }

    /// Up to `most` values, the highest first. It moves the file's position.
    pub fn find(&mut self, key: u64, most: usize) -> io::Result<Vec<u64>> {
        let mut values = Vec::new();
        for at in (0..self.heads.partition_point(|head| key_of(head) <= key)).rev() {
            let pairs = self.block(at)?;
            let lower = pairs[..pairs.partition_point(|pair| key_of(pair) <= key)].iter().rev();
            values.extend(lower.take_while(|pair| key_of(pair) == key).map(|[_, value]| u64::from_le_bytes(*value)));
            if values.len() >= most || key_of(&self.heads[at]) < key {
                break;
            }
        }
        values.truncate(most);
        Ok(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(pairs: impl Iterator<Item = (u64, u64)>) -> File {
        let file = tempfile::tempfile().unwrap();
        let mut writer = TableWriter::new();
        pairs.for_each(|(key, value)| writer.add(key, value).unwrap());
        writer.finish(&file, 7).unwrap();
        file
    }

    #[test]
    fn every_value_of_a_key_is_found_across_blocks_and_buckets() {
        let key_for = |number: u64| (number % 997).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        for count in [0, 1, 1000, 200_000] {
            let mut table = Table::open(written((0..count).map(|value| (key_for(value), value))), 7).unwrap();
            for key in [0, 1, 2, 996].map(key_for).into_iter().chain([1, u64::MAX]) {
                let expected: Vec<_> = (0..count).rev().filter(|value| key_for(*value) == key).collect();
                assert_eq!(table.find(key, usize::MAX).unwrap(), expected);
                assert_eq!(table.find(key, 3).unwrap(), expected[..expected.len().min(3)]);
            }
        }
    }

    #[test]
    fn another_stamp_or_a_changed_byte_is_noticed() {
        let mut file = written((0..5000).map(|value| (value, value)));
        assert!(Table::open(file.try_clone().unwrap(), 8).is_err());
        file.seek(SeekFrom::Start(16)).and_then(|_| file.write_all(&[9])).unwrap();
        assert!(Table::open(file, 7).unwrap().find(1, 1).is_err());
    }
}
