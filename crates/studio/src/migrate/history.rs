//! Earlier runs: listing them, undoing one, and freeing the space of old ones.

use std::time::Duration;

use mstudio_engine::{
    journal::{self, RunRecord},
    store,
};

use super::listing::key_of;
use super::progress::Doing;
use crate::{
    Error, Result, Studio, disk,
    rows::{Page, View},
};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// A run may have been given ten thousand files by name.
const MOST_INPUTS: usize = 200;

pub(super) fn salvage(run: &str, folder: &str) -> Result<()> {
    match journal::salvage(Some(run), &disk::typed(folder)?)? {
        0 => Err(Error::new("That migration replaced nothing, so it has no originals to save.")),
        _ => Ok(()),
    }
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
            own.left_out.extend(left_out.into_iter().map(|out| key_of(out.source, out.id, out.index)));
            Ok(())
        })
    }

    pub(super) fn undo(&self, run: String, database: Option<String>) -> Result<()> {
        self.while_idle(|own| {
            let databases: Vec<_> = database.into_iter().chain(own.sources.databases()).collect();
            own.begin(self, Doing::Undoing, move |shift| {
                let cancel = shift.cancel.clone();
                let undone = journal::undo(Some(&run), &databases, &cancel, |done, all| shift.reach(done, Some(all)))?;
                Ok(Box::new(move |own| {
                    // A review counts on what the journal said was migrated.
                    own.review = None;
                    let written = own.written.as_mut().filter(|own| own.receipt.run.as_ref() == Some(&undone.run));
                    written.into_iter().for_each(|written| written.undone = Some(undone.clone()));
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
            let receipt = own.written.as_mut().map(|written| &mut written.receipt);
            receipt.map(|receipt| receipt.run.take_if(|id| runs.iter().all(|run| run.id != *id)));
            Ok(())
        })
    }
}
