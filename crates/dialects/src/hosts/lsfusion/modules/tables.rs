//! Finds the table that the platform keeps a stored property in.

use std::collections::{HashMap, HashSet};

use super::classes::{Class, Classes};
use crate::hosts::lsfusion::{built_in, name::AUTOMATIC};

/// The keys of a table are tried in each order, so their number is bounded.
const MOST_KEYS: usize = 6;

struct Table {
    name: String,
    keys: Vec<Class>,
    spelled_keys: Vec<String>,
    is_left_out: bool,
}

pub struct Tables<'m> {
    classes: &'m Classes<'m>,
    /// By the number of keys, and the first key.
    declared: HashMap<(usize, String), Vec<Table>>,
    chosen: HashMap<(Vec<Class>, bool), Option<String>>,
}

impl<'m> Tables<'m> {
    pub fn new(classes: &'m Classes<'m>) -> Self {
        Self { classes, declared: HashMap::new(), chosen: HashMap::new() }
    }

    pub fn add(&mut self, name: String, module: usize, keys: &[String], is_left_out: bool) {
        // A table with a key that is not known holds no class whose ancestors are all known.
        let Ok(resolved) = self.classes.resolve_all(module, keys) else { return };
        let spelled_keys: Vec<_> = resolved.iter().map(Class::spelled).collect();
        let key = (keys.len(), spelled_keys.first().cloned().unwrap_or_default());
        self.declared.entry(key).or_default().push(Table { name, keys: resolved, spelled_keys, is_left_out });
    }

    /// The most specific table whose keys fit, or else the automatic one. `None` where that is not certain.
    pub fn holding(&mut self, keys: &[Class], is_left_out: bool) -> Option<String> {
        let mut keys = keys.to_vec();
        keys.sort();
        let key = (keys, is_left_out);
        if let Some(chosen) = self.chosen.get(&key) {
            return chosen.clone();
        }
        let chosen = self.choose(&key.0, is_left_out);
        self.chosen.entry(key).or_insert(chosen).clone()
    }

    fn choose(&self, keys: &[Class], is_left_out: bool) -> Option<String> {
        let ancestors = self.ancestors(keys).filter(|_| keys.len() <= MOST_KEYS)?;
        let firsts: HashSet<_> = ancestors.iter().flatten().cloned().chain(keys.is_empty().then(String::new)).collect();
        let candidates = firsts.into_iter().filter_map(|first| self.declared.get(&(keys.len(), first))).flatten();
        let fitting: Vec<_> = candidates
            .filter(|table| (is_left_out || !table.is_left_out) && fit(&ancestors, &table.spelled_keys))
            .collect();
        if fitting.is_empty() {
            return automatic_name(keys);
        }
        let is_most_specific = |table: &&&Table| {
            self.ancestors(&table.keys).is_some_and(|own| fitting.iter().all(|other| fit(&own, &other.spelled_keys)))
        };
        let mut best = fitting.iter().filter(is_most_specific);
        best.next().filter(|_| best.next().is_none()).map(|table| table.name.clone())
    }

    fn ancestors(&self, keys: &[Class]) -> Option<Vec<HashSet<String>>> {
        keys.iter().map(|class| self.classes.ancestors(class)).collect()
    }
}

/// Whether the classes with these ancestors can each take one of the keys.
fn fit(ancestors: &[HashSet<String>], keys: &[String]) -> bool {
    fn from(ancestors: &[HashSet<String>], keys: &[String], taken: u32) -> bool {
        let Some((own, rest)) = ancestors.split_first() else { return true };
        (0..keys.len()).any(|at| taken & 1 << at == 0 && own.contains(&keys[at]) && from(rest, keys, taken | 1 << at))
    }
    from(ancestors, keys, 0)
}

fn automatic_name(keys: &[Class]) -> Option<String> {
    let spelled = keys.iter().map(|class| match class {
        Class::BuiltIn(written) => built_in::in_table_name(written),
        _ => Some(class.spelled().replace('.', "_")),
    });
    let mut parts = spelled.collect::<Option<Vec<_>>>()?;
    parts.sort();
    Some(parts.iter().fold(AUTOMATIC.to_owned(), |name, part| format!("{name}_{part}")))
}
