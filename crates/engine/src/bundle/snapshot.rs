//! All the files that a worker may ask for: the bundle, the `from` version, and dependencies.

use std::{
    collections::BTreeMap,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
};

use mstudio_dialects::{Confidence, Dialect};
use mstudio_sandbox::{Entry, Mount, Source};

use super::tree::Tree;

pub(crate) struct Snapshot {
    /// Unique within this process.
    pub id: u64,
    pub(crate) bundle: Arc<Tree>,
    pub(super) dialect: &'static dyn Dialect,
    pub(crate) from: Option<Arc<Tree>>,
    pub(super) with: Vec<Arc<Tree>>,
    /// The further bundles of the run, by name.
    others: BTreeMap<String, Arc<Snapshot>>,
    dependencies: Mutex<BTreeMap<String, Option<Arc<Tree>>>>,
}

impl Snapshot {
    pub(super) fn new(
        dialect: &'static dyn Dialect,
        bundle: Arc<Tree>,
        from: Option<Arc<Tree>>,
        with: Vec<Arc<Tree>>,
    ) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let (others, dependencies) = Default::default();
        Self { id: COUNT.fetch_add(1, Ordering::Relaxed), bundle, dialect, from, with, others, dependencies }
    }

    pub(super) fn together(main: &Self, others: BTreeMap<String, Arc<Self>>) -> Self {
        let installed = others.values().map(|other| &other.bundle).chain([&main.bundle]);
        let with = installed.chain(&main.with).cloned().collect();
        Self { others, ..Self::new(main.dialect, main.bundle.clone(), main.from.clone(), with) }
    }

    pub(super) fn trees(&self) -> Vec<Arc<Tree>> {
        let dependencies = self.dependencies.lock().unwrap_or_else(PoisonError::into_inner);
        let own = [&self.bundle].into_iter().chain(&self.from).chain(dependencies.values().flatten());
        own.chain(self.others.values().flat_map(|other| &other.from)).cloned().collect()
    }

    fn tree(&self, mount: &Mount) -> Option<Arc<Tree>> {
        match mount {
            Mount::Own => Some(self.bundle.clone()),
            Mount::From => self.from.clone(),
            Mount::Dependency(name) => self.dependency(name),
            Mount::FromOf(name) => self.others.get(name)?.from.clone(),
        }
    }

    fn dependency(&self, name: &str) -> Option<Arc<Tree>> {
        let mut dependencies = self.dependencies.lock().unwrap_or_else(PoisonError::into_inner);
        let find = || {
            let given = self.with.iter().find(|tree| self.dialect.name_of(&tree.root()) == name);
            let of_others = || self.others.values().find_map(|other| other.dependency(name));
            given.cloned().or_else(|| self.sibling(name)).or_else(of_others)
        };
        dependencies.entry(name.to_owned()).or_insert_with(find).clone()
    }

    /// Among the folders beside the bundle and the archives that begin with the name, the one called
    /// exactly so comes first, and then the last by name, which is mostly the newest. A bundle from git looks in its
    /// own commit before that.
    fn sibling(&self, name: &str) -> Option<Arc<Tree>> {
        let is_meant = |tree: &Arc<Tree>| {
            let root = tree.root();
            root.file.is_none() && self.dialect.detect(&root) > Confidence::No && self.dialect.name_of(&root) == name
        };
        let mut released = self.bundle.neighbours_in_commit();
        released.sort_by_key(|tree| tree.name.name == name);
        if let Some(tree) = released.into_iter().rev().find(is_meant) {
            return Some(tree);
        }
        let place = self.bundle.place().canonicalize().ok()?;
        let mut paths: Vec<_> = place.parent()?.read_dir().ok()?.flatten().map(|entry| entry.path()).collect();
        let file_name = |path: &std::path::Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        paths.retain(|path| path.is_dir() || (path.is_file() && file_name(path).starts_with(name)));
        paths.sort_by_cached_key(|path| (file_name(path) == name, file_name(path)));
        paths.iter().rev().filter_map(|path| Tree::open(path, &BTreeMap::new()).ok()).find(is_meant)
    }
}

impl Source for Snapshot {
    fn entry(&self, mount: &Mount, path: &str) -> Entry {
        self.tree(mount).map_or(Entry::Missing, |tree| tree.entry(&Mount::Own, path))
    }

    fn link_target(&self, mount: &Mount, path: &str) -> Option<String> {
        self.tree(mount)?.link_target(&Mount::Own, path)
    }
}
