//! Takes a group's replacements to the disk while the next ones are still being made, so that its commit waits little.

use std::{
    io,
    path::{Path, PathBuf},
    thread::JoinHandle,
};

use crate::journal::disk;

/// Fewer replacements than this are left for the commit.
const FILES_PER_SYNC: usize = 256;

#[derive(Default)]
pub(super) struct Syncing {
    waiting: Vec<PathBuf>,
    /// The latest sync. It joins the thread before it, so its result covers all earlier syncs.
    thread: Option<JoinHandle<io::Result<()>>>,
}

impl Syncing {
    pub fn add(&mut self, replacement: PathBuf) {
        self.waiting.push(replacement);
        if self.waiting.len() >= FILES_PER_SYNC && self.thread.as_ref().is_none_or(JoinHandle::is_finished) {
            let earlier = std::mem::take(self);
            self.thread = Some(std::thread::spawn(move || earlier.finish()));
        }
    }

    /// Waits until all that was added is on the disk.
    pub fn finish(self) -> io::Result<()> {
        let synced = disk::sync_files(&self.waiting.iter().map(PathBuf::as_path).collect::<Vec<&Path>>());
        self.thread
            .map_or(Ok(()), |thread| thread.join().unwrap_or_else(|_| Err(io::ErrorKind::Other.into())))
            .and(synced)
    }
}
