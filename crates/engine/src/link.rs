//! The parent's connection to one worker: it loads the bundle there, and serves its files.

use std::io;

use mstudio_dialects::About;
use mstudio_sandbox::{
    Source,
    process::{Cancel, Pool, Worker},
};

use crate::{
    Error,
    bundle::Snapshot,
    worker::protocol::{Load, Reply, Request},
};

/// The [`Snapshot::id`] of the bundle that a worker holds, and whether its clock is fixed.
#[derive(Default)]
pub(crate) struct LoadedSnapshot(Option<(u64, bool)>);

/// Why a worker gave no answer.
pub(crate) enum NoReply {
    /// The worker ended, in the way that the text says.
    Crashed(String),
    /// The worker ended, since the system gave it no more memory.
    OutOfMemory,
    Fatal(Error),
}

impl From<NoReply> for Error {
    fn from(no_reply: NoReply) -> Self {
        match no_reply {
            NoReply::Crashed(how) => Self::Worker(format!("it ended unexpectedly ({how})")),
            NoReply::OutOfMemory => Self::Worker("the system gave it too little memory".to_owned()),
            NoReply::Fatal(error) => error,
        }
    }
}

/// Takes a worker from the pool when it first needs one, and another after that one has ended.
pub(crate) struct Link<'a> {
    pool: &'a Pool<LoadedSnapshot>,
    snapshot: &'a Snapshot,
    load: &'a Load,
    cancel: &'a Cancel,
    worker: Option<Worker<LoadedSnapshot>>,
}

impl<'a> Link<'a> {
    pub fn new(pool: &'a Pool<LoadedSnapshot>, snapshot: &'a Snapshot, load: &'a Load, cancel: &'a Cancel) -> Self {
        Self { pool, snapshot, load, cancel, worker: None }
    }

    pub fn load(&mut self) -> Result<About, NoReply> {
        self.worker()?.state.0 = None;
        match self.exchange(&Request::Load(self.load.clone()))? {
            Reply::Loaded(Ok(about)) => {
                self.worker()?.state.0 = Some((self.snapshot.id, self.load.repeatable));
                Ok(*about)
            }
            Reply::Loaded(Err(finding)) => Err(NoReply::Fatal(Error::bundle(&self.snapshot.bundle.path, finding))),
            _ => Err(NoReply::Fatal(out_of_turn())),
        }
    }

    pub fn ask(&mut self, request: &Request) -> Result<Reply, NoReply> {
        if Some((self.snapshot.id, self.load.repeatable)) != self.worker()?.state.0 {
            self.load()?;
        }
        self.exchange(request)
    }

    fn worker(&mut self) -> Result<&mut Worker<LoadedSnapshot>, NoReply> {
        let worker = self.worker.take().map_or_else(|| self.pool.take(), Ok);
        let worker = worker.map_err(|error| NoReply::Fatal(Error::Worker(format!("it could not start: {error}"))))?;
        Ok(self.worker.insert(worker))
    }

    fn exchange(&mut self, request: &Request) -> Result<Reply, NoReply> {
        let (snapshot, cancel) = (self.snapshot, self.cancel);
        if cancel.is_cancelled() {
            return Err(NoReply::Fatal(Error::Cancelled));
        }
        let reply = self.worker()?.cancellable(cancel, |worker| {
            worker.send(request)?;
            loop {
                match worker.receive()? {
                    Reply::Need(mount, path) => worker.send(&snapshot.entry(&mount, &path))?,
                    Reply::NeedLinkTarget(mount, path) => worker.send(&snapshot.link_target(&mount, &path))?,
                    reply => return io::Result::Ok(reply),
                }
            }
        });
        if let Ok(Reply::Stuck { .. }) = reply {
            self.worker = None;
        }
        reply.map_err(|_| match self.worker.take().map(|mut worker| (worker.end(), worker.was_refused_memory())) {
            Some((_, true)) if !cancel.is_cancelled() => NoReply::OutOfMemory,
            Some((how, _)) if !cancel.is_cancelled() => NoReply::Crashed(how),
            _ => NoReply::Fatal(Error::Cancelled),
        })
    }
}

impl Drop for Link<'_> {
    fn drop(&mut self) {
        if let Some(worker) = self.worker.take() {
            self.pool.give_back(worker);
        }
    }
}

pub(crate) fn out_of_turn() -> Error {
    Error::Worker("it did not answer what was asked".to_owned())
}
