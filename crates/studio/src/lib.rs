//! The state behind the window, free of any GUI library.
//!
//! The window changes things with an [`Action`], reads with a [`Query`], and hears of every change as an
//! [`Event`]. Documents and reports stay here: a query answers with only the rows in view.

mod action;
mod buffer;
mod bundle_action;
mod closeup;
mod credentials;
mod disk;
mod error;
mod files;
mod followup;
mod keeper;
mod migrate;
mod opening;
mod project;
mod query;
mod reported;
mod results;
mod rows;
mod runner;
mod samples;
mod sampling;
mod silencing;
mod stored;
mod studio;
mod workspace;

pub use action::Action;
pub use error::{Error, Result};
pub use query::{Answer, Query};
pub use studio::{Event, Studio};
