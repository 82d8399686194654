//! The releases of a bundle that its repository's tags name.

use std::{path::PathBuf, sync::Arc};

use mstudio_dialects::{Confidence, versions};
use mstudio_sandbox::file_name;

use super::{OpenBundle, Tree};
use crate::{Error, git::Tag};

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
        for tag in tags.into_iter().filter(|tag| merged.contains(&tag.name) || is_lower(tag)) {
            let Some(commit) = repository.find_commit(&format!("refs/tags/{}", tag.name)) else { continue };
            if !repository.has_bundle(&commit, self.single_file(), &tag.name)? {
                continue;
            }
            let tree = self.tree().at(&repository, &tag.name)?;
            let is_repeat = releases.iter().any(|earlier| earlier.tree.content_id() == tree.content_id());
            let is_this_one = Some(&commit) == head.as_ref() && self.has_the_files_of(&tree);
            if !is_repeat && !is_this_one && self.dialect.detect(&tree.root()) > Confidence::No {
                releases.push(Release { name: tag.name, path: tree.path.clone(), tree });
            }
        }
        Ok(releases)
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
