//! Instrumented runs.

mod record;

pub use record::{Assignment, FileReach, Reach, SiteKind, Trace};
