//! A script's `isChanged` disagrees with what it did to the item.

use mstudio_document::{Value, diff, pointer};
use mstudio_sandbox::Handle;

use super::{MigratedItem, QHook, ScriptReturn};
use crate::{
    Check, Code, Example, Finding, Guidance, Run, Severity,
    checks::{Q_ADD_UNIT, Q_RAIN, Q_SCRIPT},
};

pub const CODE: Code = Code {
    name: "false-change-flag",
    severity: Severity::Warning,
    summary: "The script's claim of a change disagrees with the diff.",
    advice: "Q saves an item only when a script sets `isChanged`. A change without the flag is lost, unless another script happens to set it; the flag without a change saves a new revision on every run. Set it exactly where the item changes.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The migration misreports whether it changed this {document}",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[Q_RAIN],
        wrong: &[(Q_SCRIPT, r#"exports.migrate = (item) => ({ item: { unit: "mm", ...item } })"#)],
        right: &[Q_ADD_UNIT],
    },
};

pub(super) const HOOKS: &[QHook] = &[QHook::Return(dropped_copy), QHook::Item(check)];

/// A plain migration reads the item only after the last script, so there the scripts are judged together.
fn check(&MigratedItem { stored, outcomes, .. }: &MigratedItem, run: &mut Run) {
    let is_saved = outcomes.iter().any(|outcome| outcome.is_flagged);
    let (mut before, mut first) = (stored, 0);
    for (last, outcome) in outcomes.iter().enumerate() {
        let Some(after) = &outcome.item else { continue };
        let flagged = (first..=last).find(|index| outcomes[*index].is_flagged);
        let found = match (flagged, after == before) {
            (Some(index), true) if after.eq_in_order(before) => {
                let message = format!(
                    "{} sets isChanged, but the item is the same as before, so Q saves it again on every run. Set the flag only where something changes.",
                    outcomes[index].name
                );
                Some((index, CODE.finding(message)))
            }
            (None, false) => {
                let who = if first == last { outcome.name } else { "A script" };
                let fate = match is_saved {
                    true => "It is saved only because another script sets the flag",
                    false => "Q discards the change",
                };
                let at = first_difference(before, after);
                let path = pointer::readable(&at);
                let message = format!(
                    "{who} changes {path} without setting isChanged. {fate}. Set the flag where the item changes."
                );
                Some((last, CODE.finding(message).at_writer_of(&at).on(at)))
            }
            _ => None,
        };
        if let Some((index, finding)) = found {
            let is_known = flagged.is_some() || first == last;
            let location = outcomes[index].location.clone().filter(|_| is_known);
            run.report(Finding { step: is_known.then_some(index as u32), ..finding.at(location) });
        }
        (before, first) = (after, last + 1);
    }
}

/// Whether a script set the flag and changed nothing, which is the one case with no place in the item.
pub fn is_empty_claim(finding: &Finding) -> bool {
    finding.is(&CODE) && finding.pointer.is_none()
}

/// What a second run's finding says of the first, where the flag is set on an item that is migrated already.
pub fn of_second_run(finding: &Finding) -> Option<Finding> {
    let script = mstudio_sandbox::file_name(&finding.location.as_ref()?.file);
    let message = format!(
        "On the migrated item, {script} sets isChanged again and changes nothing, so Q saves it again on every run. Set the flag only where something changes."
    );
    is_empty_claim(finding).then(|| Finding { message, ..finding.clone() })
}

/// A result without the flag, whose `item` is a changed copy.
fn dropped_copy(&ScriptReturn { result, is_flagged, item, before, is_thorough }: &ScriptReturn) -> Option<Finding> {
    if is_flagged || !is_thorough || result.is_promise() {
        return None;
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_flag_without_a_change_is_found() {
        let found = Trial::of(&CHECK)
            .with(Q_SCRIPT, "exports.migrate =\n»function (item) { return { item, isChanged: true } }")
            .finds();
        assert!(is_empty_claim(&found[0]));
    }

    #[test]
    fn a_flag_that_is_always_set_is_found_on_an_item_that_needs_it() {
        let script = |flag| {
            format!(
                "exports.migrate =\n»function (item) {{ const {{ unit }} = item; item.unit = 'mm'; return {{ item, isChanged: {flag} }} }}"
            )
        };
        Trial::of(&CHECK).with(Q_SCRIPT, &script("true")).finds();
        Trial::of(&CHECK).with(Q_SCRIPT, &script("!unit")).finds_none();
    }

    #[test]
    fn a_changed_copy_needs_the_flag() {
        let script = |flag| format!("exports.migrate = (item) => ({{ item: {{ ...item, unit: 'mm' }}, {flag} }})");
        Trial::of(&CHECK).with(Q_SCRIPT, &script("")).finds_on(&["/unit"]);
        Trial::of(&CHECK).with(Q_SCRIPT, &script("isChanged: !item.unit")).finds_none();
    }
}
