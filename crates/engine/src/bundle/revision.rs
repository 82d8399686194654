//! A bundle's folder as a commit has it. As on disk, a link may lead anywhere inside it, and nowhere else.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use mstudio_sandbox::{Entry, Name, file_name, folder_of, path_in};

use super::{
    folder::BundleFolder,
    tree::{FILE_BYTES, listing, too_large},
};
use crate::{
    Error,
    git::{Kind, Repository, TreeEntry},
};

/// A ring of links ends after this many.
const MOST_LINKS: usize = 40;
const PACKAGES: &str = "node_modules";

pub(super) struct Revision {
    repository: Arc<Repository>,
    reference: String,
    commit: String,
    /// Within the repository.
    folder: String,
    /// The id of that folder's content.
    pub tree: String,
    /// The same folder as it is checked out. It lends its packages, which repositories do not hold.
    checkout: PathBuf,
    listings: Mutex<HashMap<String, Option<Arc<[TreeEntry]>>>>,
}

enum Found {
    At(String, TreeEntry),
    Not(Entry),
}

impl Revision {
    /// `named` is `REF`, or `REF:PATH` for a bundle that lay elsewhere in the repository. `file` is the one file that
    /// stands for the bundle, where one does. Gives that file of the old version too.
    pub fn open(
        repository: &Arc<Repository>,
        checkout: &Path,
        file: Option<&str>,
        named: &str,
    ) -> Result<(Self, Option<String>), Error> {
        let (reference, moved) = named.split_once(':').map_or((named, None), |(name, path)| (name, Some(path)));
        let commit = repository.commit(reference)?;
        let find = |path: &str| repository.object(&format!("{commit}:{path}"), 0);
        let (folder, file) = match moved.map(|path| path.trim_start_matches("./").trim_matches('/')) {
            Some(path) if find(path).is_some_and(|found| !found.is_folder) => (folder_of(path), Some(file_name(path))),
            Some(path) => (path, None),
            None => (repository.prefix.as_str(), file),
        };
        let whole = file.map_or_else(|| folder.to_owned(), |file| path_in(folder, file));
        let is_there = repository.has_path(&commit, &whole, reference)?;
        let Some(tree) = find(folder).filter(|found| is_there && found.is_folder) else {
            return Err(Error::Refused(format!(
                "At {reference}, the repository has no {whole}. If the bundle lay elsewhere, name it as git:{reference}:PATH."
            )));
        };
        let revision = Self {
            repository: repository.clone(),
            reference: reference.to_owned(),
            commit,
            folder: folder.to_owned(),
            tree: tree.id,
            checkout: checkout.to_owned(),
            listings: Mutex::default(),
        };
        Ok((revision, file.map(str::to_owned)))
    }

    /// The folders beside this one in the same commit, each with its name.
    pub fn neighbours(&self) -> Vec<(String, Self)> {
        let parent = folder_of(&self.folder);
        let entries = self.repository.entries(&format!("{}:{parent}", self.commit)).filter(|_| !self.folder.is_empty());
        let neighbour = |entry: TreeEntry| Self {
            repository: self.repository.clone(),
            reference: self.reference.clone(),
            commit: self.commit.clone(),
            folder: path_in(parent, &entry.name),
            tree: entry.id,
            checkout: self.checkout.join("..").join(&entry.name),
            listings: Mutex::default(),
        };
        let folders = entries.into_iter().flatten().filter(|entry| entry.kind == Kind::Folder);
        folders.map(|entry| (entry.name.clone(), neighbour(entry))).collect()
    }

    pub fn checkout(&self) -> &Path {
        &self.checkout
    }

    /// Whether the reference now names another commit.
    pub fn is_stale(&self) -> bool {
        self.repository.find_commit(&self.reference).as_ref() != Some(&self.commit)
    }

