//! What one module's functions declare, write and pass on.

use std::collections::{BTreeMap, BTreeSet};

use oxc::semantic::SymbolId;

/// Where a chain of properties starts. `None` is a global, or `this`.
pub(super) type Root = Option<SymbolId>;

/// A use of `root` inside a function.
pub(super) struct Use {
    pub root: Root,
    /// What is written: one name for a variable, more for a property.
    pub path: Vec<String>,
    pub function: usize,
}

pub(super) struct Passed {
    pub root: Root,
    pub callee: String,
    pub index: usize,
    pub function: usize,
}

#[derive(Default)]
pub(super) struct Facts {
    /// Their names, or `""`.
    pub functions: Vec<String>,
    pub called_at_load: Vec<String>,
    pub writes: Vec<Use>,
    /// `path = root`.
    pub planted: Vec<Use>,
    pub arguments: Vec<Passed>,
    pub owners: BTreeMap<SymbolId, usize>,
    pub parameters: BTreeMap<SymbolId, usize>,
    pub aliases: Vec<(SymbolId, Root)>,
}

impl Facts {
    /// The function that declares it; `None` at the top of a module.
    pub fn owner(&self, root: &Root) -> Option<usize> {
        self.owners.get(root.as_ref()?).copied()
    }

    pub fn parameter(&self, root: &Root) -> Option<(&String, usize)> {
        Some((&self.functions[self.owner(root)?], *self.parameters.get(root.as_ref()?)?))
    }

    /// It, and all that it may be another name for.
    pub fn sources(&self, root: &Root) -> BTreeSet<Root> {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![*root]);
        while let Some(root) = waiting.pop() {
            if found.insert(root) {
                waiting.extend(self.aliases.iter().filter(|(own, _)| Some(*own) == root).map(|(_, source)| source));
            }
        }
        found
    }
}
