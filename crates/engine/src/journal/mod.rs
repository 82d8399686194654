//! The journal: what each run wrote, the originals, and which scripts each document has had. It makes a run
//! resumable and undoable, and keeps a script from being applied twice.
//!
//! A run has a folder with a header, a log that only grows, the originals end to end, marks, and an index. Before a
//! document is replaced, its original and an [`format::LogEntry::Intent`] are on the disk.

pub(crate) mod applied;
pub(crate) mod content;
pub(crate) mod disk;
pub(crate) mod format;
mod history;
mod index;
pub(crate) mod ledger;
mod lock;
pub(crate) mod log;
pub(crate) mod marks;
pub(crate) mod pause;
pub(crate) mod piped;
pub(crate) mod recall;
pub(crate) mod recorder;
pub(crate) mod revisions;
pub(crate) mod run;
mod salvage;
mod table;
mod undo;

use std::path::PathBuf;

pub use applied::Doubt;
pub(crate) use disk::is_temporary;
pub use format::LeftOut;
pub use history::{HistoryEntry, Pruned, RunRecord, RunState, history, history_entries, prune};
pub(crate) use lock::{Claim, Gate, Lock};
pub use salvage::salvage;
pub use undo::{Refusal, Undone, undo};
pub(crate) use undo::{restore, take_back_unfinished};

use crate::Error;

/// The folder of all runs, which may not exist yet.
pub fn folder() -> Result<PathBuf, Error> {
    Ok(crate::data_folder()?.join("journal"))
}
