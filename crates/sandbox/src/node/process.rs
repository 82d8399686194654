//! The pipe to one Node process, and the processes that wait for their next realm.

use std::{
    cell::RefCell,
    io::{self, BufReader, Read, Write},
    process::{ChildStdin, ChildStdout},
    rc::Rc,
    sync::Arc,
    time::{Duration, Instant},
};

use foldhash::HashMap;
use serde::Serialize;

use super::{
    NodeLauncher,
    launcher::{Ending, Launched, Supervision},
    protocol::{Message, Request},
};
use crate::{Failure, MEMORY_BYTES, modules::Unit};

/// The modules that `boot.js` runs. They are apart from the scripts' realm, which cannot change their built-ins.
const DRIVER: [(&str, &str); 10] = [
    ("chance", include_str!("../../js/in-node/driver/chance.js")),
    ("errors", include_str!("../../js/in-node/driver/errors.js")),
    ("esm", include_str!("../../js/in-node/driver/esm.js")),
    ("event-loop", include_str!("../../js/in-node/driver/event-loop.js")),
    ("main", include_str!("../../js/in-node/driver/main.js")),
    ("pipe", include_str!("../../js/in-node/driver/pipe.js")),
    ("realm", include_str!("../../js/in-node/driver/realm.js")),
    ("snapshot", include_str!("../../js/in-node/driver/snapshot.js")),
    ("units", include_str!("../../js/in-node/driver/units.js")),
    ("values", include_str!("../../js/in-node/driver/values.js")),
];

/// For the driver's own work, on a machine that is busy.
const DRIVER_TIME_LIMIT: Duration = Duration::from_secs(60);
const MOST_FRAME_BYTES: u64 = 1 << 30;
/// V8 holds garbage and young objects beside what a script keeps, so a process gets three times the script's allowance.
const ROOM: usize = 3 * MEMORY_BYTES;
/// V8's memory for a document, its copies and its result, as a multiple of its text.
const ROOM_PER_BYTE: usize = 40;
/// A smaller document is within the scripts' own allowance.
const LARGE_DOCUMENT_BYTES: usize = 256 << 10;
/// V8 never frees all of a module. A process of this size serves no further realm.
const MOST_LEFT_BYTES: usize = 192 << 20;

pub(super) struct NodeProcess {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    supervision: Arc<Supervision>,
    /// The units that the process has compiled, by path.
    pub units: HashMap<String, Rc<Unit>>,
}

impl NodeProcess {
    fn start(launcher: &NodeLauncher) -> Result<Self, Failure> {
        let cannot_start = |cause: String| Failure::script(format!("Node could not start ({cause})."));
        let Launched { input, output, supervision } =
            launcher.launch().map_err(|error| cannot_start(error.to_string()))?;
        let mut process = Self { input, output: BufReader::new(output), supervision, units: HashMap::default() };
        process.supervision.limits().room = ROOM;
        let driver: serde_json::Map<_, _> = DRIVER.iter().map(|&(name, source)| (name.into(), source.into())).collect();
        match process.ask_driver(&driver) {
            Some(_) => Ok(process),
            None => Err(cannot_start(match process.end() {
                Ending::Crashed(how) => how.clone(),
                Ending::Timeout | Ending::OutOfMemory => "it gave no answer".to_owned(),
            })),
        }
    }

    /// For a request that runs no script.
    fn ask_driver(&mut self, request: &impl Serialize) -> Option<serde_json::Value> {
        self.send(request, &[]).ok()?;
        match self.receive(None).ok()?.0 {
            Message::Done(answer) => Some(answer),
            _ => None,
        }
    }

    /// A frame is two lengths, JSON text, and bytes.
    pub fn send(&mut self, head: &impl Serialize, body: &[u8]) -> io::Result<()> {
        let head = serde_json::to_vec(head)?;
        let length = |part: &[u8]| u32::try_from(part.len()).map(u32::to_le_bytes).map_err(io::Error::other);
        self.input.write_all(&[&length(&head)?[..], &length(body)?, &head, body].concat())
    }

