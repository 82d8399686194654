//! Starts workers, keeps them warm, and kills them on demand.

use std::{
    io,
    path::PathBuf,
    process::{Child, ChildStdin, ChildStdout, Command, Stdio},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use serde::{Serialize, de::DeserializeOwned};

use crate::{node::NodeProgram, raw::child::kill_group};

/// The first argument of a process that is a worker.
pub const WORKER_ARGUMENT: &str = "--internal-worker";

pub fn is_worker() -> bool {
    std::env::args_os().nth(1).is_some_and(|argument| argument == WORKER_ARGUMENT)
}

/// In a worker that is to run its scripts in Node: which Node.
pub fn node_of_worker() -> Option<NodeProgram> {
    serde_json::from_str(std::env::args_os().nth(2)?.to_str()?).ok()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops a run from another thread, by killing the workers that are busy with it.
#[derive(Clone, Default)]
pub struct Cancel(Arc<CancelState>);

#[derive(Default)]
struct CancelState {
    cancelled: AtomicBool,
    busy: Mutex<Vec<Arc<Mutex<Child>>>>,
}

impl Cancel {
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::SeqCst);
        for child in lock(&self.0.busy).drain(..) {
            kill_group(&mut lock(&child));
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::SeqCst)
    }
}

/// `S` is what the parent remembers about the worker. Dropping a worker kills it.
pub struct Worker<S> {
    child: Arc<Mutex<Child>>,
    input: ChildStdin,
    output: ChildStdout,
    pub state: S,
}

impl<S> Worker<S> {
    pub fn send(&mut self, message: &impl Serialize) -> io::Result<()> {
        super::send(&mut self.input, message)
    }

    pub fn receive<T: DeserializeOwned>(&mut self) -> io::Result<T> {
        super::receive(&mut self.output)
    }

    /// Runs `talk`, during which `cancel` kills this worker.
    pub fn cancellable<T>(&mut self, cancel: &Cancel, talk: impl FnOnce(&mut Self) -> io::Result<T>) -> io::Result<T> {
        lock(&cancel.0.busy).push(self.child.clone());
        let result = if cancel.is_cancelled() { Err(io::ErrorKind::Interrupted.into()) } else { talk(self) };
        lock(&cancel.0.busy).retain(|child| !Arc::ptr_eq(child, &self.child));
        // A kill may have landed just after the answer.
        if cancel.is_cancelled() { Err(io::ErrorKind::Interrupted.into()) } else { result }
    }

    /// Ends the worker, and says how it ended.
    pub fn end(&mut self) -> String {
        let mut child = lock(&self.child);
        kill_group(&mut child);
        child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }

    /// Whether the worker ended because the system refused it memory. Ask after [`Self::end`].
    pub fn was_refused_memory(&self) -> bool {
        matches!(lock(&self.child).try_wait(), Ok(Some(status)) if status.code() == Some(super::memory::EXIT_CODE))
    }

    fn is_alive(&self) -> bool {
        matches!(lock(&self.child).try_wait(), Ok(None))
    }
}

impl<S> Drop for Worker<S> {
    fn drop(&mut self) {
        self.end();
    }
}

pub struct Pool<S> {
    program: PathBuf,
    node: Option<NodeProgram>,
    idle: Mutex<Vec<Worker<S>>>,
}

impl<S: Default> Pool<S> {
    /// Workers are `program` started with [`WORKER_ARGUMENT`].
    pub fn new(program: PathBuf) -> Self {
        Self { program, node: None, idle: Mutex::default() }
    }

    /// A pool of the same program, whose workers run their scripts in Node.
    pub fn in_node(&self, node: NodeProgram) -> Self {
        Self { node: Some(node), ..Self::new(self.program.clone()) }
    }

    /// This very program, even where an upgrade has since replaced its file.
    pub fn own_program() -> PathBuf {
        let running = PathBuf::from("/proc/self/exe");
        if cfg!(target_os = "linux") && running.exists() {
            running
        } else {
            std::env::current_exe().unwrap_or_default()
        }
    }

    pub fn take(&self) -> io::Result<Worker<S>> {
        while let Some(worker) = lock(&self.idle).pop() {
            if worker.is_alive() {
                return Ok(worker);
            }
        }
        self.start()
    }

    /// Starts workers ahead of their use. One that cannot start is left to [`Self::take`] to report.
    pub fn warm(&self, count: usize) {
        lock(&self.idle).extend((0..count).flat_map(|_| self.start()));
    }

    pub fn give_back(&self, worker: Worker<S>) {
        lock(&self.idle).push(worker);
    }

    fn start(&self) -> io::Result<Worker<S>> {
        let mut command = Command::new(&self.program);
        command.arg(WORKER_ARGUMENT).args(self.node.as_ref().map(serde_json::to_string).transpose()?);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        // The environment may hold secrets. The loader and the clock need these few.
        let kept = ["TZ", "LD_LIBRARY_PATH", "SYSTEMROOT"].map(|name| Some((name, std::env::var_os(name)?)));
        command.env_clear().envs(kept.into_iter().flatten());
        // Ctrl+C reaches the parent alone, which decides how the run ends.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn()?;
        #[cfg(windows)]
        crate::raw::job::add(&child).inspect_err(|_| kill_group(&mut child))?;
        let (Some(input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::ErrorKind::BrokenPipe.into());
        };
        Ok(Worker { child: Arc::new(Mutex::new(child)), input, output, state: S::default() })
    }
}
