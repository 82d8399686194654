//! The releases of a bundle that its repository's tags name.

use std::{cell::LazyCell, collections::BTreeSet, path::PathBuf, sync::Arc};

use mstudio_dialects::{Confidence, versions};
use mstudio_sandbox::file_name;

use super::{OpenBundle, Tree};
use crate::{
    Error,
    git::{Repository, Tag},
};

const MOST_FOLLOWED: usize = 6;

/// An earlier version of a bundle.
#[derive(Clone)]
pub struct Release {
    /// Its tag, or the name of its folder.
    pub name: String,
    /// What names it as the old version.
    pub path: PathBuf,
    pub(crate) tree: Arc<Tree>,
}

impl OpenBundle {
    /// The tagged versions before this one, lowest first. A tag on another branch counts if its version is lower.
    pub fn earlier_releases(&self) -> Result<Vec<Release>, Error> {
        Ok(self.history()?.0)
    }

    /// The earlier releases, and the names of the earlier tags that do not have the bundle.
    pub(crate) fn history(&self) -> Result<(Vec<Release>, Vec<String>), Error> {
        let repository = self.tree().repository()?;
        repository.require_history()?;
        let (mut tags, merged) = (repository.tags()?, repository.merged_tags());
        // In a repository of several things, a tag says which one it releases.
        let is_own =
            |tag: &Tag| [&self.about.name, &self.tree().name.name].iter().any(|name| file_name(name) == tag.subject());
        if tags.iter().any(is_own) {
            tags.retain(is_own);
        }
        let is_lower = |tag: &Tag| {
            self.about.version.as_ref().is_some_and(|version| versions::compare(tag.version(), version).is_lt())
        };
        let (head, mut releases) = (repository.find_commit("HEAD"), Vec::<Release>::new());
        let (mut others, former_places) = (Vec::new(), LazyCell::new(|| self.former_places(&repository)));
        for tag in tags.into_iter().filter(|tag| merged.contains(&tag.name) || is_lower(tag)) {
            let Some(commit) = repository.find_commit(&format!("refs/tags/{}", tag.name)) else { continue };
            let is_there = repository.has_bundle(&commit, self.single_file(), &tag.name)?;
            let here = is_there.then(|| self.tree().at(&repository, &tag.name)).transpose()?;
            let is_bundle = |tree: &Arc<Tree>| self.dialect.detect(&tree.root()) > Confidence::No;
            let moved = || {
                let at = |place| self.tree().at(&repository, &format!("{}:{place}", tag.name)).ok();
                former_places.iter().filter_map(at).find(is_bundle)
            };
            let Some(tree) = here.clone().filter(is_bundle).or_else(moved).or(here) else {
                others.push(tag.name);
                continue;
            };
            let is_repeat = releases.iter().any(|earlier| earlier.tree.content_id() == tree.content_id());
            let is_this_one = Some(&commit) == head.as_ref() && self.has_the_files_of(&tree);
            if !is_repeat && !is_this_one {
                releases.push(Release { name: tag.name, path: tree.path.clone(), tree });
            }
        }
        Ok((releases, others))
    }

    /// Where the bundle lay before it was moved, as paths within the repository.
    fn former_places(&self, repository: &Repository) -> Vec<String> {
        if let Some(file) = self.single_file() {
            return repository.former_paths(file);
        }
        // Git does not follow a file that was moved and rewritten at once, so several are tried.
        let files = self.about.files.iter().chain(&self.about.scripts).take(MOST_FOLLOWED);
        let places = |file: &String| {
            let paths = repository.former_paths(file).into_iter();
            paths.filter_map(|path| Some(path.strip_suffix(file)?.to_owned())).collect::<Vec<_>>()
        };
        files.flat_map(places).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The path of the bundle's folder within its git repository, where it is in one.
    pub fn path_in_repository(&self) -> Option<String> {
        Some(self.tree().repository().ok()?.prefix.clone())
    }

    /// Whether no script or schema was edited since. A checkout may have other line ends than its commit.
    fn has_the_files_of(&self, committed: &Arc<Tree>) -> bool {
        let (now, then) = (self.files(), committed.root().files);
        self.about.scripts.iter().chain(&self.about.files).all(|path| {
            let [now, then] = [&now, &then].map(|files| files.text(path).ok().map(|text| text.replace("\r\n", "\n")));
            now == then
        })
    }
}
