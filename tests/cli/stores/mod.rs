//! Stores and the journal, with a script that shows how often it ran on a document.

pub mod counter;
#[cfg(all(unix, debug_assertions))]
mod faults;
mod forms;
#[cfg(debug_assertions)]
mod kills;
mod limits;
mod once;
mod out;
#[cfg(debug_assertions)]
mod races;
mod saved;
mod splitting;
#[cfg(unix)]
mod terminal;
mod undo;

use counter::*;

use crate::harness::Scratch;
