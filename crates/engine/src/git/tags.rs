//! The tags that name a version.

use std::collections::HashSet;

use mstudio_dialects::versions;

use super::{Repository, output};
use crate::Error;

#[derive(Clone, Debug)]
pub(crate) struct Tag {
    pub name: String,
    /// Where the version begins in `name`.
    start: usize,
}

impl Tag {
    /// `None` for a name with no version in it, such as `latest` or `fix-123`.
    fn new(name: &str) -> Option<Self> {
        let begins_a_version = |start: &usize| {
            let (before, rest) = (name[..*start].trim_end_matches(['v', 'V']), &name[*start..]);
            let after_number = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
            let is_dotted = after_number.strip_prefix('.').is_some_and(|more| more.starts_with(char::is_numeric));
            let is_marked = before.len() < *start || before.is_empty();
            !before.ends_with(char::is_alphanumeric) && (is_dotted || is_marked && after_number.is_empty())
        };
        let mut digits = name.match_indices(|letter: char| letter.is_ascii_digit()).map(|(at, _)| at);
        Some(Self { name: name.to_owned(), start: digits.find(begins_a_version)? })
    }

    pub fn version(&self) -> &str {
        &self.name[self.start..]
    }

    /// What it is a version of, in a repository of several things: `poll` in `poll@1.0` and in `tools/poll/v1.0`.
    pub fn subject(&self) -> &str {
        let before = self.name[..self.start].trim_end_matches(['v', 'V']).trim_end_matches(['-', '_', '@', '/']);
        mstudio_sandbox::file_name(before)
    }
}

impl Repository {
    /// Lowest version first.
    pub fn tags(&self) -> Result<Vec<Tag>, Error> {
        let mut tags: Vec<_> = self.tag_names(&[])?.lines().filter_map(Tag::new).collect();
        tags.sort_by(|left, right| versions::compare(left.version(), right.version()));
        Ok(tags)
    }

    /// The names of the tags that the checked-out commit comes from.
    pub fn merged_tags(&self) -> HashSet<String> {
        self.tag_names(&["--merged=HEAD"]).unwrap_or_default().lines().map(str::to_owned).collect()
    }

    fn tag_names(&self, filters: &[&str]) -> Result<String, Error> {
        output(&self.folder, &[&["for-each-ref", "--format=%(refname:lstrip=2)"], filters, &["refs/tags"]].concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_has_a_subject_and_a_version() {
        let parts = |name| Tag::new(name).map(|tag| format!("{}|{}", tag.subject(), tag.version()));
        for (name, expected) in [
            ("v1.2.0", "|1.2.0"),
            ("2.0-rc.1", "|2.0-rc.1"),
            ("v3", "|3"),
            ("poll@1.0.0", "poll|1.0.0"),
            ("@news/poll@1.0.0", "poll|1.0.0"),
            ("tools/s3-sync/v1.4", "s3-sync|1.4"),
            ("release-2.1", "release|2.1"),
        ] {
            assert_eq!(parts(name).as_deref(), Some(expected), "{name}");
        }
        for name in ["latest", "fix-123", "before-s3", "2024-01-05"] {
            assert_eq!(parts(name), None, "{name}");
        }
    }
}
