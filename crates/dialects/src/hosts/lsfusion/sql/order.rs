//! Puts simultaneous renames in an order in which each new name is free.

use std::collections::{HashMap, HashSet};

/// The rename of a column or a table. Where the name stays, `from` and `to` are the same.
pub struct SqlRename<'a> {
    /// The canonical name, for messages.
    pub of: &'a str,
    pub from: String,
    pub to: String,
}

/// Two things that would have one name in the database.
pub struct Clash<'a> {
    pub names: [&'a str; 2],
    pub shared: String,
}

/// A chain runs from its far end, and a cycle goes through a spare name. PostgreSQL ignores case.
pub fn order<'a>(moves: &[SqlRename<'a>]) -> Result<Vec<(String, String)>, Clash<'a>> {
    let holders = index(moves, |rename| &rename.from)?;
    let targets = index(moves, |rename| &rename.to)?;
    let mut spare = "_mstudio_swap".to_owned();
    while holders.contains_key(&spare) || targets.contains_key(&spare) {
        spare.push('_');
    }
    let holder_of_target = |at: &usize| holders.get(&moves[*at].to.to_lowercase()).copied();
    let (mut done, mut renames) = (HashSet::new(), Vec::new());
    for first in (0..moves.len()).filter(|&at| holder_of_target(&at) != Some(at)) {
        let chain: Vec<_> =
            std::iter::successors(Some(first), holder_of_target).take_while(|&at| done.insert(at)).collect();
        let mut steps: Vec<_> = chain.iter().rev().map(|&at| (moves[at].from.clone(), moves[at].to.clone())).collect();
        if chain.last().and_then(holder_of_target) == Some(first)
            && let Some((from, _)) = steps.last_mut()
        {
            renames.push((std::mem::replace(from, spare.clone()), spare.clone()));
        }
        renames.extend(steps);
    }
    Ok(renames)
}

fn index<'a>(
    moves: &[SqlRename<'a>],
    side: for<'m> fn(&'m SqlRename<'a>) -> &'m String,
) -> Result<HashMap<String, usize>, Clash<'a>> {
    let mut index = HashMap::new();
    for (at, rename) in moves.iter().enumerate() {
        if let Some(other) = index.insert(side(rename).to_lowercase(), at) {
            return Err(Clash { names: [moves[other].of, rename.of], shared: side(rename).clone() });
        }
    }
    Ok(index)
}