    /// The process is killed if it has not answered by `deadline`.
    pub fn receive(&mut self, deadline: Option<Instant>) -> io::Result<(Message, Vec<u8>)> {
        self.supervision.limits().deadline = Some(deadline.unwrap_or_else(|| Instant::now() + DRIVER_TIME_LIMIT));
        let frame = self.read_frame();
        self.supervision.limits().deadline = None;
        frame
    }

    fn read_frame(&mut self) -> io::Result<(Message, Vec<u8>)> {
        let mut lengths = [[0; 4]; 2];
        self.output.read_exact(lengths.as_flattened_mut())?;
        let [head, body] = lengths.map(|length| {
            let (length, mut part) = (u64::from(u32::from_le_bytes(length)), Vec::new());
            let read = self.output.by_ref().take(length.min(MOST_FRAME_BYTES)).read_to_end(&mut part)?;
            if read as u64 == length { Ok(part) } else { Err(io::Error::from(io::ErrorKind::UnexpectedEof)) }
        });
        Ok((serde_json::from_slice(&head?)?, body?))
    }

    /// Lets the process hold a document of this much text, beside its scripts' allowance.
    pub fn make_room(&self, text_bytes: usize) {
        if text_bytes > LARGE_DOCUMENT_BYTES {
            let mut limits = self.supervision.limits();
            limits.room = limits.room.max(ROOM.saturating_add(text_bytes.saturating_mul(ROOM_PER_BYTE)));
        }
    }

    /// Runs `talk` with no limit on memory but V8's own.
    pub fn unlimited<T>(&mut self, talk: impl FnOnce(&mut Self) -> T) -> T {
        let room = std::mem::replace(&mut self.supervision.limits().room, usize::MAX);
        let result = talk(self);
        self.supervision.limits().room = room;
        result
    }

    /// Kills the process, unless it has ended, and says why it did.
    pub fn end(&self) -> &Ending {
        self.supervision.limits().is_unwanted = true;
        self.supervision.ending.wait()
    }

    /// Ends the realm, and says whether the process is now as it started.
    fn close_realm(&mut self) -> bool {
        let limits = self.supervision.limits();
        let is_small = limits.room == ROOM && limits.last_bytes < MOST_LEFT_BYTES;
        drop(limits);
        is_small && self.ask_driver(&Request::Close).is_some_and(|is_restored| is_restored == true)
    }
}

impl Drop for NodeProcess {
    fn drop(&mut self) {
        self.supervision.limits().is_unwanted = true;
    }
}

/// A process serves one realm at a time. Starting one takes far longer than putting its globals back.
pub(crate) struct ProcessPool {
    launcher: NodeLauncher,
    idle: RefCell<Vec<NodeProcess>>,
    /// Why the first process did not start. No other is tried, since each document would wait for it.
    unusable: Option<Failure>,
}

impl ProcessPool {
    /// Starts the first process.
    pub fn new(launcher: NodeLauncher) -> Self {
        let first = NodeProcess::start(&launcher);
        Self { unusable: first.as_ref().err().cloned(), idle: Vec::from_iter(first).into(), launcher }
    }

    pub(super) fn take(&self) -> Result<NodeProcess, Failure> {
        self.unusable.clone().map_or(Ok(()), Err)?;
        let idle = self.idle.borrow_mut().pop().filter(|process| process.supervision.ending.get().is_none());
        let process = idle.map_or_else(|| NodeProcess::start(&self.launcher), Ok)?;
        let mut limits = process.supervision.limits();
        limits.first_bytes = limits.last_bytes;
        drop(limits);
        Ok(process)
    }

    pub(super) fn give_back(&self, mut process: NodeProcess) {
        if process.close_realm() {
            self.idle.borrow_mut().push(process);
        }
    }
}
