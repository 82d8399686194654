//! Finds an `isChanged` that disagrees with what the script did. Q saves by the flag alone, so a change without it is
//! lost, and the flag without a change makes a new revision on every run. Set it exactly where the item changes.

use mstudio_document::{Value, diff, pointer};
use mstudio_sandbox::Handle;

use crate::{Code, Finding, Run, Severity, hosts::q::chain::Turn};

pub const CODE: Code = Code {
    name: "false-change-flag",
    severity: Severity::Warning,
    summary: "The script's claim of a change disagrees with the diff.",
    advice: "Q saves an item only when a script sets `isChanged`. A change without the flag is lost, unless another script happens to set it; the flag without a change saves a new revision on every run. Set it exactly where the item changes.",
};

/// Scripts whose results were not read one by one are judged together.
pub fn check(document: &Value, turns: &[Turn], run: &mut Run) {
    let is_saved = turns.iter().any(|turn| turn.is_flagged);
    let (mut before, mut first) = (document, 0);
    for (last, turn) in turns.iter().enumerate() {
        let Some(after) = &turn.item else { continue };
        let flagged = (first..=last).find(|index| turns[*index].is_flagged);
        let found = match (flagged, after == before) {
            (Some(index), true) if after.eq_in_order(before) => {
                let message = format!(
                    "{} sets isChanged, but the item is the same as before, so Q saves it again on every run. Set the flag only where something changes.",
                    turns[index].name
                );
                Some((index, CODE.finding(message)))
            }
            (None, false) => {
                let who = if first == last { turn.name } else { "A script" };
                let fate = if is_saved {
                    "It is saved only because another script sets the flag"
                } else {
                    "Q discards the change"
                };
                let at = first_difference(before, after);
                let message = format!(
                    "{who} changes {} without setting isChanged. {fate}. Set the flag where the item changes.",
                    pointer::readable(&at)
                );
                Some((last, CODE.finding(message).on(at)))
            }
            _ => None,
        };
        if let Some((index, finding)) = found {
            let is_known = flagged.is_some() || first == last;
            let location = turns[index].location.clone().filter(|_| is_known);
            run.report(Finding { step: is_known.then_some(index as u32), ..finding.at(location) });
        }
        (before, first) = (after, last + 1);
    }
}

/// Whether a script set the flag and changed nothing, which is the one case with no place in the item.
pub fn is_empty_claim(finding: &Finding) -> bool {
    finding.is(&CODE) && finding.pointer.is_none()
}

/// A result without the flag, whose `item` is a changed copy.
pub fn dropped_copy(result: &Handle, item: &Handle, before: &Value) -> Option<Finding> {
    let read = |handle: &Handle| handle.realm().export(handle, Some(before)).ok()?.value;
    let copy = read(&result.get("item").ok().filter(Handle::is_object)?).filter(|copy| copy != before)?;
    let at = first_difference(&read(item).filter(|kept| kept == before)?, &copy);
    let message = format!(
        "migrate returns a copy with another {}, but does not set isChanged, so Q discards the copy. Set the flag.",
        pointer::readable(&at)
    );
    Some(CODE.finding(message).on(at))
}

fn first_difference(before: &Value, after: &Value) -> String {
    diff(before, after).into_iter().next().map(|edit| edit.pointer).unwrap_or_default()
}
