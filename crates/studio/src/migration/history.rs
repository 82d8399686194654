//! Earlier runs: listing them, undoing one, and freeing the space of old ones.

use std::{collections::HashSet, time::Duration};

use mstudio_engine::{
    journal::{self, Refusal, RunRecord, RunState, Undone},
    store,
};

use super::task::{Doing, Shift};
use crate::{
    Error, Result, Studio, files,
    rows::{Page, View},
};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// A run may have been given ten thousand files by name.
const MOST_INPUTS: usize = 200;

pub(super) fn salvage(run: &str, folder: &str) -> Result<()> {
    match journal::salvage(Some(run), &files::typed(folder)?)? {
        0 => Err(Error::new("That migration replaced nothing, so it has no originals to save.")),
        _ => Ok(()),
    }
}

/// Takes back `runs`, the last first. Gives the sum of that, and the runs of which nothing stands.
fn undo_all(
    shift: &mut Shift,
    runs: &[String],
    databases: &[String],
) -> std::result::Result<(Undone, Vec<String>), mstudio_engine::Error> {
    let (cancel, history) = (shift.cancel.clone(), journal::history()?);
    let (mut sum, mut whole) =
        (Undone { run: runs.last().cloned().unwrap_or_default(), ..Undone::default() }, Vec::new());
    for run in runs.iter().rev() {
        let is_undone = history.iter().any(|record| record.id == *run && record.state == RunState::Undone);
        let undone = match is_undone && runs.len() > 1 {
            true => Undone::default(),
            false => match journal::undo(Some(run), databases, &cancel, |done, all| shift.reach(done, Some(all))) {
                Err(error) if runs.last() == Some(run) => return Err(error),
                Err(error) => {
                    Undone { stopped: Some(error.to_string().trim_end_matches('.').to_owned()), ..Undone::default() }
                }
                Ok(undone) => undone,
            },
        };
        whole.extend((undone.refused.is_empty() && undone.stopped.is_none()).then(|| run.clone()));
        // The oldest run that refuses something holds the originals that are worth saving.
        if !undone.refused.is_empty() {
            sum.run.clone_from(run);
        }
        let named: HashSet<_> = sum.refused.iter().map(|refusal| refusal.name.clone()).collect();
        sum.refused.extend(undone.refused.into_iter().filter(|Refusal { name, .. }| !named.contains(name)));
        (sum.restored, sum.removed) = (sum.restored + undone.restored, sum.removed + undone.removed);
        sum.stopped = undone.stopped;
        if sum.stopped.is_some() {
            break;
        }
    }
    Ok((sum, whole))
}

impl Studio {
    pub(crate) fn history(&self, view: View) -> Result<Page<RunRecord>> {
        let shortened = |run: &RunRecord| RunRecord {
            inputs: run.inputs.iter().take(MOST_INPUTS).cloned().collect(),
            ..run.clone()
        };
        Ok(view.page(&journal::history()?, shortened))
    }

    pub(super) fn take_up(&self, run: &str, mut database: Option<String>) -> Result<()> {
        let record = journal::history()?.into_iter().find(|record| record.id == run);
        let RunRecord { inputs, left_out, .. } =
            record.ok_or_else(|| Error::new("That migration is no longer in the history."))?;
        let with_login = |input: String| database.take_if(|_| store::is_url(&input)).unwrap_or(input);
        self.add_sources(&inputs.into_iter().map(with_login).collect::<Vec<_>>())?;
        self.while_idle(|own| {
            own.left_out_before = left_out;
            Ok(())
        })
    }

    /// Unless `is_alone`, the outcome's run takes with it the others since the sources were chosen.
    pub(super) fn undo(&self, run: String, database: Option<String>, is_alone: bool) -> Result<()> {
        self.while_idle(|own| {
            let databases: Vec<_> = database.into_iter().chain(own.sources.databases()).collect();
            let is_outcomes = own.written.as_ref().is_some_and(|written| written.receipt.run.as_ref() == Some(&run));
            let is_all = is_outcomes && own.runs.iter().all(|other| !is_alone || *other == run);
            let mut runs: Vec<_> = own.runs.iter().filter(|other| is_all && **other != run).cloned().collect();
            runs.push(run);
            own.begin(self, Doing::Undoing, move |shift| {
                let (undone, whole) = undo_all(shift, &runs, &databases)?;
                Ok(Box::new(move |own| {
                    // A review counts on what the journal said was migrated.
                    own.review = None;
                    own.runs.retain(|run| !whole.contains(run));
                    match &mut own.written {
                        Some(written) if is_all => written.undone = Some(undone.clone()),
                        // The outcome would show writes that no longer stand.
                        Some(_) if is_outcomes => own.written = None,
                        _ => {}
                    }
                    (own.undone, own.pruned) = (Some(undone), None);
                }))
            });
            Ok(())
        })
    }

    pub(super) fn prune(&self, days: u32) -> Result<()> {
        let pruned = journal::prune(DAY * days)?;
        let runs = journal::history()?;
        self.while_idle(|own| {
            (own.undone, own.pruned) = (None, Some(pruned));
            own.runs.retain(|id| runs.iter().any(|run| run.id == *id));
            let receipt = own.written.as_mut().map(|written| &mut written.receipt);
            receipt.map(|receipt| receipt.run.take_if(|id| runs.iter().all(|run| run.id != *id)));
            Ok(())
        })
    }
}
