//! Which warnings the author has silenced, on a line or everywhere.

use std::{
    cell::{OnceCell, RefCell},
    collections::{BTreeSet, HashMap},
};

use mstudio_sandbox::{Files, Location};

use super::comments::{self, Marked};
use crate::{Finding, markers::SILENCE, shared::syntax};

pub struct Silences {
    files: Files,
    scripts: Vec<String>,
    /// The codes that `studio.toml` lists.
    pub everywhere: Vec<String>,
    by_file: RefCell<HashMap<String, Vec<Marked>>>,
    on_some_line: OnceCell<BTreeSet<String>>,
}

/// The codes in "value-lost, not-json: the reason". A comma joins them, and all else is the reason.
pub fn codes_in(comment: &str) -> impl Iterator<Item = &str> {
    let mut goes_on = true;
    comment.split(',').map_while(move |part| {
        let part = part.trim();
        let end = part.find(|character: char| character == ':' || character.is_whitespace()).unwrap_or(part.len());
        std::mem::replace(&mut goes_on, end == part.len()).then(|| &part[..end])
    })
}

impl Silences {
    pub fn new(files: Files, scripts: Vec<String>, everywhere: Vec<String>) -> Self {
        Self { files, scripts, everywhere, by_file: RefCell::default(), on_some_line: OnceCell::new() }
    }

    /// A check that costs time asks this first, and does not run where nobody would see its findings.
    pub fn is_everywhere(&self, code: &str) -> bool {
        self.everywhere.iter().any(|silenced| silenced == code)
    }

    pub fn is_on_some_line(&self, code: &str) -> bool {
        let read = || {
            let paths = syntax::with_imports(&self.files, &self.scripts);
            let all: Vec<_> = paths.iter().flat_map(|path| comments::marked(&self.files, path, SILENCE)).collect();
            all.iter().flat_map(|comment| codes_in(&comment.text)).map(str::to_owned).collect()
        };
        self.on_some_line.get_or_init(read).contains(code)
    }

    /// A comment at the head of `function`, which the finding's step called, counts as one on its line.
    pub fn covers(&self, finding: &Finding, function: Option<&Location>) -> bool {
        let mut places = finding.location.as_deref().filter(|_| !finding.in_input).into_iter().chain(function);
        !finding.is_error() && (self.is_everywhere(&finding.code) || places.any(|at| self.is_at(at, &finding.code)))
    }

    fn is_at(&self, at: &Location, code: &str) -> bool {
        let mut by_file = self.by_file.borrow_mut();
        let all = by_file.entry(at.file.clone()).or_insert_with(|| comments::marked(&self.files, &at.file, SILENCE));
        let mut near = all.iter().filter(|comment| (comment.location.line..=comment.about_line).contains(&at.line));
        near.any(|comment| codes_in(&comment.text).any(|silenced| silenced == code))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_reason_holds_no_code() {
        let codes = |comment| super::codes_in(comment).collect::<Vec<_>>();
        assert_eq!(codes("a, b: old, and unused"), ["a", "b"]);
        assert_eq!(codes("a since it is old, unused"), ["a"]);
        assert_eq!(codes(""), [""]);
    }
}
