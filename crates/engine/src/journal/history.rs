//! Lists the runs, and frees the space that their originals take.

use std::time::{Duration, SystemTime};

use serde::Serialize;
use ts_rs::TS;

use super::{
    Gate,
    format::{DOCUMENTS, INDEX, LOG, LeftOut, MARKS, ORIGINALS, Stage, millis},
    run::RunFolder,
};
use crate::{Error, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, TS)]
#[serde(rename_all = "kebab-case")]
#[ts(rename = "RecordState")]
pub enum RunState {
    Running,
    /// The same command resumes it. If it left documents out, only the window can.
    Interrupted,
    Finished,
    PartlyUndone,
    Undone,
}

/// A run that wrote something.
#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RunRecord {
    pub id: String,
    /// Milliseconds since 1970.
    #[ts(type = "number")]
    pub started: u64,
    pub state: RunState,
    pub dialect: String,
    pub bundle: String,
    pub version: Option<String>,
    /// The further bundles, each with its version.
    pub also: Vec<String>,
    pub inputs: Vec<String>,
    /// `None` for a run in place.
    pub out: Option<String>,
    pub again: bool,
    pub all_or_nothing: bool,
    /// What a resume should leave out again.
    #[serde(skip)]
    pub left_out: Vec<LeftOut>,
    /// The counts from the last time that the command ran. A killed run has none.
    pub summary: Option<Summary>,
    /// How many documents undo would take back.
    #[ts(type = "number")]
    pub changed: u64,
    /// An undo was tried, and could take back nothing.
    pub has_resisted_undo: bool,
    /// What the journal takes on the disk.
    #[ts(type = "number")]
    pub bytes: u64,
}

/// A run, with what is wrong with its journal.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct HistoryEntry {
    #[serde(flatten)]
    pub record: RunRecord,
    /// Damage inside a finished run's log shows only once something has read it.
    pub damage: Option<String>,
}

fn bytes_of(run: &RunFolder, names: &[&str]) -> u64 {
    names.iter().filter_map(|name| run.folder.join(name).metadata().ok()).map(|file| file.len()).sum()
}

/// Newest first.
pub fn history() -> Result<Vec<RunRecord>, Error> {
    Ok(history_entries()?.into_iter().map(|entry| entry.record).collect())
}

/// Newest first.
pub fn history_entries() -> Result<Vec<HistoryEntry>, Error> {
    if !super::folder()?.exists() {
        return Ok(Vec::new());
    }
    let gate = Gate::enter()?;
    let record = |run: &RunFolder| {
        let header = run.header.clone();
        let state = match header.stage {
            _ if gate.is_live(&run.id) => RunState::Running,
            Stage::Running | Stage::Interrupted => RunState::Interrupted,
            Stage::Finished => RunState::Finished,
            Stage::PartlyUndone => RunState::PartlyUndone,
            Stage::Undone => RunState::Undone,
        };
        let is_whole = header.damage.is_none() && bytes_of(run, &[LOG]) >= header.log_length;
        let (changed, damage) = match state {
            RunState::Finished if is_whole => (header.changed, None),
            RunState::Undone => (0, None),
            _ => {
                let (mut read, log) = (run.clone(), run.log());
                read.note(&log.reading);
                (log.changed(), read.header.damage)
            }
        };
        let record = RunRecord {
            id: run.id.clone(),
            also: header
                .scripts
                .iter()
                .skip(1)
                .filter(|script| script.path.is_empty())
                .map(|script| script.name.clone())
                .collect(),
            started: header.started,
            state,
            dialect: header.bundle.dialect,
            bundle: Some(header.bundle.name).filter(|name| !name.is_empty()).unwrap_or_else(|| "Unknown bundle".into()),
            version: header.bundle.version,
            inputs: header.inputs,
            out: header.out,
            again: header.again,
            all_or_nothing: header.all_or_nothing,
            left_out: header.left_out,
            summary: header.summary,
            has_resisted_undo: state == RunState::PartlyUndone && changed > 0 && changed == header.changed,
            changed,
            bytes: bytes_of(run, &[LOG, MARKS, DOCUMENTS, INDEX, ORIGINALS]),
        };
        HistoryEntry { record, damage }
    };
    Ok(gate.runs.iter().rev().filter(|run| !run.header.is_pruned).map(record).collect())
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, TS)]
pub struct Pruned {
    pub runs: usize,
    #[ts(type = "number")]
    pub bytes: u64,
    /// Old enough, but half done, half undone or damaged: their originals are still needed.
    pub kept: usize,
}

/// Removes the originals of the runs that are at least `age` old. Those runs leave the history and cannot be
/// undone, but their digests stay, so that their scripts are still not applied twice.
pub fn prune(age: Duration) -> Result<Pruned, Error> {
    let (mut gate, mut pruned) = (Gate::enter()?, Pruned::default());
    let latest = if age.is_zero() { u64::MAX } else { SystemTime::now().checked_sub(age).map_or(0, millis) };
    for mut run in std::mem::take(&mut gate.runs) {
        if run.header.started > latest || run.header.is_pruned {
            continue;
        }
        let is_settled = matches!(run.header.stage, Stage::Finished | Stage::Undone) && run.header.damage.is_none();
        if gate.is_live(&run.id) || !is_settled {
            pruned.kept += 1;
            continue;
        }
        pruned.runs += 1;
        pruned.bytes += bytes_of(&run, &[ORIGINALS]);
        // The originals go before the header is saved, so that pruning also works on a full disk.
        std::fs::remove_file(run.folder.join(ORIGINALS)).or_else(|error| match error.kind() {
            std::io::ErrorKind::NotFound => Ok(()),
            _ => Err(Error::at(&run.folder)(error)),
        })?;
        run.header.is_pruned = true;
        run.save()?;
    }
    Ok(pruned)
}
