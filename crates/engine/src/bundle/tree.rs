//! One bundle's files, from a folder, an archive or a commit, each read once, with unsaved text laid over them.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

use mstudio_dialects::Root;
use mstudio_sandbox::{Entry, Files, Mount, Name, Source};

use super::{archive::Archive, detect, folder::BundleFolder, revision::Revision};
use crate::{
    Error, ShownPath,
    git::{self, Repository},
    store::archive::is_inside,
    worker::protocol::RootName,
};

/// The largest file that is read from a bundle.
pub(super) const FILE_BYTES: u64 = 64 << 20;
/// The most that is read from one bundle, since all of it stays in memory.
pub(super) const BUNDLE_BYTES: u64 = 256 << 20;

pub(super) fn too_large() -> Entry {
    Entry::PastLimit(format!("{} MB for a file in a bundle", FILE_BYTES >> 20))
}

enum Backing {
    Folder(BundleFolder),
    Archive(Archive),
    Revision(Revision),
}

impl Backing {
    fn link_target(&self, path: &str) -> Option<String> {
        match self {
            Self::Folder(folder) if is_inside(path) => folder.link_target(path),
            Self::Revision(revision) if is_inside(path) => revision.link_target(path),
            _ => None,
        }
    }
}

/// The unsaved text of a link is also that of its target, which is what an import reads.
fn with_link_targets(unsaved: &BTreeMap<String, String>, backing: &Backing) -> BTreeMap<String, String> {
    let targets = unsaved.iter().filter_map(|(path, text)| Some((backing.link_target(path)?, text.clone())));
    targets.chain(unsaved.clone()).collect()
}

pub(crate) struct Tree {
    /// The bundle's path, as the user named it.
    pub path: PathBuf,
    pub(super) name: RootName,
    backing: Backing,
    unsaved: BTreeMap<String, String>,
    read: Mutex<BTreeMap<String, Entry>>,
    link_targets: Mutex<BTreeMap<String, Option<String>>>,
    bytes_read: AtomicU64,
}

impl Tree {
    fn new(path: &Path, name: RootName, backing: Backing, unsaved: &BTreeMap<String, String>) -> Arc<Self> {
        Arc::new(Self {
            path: path.to_owned(),
            name,
            unsaved: with_link_targets(unsaved, &backing),
            backing,
            read: Mutex::default(),
            link_targets: Mutex::default(),
            bytes_read: 0.into(),
        })
    }

    pub(super) fn open(path: &Path, unsaved: &BTreeMap<String, String>) -> Result<Arc<Self>, Error> {
        let real = path.canonicalize().map_err(Error::at(path))?;
        let new = |backing, name: Option<&std::ffi::OsStr>, file| {
            let name = RootName { name: name.unwrap_or_default().to_string_lossy().into_owned(), file };
            Self::new(path, name, backing, unsaved)
        };
        if real.is_dir() {
            return Ok(new(Backing::Folder(BundleFolder::new(path)?), real.file_name(), None));
        }
        let Some(archive) = Archive::open(path).map_err(|finding| Error::bundle(path, finding))? else {
            let (folder, file) = BundleFolder::around(path)?;
            return Ok(new(Backing::Folder(folder), real.file_stem(), Some(file)));
        };
        let inner = archive.only_folder();
        let tree = new(Backing::Archive(archive), real.file_stem(), None);
        // An archive of a bundle's folder has that folder at its top.
        Ok(match inner.filter(|_| detect::claimants(&tree).is_empty()) {
            Some((name, inner)) => new(Backing::Archive(inner), Some(name.as_ref()), None),
            None => tree,
        })
    }

    /// An old version of this bundle: a path, or `git:REF`.
    pub(crate) fn old_version(&self, path: &Path) -> Result<Arc<Self>, Error> {
        match git::reference_in(path) {
            Some(reference) => self.at(&self.repository()?, reference),
            None => Self::open(path, &BTreeMap::new()),
        }
    }

    pub(crate) fn repository(&self) -> Result<Arc<Repository>, Error> {
        Repository::around(self.checkout()?)
    }

    fn checkout(&self) -> Result<&Path, Error> {
        let refusal = || format!("{} is an archive, which has no git history.", self.path.shown());
        self.folder().ok_or_else(|| Error::Refused(refusal()))
    }

    /// This bundle as it was at a reference.
    pub(crate) fn at(&self, repository: &Arc<Repository>, reference: &str) -> Result<Arc<Self>, Error> {
        let (revision, file) = Revision::open(repository, self.checkout()?, self.name.file.as_deref(), reference)?;
        let name = RootName { name: self.name.name.clone(), file };
        Ok(Self::new(&git::path_of(reference), name, Backing::Revision(revision), &BTreeMap::new()))
    }

    /// For a bundle from git, the id of its content. Equal ids mean equal files.
    pub(crate) fn content_id(&self) -> Option<&str> {
        if let Backing::Revision(revision) = &self.backing { Some(&revision.tree) } else { None }
    }

    /// The folder or archive on disk. For a bundle from git, its checkout.
    pub(super) fn place(&self) -> &Path {
        match &self.backing {
            Backing::Folder(folder) => &folder.path,
            Backing::Archive(_) => &self.path,
            Backing::Revision(revision) => revision.checkout(),
        }
    }

    /// For a bundle from git, the folders beside it in the same commit.
    pub(super) fn neighbours_in_commit(&self) -> Vec<Arc<Self>> {
        let Backing::Revision(revision) = &self.backing else { return Vec::new() };
        let tree = |(name, revision)| {
            Self::new(&self.path, RootName { name, file: None }, Backing::Revision(revision), &BTreeMap::new())
        };
        revision.neighbours().into_iter().map(tree).collect()
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        if let Backing::Folder(folder) = &self.backing { Some(&folder.path) } else { None }
    }

