//! Starts Node processes for a worker, and kills each at its limits. These threads run no script, and read none.

use std::{
    io::{self, Read},
    process::{Child, ChildStdin, ChildStdout, Stdio},
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, mpsc},
    thread,
    time::{Duration, Instant},
};

use super::NodeProgram;

/// The first two make V8 collect garbage early, so that a process's size tells what its script holds. The third is the
/// only limit on memory where the system does not give that size.
const FLAGS: [&str; 6] = [
    "--heap-growing-percent=30",
    "--initial-old-space-size=64",
    "--max-old-space-size=4096",
    "--experimental-vm-modules",
    "--no-addons",
    "--no-warnings",
];
const BOOT: &str = include_str!("../../js/in-node/boot.js");
const BUSY_INTERVAL: Duration = Duration::from_millis(10);
const IDLE_INTERVAL: Duration = Duration::from_millis(50);
const MOST_COMPLAINT_BYTES: u64 = 16 << 10;

/// Why a process has ended.
pub(super) enum Ending {
    Timeout,
    OutOfMemory,
    /// By itself. The text says how.
    Crashed(String),
}

#[derive(Default)]
pub(super) struct Limits {
    /// Set while the worker waits for an answer.
    pub deadline: Option<Instant>,
    /// How far the process may grow past its size in `first_bytes`.
    pub room: usize,
    /// Its size when the present realm began.
    pub first_bytes: usize,
    pub last_bytes: usize,
    pub is_unwanted: bool,
}

/// What the worker shares with the thread that watches one process.
#[derive(Default)]
pub(super) struct Supervision {
    limits: Mutex<Limits>,
    pub ending: OnceLock<Ending>,
}

impl Supervision {
    pub fn limits(&self) -> MutexGuard<'_, Limits> {
        self.limits.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Launched {
    pub input: ChildStdin,
    pub output: ChildStdout,
    pub supervision: Arc<Supervision>,
}

type Order = mpsc::Sender<io::Result<Launched>>;

pub struct NodeLauncher(mpsc::Sender<Order>);

impl NodeLauncher {
    /// Call it before [`crate::process::confinement::confine`], which takes away the right to start programs.
    pub fn new(program: NodeProgram) -> Self {
        let (sender, orders) = mpsc::channel::<Order>();
        thread::spawn(move || {
            for order in orders {
                let program = program.clone();
                thread::spawn(move || supervise(&program, &order));
            }
        });
        Self(sender)
    }

    pub(super) fn launch(&self) -> io::Result<Launched> {
        let (order, answer) = mpsc::channel();
        self.0.send(order).map_err(io::Error::other)?;
        answer.recv().map_err(io::Error::other)?
    }
}

fn spawn(program: &NodeProgram) -> io::Result<(Child, Launched)> {
    let mut command = program.confined_command()?;
    command.arg(program.permission_flag()).args(FLAGS).args(["--eval", BOOT]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (input, output) = child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
    Ok((child, Launched { input, output, supervision: Arc::default() }))
}

fn supervise(program: &NodeProgram, order: &Order) {
    let (mut child, launched) = match spawn(program) {
        Ok(started) => started,
        Err(error) => return drop(order.send(Err(error))),
    };
    let supervision = launched.supervision.clone();
    let is_wanted = order.send(Ok(launched)).is_ok();
    let passed = is_wanted.then(|| watch(&mut child, &supervision)).flatten();
    _ = child.kill();
    let status = child.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
    _ = supervision.ending.set(passed.unwrap_or_else(|| own_ending(&mut child, &status)));
}

/// Returns when the process has ended or must end. Gives the limit that it passed, if it did.
fn watch(child: &mut Child, supervision: &Supervision) -> Option<Ending> {
    while matches!(child.try_wait(), Ok(None)) {
        let bytes = resident_bytes(child.id()).unwrap_or(0);
        let mut limits = supervision.limits();
        limits.last_bytes = bytes;
        match limits.deadline {
            _ if limits.is_unwanted => return None,
            Some(_) if bytes > limits.first_bytes.saturating_add(limits.room) => return Some(Ending::OutOfMemory),
            Some(deadline) if Instant::now() > deadline => return Some(Ending::Timeout),
            _ => {}
        }
        let interval = if limits.deadline.is_some() { BUSY_INTERVAL } else { IDLE_INTERVAL };
        drop(limits);
        thread::sleep(interval);
    }
    None
}

/// Without the pages of Node's own files. Only Linux says.
fn resident_bytes(process: u32) -> Option<usize> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?.trim().strip_suffix(" kB")?;
    kilobytes.parse::<usize>().ok().map(|kilobytes| kilobytes << 10)
}

fn own_ending(child: &mut Child, status: &str) -> Ending {
    let mut complaint = Vec::new();
    child.stderr.take().map(|errors| errors.take(MOST_COMPLAINT_BYTES).read_to_end(&mut complaint));
    let complaint = String::from_utf8_lossy(&complaint);
    // V8 has no exit code of its own for these.
    if ["out of memory", "invalid size error"].iter().any(|words| complaint.contains(words)) {
        return Ending::OutOfMemory;
    }
    let first_line = complaint.lines().map(str::trim).find(|line| !line.is_empty());
    Ending::Crashed(first_line.map_or_else(|| status.to_owned(), |line| format!("{status}: {}", crate::cut(line, 200))))
}
