//! Words and places a finding about something that a result could not hold.

use mstudio_document::pointer;
use mstudio_sandbox::Loss;

use crate::{Code, Finding};

/// The message is the loss's place, and then `told`. `base` is the pointer of the value that was read back.
pub(super) fn finding(code: &Code, loss: &Loss, base: &str, told: &str) -> Finding {
    let place = pointer::readable(&loss.pointer);
    let place = if place.is_empty() { "The result" } else { &place };
    code.finding(format!("{place} {told}")).on([base, &loss.pointer].concat())
}
