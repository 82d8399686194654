//! Sends documents through the workers in batches, and reports them in input order, in bounded memory.

use std::{
    collections::BTreeMap,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, Ordering},
        mpsc,
    },
    time::{Duration, Instant},
};

use mstudio_dialects::{Detail, Finding, Severity};
use mstudio_sandbox::process::Cancel;
use serde::{Deserialize, Serialize};

use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle,
    lane::Lane,
    link::out_of_turn,
    worker::protocol::{Orders, Task, Worked},
};

/// A batch grows for as long as it is read and migrated within this time, so that progress is reported often.
const BATCH_TIME: Duration = Duration::from_millis(20);
const BATCH_BYTES: usize = 256 << 10;
const BATCH_DOCUMENTS: usize = 512;
/// How many batches each worker may be ahead of the report.
const BATCHES_AHEAD: usize = 4;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunOptions {
    pub detail: Detail,
    /// A warning fails its document, and the bundle's own warning or error fails each that would change.
    pub strict: bool,
    /// The bundle's own error fails each document that would change.
    pub(crate) all_or_nothing: bool,
    /// The ids for [`Orders::needs_listed_id`].
    pub(crate) only_ids: Vec<String>,
    /// Give each changed document's new text, in [`Outcome::output`].
    pub output: bool,
    /// Whether checks may run a script again. Unset, they do under `strict`, and in a preview or a test.
    pub rerun: Option<bool>,
    /// Mask credentials, also where the bundle was opened to reveal them.
    pub conceal: bool,
    pub tracing: Tracing,
    /// Leave [`DocumentReport::patch`] empty, for a caller that never reads it.
    pub skips_patch: bool,
    /// Take a step from an earlier run of this engine where nothing that it depends on has changed. Its time is then
    /// that run's too.
    pub reuses_steps: bool,
    /// Fill in what [`crate::report::Inventory`] adds up.
    pub takes_inventory: bool,
    /// Fill in [`DocumentReport::conversions`], which takes further runs of a document that has removals and additions.
    pub finds_conversions: bool,
    /// Under [`crate::Runtime::Both`], run QuickJS alone, for a quick first look. A migration never does.
    pub skips_comparison: bool,
}

/// What a second, instrumented run of each document adds to its report. The result and the timings
/// are always those of the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Tracing {
    #[default]
    Off,
    /// Findings name the line that wrote the value. A document with none runs only once.
    Findings,
    /// Changes name theirs too.
    Lines,
    /// Also [`DocumentReport::trace`].
    Everything,
}

impl RunOptions {
    pub fn new(detail: Detail) -> Self {
        Self { detail, ..Self::default() }
    }

    /// The bundle's finding that fails every document that would change, if it has one.
    pub(crate) fn fault_of<'b>(&self, bundle: &'b OpenBundle) -> Option<&'b Finding> {
        let is_fault = |finding: &&Finding| match finding.severity {
            Severity::Error => self.strict || self.all_or_nothing,
            Severity::Warning => self.strict,
            Severity::Note => false,
        };
        bundle.findings.iter().find(is_fault)
    }
}

pub struct Outcome {
    pub document: Document,
    pub report: DocumentReport,
    /// The new text of a changed document, where it was asked for.
    pub output: Option<String>,
}

/// An outcome, with what only the engine needs of it.
pub(crate) struct TaskOutcome {
    pub outcome: Outcome,
    pub worked: Worked,
    /// See [`crate::worker::protocol::Migrated::mask`].
    pub mask: Option<Box<mstudio_dialects::Mask>>,
    pub orders: Orders,
}

/// The documents that no worker has taken yet.
struct DocumentQueue<I> {
    documents: std::iter::Fuse<I>,
    batches: u64,
    /// Each batch takes a ticket, which comes back when the batch is reported.
    tickets: mpsc::Receiver<()>,
}

impl<I: Iterator<Item = Task>> DocumentQueue<I> {
    fn take(&mut self, most: usize) -> Option<(u64, Vec<Task>)> {
        self.tickets.recv().ok()?;
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while batch.len() < most
            && bytes < BATCH_BYTES
            && let Some(task) = self.documents.next()
        {
            bytes += task.document.text.as_ref().map_or(0, |text| text.len());
            batch.push(task);
        }
        self.batches += 1;
        (!batch.is_empty()).then_some((self.batches - 1, batch))
    }
}

