//! What earlier runs of the same bundle wrote, so that it is never applied to a document twice.

use std::{
    collections::{HashMap, HashSet},
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    disk,
    format::{Applied, Digest, MARKS, Record, Stage, Target, millis},
    marks::{self, Mark, Marks},
    revisions::Revisions,
    run::Run,
};
use crate::{Error, OpenBundle};

impl Applied {
    pub fn of(bundle: &OpenBundle) -> Self {
        let (about, dialect) = (&bundle.about, bundle.dialect.name());
        let scripts = bundle.only_script().map_or_else(|| about.scripts.clone(), |only| vec![only.to_owned()]);
        let names = [dialect, &about.name, about.version.as_deref().unwrap_or_default()];
        let texts = scripts.iter().chain(&about.files).map(|path| bundle.text(path).unwrap_or_default());
        let options = bundle.options().iter().map(|(name, value)| format!("{name}={value}"));
        Self {
            dialect: dialect.to_owned(),
            name: about.name.clone(),
            version: about.version.clone(),
            lineage: Digest::of_parts(names.into_iter().chain(scripts.iter().map(String::as_str))),
            content: Digest::of_parts(
                scripts.iter().cloned().chain(texts).chain(options).chain(about.from_version.clone()),
            ),
            edition: Some(Digest::of_parts(&bundle.files_loaded)),
        }
    }

    pub fn is_same_edition(&self, other: &Self) -> bool {
        self.content == other.content && self.edition == other.edition
    }

    pub fn is_same_bundle(&self, other: &Self) -> bool {
        self.dialect == other.dialect && (self.lineage == other.lineage || self.content == other.content)
    }
}

/// One thing that an earlier run wrote.
pub(crate) struct Earlier {
    pub run: Arc<Run>,
    pub record: Record,
}

#[derive(Default)]
pub(crate) struct Ledger {
    /// Oldest first.
    files: HashMap<PathBuf, Vec<Arc<Earlier>>>,
    /// For results that were copied or moved. Their lengths spare reading most files twice.
    results: HashMap<Digest, Arc<Earlier>>,
    lengths: HashSet<u64>,
    pub revisions: Revisions,
}

impl Ledger {
    /// `runs` are oldest first.
    pub fn of<'a>(runs: impl IntoIterator<Item = &'a Run>, bundle: &Applied) -> Result<Self, Error> {
        let mut ledger = Self::default();
        let counts = |run: &&Run| run.header.stage != Stage::Undone && run.header.bundle.is_same_bundle(bundle);
        for run in runs.into_iter().filter(counts).cloned().map(Arc::new) {
            for standing in run.log()?.standing.into_values() {
                if standing.replaced().is_some() {
                    ledger.revisions.add(&run, standing);
                    continue;
                }
                let earlier = Arc::new(Earlier { run: run.clone(), record: standing.record });
                if let Target::File { path, length, marks, .. } = &earlier.record.target {
                    if marks.length > 0 {
                        ledger.lengths.insert(*length);
                        ledger.results.entry(earlier.record.after).or_insert_with(|| earlier.clone());
                    }
                    ledger.files.entry(path.0.clone()).or_default().push(earlier.clone());
                }
            }
        }
        Ok(ledger)
    }

    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    /// What was last written to a path.
    pub fn last_written(&self, path: &Path) -> Option<&Earlier> {
        self.files.get(path)?.last().map(|earlier| &**earlier)
    }

    /// What is known about the documents in a file, by its real path.
    pub fn recall(&self, path: &Path) -> io::Result<Option<Recall>> {
        let history = self.files.get(path).map_or(&[][..], Vec::as_slice);
        let Ok(metadata) = path.metadata() else { return Ok(None) };
        if !metadata.is_file() || (history.is_empty() && !self.lengths.contains(&metadata.len())) {
            return Ok(None);
        }
        let Ok(Some(digest)) = disk::digest_of(path) else { return Ok(None) };
        if let Some(earlier) = history.iter().rev().find(|own| own.record.after == digest) {
            return Recall::untouched(earlier).map(Some);
        }
        if history.first().and_then(|first| first.record.before).is_some_and(|before| before.digest == digest) {
            return Ok(None);
        }
        // A file older than a result is no copy of it, though it may hold the same bytes. Unpacking an archive
        // sets the time of change back, but not the time of creation.
        let now = metadata.modified().ok().max(metadata.created().ok()).map_or(u64::MAX, millis);
        let could_be_copy =
            |own: &&Arc<Earlier>| matches!(own.record.target, Target::File { modified, .. } if modified <= now);
        match (self.results.get(&digest).filter(could_be_copy), history.last()) {
            (Some(earlier), _) => Recall::untouched(earlier).map(Some),
            (None, Some(last)) => Recall::edited(history, last).map(Some),
            (None, None) => Ok(None),
        }
    }
}

impl Earlier {
    fn marks(&self) -> io::Result<Marks> {
        let Target::File { marks, .. } = &self.record.target else { return Err(io::ErrorKind::InvalidData.into()) };
        self.run.extent(MARKS, *marks).map(Marks::new)
    }
}

/// What a document was to an earlier run.
#[derive(Clone, Default)]
pub(crate) enum Past {
    #[default]
    None,
    /// It is that run's result.
    Migrated(Arc<Run>),
    /// It is that run's result, edited since.
    Edited(Arc<Run>),
    /// It is an edited result, if its key is among these, which are sorted.
    Doubtful(Arc<Run>, Arc<[u64]>),
}

/// Is asked about a file's documents, in order.
pub(crate) enum Recall {
    Untouched { run: Arc<Run>, marks: Marks, next: Option<Mark> },
    Edited { run: Arc<Run>, befores: Vec<u64>, afters: Vec<u64>, keys: Arc<[u64]> },
}

impl Recall {
    fn untouched(earlier: &Earlier) -> io::Result<Self> {
        let mut marks = earlier.marks()?;
        Ok(Self::Untouched { run: earlier.run.clone(), next: marks.next()?, marks })
    }

    fn edited(history: &[Arc<Earlier>], last: &Earlier) -> io::Result<Self> {
        let [mut befores, mut afters, mut keys] = [const { Vec::new() }; 3];
        for earlier in history {
            let mut marks = earlier.marks()?;
            while let Some(mark) = marks.next()? {
                befores.push(mark.before);
                afters.push(mark.after);
                keys.push(mark.key);
            }
        }
        [&mut befores, &mut afters, &mut keys].into_iter().for_each(|list| list.sort_unstable());
        Ok(Self::Edited { run: last.run.clone(), befores, afters, keys: keys.into() })
    }

    pub fn past_of(&mut self, index: u64, text: &str) -> io::Result<Past> {
        match self {
            Self::Untouched { run, marks, next } => {
                while next.is_some_and(|mark| mark.index < index) {
                    *next = marks.next()?;
                }
                Ok(if next.is_some_and(|mark| mark.index == index) { Past::Migrated(run.clone()) } else { Past::None })
            }
            Self::Edited { run, befores, afters, keys } => Ok(match marks::of_text(text) {
                text if afters.binary_search(&text).is_ok() => Past::Migrated(run.clone()),
                text if befores.binary_search(&text).is_ok() => Past::None,
                _ => Past::Doubtful(run.clone(), keys.clone()),
            }),
        }
    }
}
