//! The on-read migrations that an old design listed, compared with today's lists.

use super::{design::Design, on_read};
use crate::{
    schemas::{EditKind, ScriptEdit},
    shared::released::checksum,
};

/// A document records only its last sequence, so it never gets a change to an entry at or below that.
pub fn edited_entries(old: &Design, new: &Design) -> Vec<ScriptEdit> {
    let mut edits = Vec::new();
    for (then, now) in old.content_types.iter().filter_map(|then| Some((then, new.content_type(&then.handle)?))) {
        let released: Vec<_> = on_read::listed(then).collect();
        let last = released.last().and_then(|entry| entry.sequence.as_f64());
        let changed = on_read::listed(now)
            .enumerate()
            .filter(|(_, entry)| entry.sequence.as_f64() <= last && !released.contains(entry));
        edits.extend(changed.map(|(index, entry)| {
            let was_there = released.iter().any(|old| old.sequence == entry.sequence);
            ScriptEdit {
                name: format!("sequence {} of {}", entry.sequence.to_json(), now.handle),
                kind: if was_there { EditKind::Edited } else { EditKind::Inserted },
                location: Some(new.place(&format!("{}/migrations/{index}", now.at))),
                checksum: checksum(&now.json["migrations"].items()[index].to_json()),
            }
        }));
    }
    edits
}
