//! What the author has declared in `studio.toml` as meant.

use super::report::Declaration;
use crate::Config;

/// Whether `inner` is the name of `outer`, or of a field within it.
pub fn is_within(inner: &str, outer: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}

impl Config {
    /// Why the field is dropped, where it or one around it is declared.
    pub(super) fn reason_for_removal(&self, name: &str) -> Option<&String> {
        self.removed.iter().find(|(declared, _)| is_within(name, declared)).map(|(_, reason)| reason)
    }

    pub(super) fn reason_for(&self, Declaration { table, key }: &Declaration) -> Option<&String> {
        if table == "removed" { self.removed.get(key) } else { self.intended.get(key) }
    }
}
