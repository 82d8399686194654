//! Sends documents through the workers in batches, and reports them in input order, in bounded memory.

use std::{
    collections::BTreeMap,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, AtomicU64, Ordering},
        mpsc,
    },
    time::{Duration, Instant},
};

use mstudio_dialects::{Detail, Finding, Severity, Status, codes};
use mstudio_sandbox::{Failure, process::Cancel};
use serde::{Deserialize, Serialize};

use crate::{
    Document, DocumentReport, Engine, Error, OpenBundle,
    link::{Link, NoReply, out_of_turn},
    replay::Replay,
    worker::protocol::{Batch, Migrated, Orders, Reply, Request, ScriptState, Task, Worked},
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
    fn fault_of<'b>(&self, bundle: &'b OpenBundle) -> Option<&'b Finding> {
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
    /// See [`Migrated::mask`].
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
                    let mut lane = Some(Lane::new(bundle.link(self, cancel), bundle, options));
                    let (mut size, mut start) = (1, Instant::now());
                    while let Some((number, batch)) = take(size) {
                        let result = match lane.as_mut().filter(|_| !is_in_order.load(Ordering::Relaxed)) {
                            Some(working) => {
                                let outcomes = working.migrate(batch);
                                let with_state = lane.take_if(|lane| jobs > 1 && lane.replay.has_state());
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

/// One thread of a run, with its worker.
struct Lane<'a> {
    link: Link<'a>,
    bundle: &'a OpenBundle,
    options: &'a RunOptions,
    /// Each lane has a number of its own, so that a worker which comes from another lane starts with no state.
    run: u64,
    replay: Replay,
}

impl<'a> Lane<'a> {
    fn new(link: Link<'a>, bundle: &'a OpenBundle, options: &'a RunOptions) -> Self {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        Self { link, bundle, options, run: RUNS.fetch_add(1, Ordering::Relaxed), replay: Replay::default() }
    }

    fn record(&mut self, sent: &[Task], migrated: &[Migrated], left: ScriptState) {
        if self.bundle.dialect.keeps_scripts_loaded() {
            self.replay.record(sent, migrated, left);
        }
    }

    /// A document that hangs or ends its worker fails alone, and the rest go to a new worker.
    fn migrate(&mut self, documents: Vec<Task>) -> Result<Vec<TaskOutcome>, Error> {
        let mut done: Vec<Migrated> = Vec::with_capacity(documents.len());
        let (mut stuck, mut singly) = (Vec::new(), false);
        while let Some(first) = documents.get(done.len()) {
            let refusal = self.replay.restore(&mut self.link, self.run, self.options)?;
            if let Some(finding) = self.bundle.hangs.clone().or(refusal) {
                done.push(failed(first, finding));
                continue;
            }
            let sent = &documents[done.len()..if singly { done.len() + 1 } else { documents.len() }];
            let batch =
                Batch { run: self.run, options: self.options.clone(), stuck: stuck.clone(), documents: sent.into() };
            let before = done.len();
            let mut hung = None;
            match self.link.ask(&Request::Migrate(batch)) {
                Ok(Reply::Migrated(migrated, left)) if (1..=sent.len()).contains(&migrated.len()) => {
                    self.record(sent, &migrated[..migrated.len() - usize::from(left == ScriptState::Lost)], left);
                    done.extend(migrated);
                }
                Ok(Reply::Stuck { migrated, step }) if migrated.len() < sent.len() => {
                    self.record(sent, &migrated, ScriptState::Lost);
                    done.extend(migrated);
                    hung = Some(step);
                }
                Ok(_) => return Err(out_of_turn()),
                Err(NoReply::Fatal(error)) => return Err(error),
                Err(no_reply) => {
                    self.record(sent, &[], ScriptState::Lost);
                    let finding = match no_reply {
                        NoReply::Crashed(how) => codes::CRASHED
                            .finding(format!("The worker process ended while it ran this document ({how}).")),
                        _ => codes::LIMIT
                            .finding("The document needs more memory than the system's limit allows. Split it."),
                    };
                    done.extend(std::mem::replace(&mut singly, true).then(|| failed(first, finding)));
                }
            }
            if done.len() > before {
                stuck.clear();
            }
            match hung {
                Some(Some(step)) if !stuck.contains(&step) => stuck.push(step),
                Some(_) => {
                    stuck.clear();
                    done.push(failed(&documents[done.len()], Failure::timeout(self.bundle.time_limit()).into()));
                }
                None => {}
            }
        }
        // Only a replay shows whether proved scripts had left state before a failure at the end of the batch.
        if !self.bundle.about.keeps_state {
            self.replay.restore(&mut self.link, self.run, self.options)?;
        }
        if let Some(fault) = self.options.fault_of(self.bundle) {
            for migrated in done.iter_mut().filter(|migrated| migrated.report.status == Status::Changed) {
                migrated.report.findings.push(fault.clone());
                migrated.report.drop_result(Status::Failed);
                migrated.output = None;
            }
        }
        let outcome = |(Task { document, orders }, Migrated { report, output, mask, worked })| TaskOutcome {
            outcome: Outcome { document, report, output },
            worked,
            mask,
            orders,
        };
        Ok(documents.into_iter().zip(done).map(outcome).collect())
    }
}

fn failed(task: &Task, finding: Finding) -> Migrated {
    DocumentReport::failed(&task.document, finding).into()
}
