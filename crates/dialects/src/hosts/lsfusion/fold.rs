//! Folds blocks into one old-to-new map for each kind, as the platform does: renames chain from one
//! version to the next, and are simultaneous within one.

use std::collections::HashMap;

use super::{
    name::NameKind,
    script::{Block, RenameLine},
};

/// One entry of a map: from `first`'s old name to `last`'s new one.
#[derive(Clone, Copy)]
pub struct RenameChain<'a> {
    pub first: &'a RenameLine,
    pub last: &'a RenameLine,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Twice {
    SourceInOneVersion,
    Source,
    Target,
}

/// Two changes that the platform cannot fold.
pub struct Conflict<'a> {
    pub twice: Twice,
    pub earlier: &'a RenameLine,
    pub later: &'a RenameLine,
}

#[derive(Default)]
pub struct RenameFold<'a> {
    maps: [Map<'a>; NameKind::ALL.len()],
}

impl<'a> RenameFold<'a> {
    pub fn of(blocks: &'a [Block]) -> Result<Self, Conflict<'a>> {
        let mut fold = Self::default();
        blocks.iter().try_for_each(|block| fold.add(block).map(drop))?;
        Ok(fold)
    }

    /// Gives the chains that the block began or continued.
    pub fn add(&mut self, block: &'a Block) -> Result<Vec<(NameKind, RenameChain<'a>)>, Conflict<'a>> {
        let mut touched = Vec::new();
        for kind in NameKind::ALL {
            let chains = self.maps[kind as usize].add(block.of(kind))?;
            touched.extend(chains.into_iter().map(|chain| (kind, chain)));
        }
        Ok(touched)
    }

    pub fn chains(&self, kind: NameKind) -> &[RenameChain<'a>] {
        &self.maps[kind as usize].chains
    }

    /// What the platform calls the element that a database has under this name.
    pub fn new_name(&self, kind: NameKind, name: &str) -> Option<&'a str> {
        let map = &self.maps[kind as usize];
        map.by_start.get(&*kind.key(name)).map(|&at| map.chains[at].last.to.name.as_str())
    }
}

#[derive(Default)]
struct Map<'a> {
    chains: Vec<RenameChain<'a>>,
    by_start: HashMap<&'a str, usize>,
    by_end: HashMap<&'a str, usize>,
}

impl<'a> Map<'a> {
    fn add(&mut self, renames: impl Iterator<Item = &'a RenameLine>) -> Result<Vec<RenameChain<'a>>, Conflict<'a>> {
        let (mut sources, mut continued) = (HashMap::new(), Vec::new());
        for later in renames {
            if let Some(earlier) = sources.insert(&later.from.key, later) {
                return Err(Conflict { twice: Twice::SourceInOneVersion, earlier, later });
            }
            continued.push((later, self.by_end.remove(later.from.key.as_str())));
        }
        let mut touched = Vec::new();
        for (later, chain) in continued {
            let at = chain.map_or_else(|| self.begin(later), Ok)?;
            self.chains[at].last = later;
            touched.push(at);
        }
        for &at in &touched {
            let later = self.chains[at].last;
            if let Some(other) = self.by_end.insert(&later.to.key, at) {
                return Err(Conflict { twice: Twice::Target, earlier: self.chains[other].last, later });
            }
        }
        Ok(touched.into_iter().map(|at| self.chains[at]).collect())
    }

    fn begin(&mut self, later: &'a RenameLine) -> Result<usize, Conflict<'a>> {
        if let Some(&other) = self.by_start.get(later.from.key.as_str()) {
            return Err(Conflict { twice: Twice::Source, earlier: self.chains[other].first, later });
        }
        self.by_start.insert(&later.from.key, self.chains.len());
        self.chains.push(RenameChain { first: later, last: later });
        Ok(self.chains.len() - 1)
    }
}
