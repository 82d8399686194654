//! The state behind the window, free of any GUI library.
//!
//! The window changes things with an [`Action`], reads with a [`Query`], and hears of every change as an
//! [`Event`]. Documents and reports stay here: a query answers with only the rows in view.
//!
//! `editor`, `samples`, `preview`, `migration` and `persistence` each own their state. `rows` turns the preview's
//! results into what the panes show. Only `app` knows them all. `tests/studio/layers.rs` lists what each may import.

mod app;
mod background;
mod choices;
mod editor;
mod error;
mod files;
mod migration;
mod persistence;
mod preview;
mod rows;
mod samples;

pub use app::{Action, Answer, Event, Query, Studio};
pub use error::{Error, Result};