    pub(crate) fn root(self: &Arc<Self>) -> Root {
        Root { files: Files::new(self.clone(), Mount::Own), name: self.name.name.clone(), file: self.name.file.clone() }
    }

    pub(super) fn is_stale(&self) -> bool {
        // An editor's hidden files come and go.
        let visible =
            |names: &[Name]| names.iter().filter(|entry| !entry.name.starts_with('.')).cloned().collect::<Vec<_>>();
        let differs = |(path, then): (&String, &Entry)| match (then, self.fresh(path)) {
            (Entry::Folder(then), Entry::Folder(now)) => visible(then) != visible(&now),
            (Entry::PastLimit(_), _) if self.is_full() => false,
            (then, now) => *then != now,
        };
        let leads_elsewhere = |(path, then): (&String, &Option<String>)| *then != self.backing.link_target(path);
        match &self.backing {
            Backing::Folder(_) => {
                self.read.lock().unwrap_or_else(PoisonError::into_inner).iter().any(differs)
                    || self.link_targets.lock().unwrap_or_else(PoisonError::into_inner).iter().any(leads_elsewhere)
            }
            Backing::Archive(archive) => archive.is_stale(&self.path),
            Backing::Revision(revision) => revision.is_stale(),
        }
    }

    /// The contents of the files that have been read, by path, for a checksum. A `tsconfig.json` does not count: the
    /// modules that it leads to do, and the checksums in older journals lack it.
    pub(super) fn files_read(&self) -> Vec<Arc<[u8]>> {
        let is_tsconfig = |name: &str| name.starts_with("tsconfig") && name.ends_with(".json");
        let read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        read.iter()
            .filter(|(path, _)| !is_tsconfig(mstudio_sandbox::file_name(path)))
            .filter_map(|(_, entry)| if let Entry::File(bytes) = entry { Some(bytes.clone()) } else { None })
            .collect()
    }

    fn is_full(&self) -> bool {
        self.bytes_read.load(Ordering::Relaxed) > BUNDLE_BYTES
    }

    fn within_budget(&self, path: &str) -> Entry {
        let past = || Entry::PastLimit(format!("{} MB for all that is read from one bundle", BUNDLE_BYTES >> 20));
        if self.is_full() {
            return past();
        }
        let entry = self.fresh(path);
        if let Entry::File(bytes) = &entry {
            self.bytes_read.fetch_add(bytes.len() as u64, Ordering::Relaxed);
        }
        if self.is_full() { past() } else { entry }
    }

    fn fresh(&self, path: &str) -> Entry {
        if !is_inside(path) {
            return Entry::Outside;
        }
        if let Some(text) = self.unsaved.get(path) {
            return Entry::File(text.as_bytes().into());
        }
        let entry = match &self.backing {
            Backing::Folder(folder) => folder.entry(path),
            Backing::Archive(archive) => archive.entry(path),
            Backing::Revision(revision) => revision.entry(path),
        };
        match (entry, names_in(path, self.unsaved.keys())) {
            (Entry::Folder(names), more) if !more.is_empty() => listing(names.iter().cloned().chain(more).collect()),
            (Entry::Missing, more) if !more.is_empty() => listing(more),
            (entry, _) => entry,
        }
    }
}

impl Source for Tree {
    fn entry(&self, mount: &Mount, path: &str) -> Entry {
        if *mount != Mount::Own {
            return Entry::Missing;
        }
        let mut read = self.read.lock().unwrap_or_else(PoisonError::into_inner);
        read.entry(path.to_owned()).or_insert_with(|| self.within_budget(path)).clone()
    }

    fn link_target(&self, mount: &Mount, path: &str) -> Option<String> {
        (*mount == Mount::Own).then_some(())?;
        let mut targets = self.link_targets.lock().unwrap_or_else(PoisonError::into_inner);
        targets.entry(path.to_owned()).or_insert_with(|| self.backing.link_target(path)).clone()
    }
}

/// The names directly in `folder`, worked out from a list of file paths.
pub(super) fn names_in<'a>(folder: &str, paths: impl Iterator<Item = &'a String>) -> Vec<Name> {
    let below = |path: &'a String| {
        if folder.is_empty() { Some(path.as_str()) } else { path.strip_prefix(folder)?.strip_prefix('/') }
    };
    let name = |rest: &str| Name {
        name: rest.split('/').next().unwrap_or_default().to_owned(),
        is_folder: rest.contains('/'),
    };
    paths.filter_map(below).map(name).collect()
}

pub(super) fn listing(mut names: Vec<Name>) -> Entry {
    names.sort();
    names.dedup_by(|left, right| left.name == right.name);
    Entry::Folder(names.into())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn unsaved_text_of_a_link_is_read_at_its_target_too() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("real.js"), "saved").unwrap();
        std::os::unix::fs::symlink("real.js", folder.path().join("link.js")).unwrap();
        let tree = Tree::open(folder.path(), &[("link.js".into(), "typed".into())].into()).unwrap();
        assert_eq!(tree.link_target(&Mount::Own, "link.js").as_deref(), Some("real.js"));
        assert_eq!(tree.root().files.text("real.js").unwrap(), "typed");
        assert!(!tree.is_stale());

        std::fs::write(folder.path().join("other.js"), "saved").unwrap();
        std::fs::remove_file(folder.path().join("link.js")).unwrap();
        std::os::unix::fs::symlink("other.js", folder.path().join("link.js")).unwrap();
        assert!(tree.is_stale());
    }
}
