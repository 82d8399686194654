//! Earlier runs: listing them, undoing one, and freeing the space of old ones.

use std::{collections::HashSet, path::Path, time::Duration};

use mstudio_engine::{
    journal::{self, LeftOut, Pruned, Refusal, RunRecord, RunState, Undone},
    store,
};

use super::{
    MigrationFlow,
    task::{Doing, TaskHandle, TaskResult},
};
use crate::{
    Error, Result,
    background::TaskContext,
    rows::{Page, Viewport},
};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// A run may have been given ten thousand files by name.
const MOST_INPUTS: usize = 200;

pub fn salvage(run: &str, folder: &Path) -> Result<()> {
    match journal::salvage(Some(run), folder)? {
        0 => Err(Error::new("That migration replaced nothing, so it has no originals to save.")),
        _ => Ok(()),
    }
}

/// Takes back `runs`, the last first. Gives the totals, and the runs that were wholly undone.
fn undo_all(task: &TaskHandle, runs: &[String], databases: &[String]) -> TaskResult<(Undone, Vec<String>)> {
    let history = journal::history()?;
    let mut sum = Undone { run: runs.last().cloned().unwrap_or_default(), ..Undone::default() };
    let (mut whole, on_progress) = (Vec::new(), |done, all| task.report_progress(done, Some(all)));
    for run in runs.iter().rev() {
        let is_undone = history.iter().any(|record| record.id == *run && record.state == RunState::Undone);
        let undone = match is_undone && runs.len() > 1 {
            true => Undone::default(),
            false => match journal::undo(Some(run), databases, &task.cancel, on_progress) {
                Err(error) if runs.last() == Some(run) => return Err(error),
                Err(error) => {
                    Undone { stopped: Some(error.message().trim_end_matches('.').to_owned()), ..Undone::default() }
                }
                Ok(undone) => undone,
            },
        };
        whole.extend(undone.is_whole().then(|| run.clone()));
        // The oldest run that refuses something holds the originals that are worth saving.
        if !undone.refused.is_empty() {
            sum.run.clone_from(run);
        }
        let named: HashSet<_> = sum.refused.iter().map(|refusal| refusal.name.clone()).collect();
        sum.refused.extend(undone.refused.into_iter().filter(|Refusal { name, .. }| !named.contains(name)));
        (sum.restored, sum.removed) = (sum.restored + undone.restored, sum.removed + undone.removed);
        (sum.has_originals, sum.stopped) = (sum.has_originals || undone.has_originals, undone.stopped);
        if sum.stopped.is_some() {
            break;
        }
    }
    Ok((sum, whole))
}

pub fn history(view: Viewport) -> Result<Page<RunRecord>> {
    let shortened =
        |run: &RunRecord| RunRecord { inputs: run.inputs.iter().take(MOST_INPUTS).cloned().collect(), ..run.clone() };
    Ok(view.page(&journal::history()?, shortened))
}

/// A run's inputs, and what it left out. `database` stands in for its address, whose password the journal lacks.
pub fn inputs_of_run(run: &str, mut database: Option<String>) -> Result<(Vec<String>, Vec<LeftOut>)> {
    let record = journal::history()?.into_iter().find(|record| record.id == run);
    let record = record.ok_or_else(|| Error::new("That migration is no longer in the history."))?;
    let with_login = |input: String| database.take_if(|_| store::is_url(&input)).unwrap_or(input);
    Ok((record.inputs.into_iter().map(with_login).collect(), record.left_out))
}

/// What pruning removed from the journal, and the runs that remain.
pub struct Pruning(Pruned, HashSet<String>);

impl Pruning {
    pub fn older_than(days: u32) -> Result<Self> {
        Ok(Self(journal::prune(DAY * days)?, journal::history()?.into_iter().map(|run| run.id).collect()))
    }
}

impl MigrationFlow {
    /// Unless `is_alone`, the outcome's run takes with it the others since the sources were chosen.
    pub fn undo(
        &mut self,
        context: TaskContext<Self>,
        run: String,
        database: Option<String>,
        is_alone: bool,
    ) -> Result<()> {
        self.begin_change()?;
        let databases: Vec<_> = database.into_iter().chain(self.sources.databases()).collect();
        let is_outcomes = self.written.as_ref().is_some_and(|written| written.receipt.run.as_ref() == Some(&run));
        let is_all = is_outcomes && self.runs.iter().all(|other| !is_alone || *other == run);
        let mut runs: Vec<_> = self.runs.iter().filter(|other| is_all && **other != run).cloned().collect();
        runs.push(run);
        self.start_task(context, Doing::Undoing, move |task| {
            let (undone, wholly_undone) = undo_all(task, &runs, &databases)?;
            Ok(Box::new(move |migration| {
                // A review counts on what the journal said was migrated.
                migration.review = None;
                migration.runs.retain(|run| !wholly_undone.contains(run));
                match &mut migration.written {
                    Some(written) if is_all => written.undone = Some(undone.clone()),
                    // The outcome would show writes that no longer stand.
                    Some(_) if is_outcomes => migration.written = None,
                    _ => {}
                }
                (migration.undone, migration.pruned) = (Some(undone), None);
            }))
        });
        Ok(())
    }

    /// A run that was pruned can no longer be undone.
    pub fn note_pruning(&mut self, Pruning(pruned, remaining): Pruning) -> Result<()> {
        self.begin_change()?;
        (self.undone, self.pruned) = (None, Some(pruned));
        self.runs.retain(|run| remaining.contains(run));
        if let Some(written) = &mut self.written {
            written.receipt.is_cleared |= written.receipt.run.take_if(|run| !remaining.contains(run)).is_some();
        }
        Ok(())
    }
}
