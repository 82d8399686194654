//! The blocks that an old version's script had, compared with today's. The server never applies such a block again.

use super::{
    name,
    script::{Block, RenameLine, RenameScript},
};
use crate::{
    schemas::{EditKind, ScriptEdit},
    shared::released::checksum,
};

/// The lines of a block take effect together, so their order is no edit.
fn lines(block: &Block) -> Vec<String> {
    let mut lines: Vec<_> =
        block.renames.iter().map(|line| name::line(line.kind, &line.from.name, &line.to.name)).collect();
    lines.sort();
    lines
}

/// The blocks that a database with the old version has had.
fn done<'a>(old: &RenameScript, new: &'a RenameScript) -> impl Iterator<Item = &'a Block> {
    new.blocks.iter().filter(|block| old.highest().is_some_and(|highest| block.version <= *highest))
}

fn same_in(script: &RenameScript, block: &Block) -> Option<Vec<String>> {
    script.blocks.binary_search_by(|other| other.version.cmp(&block.version)).ok().map(|at| lines(&script.blocks[at]))
}

fn added_to<'a>(old: &RenameScript, block: &'a Block) -> impl Iterator<Item = &'a RenameLine> + use<'a> {
    let then = same_in(old, block).unwrap_or_default();
    block
        .renames
        .iter()
        .filter(move |line| then.binary_search(&name::line(line.kind, &line.from.name, &line.to.name)).is_err())
}

pub fn added_lines<'a>(old: &RenameScript, new: &'a RenameScript) -> impl Iterator<Item = &'a RenameLine> {
    done(old, new).flat_map(|block| added_to(old, block))
}

pub fn edits(old: &RenameScript, new: &RenameScript) -> Vec<ScriptEdit> {
    let edited = done(old, new).filter_map(|block| {
        let (then, now) = (same_in(old, block), lines(block));
        let kind = if then.is_some() { EditKind::Edited } else { EditKind::Inserted };
        (then.unwrap_or_default() != now).then(|| ScriptEdit {
            name: format!("V{}", block.version),
            kind,
            location: Some(new.place(added_to(old, block).next().map_or(block.position, |line| line.position))),
            checksum: checksum(&now.join("\n")),
        })
    });
    let removed = old.blocks.iter().filter(|block| same_in(new, block).is_none()).map(|block| ScriptEdit {
        name: format!("V{}", block.version),
        kind: EditKind::Removed,
        location: None,
        checksum: String::new(),
    });
    edited.chain(removed).collect()
}
