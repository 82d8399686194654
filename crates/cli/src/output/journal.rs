//! What the journal has to say: how a migration ended, the history, and an undo's outcome.

use std::time::{Duration, UNIX_EPOCH};

use indicatif::{HumanBytes, HumanDuration};
use mstudio_engine::{
    Dialect, Error, ShownPath, Summary,
    journal::{HistoryEntry, Pruned, RunState, Undone},
    migrate::Ending,
};

use super::{
    notice, print_styled,
    style::{BAD, CHANGED, GOOD, QUIET, STRONG, counted, paint, plain},
};
use crate::Exit;

/// More inputs than this are counted instead of named.
const NAMED_INPUTS: usize = 3;

pub fn json(key: &str, value: &impl serde::Serialize) -> Result<Exit, Error> {
    super::print(&format!("{}\n", serde_json::json!({ "format": 1, key: value })))
}

/// On standard error, which is still open where standard output was closed.
pub(super) fn ending(ending: &Ending, has_stopped: bool, dialect: &dyn Dialect) {
    let nouns = dialect.nouns();
    let count = |count| counted(count, nouns.document, nouns.documents);
    if ending.outdated > 0 {
        notice(&format!(
            "The bundle has changed since it was applied to {}. --redo applies it to the originals instead.",
            count(ending.outdated)
        ));
    } else if ending.already_migrated > 0 && ending.is_resumed {
        notice(&format!("Passed over {} that had been migrated before.", count(ending.already_migrated)));
    } else if ending.already_migrated > 0 {
        let again = if dialect.has_own_record() { "" } else { " --again would apply it on top." };
        notice(&format!(
            "This bundle had been applied to {} before, and was not applied again.{again}",
            count(ending.already_migrated)
        ));
    }
    if ending.in_doubt > 0 {
        notice(&format!(
            "Not migrated: {} whose past is in doubt. Each message names the ways out. \
             Leave out --only to settle all at once, with --as-new, --mark-migrated or --redo.",
            count(ending.in_doubt)
        ));
    }
    if ending.withheld > 0 {
        let why = if has_stopped { "the run broke off" } else { "--all-or-nothing allows no failure" };
        notice(&format!("The changes to {} were not written, since {why}.", count(ending.withheld)));
    }
    if let Some(folder) = &ending.failed_folder {
        notice(&format!("The zip has the originals of those that were not migrated in its folder {folder}."));
    }
    if let Some(error) = &ending.unrecorded {
        notice(&format!(
            "The journal could not record these results, so migrating them again would apply the scripts twice. {error}"
        ));
    }
    if has_stopped {
        let Summary { total, changed, unchanged, failed, conflict } = ending.summary;
        notice(&format!(
            "Stopped after {}: {changed} changed, {unchanged} unchanged, {failed} failed, {conflict} in conflict. \
             No input is lost, and the same command can be run again.",
            count(total)
        ));
    }
    if let Some(run) = &ending.run {
        let resumed = if ending.is_resumed { "Resumed the interrupted run. " } else { "" };
        notice(&format!("{resumed}To take it back: mstudio undo {run}"));
    }
}

pub fn history(runs: &[HistoryEntry]) -> Result<Exit, Error> {
    if runs.is_empty() {
        notice("There are no runs. Each migration that writes is listed here.");
    }
    let entry = |HistoryEntry { record: run, damage, .. }: &HistoryEntry| {
        let state = match run.state {
            _ if let Some(damage) = damage => paint(BAD, damage),
            RunState::Finished => paint(GOOD, "finished"),
            RunState::Running => paint(CHANGED, "running"),
            RunState::Interrupted if !run.left_out.is_empty() => paint(BAD, "interrupted: resume it in the window"),
            RunState::Interrupted => paint(BAD, "interrupted: the same command resumes it"),
            RunState::PartlyUndone if run.has_resisted_undo => paint(CHANGED, "could not be undone"),
            RunState::PartlyUndone => paint(CHANGED, "partly undone"),
            RunState::Undone => paint(QUIET, "undone"),
        };
        let age = (UNIX_EPOCH + Duration::from_millis(run.started)).elapsed().unwrap_or_default();
        let bundle = format!("{} {}", run.bundle, run.version.as_deref().unwrap_or_default());
        let bundle = run.also.iter().fold(bundle, |bundles, other| format!("{}, {other}", bundles.trim_end()));
        let inputs = mstudio_engine::report::wording::first_few(&run.inputs, NAMED_INPUTS);
        let place = run.out.as_ref().map_or_else(|| format!("{inputs}, in place"), |out| format!("{inputs} → {out}"));
        let place = if run.inputs.is_empty() { "Its inputs are not known.".to_owned() } else { place };
        let summary = run.summary.unwrap_or_default();
        let counts = [(run.changed as usize, "changed"), (summary.failed, "failed"), (summary.conflict, "in conflict")];
        let counts = counts.iter().filter(|(count, _)| *count > 0).map(|(count, word)| format!(" · {count} {word}"));
        let facts = format!("{} ago · {}", HumanDuration(age), HumanBytes(run.bytes));
        let (id, bundle, counts) = (paint(STRONG, &run.id), plain(bundle.trim_end()), counts.collect::<String>());
        format!("{id}  {bundle} · {state}{counts} · {}\n          {}\n", paint(QUIET, &facts), plain(&place))
    };
    print_styled(&runs.iter().map(entry).collect::<String>())
}

pub fn pruned(pruned: &Pruned) -> Result<Exit, Error> {
    if pruned.kept > 0 {
        let kept = counted(pruned.kept, "unfinished run", "unfinished runs");
        notice(&format!(
            "Kept {kept}: finish or undo first. A run that is partly undone may hold the only copy of a file."
        ));
    }
    let runs = counted(pruned.runs, "run", "runs");
    print_styled(&format!("Pruned {runs}, which frees {}.\n", HumanBytes(pruned.bytes)))
}

pub fn salvaged(count: usize, folder: &std::path::Path) -> Result<Exit, Error> {
    let originals = counted(count, "original", "originals");
    print_styled(&format!("Copied {originals} to {}.\n", plain(&folder.shown())))
}

pub fn undone(undone: &Undone) -> Result<Exit, Error> {
    if undone.has_originals {
        let run = &undone.run;
        notice(&format!("The journal keeps the originals of what is left alone: mstudio undo {run} --out DIR"));
    }
    let refusals = undone.refused.iter().map(|refusal| {
        format!("{} {} is left alone: {}\n", paint(BAD, "!"), paint(STRONG, &refusal.name), plain(&refusal.reason))
    });
    let mut parts = vec![paint(STRONG, &format!("Run {}", undone.run))];
    if undone.restored > 0 || undone.removed == 0 {
        parts.push(paint(GOOD, &format!("{} restored", undone.restored)));
    }
    parts.extend((undone.removed > 0).then(|| paint(GOOD, &format!("{} removed", undone.removed))));
    parts.extend((!undone.refused.is_empty()).then(|| paint(BAD, &format!("{} refused", undone.refused.len()))));
    print_styled(&format!("{}{}\n", refusals.collect::<String>(), parts.join(" · ")))
}
