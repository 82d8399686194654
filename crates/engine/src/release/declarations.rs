//! What the author has declared in `studio.toml` as meant.

use super::report::Declaration;
use crate::{Config, generated::is_within};

impl Config {
    /// Why the field is dropped, where it or one around it is declared.
    pub(super) fn reason_for_removal(&self, name: &str) -> Option<&String> {
        self.removed.iter().find(|(declared, _)| is_within(name, declared)).map(|(_, reason)| reason)
    }

    pub(super) fn reason_for(&self, Declaration { table, key }: &Declaration) -> Option<&String> {
        if table == "removed" { self.removed.get(key) } else { self.intended.get(key) }
    }
}
