//! Gives each document each script once. The journal recalls a document's past, and this compares it with the
//! bundle, tells the worker which scripts to leave out, and turns what remains in doubt into a conflict.

mod comparison;
mod decider;
mod format_1;
mod messages;
mod originals;
mod redo;
mod scripts;
mod settler;

pub(super) use decider::{Decider, Decision};
pub(super) use messages::DocumentSelector;
pub use mstudio_dialects::WayOut;
pub(super) use scripts::ScriptSet;
use serde::Serialize;
pub(super) use settler::{Settled, Settler};
use ts_rs::TS;

use crate::journal::Doubt;

/// Comes with a conflict that only the user can settle, and with a result of a bundle that has changed since.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Question {
    pub doubt: Doubt,
    /// The likeliest first.
    pub ways: Vec<WayOut>,
}
