//! One thread of a run: it gives batches to its worker, and deals with the documents that end it.

use std::sync::atomic::{AtomicU64, Ordering};

use mstudio_dialects::{Finding, Status, checks::SecondOpinion, codes};
use mstudio_sandbox::{Failure, chance::Moment, process::Cancel};

use crate::{
    DocumentReport, Engine, Error, OpenBundle, Outcome, RunOptions,
    link::{Link, NoReply, out_of_turn},
    replay::Replay,
    run::TaskOutcome,
    worker::protocol::{Batch, Comparison, Migrated, Reply, Request, ScriptState, Task},
};

pub(crate) struct Lane<'a> {
    link: Link<'a>,
    bundle: &'a OpenBundle,
    options: &'a RunOptions,
    /// Each lane has a number of its own, so that a worker which comes from another lane starts with no state.
    run: u64,
    replay: Replay,
    /// Node's, which runs each document first where the runtimes are compared.
    second: Option<Box<Lane<'a>>>,
}

impl<'a> Lane<'a> {
    pub fn new(engine: &'a Engine, bundle: &'a OpenBundle, options: &'a RunOptions, cancel: &'a Cancel) -> Self {
        let second = bundle.second_link(cancel).filter(|_| !options.skips_comparison || bundle.shares_chance());
        let second = second.map(|link| Self::with_link(link, bundle, options).into());
        Self { second, ..Self::with_link(bundle.link(engine, cancel), bundle, options) }
    }

    fn with_link(link: Link<'a>, bundle: &'a OpenBundle, options: &'a RunOptions) -> Self {
        static RUNS: AtomicU64 = AtomicU64::new(0);
        Self {
            link,
            bundle,
            options,
            run: RUNS.fetch_add(1, Ordering::Relaxed),
            replay: Replay::default(),
            second: None,
        }
    }

    /// Whether the next document's result may depend on earlier ones.
    pub fn has_state(&self) -> bool {
        self.replay.has_state() || self.second.as_ref().is_some_and(|second| second.has_state())
    }

    /// Gives each task what Node made of its document.
    fn compared(&mut self, mut tasks: Vec<Task>) -> Result<Vec<Task>, Error> {
        let Some((second, node)) = self.second.as_mut().zip(self.bundle.node_title()) else { return Ok(tasks) };
        for Task { orders, .. } in &mut tasks {
            let moment = self.bundle.shares_chance().then(Moment::now).transpose();
            let moment = moment.map_err(|error| Error::Worker(format!("it has no random numbers: {error}")))?;
            orders.comparison = Some(Comparison { moment, opinion: None }.into());
        }
        let with_opinion = |TaskOutcome { outcome, mask, mut orders, .. }| {
            let failure = outcome.report.findings.into_iter().find(Finding::is_error);
            let (node, mask) = (node.clone(), mask.map(|mask| *mask).unwrap_or_default());
            let opinion =
                outcome.output.map(Ok).or(failure.map(Err)).map(|result| SecondOpinion { node, result, mask });
            orders.comparison = orders.comparison.map(|comparison| Comparison { opinion, ..*comparison }.into());
            Task { document: outcome.document, orders }
        };
        Ok(second.migrate(tasks)?.into_iter().map(with_opinion).collect())
    }

    fn record(&mut self, sent: &[Task], migrated: &[Migrated], left: ScriptState) {
        if self.bundle.dialect.keeps_scripts_loaded() {
            self.replay.record(sent, migrated, left);
        }
    }

    /// A document that hangs or ends its worker fails alone, and the rest go to a new worker.
    pub fn migrate(&mut self, documents: Vec<Task>) -> Result<Vec<TaskOutcome>, Error> {
        let documents = self.compared(documents)?;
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
