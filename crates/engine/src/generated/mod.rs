//! Documents made from the old version's schema, and what running the scripts on them shows.
//!
//! `rounds` makes a few documents that set every field. Fields that come through them untouched need no more. Each
//! other field then gets documents of its own, which `losses` compares with each other. `company` tries it beside
//! other fields, and `parts` one part at a time. `faults` gathers what failed, and `shrink` finds the smallest document
//! that shows it.

mod company;
mod faults;
mod losses;
mod parts;
mod reach;
pub(crate) mod rounds;
mod sample;
mod shrink;
mod survey;
mod trial;
pub(crate) mod views;

pub(crate) use faults::Fault;
pub(crate) use losses::{Flaw, FlawKind};
pub use reach::Reached;
pub use sample::NewSample;
pub(crate) use survey::Survey;
pub(crate) use trial::{Choice, Made, Trial, Tried};

/// Whether `inner` is the name of the field `outer`, or of one within it.
pub(crate) fn is_within(inner: &str, outer: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
}
