//! Judges the edits to the scripts that an old version shipped with.

use mstudio_dialects::schemas::{EditKind, ScriptEdit};

use super::report::{Declaration, Problem, ProblemKind};
use crate::generated::Trial;

/// The problems and the notes. `shows_in_older_rows` says that an older version's direct upgrade no longer gives what
/// the released scripts gave, and is `None` where there is no older version to tell.
pub fn judge(trial: &Trial<'_>, shows_in_older_rows: Option<bool>) -> (Vec<Problem>, Vec<String>) {
    let (mut problems, mut notes) = (Vec::new(), Vec::new());
    for ScriptEdit { name, kind, location, checksum } in &trial.released.edits {
        let declaration = Declaration::intended(format!("{name}@{checksum}"));
        let message = match (kind, shows_in_older_rows) {
            _ if trial.bundle.config.reason_for(&declaration).is_some() => continue,
            (EditKind::Removed, _) => {
                notes.push(format!("{name} was released, and is gone. Versions that never ran it no longer get it."));
                continue;
            }
            (EditKind::Rewritten, Some(false)) => continue,
            (EditKind::Rewritten, None) => {
                notes.push(format!("{name} has lost statements since it was released. Only an older version can show whether that matters."));
                continue;
            }
            (EditKind::Renamed, _) => {
                format!(
                    "{name} was released, and now has another name. Those who already ran it will run it again. Give it its name back."
                )
            }
            (EditKind::Inserted, _) => {
                format!(
                    "{name} is new, but stands among those that were released. Those who are past it will never get it. Move it to the end."
                )
            }
            (EditKind::Edited | EditKind::Rewritten, _) => {
                format!(
                    "{name} was edited after it was released. Those who already ran it will never get the edit. Put it back, and add a step instead."
                )
            }
        };
        let problem = Problem::new(ProblemKind::Edited, message);
        problems.push(Problem {
            subject: Some(name.clone()),
            location: location.clone(),
            declaration: Some(declaration),
            ..problem
        });
    }
    (problems, notes)
}
