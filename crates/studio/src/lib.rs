//! The state behind the window, free of any GUI library.
//!
//! The window changes things with an [`Action`], reads with a [`Query`], and hears of every change as an
//! [`Event`]. Documents and reports stay here: a query answers with only the rows in view.

mod app;
mod editor;
mod error;
mod files;
mod migration;
mod persistence;
mod preview;
mod rows;
mod samples;

pub use app::{
    Event, Studio,
    action::Action,
    query::{Answer, Query},
};
pub use error::{Error, Result};
