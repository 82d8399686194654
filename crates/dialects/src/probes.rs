//! A probe gives any bytes to a parser, and panics unless what must hold does. The seeded tests and the fuzz
//! targets call the same probes. Each dialect keeps its own, and the program calls none.

use mstudio_document::Position;

pub use crate::hosts::probes::*;

/// The line that divides an input that holds several texts.
const DIVIDER: &str = "\n====\n";

/// Those that are missing are empty.
pub fn parts<const N: usize>(bytes: &[u8]) -> [String; N] {
    let text = String::from_utf8_lossy(bytes);
    let mut parts = text.splitn(N, DIVIDER);
    std::array::from_fn(|_| parts.next().unwrap_or_default().to_owned())
}

#[track_caller]
pub fn assert_within(text: &str, place: Position) {
    let line = text.split('\n').nth((place.line as usize).wrapping_sub(1));
    let is_within = line.is_some_and(|line| (1..=line.chars().count() + 1).contains(&(place.column as usize)));
    assert!(is_within, "{place:?} is outside {text:?}");
}
