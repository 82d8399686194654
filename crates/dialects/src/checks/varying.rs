//! Which values of a preview come from the clock or from chance, and so differ in a real run.

use mstudio_document::diff;

use super::{
    Migration,
    rerun::{Rerun, When},
};
use crate::Mask;

/// Pointers into the result.
pub fn places(migration: &Migration<'_>, mask: &Mask, rerun: &mut Rerun) -> Vec<String> {
    // What earlier documents left behind is a difference of another kind.
    let now = if rerun.keeps_state { rerun.result(migration.before, When::Now) } else { Some(migration.after.clone()) };
    let Some((now, later)) = now.zip(rerun.result(migration.before, When::Later)) else { return Vec::new() };
    let mut places: Vec<_> = diff(&now, &later).into_iter().filter_map(|edit| edit.old_pointer).collect();
    places.iter_mut().for_each(|path| mask.pointer(path));
    places.dedup();
    places
}
