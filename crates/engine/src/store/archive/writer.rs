//! Writes a zip. It is our own because libraries keep each entry's record in memory until the end.

use std::io::{self, BufWriter, Read, Seek, Write};

use flate2::{Compression, CrcReader, write::DeflateEncoder};
use tempfile::SpooledTempFile;

use super::{EntryName, IN_MEMORY_BYTES};

/// In a field of 32 bits, this says that a Zip64 field has the value.
const IN_ZIP64: u64 = u32::MAX as u64;
const UTF8_NAME: u16 = 1 << 11;
const ZIP64_VERSION: u16 = 45;

pub(crate) struct ZipWriter<W: Write> {
    out: BufWriter<W>,
    offset: u64,
    count: u64,
    directory: BufWriter<SpooledTempFile>,
    deflater: DeflateEncoder<SpooledTempFile>,
}

fn spool() -> SpooledTempFile {
    SpooledTempFile::new(IN_MEMORY_BYTES)
}

fn narrow(value: u64) -> [u8; 4] {
    (value.min(IN_ZIP64) as u32).to_le_bytes()
}

fn zip64_field(values: &[u64]) -> Vec<u8> {
    let head = [1u16, 8 * values.len() as u16].into_iter().flat_map(u16::to_le_bytes);
    head.chain(values.iter().flat_map(|value| value.to_le_bytes())).collect()
}

impl<W: Write> ZipWriter<W> {
    pub fn new(out: W) -> Self {
        let (out, directory) = (BufWriter::with_capacity(256 << 10, out), BufWriter::new(spool()));
        Self { out, offset: 0, count: 0, directory, deflater: DeflateEncoder::new(spool(), Compression::new(4)) }
    }

    /// `modified` is MS-DOS's date and time.
    pub fn add(&mut self, name: &EntryName, (date, time): (u16, u16), content: impl Read) -> io::Result<()> {
        let mut content = CrcReader::new(content);
        let size = io::copy(&mut content, &mut self.deflater)?;
        let mut packed = self.deflater.reset(spool())?;
        let (method, packed_size) = if size == 0 { (0u16, 0) } else { (8, packed.stream_position()?) };
        let mut stored_name = name.legacy.clone().unwrap_or_else(|| name.path.clone().into_bytes());
        stored_name.extend((name.is_folder && !stored_name.ends_with(b"/")).then_some(b'/'));
        let name_length =
            u16::try_from(stored_name.len()).map_err(|_| io::Error::other("a name is too long for a zip"))?;

        let is_wide = [size, packed_size, self.offset].iter().any(|value| *value >= IN_ZIP64);
        let stated = |value| narrow(if is_wide { IN_ZIP64 } else { value });
        let extra = |values: &[u64]| if is_wide { zip64_field(values) } else { Vec::new() };
        let (version, flags) =
            (if is_wide { ZIP64_VERSION } else { 20 }, if name.legacy.is_some() { 0 } else { UTF8_NAME });
        let shared = [
            [version, flags, method, time, date].map(u16::to_le_bytes).as_flattened(),
            [content.crc().sum().to_le_bytes(), stated(packed_size), stated(size)].as_flattened(),
            &name_length.to_le_bytes(),
        ]
        .concat();
        let (in_front, in_directory) = (extra(&[size, packed_size]), extra(&[size, packed_size, self.offset]));
        let header =
            [b"PK\x03\x04", &shared[..], &(in_front.len() as u16).to_le_bytes(), &stored_name, &in_front].concat();
        self.out.write_all(&header)?;
        packed.rewind()?;
        io::copy(&mut packed.take(packed_size), &mut self.out)?;

        // Unpackers read a name in DOS's code page only if DOS made the entry, and one in UTF-8 best if Unix did.
        let (maker, mode) = match (&name.legacy, name.is_folder) {
            (Some(_), _) => (0, 0),
            (None, true) => (3, 0o040_755),
            (None, false) => (3, 0o100_644),
        };
        let attributes: u32 = (mode << 16) | if name.is_folder { 0x10 } else { 0 };
        let lengths = [in_directory.len() as u16, 0, 0, 0].map(u16::to_le_bytes);
        let record: [&[u8]; 8] = [
            b"PK\x01\x02",
            &[ZIP64_VERSION as u8, maker],
            &shared,
            lengths.as_flattened(),
            &attributes.to_le_bytes(),
            &stated(self.offset),
            &stored_name,
            &in_directory,
        ];
        (self.offset, self.count) = (self.offset + header.len() as u64 + packed_size, self.count + 1);
        self.directory.write_all(&record.concat())
    }

    pub fn finish(mut self) -> io::Result<W> {
        let mut directory = self.directory.into_inner()?;
        directory.rewind()?;
        let (length, count, start) = (io::copy(&mut directory, &mut self.out)?, self.count, self.offset);
        if count >= u16::MAX.into() || length.max(start) >= IN_ZIP64 {
            let versions = [ZIP64_VERSION, ZIP64_VERSION, 0, 0, 0, 0].map(u16::to_le_bytes);
            let values = [count, count, length, start].map(u64::to_le_bytes);
            self.out.write_all(
                &[b"PK\x06\x06", &44u64.to_le_bytes()[..], versions.as_flattened(), values.as_flattened()].concat(),
            )?;
            self.out.write_all(&[&b"PK\x06\x07\0\0\0\0"[..], &(start + length).to_le_bytes(), &narrow(1)].concat())?;
        }
        let count = (count.min(u16::MAX.into()) as u16).to_le_bytes();
        self.out.write_all(
            &[&b"PK\x05\x06\0\0\0\0"[..], &count, &count, &narrow(length), &narrow(start), &[0, 0]].concat(),
        )?;
        Ok(self.out.into_inner()?)
    }
}

#[cfg(test)]
mod tests {
    use std::{fs::File, io::SeekFrom};

    use super::{super::Zip, *};

    #[test]
    fn an_entry_past_four_gigabytes_is_found_again() {
        const HOLE: u64 = 5 << 30;
        let mut file: File = tempfile::tempfile().unwrap();
        file.seek(SeekFrom::Start(HOLE)).unwrap();
        let mut writer = ZipWriter { offset: HOLE, ..ZipWriter::new(file) };
        writer.add(&EntryName::of("далеко.json"), (33, 0), &b"{}"[..]).unwrap();
        let (zip, mut found) = (Zip::open(writer.finish().unwrap()).unwrap(), Vec::new());
        let read = zip.each_entry(|entry| {
            found.push((entry.name.to_vec(), io::read_to_string(zip.read(entry.content)?)?));
            io::Result::Ok(())
        });
        read.unwrap().unwrap();
        assert_eq!(found, [("далеко.json".as_bytes().to_vec(), "{}".to_owned())]);
    }
}
