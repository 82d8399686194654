//! Worker processes: the parent's pool, the pipe between the two, and the worker's watchdog and confinement.

pub mod confinement;
pub mod memory;
mod pipe;
mod pool;
pub mod watchdog;

pub use pipe::{receive, send};
pub use pool::{Cancel, Pool, WORKER_ARGUMENT, Worker, is_worker, node_of_worker};

pub use crate::raw::Allocator;

/// The stack of a thread that runs scripts: several times what the interpreter may use.
pub const STACK_BYTES: usize = 8 * crate::state::SCRIPT_STACK_BYTES;
