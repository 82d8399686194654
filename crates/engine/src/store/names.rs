//! What to call files in a page that leaves this computer: their names below what the user named, and no path.

use std::path::{Path, is_separator};

use super::is_url;
use crate::ShownPath;

#[derive(Clone, Debug, Default)]
pub struct RelativeNames {
    /// The folders that names count from, as paths spell them, the longest first.
    roots: Vec<String>,
    /// The files, folders and archives that were named, each by its own name.
    given: Vec<String>,
}

impl RelativeNames {
    /// Past this many, a name is cut down to its file's.
    const MOST_ROOTS: usize = 64;

    /// `path` is an input as the user named it. `is_lone` leaves its own name out of those of its files.
    pub(super) fn add_input(&mut self, path: &Path, real: &Path, is_lone: bool) {
        self.given.push(real.file_name().unwrap_or(real.as_os_str()).to_string_lossy().into_owned());
        for path in [path, real] {
            is_lone.then(|| self.add_root(path));
            self.add_beside(path);
        }
    }

    /// From now on, `path` is called by its last part.
    pub fn add_beside(&mut self, path: &Path) {
        path.parent().into_iter().for_each(|folder| self.add_root(folder));
    }

    fn add_root(&mut self, folder: &Path) {
        let root = folder.shown().trim_end_matches(is_separator).to_owned();
        if !root.is_empty() && !self.roots.contains(&root) && self.roots.len() < Self::MOST_ROOTS {
            self.roots.insert(self.roots.partition_point(|other| other.len() > root.len()), root);
        }
    }

    pub fn given(&self) -> &[String] {
        &self.given
    }

    /// For a document's source, or a skipped file.
    pub fn of<'s>(&self, source: &'s str) -> &'s str {
        let below = |root: &String| source.strip_prefix(root.as_str())?.strip_prefix(is_separator);
        let is_local = is_url(source) || Path::new(source).is_absolute() || source.starts_with("..");
        let last = || if is_local { source.rsplit(is_separator).next().unwrap_or(source) } else { source };
        self.roots.iter().find_map(below).unwrap_or_else(last)
    }

    /// A message with each path in it cut down in the same way.
    pub fn within(&self, message: &str) -> String {
        self.roots.iter().fold(message.to_owned(), |text, root| {
            let root = format!("{root}/");
            let text = text.replace(&format!(" {root}"), " ").replace(&format!("'{root}"), "'");
            text.strip_prefix(&root).map_or_else(|| text.clone(), str::to_owned)
        })
    }
}
