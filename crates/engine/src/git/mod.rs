//! Reads a repository's history through the user's own `git`. Nothing is checked out, written or fetched.

mod objects;
mod tags;

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::{Arc, Mutex},
};

use mstudio_dialects::first_few;
use mstudio_sandbox::path_in;
use objects::ObjectReader;
pub(crate) use objects::{Kind, TreeEntry};
pub(crate) use tags::Tag;

use crate::{Error, ShownPath, error::cause_of};

const PREFIX: &str = "git:";
const FETCH_TAGS: &str = "git fetch --tags";
const FETCH_HISTORY: &str = "git fetch --unshallow --tags";
const MOST_NAMED: usize = 8;

/// What follows `git:` in a path that names an old version. A file that really has such a name stays a file.
pub fn reference_in(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix(PREFIX).filter(|rest| !rest.starts_with("//") && !path.exists())
}

/// The path that names the version at a reference.
pub fn path_of(reference: &str) -> PathBuf {
    [PREFIX, reference].concat().into()
}

pub(crate) struct Repository {
    /// The folder that it was opened from.
    folder: PathBuf,
    /// That folder's path within the repository, with no slash at its end.
    pub prefix: String,
    is_shallow: bool,
    /// Whether it was cloned with a filter, and so may lack the files of old versions.
    is_partial: bool,
    objects: Mutex<Option<ObjectReader>>,
}

/// A repository may come from a stranger, so git may reach no remote and start no monitor on its behalf.
fn command(folder: &Path) -> Command {
    let mut git = Command::new("git");
    git.arg("-C").arg(folder).args(["-c", "core.fsmonitor=false"]).stdin(Stdio::null());
    git.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "").env("LC_ALL", "C");
    // A git hook sets these, relative to its own folder.
    git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    git
}

fn output(folder: &Path, arguments: &[&str]) -> Result<String, Error> {
    let ran = command(folder).args(arguments).output().map_err(|error| {
        Error::Refused(format!(
            "Old versions are read with git, which does not start: {}. Install it.",
            cause_of(&error)
        ))
    })?;
    if ran.status.success() {
        return Ok(String::from_utf8_lossy(&ran.stdout).into_owned());
    }
    let (said, folder) = (String::from_utf8_lossy(&ran.stderr), folder.shown());
    Err(Error::Refused(match said.contains("not a git repository") {
        true => format!("{folder} is not in a git repository, so it has no history to read."),
        false => format!("Git cannot read the repository of {folder}: {}", said.trim().trim_start_matches("fatal: ")),
    }))
}

impl Repository {
    pub fn around(folder: &Path) -> Result<Arc<Self>, Error> {
        let facts = output(folder, &["rev-parse", "--is-shallow-repository", "--git-common-dir", "--show-prefix"])?;
        let mut facts = facts.lines();
        let is_shallow = facts.next() == Some("true");
        let packs = folder.join(facts.next().unwrap_or_default()).join("objects/pack").read_dir();
        let is_partial =
            packs.into_iter().flatten().flatten().any(|pack| pack.file_name().to_string_lossy().ends_with(".promisor"));
        let prefix = facts.next().unwrap_or_default().trim_end_matches('/').to_owned();
        Ok(Arc::new(Self { folder: folder.to_owned(), prefix, is_shallow, is_partial, objects: Mutex::default() }))
    }

    /// The commit that a reference names. The error says what to fetch.
    pub fn commit(&self, reference: &str) -> Result<String, Error> {
        if reference.is_empty() {
            return Err(Error::Refused(format!("{PREFIX} needs a tag, a branch or a commit, as in {PREFIX}v1.0.0.")));
        } else if let Some(commit) = self.find_commit(reference) {
            return Ok(commit);
        }
        let missing = format!("The repository has no tag, branch or commit '{reference}'");
        if self.is_shallow {
            return Err(Error::Refused(format!("{missing}. It is a shallow clone, so run `{FETCH_HISTORY}`.")));
        }
        let names: Vec<_> = self.tags()?.into_iter().rev().map(|tag| tag.name).collect();
        let known = match names.is_empty() {
            true => "It has no tags.".to_owned(),
            false => format!("Its tags are {}.", first_few(&names, MOST_NAMED)),
        };
        Err(Error::Refused(format!("{missing}. {known} If the name is right, run `{FETCH_TAGS}`.")))
    }

    /// Whether a commit has the folder that the repository was opened from, and in it `file` where one is named.
    pub fn has_bundle(&self, commit: &str, file: Option<&str>, reference: &str) -> Result<bool, Error> {
        let path = file.map_or_else(|| self.prefix.clone(), |file| path_in(&self.prefix, file));
        self.has_path(commit, &path, reference)
    }

    /// Refuses a path whose files a partial clone has left out, since each would pass for absent.
    pub fn has_path(&self, commit: &str, path: &str, reference: &str) -> Result<bool, Error> {
        let left_out = || {
            let fetch = "git fetch --refetch --no-filter --tags";
            Error::Refused(format!("This clone lacks the files of {reference}. Run `{fetch}`."))
        };
        let mut id = format!("{commit}^{{tree}}");
        for name in path.split('/').filter(|name| !name.is_empty()) {
            let entries = self.entries(&id).ok_or_else(left_out)?;
            let Some(entry) = entries.into_iter().find(|entry| entry.name == name) else { return Ok(false) };
            id = entry.id;
        }
        let is_whole = || {
            let listed = output(&self.folder, &["rev-list", "--objects", "--missing=print", &id]);
            listed.is_ok_and(|listed| !listed.lines().any(|line| line.starts_with('?')))
        };
        if self.is_partial && !is_whole() { Err(left_out()) } else { Ok(true) }
    }

    /// The paths that a file of the folder had before it was renamed, the latest first. A copy has none of its source's.
    pub fn former_paths(&self, file: &str) -> Vec<String> {
        let options =
            ["log", "--follow", "--name-status", "--diff-filter=RC", "--format=", "--no-show-signature", "-z", "--"];
        let listed = output(&self.folder, &[&options[..], &[file]].concat()).unwrap_or_default();
        let words: Vec<_> = listed.split('\0').collect();
        let renames = words.chunks_exact(3).take_while(|change| change[0].trim_start().starts_with('R'));
        renames.map(|rename| rename[1].to_owned()).collect()
    }

    /// Refuses a shallow clone, whose tags may be any part of the releases.
    pub fn require_history(&self) -> Result<(), Error> {
        match self.is_shallow {
            true => Err(Error::Refused(format!(
                "This is a shallow clone, so its earlier releases are not known. Run `{FETCH_HISTORY}`."
            ))),
            false => Ok(()),
        }
    }
}
