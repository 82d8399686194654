//! The blocks that an old version's script had, compared with today's. The server never applies such a block again.

use super::{
    name,
    script::{Block, RenameScript},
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

pub fn edits(old: &RenameScript, new: &RenameScript) -> Vec<ScriptEdit> {
    let same_in = |script: &'_ RenameScript, block: &Block| {
        script.blocks.iter().find(|other| other.version == block.version).map(lines)
    };
    let done = new.blocks.iter().filter(|block| old.highest().is_some_and(|highest| block.version <= *highest));
    let edited = done.filter_map(|block| {
        let (then, now) = (same_in(old, block), lines(block));
        let kind = if then.is_some() { EditKind::Edited } else { EditKind::Inserted };
        let then = then.unwrap_or_default();
        let added =
            block.renames.iter().find(|line| !then.contains(&name::line(line.kind, &line.from.name, &line.to.name)));
        (then != now).then(|| ScriptEdit {
            name: format!("V{}", block.version),
            kind,
            location: Some(new.place(added.map_or(block.position, |line| line.position))),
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
