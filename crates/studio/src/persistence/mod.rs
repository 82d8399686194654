//! What outlives the window.

pub mod autosave;
pub mod settings;
