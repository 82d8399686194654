//! Which modules each module sees, and how it finds a name among them.

use std::collections::{BTreeSet, HashMap};

use fixedbitset::FixedBitSet;

use super::module::Module;

/// The module that all others require.
pub const SYSTEM: &str = "System";

pub struct Scopes<'m> {
    index: HashMap<&'m str, usize>,
    /// For each module, the namespaces that it prefers, its own first.
    preferred: Vec<Vec<&'m str>>,
    /// For each module, itself and all that it requires, directly or not.
    seen: Vec<FixedBitSet>,
    /// The modules from this index on are the platform's, as the studio knows them.
    first_built_in: usize,
}

impl<'m> Scopes<'m> {
    pub fn new(modules: &'m [Module], first_built_in: usize) -> Self {
        let index: HashMap<_, _> = modules.iter().enumerate().map(|(at, module)| (&*module.name, at)).collect();
        let required = |module: &Module| -> Vec<usize> {
            module
                .requires
                .iter()
                .map(String::as_str)
                .chain([SYSTEM])
                .filter_map(|name| index.get(name).copied())
                .collect()
        };
        let seen = closures(&modules.iter().map(required).collect::<Vec<_>>());
        let preferred =
            |module: &'m Module| [&module.namespace].into_iter().chain(&module.priority).map(String::as_str).collect();
        Self { preferred: modules.iter().map(preferred).collect(), index, seen, first_built_in }
    }

    /// These modules, and all that they require.
    pub fn seen_from(&self, modules: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut all = FixedBitSet::with_capacity(self.seen.len());
        modules.into_iter().for_each(|module| all.union_with(&self.seen[module]));
        all
    }

    pub fn index_of(&self, module: &str) -> Option<usize> {
        self.index.get(module).copied()
    }

    /// The modules that one of these requires, and that are not there.
    pub fn missing<'a>(&self, modules: impl Iterator<Item = &'a Module<'a>>) -> BTreeSet<String> {
        modules.flat_map(|module| &module.requires).filter(|name| self.index_of(name).is_none()).cloned().collect()
    }
}

/// Without recursion, since a chain of modules may be long. The platform refuses a cycle, so one need only end.
fn closures(required: &[Vec<usize>]) -> Vec<FixedBitSet> {
    let mut seen = vec![FixedBitSet::new(); required.len()];
    let mut is_begun = vec![false; required.len()];
    let mut stack: Vec<_> = (0..required.len()).map(|module| (module, false)).collect();
    while let Some((module, is_ready)) = stack.pop() {
        if is_ready {
            let mut all = FixedBitSet::with_capacity(required.len());
            all.insert(module);
            for &other in &required[module] {
                all.insert(other);
                all.union_with(&seen[other]);
            }
            seen[module] = all;
        } else if !std::mem::replace(&mut is_begun[module], true) {
            stack.push((module, true));
            stack.extend(required[module].iter().map(|&other| (other, false)));
        }
    }
    seen
}

/// Why a name was not found.
#[derive(Clone, Copy)]
pub enum Miss {
    Nowhere,
    Ambiguous,
}

impl Miss {
    pub fn cause(self, noun: &str, name: &str) -> String {
        match self {
            Self::Nowhere => format!("the {noun} {name} is in no required module that could be read"),
            Self::Ambiguous => format!("the {noun} {name} is in several namespaces"),
        }
    }
}

/// Things of one kind, such as classes, each with the index of the module that declares it.
pub struct Names<'m, T> {
    by_name: HashMap<&'m str, Vec<(usize, T)>>,
    by_namespace: HashMap<(&'m str, &'m str), Vec<(usize, T)>>,
}

impl<T> Default for Names<'_, T> {
    fn default() -> Self {
        Self { by_name: HashMap::new(), by_namespace: HashMap::new() }
    }
}

impl<'m, T: Copy> Names<'m, T> {
    pub fn add(&mut self, namespace: &'m str, name: &'m str, module: usize, thing: T) {
        self.by_name.entry(name).or_default().push((module, thing));
        self.by_namespace.entry((namespace, name)).or_default().push((module, thing));
    }

    /// As the platform looks: in the module's own namespace, then in those of `PRIORITY`, then in all, and only
    /// among the modules that it sees.
    pub fn find(&self, scopes: &Scopes, module: usize, written: &str, fits: impl Fn(&T) -> bool) -> Result<T, Miss> {
        let is_seen = |(owner, thing): &&(usize, T)| scopes.seen[module].contains(*owner) && fits(thing);
        let within = |namespace, name| self.by_namespace.get(&(namespace, name)).into_iter().flatten();
        if let Some((namespace, name)) = written.split_once('.') {
            let fitting = || within(namespace, name).filter(|(_, thing)| fits(thing));
            return fitting().find(is_seen).or_else(|| fitting().next()).map(|found| found.1).ok_or(Miss::Nowhere);
        }
        if let Some(found) =
            scopes.preferred[module].iter().find_map(|namespace| within(namespace, written).find(is_seen))
        {
            return Ok(found.1);
        }
        let all = self.by_name.get(written).map_or(&[][..], Vec::as_slice);
        match only(all.iter().filter(is_seen)) {
            // What the platform's modules require of each other differs between its versions.
            Err(Miss::Nowhere) => {
                only(all.iter().filter(|(owner, thing)| *owner >= scopes.first_built_in && fits(thing)))
                    .map_err(|_| Miss::Nowhere)
            }
            found => found,
        }
    }
}

fn only<'t, T: Copy + 't>(mut found: impl Iterator<Item = &'t (usize, T)>) -> Result<T, Miss> {
    let first = found.next().ok_or(Miss::Nowhere)?;
    found.next().map_or(Ok(first.1), |_| Err(Miss::Ambiguous))
}
