//! Copies a run's originals out of the journal, for the documents that undo has to refuse.

use std::{
    collections::BTreeMap,
    path::{Component, Path, PathBuf},
};

use super::{
    Gate, disk,
    format::{LogEntry, ORIGINALS, Target},
    undo::choose,
};
use crate::{Error, ShownPath};

/// Writes them below `folder`, which must be new or empty, as they lay below their common folder. Gives how many
/// there were, and changes nothing else. `run` is as for [`super::undo`].
pub fn salvage(run: Option<&str>, folder: &Path) -> Result<usize, Error> {
    let run = choose(&Gate::enter()?, run)?;
    if folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Error::Refused(format!("{} is not empty. Name a new folder for the originals.", folder.shown())));
    }
    let mut originals = BTreeMap::new();
    let records = run.log().standing.into_values().map(|standing| standing.record);
    for record in records.filter(|record| record.before.is_some() && !record.is_note) {
        let name = record.target.name() + if matches!(record.target, Target::Document(_)) { ".json" } else { "" };
        let parts = Path::new(&name).components().filter(|part| matches!(part, Component::Normal(_)));
        // Of a file that was written twice, the first original is the real one.
        originals.entry(parts.collect::<PathBuf>()).or_insert(record);
    }
    let mut above = originals.keys().next().into_iter().flat_map(|first| first.ancestors().skip(1));
    let shared = above.find(|folder| originals.keys().all(|path| path.starts_with(folder))).unwrap_or(Path::new(""));
    let create = |path: &Path| {
        disk::private_folder(path.parent().unwrap_or(folder))?;
        disk::private().create_new(true).open(path)
    };
    for (path, record) in &originals {
        let path = folder.join(path.strip_prefix(shared).unwrap_or(path));
        create(&path).and_then(|file| run.original(record, file)).map_err(Error::at(&path))?;
    }
    // A damaged log no longer names some originals, but their bytes are still there.
    let mut named = Vec::new();
    let reading = run.read_log(|_, entry| {
        if let LogEntry::Intent(record) = entry {
            named.extend(record.before.map(|before| before.bytes));
        }
    });
    let unnamed = reading.damage.map(|_| run.gaps(ORIGINALS, named.into_iter())).unwrap_or_default();
    for (number, extent) in (1..).zip(&unnamed) {
        let path = folder.join(format!("unnamed-{number}"));
        create(&path)
            .and_then(|mut file| std::io::copy(&mut run.extent(ORIGINALS, *extent)?, &mut file))
            .map_err(Error::at(&path))?;
    }
    Ok(originals.len() + unnamed.len())
}
