//! What support staff are sent, and what they send back. Zips are made and read by another library than the product's.

mod archives;
mod bundles;
mod encodings;
mod exports;
mod hand_over;
mod inventory;
#[cfg(debug_assertions)]
mod kills;
mod returned_zip;
mod sentences;
mod starting_version;
mod summary;

use std::io::{Cursor, Read, Write};

use serde_json::{Value, json};
use zip::write::SimpleFileOptions;

use crate::{
    desk::{app, bundle, group, task, unstamped, with},
    harness::{Scratch, codes, finding},
    stores::counter::*,
};

fn zip_of(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(bytes).and_then(|()| packed.finish()).unwrap()
}

/// Names are written as they are, also those that the library would refuse.
fn tar_of(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_ustar();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_size(content.as_ref().len() as u64);
        header.set_cksum();
        tar.append(&header, content.as_ref()).unwrap();
    }
    tar.into_inner().unwrap()
}

/// Reading each entry to its end checks it against its checksum.
#[track_caller]
fn unzipped(scratch: &Scratch, path: &str) -> Files {
    let mut zip = zip::ZipArchive::new(std::fs::File::open(scratch.path(path)).unwrap()).unwrap();
    let count = zip.len();
    let entry = |index| {
        let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        (String::from_utf8_lossy(entry.name_raw()).into_owned(), bytes)
    };
    (0..count).map(entry).collect()
}

fn files(list: &[(&str, impl AsRef<[u8]>)]) -> Files {
    list.iter().map(|(name, content)| ((*name).to_owned(), content.as_ref().to_vec())).collect()
}

fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let places: Vec<_> = (0..bytes.len()).filter(|at| bytes[*at..].starts_with(old)).collect();
    assert!(!places.is_empty());
    places.into_iter().for_each(|at| bytes[at..at + old.len()].copy_from_slice(new));
    bytes
}

/// An element as the bundle `name` stored it at `version`.
fn of(name: &str, version: &str, element: Value) -> Value {
    with(element, "bundle", json!({ "name": name, "version": version }))
}

/// Adds a Desk bundle, at version 2.0, in the folder `path`.
fn add_bundle(scratch: &Scratch, path: &str, name: &str, script: &str) {
    scratch.write(&format!("{path}/manifest.json"), json!({ "name": name, "version": "2.0" }).to_string());
    scratch.write(&format!("{path}/migrations/index.mjs"), script);
}
