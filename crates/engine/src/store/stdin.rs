//! Standard input, read by a thread of its own so that a cancelled run does not wait for the next line.

use std::{
    io::{self, BufRead, Read},
    sync::mpsc::{self, RecvTimeoutError},
    time::Duration,
};

use mstudio_sandbox::process::Cancel;

const CANCEL_POLL_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Stdin {
    chunks: mpsc::Receiver<io::Result<Vec<u8>>>,
    chunk: io::Cursor<Vec<u8>>,
    cancel: Cancel,
}

impl Stdin {
    pub fn new(cancel: &Cancel) -> Self {
        let (sender, chunks) = mpsc::sync_channel(4);
        std::thread::spawn(move || {
            let mut stdin = io::BufReader::with_capacity(64 << 10, io::stdin());
            loop {
                let chunk = stdin.fill_buf().map(<[u8]>::to_vec);
                let length = chunk.as_ref().map_or(0, Vec::len);
                if sender.send(chunk).is_err() || length == 0 {
                    break;
                }
                stdin.consume(length);
            }
        });
        Self { chunks, chunk: io::Cursor::default(), cancel: cancel.clone() }
    }
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.fill_buf()?.is_empty() {
            match self.chunks.recv_timeout(CANCEL_POLL_INTERVAL) {
                Ok(chunk) => self.chunk = io::Cursor::new(chunk?),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) if self.cancel.is_cancelled() => {
                    return Err(io::Error::other("cancelled"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        self.chunk.read(buffer)
    }
}
