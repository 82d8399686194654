//! Rebuilds the state that scripts lose when a document hits a limit or ends its worker.
//!
//! The documents that led to the state run again, without the one that failed. Where that is not possible, or gives
//! other results, all later documents fail: with a counter back at 0, they would get the numbers of earlier ones.

use std::hash::{DefaultHasher, Hash, Hasher};

use mstudio_dialects::{Finding, codes};

use crate::{
    Error, RunOptions,
    link::{Link, NoReply},
    worker::protocol::{Batch, Migrated, Reply, Request, ScriptState, Task},
};

/// How much is kept for a replay, so that a long run's memory stays bounded.
const MOST_REPLAY_BYTES: usize = 64 << 20;
/// Where the state itself fills the memory, each further document would fail and cost a whole replay.
const MOST_REPLAYS: usize = 20;
const BATCH_DOCUMENTS: usize = 64;

/// The documents that one worker has run since its scripts last held no state.
#[derive(Default)]
pub(crate) struct Replay {
    /// Each document, with a checksum of its new text.
    documents: Vec<(Task, Option<u64>)>,
    bytes: usize,
    is_lost: bool,
    /// How many replays there have been since a document last ran to its end.
    replays: usize,
    refusal: Option<Finding>,
}

fn checksum(migrated: &Migrated) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    migrated.output.as_ref()?.hash(&mut hasher);
    Some(hasher.finish())
}

impl Replay {
    /// Whether the next document's result may depend on earlier ones.
    pub fn has_state(&self) -> bool {
        self.bytes > 0
    }

    /// `migrated` are the results of the first of `sent` that ran to their end.
    pub fn record(&mut self, sent: &[Task], migrated: &[Migrated], left: ScriptState) {
        if left == ScriptState::Nothing {
            *self = Self::default();
            return;
        }
        self.is_lost = left == ScriptState::Lost;
        if !migrated.is_empty() {
            self.replays = 0;
        }
        for (task, migrated) in sent.iter().zip(migrated).filter(|(task, _)| !task.document.is_passed_over) {
            self.bytes += size_of::<Task>() + task.document.text.as_ref().map_or(0, |text| text.len());
            match self.bytes > MOST_REPLAY_BYTES {
                true => self.documents = Vec::new(),
                false => self.documents.push((task.clone(), checksum(migrated))),
            }
        }
    }

    /// Gives the worker the state that was lost, if any was. Where it cannot, this gives the finding for each
    /// document from now on.
    pub fn restore(&mut self, link: &mut Link<'_>, run: u64, options: &RunOptions) -> Result<Option<Finding>, Error> {
        if std::mem::take(&mut self.is_lost) && self.has_state() {
            self.replays += 1;
            let why = if self.bytes > MOST_REPLAY_BYTES {
                Some(format!("more than {} MB of documents came before", MOST_REPLAY_BYTES >> 20))
            } else if self.replays > MOST_REPLAYS {
                Some(format!("it was lost more than {MOST_REPLAYS} times in a row"))
            } else {
                self.run_again(link, run, options)?.map(str::to_owned)
            };
            self.refusal = why.map(|why| {
                codes::STATE_LOST.finding(format!(
                    "An earlier document hit a limit or ended its worker, and what the scripts had kept from the documents before it is lost. It cannot be rebuilt, since {why}. Mend the cause of that failure first."
                ))
            });
        }
        Ok(self.refusal.clone())
    }

    /// Gives why it failed, if it did.
    fn run_again(&mut self, link: &mut Link<'_>, run: u64, options: &RunOptions) -> Result<Option<&str>, Error> {
        let options = RunOptions { strict: false, rerun: Some(false), ..options.clone() };
        let (mut has_state, mut is_same) = (false, true);
        for part in self.documents.chunks(BATCH_DOCUMENTS) {
            let documents = part.iter().map(|(task, _)| task.clone()).collect();
            match link.ask(&Request::Migrate(Batch { run, options: options.clone(), stuck: Vec::new(), documents })) {
                Ok(Reply::Migrated(migrated, left)) if left != ScriptState::Lost => {
                    has_state |= left == ScriptState::State;
                    is_same &= part.iter().zip(&migrated).all(|((_, old), new)| old.is_none() || *old == checksum(new));
                }
                Err(NoReply::Fatal(error)) => return Err(error),
                _ => return Ok(Some("those documents did not run to their end a second time")),
            }
        }
        if !has_state {
            *self = Self::default();
        }
        Ok((has_state && !is_same).then_some("those documents gave other results a second time"))
    }
}