    pub fn entry(&self, path: &str) -> Entry {
        if let Some(checkout) = self.lender_of(path) {
            return checkout.entry(path);
        }
        let damaged = || Entry::Unreadable("git cannot read it".to_owned());
        let (real, entry) = match self.find(path) {
            Found::At(real, entry) => (real, entry),
            Found::Not(entry) => return entry,
        };
        match entry.kind {
            Kind::Folder => self.listing(&entry.id).map_or_else(damaged, |entries| {
                // Each folder is entered through one path only, so that a ring of links has an end.
                let leads_to_folder = |name: &str| {
                    real == path
                        && matches!(self.find(&path_in(path, name)), Found::At(_, to) if to.kind == Kind::Folder)
                };
                let name = |entry: &TreeEntry| Name {
                    name: entry.name.clone(),
                    is_folder: entry.kind == Kind::Folder || entry.kind == Kind::Link && leads_to_folder(&entry.name),
                };
                let is_lent =
                    real.is_empty() && self.lender_of(PACKAGES).is_some() && self.checkout.join(PACKAGES).is_dir();
                let packages = is_lent.then(|| Name { name: PACKAGES.to_owned(), is_folder: true });
                listing(entries.iter().map(name).chain(packages).collect())
            }),
            _ => self
                .repository
                .object(&entry.id, FILE_BYTES)
                .map_or_else(damaged, |object| object.bytes.map_or_else(too_large, |bytes| Entry::File(bytes.into()))),
        }
    }

    pub fn link_target(&self, path: &str) -> Option<String> {
        match (self.lender_of(path), self.find(path)) {
            (Some(checkout), _) => checkout.link_target(path),
            (_, Found::At(real, _)) if real != path => Some(real),
            _ => None,
        }
    }

    fn lender_of(&self, path: &str) -> Option<BundleFolder> {
        let is_lent = path.split('/').next() == Some(PACKAGES) && matches!(self.find(PACKAGES), Found::Not(_));
        is_lent.then(|| BundleFolder::new(&self.checkout).ok())?
    }

    fn listing(&self, tree: &str) -> Option<Arc<[TreeEntry]>> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        listings.entry(tree.to_owned()).or_insert_with(|| self.repository.entries(tree).map(Into::into)).clone()
    }

    /// What a path leads to once its links are followed, with its real path.
    fn find(&self, path: &str) -> Found {
        let root = TreeEntry { name: String::new(), kind: Kind::Folder, id: self.tree.clone() };
        let (mut trail, mut links) = (Vec::<TreeEntry>::new(), 0);
        let mut waiting: Vec<_> = path.rsplit('/').map(str::to_owned).collect();
        while let Some(name) = waiting.pop() {
            match name.as_str() {
                "" | "." => continue,
                ".." if trail.pop().is_none() => return Found::Not(Entry::Outside),
                ".." => continue,
                _ => {}
            }
            let parent = Some(trail.last().unwrap_or(&root)).filter(|parent| parent.kind == Kind::Folder);
            let entries = parent.and_then(|parent| self.listing(&parent.id)).unwrap_or_default();
            let Some(entry) = entries.iter().find(|entry| entry.name == name) else {
                return Found::Not(Entry::Missing);
            };
            match entry.kind {
                Kind::Submodule => return Found::Not(Entry::Unreadable("it is in a git submodule".to_owned())),
                Kind::Link => {
                    links += 1;
                    let target = self.repository.object(&entry.id, FILE_BYTES).and_then(|link| link.bytes);
                    let target = String::from_utf8_lossy(&target.unwrap_or_default()).into_owned();
                    if links > MOST_LINKS || target.starts_with('/') {
                        return Found::Not(Entry::Outside);
                    }
                    waiting.extend(target.rsplit('/').map(str::to_owned));
                }
                Kind::File | Kind::Folder => trail.push(entry.clone()),
            }
        }
        let real = trail.iter().map(|entry| entry.name.as_str()).collect::<Vec<_>>().join("/");
        Found::At(real, trail.pop().unwrap_or(root))
    }
}