impl Engine {
    /// Blocks until `report` has had every document once, in input order, or until an error, its own
    /// included. Writes nothing.
    pub fn run(
        &self,
        bundle: &OpenBundle,
        documents: impl IntoIterator<Item = Document, IntoIter: Send>,
        options: &RunOptions,
        cancel: &Cancel,
        mut report: impl FnMut(Outcome) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.run_tasks(bundle, documents.into_iter().map(Task::from), options, cancel, |done| report(done.outcome))
    }

    pub(crate) fn run_tasks(
        &self,
        bundle: &OpenBundle,
        documents: impl IntoIterator<Item = Task, IntoIter: Send>,
        options: &RunOptions,
        cancel: &Cancel,
        mut report: impl FnMut(TaskOutcome) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let documents = documents.into_iter().fuse();
        let most = documents.size_hint().1.unwrap_or(usize::MAX);
        let jobs = if bundle.about.keeps_state { 1 } else { self.jobs.min(most) };
        let (ticket_sender, tickets) = mpsc::channel();
        let queue = Mutex::new(DocumentQueue { documents, batches: 0, tickets });
        let take = |most| queue.lock().unwrap_or_else(PoisonError::into_inner).take(most);
        let is_in_order = &AtomicBool::new(false);
        std::thread::scope(|scope| {
            // Both channels close when this closure returns, which ends the threads.
            let (ticket_sender, (sender, results)) = (ticket_sender, mpsc::channel());
            (0..jobs * BATCHES_AHEAD).for_each(|_| _ = ticket_sender.send(()));
            for sender in std::iter::repeat_n(sender, jobs) {
                scope.spawn(move || {
                    let mut lane = Some(Lane::new(self, bundle, options, cancel));
                    let (mut size, mut start) = (1, Instant::now());
                    while let Some((number, batch)) = take(size) {
                        let result = match lane.as_mut().filter(|_| !is_in_order.load(Ordering::Relaxed)) {
                            Some(working) => {
                                let outcomes = working.migrate(batch);
                                let with_state = lane.take_if(|lane| jobs > 1 && lane.has_state());
                                BatchResult::Ran(outcomes, with_state.map(Box::new))
                            }
                            None => BatchResult::Waiting(batch),
                        };
                        if sender.send((number, result)).is_err() {
                            break;
                        }
                        size = if start.elapsed() < BATCH_TIME { size * 2 } else { size / 2 }.clamp(1, BATCH_DOCUMENTS);
                        start = Instant::now();
                    }
                });
            }
            let (mut early, mut next) = (BTreeMap::new(), 0);
            let mut with_state = None;
            for (number, result) in results {
                early.insert(number, result);
                while let Some(result) = early.remove(&next) {
                    let outcomes = result.settle(&mut with_state);
                    is_in_order.store(with_state.is_some(), Ordering::Relaxed);
                    outcomes?.into_iter().try_for_each(&mut report)?;
                    next += 1;
                    _ = ticket_sender.send(());
                }
            }
            Ok(())
        })
    }
}

/// What a thread made of a batch. Workers run side by side for as long as each batch leaves no state. Once one does,
/// its worker runs all later batches in order, and what the others made of them is dropped.
enum BatchResult<'a> {
    /// The outcomes, and the lane if the batch left state there.
    Ran(Result<Vec<TaskOutcome>, Error>, Option<Box<Lane<'a>>>),
    /// Not run yet, because an earlier batch left state.
    Waiting(Vec<Task>),
}

impl<'a> BatchResult<'a> {
    /// `with_state` is the lane of the first batch that left state.
    fn settle(self, with_state: &mut Option<Box<Lane<'a>>>) -> Result<Vec<TaskOutcome>, Error> {
        match (self, with_state.as_mut()) {
            (Self::Ran(outcomes, lane), None) => {
                *with_state = lane;
                outcomes
            }
            (Self::Ran(outcomes, _), Some(lane)) => {
                let task = |done: TaskOutcome| Task { document: done.outcome.document, orders: done.orders };
                lane.migrate(outcomes?.into_iter().map(task).collect())
            }
            (Self::Waiting(documents), Some(lane)) => lane.migrate(documents),
            (Self::Waiting(_), None) => Err(out_of_turn()),
        }
    }
}
