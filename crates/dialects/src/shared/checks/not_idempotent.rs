//! The host's next upgrade would change a migrated document again, or fail on it.

use mstudio_document::{Cause, Change, ChangeKind, pointer};

use super::{Examined, Migration, Q_ITEM, Q_SCRIPT, SharedHook, rerun::When};
use crate::{Check, Code, Detail, Example, Finding, Guidance, Severity, Status, StepReport, codes};

pub const CODE: Code = Code {
    name: "not-idempotent",
    severity: Severity::Warning,
    summary: "Running the scripts again on the result, as the host's next upgrade would, changes it again or fails.",
    advice: "A value would be converted twice. Guard the change: test the version that the document was stored with, or that the old shape is still there.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Migrating this {document} a second time would change it again",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "width": 0.4, "unit": "m" }"#)],
        wrong: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) => {
              item.width *= 1000
              item.unit = "mm"
              return { item, isChanged: true }
            }"#,
        )],
        right: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) => {
              if (item.unit === "mm") return { item, isChanged: false }
              item.width *= 1000
              item.unit = "mm"
              return { item, isChanged: true }
            }"#,
        )],
    },
};

pub(super) const HOOKS: &[SharedHook] = &[SharedHook::Result(check)];

const FIX: &str = "Do this only where the old version or the old shape is still there.";
const LONGEST_VALUE: usize = 60;

fn check(examined: &mut Examined<'_>) -> Vec<Finding> {
    let (Migration { bundle, after, .. }, first) = (examined.migration, examined.run);
    let is_wanted = examined.has_changed && !examined.sources.silences.is_everywhere(CODE.name);
    let Some(rerun) = examined.rerun.as_mut().filter(|_| is_wanted) else { return Vec::new() };
    if !first.has_written || !bundle.runs_again() || rerun.second_run(after).is_same {
        return Vec::new();
    }
    // A value that is made from the installed version rightly follows it.
    let told_the_same = rerun.result(after, When::SameUpgrade);
    let is_again = |change: &Change| {
        told_the_same.as_ref().is_none_or(|again| again.at(&change.pointer) != after.at(&change.pointer))
    };
    let follows_version = |change: &Change| {
        change.kind == ChangeKind::Changed && after.at(&change.pointer).is_some() && !is_again(change)
    };
    let (result, second) = rerun.run(after, When::NextUpgrade, Detail::Changes);
    let (steps, findings) = second.finish();
    let mut found = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let is_same = |earlier: &StepReport| {
            earlier.pointer == step.pointer && (!earlier.pointer.is_empty() || earlier.name == step.name)
        };
        let in_place = first.steps.get(index).filter(|earlier| is_same(earlier)).map(|_| index);
        let Some(at) = in_place.or_else(|| first.steps.iter().position(is_same)) else { continue };
        // An abort is a guard that the author wrote.
        let is_fault = |finding: &&Finding| {
            finding.step == Some(index as u32) && finding.is_error() && !finding.is(&codes::ABORTED)
        };
        // A part that the first run left alone is not being migrated twice.
        let is_twice = step.pointer.is_empty() || first.steps[at].status == Status::Changed;
        let finding = match findings.iter().find(is_fault) {
            Some(error) => {
                let cause = error.message.trim_end_matches('.');
                let message = format!("A second run, on the result, fails: {cause}. {FIX}");
                Some(CODE.finding(message).on(&step.pointer).at(error.location.as_deref().cloned()))
            }
            None if result.is_none() && step.pointer.is_empty() => None,
            None => {
                let is_conversion = |change: &&Change| {
                    !matches!(change.cause, Some(Cause::Rule(_))) && !change.is_moved_key() && !follows_version(change)
                };
                step.changes.iter().find(is_conversion).map(|change| changed(change, step))
            }
        };
        found.extend(finding.filter(|_| is_twice).map(|finding| Finding { step: Some(at as u32), ..finding }));
    }
    found
}

fn changed(change: &Change, step: &StepReport) -> Finding {
    let shown = |json: &Option<String>| crate::cut(json.as_deref().unwrap_or_default(), LONGEST_VALUE);
    let path = pointer::readable(pointer::below(&change.pointer, &step.pointer).unwrap_or(&change.pointer));
    let (before, after) = (shown(&change.before), shown(&change.after));
    let what = match change.kind {
        ChangeKind::Changed => format!("changes {path} again, from {before} to {after}"),
        ChangeKind::Added => format!("adds {path}, as {after}"),
        ChangeKind::Removed => format!("removes {path}, which is {before}"),
        ChangeKind::Renamed | ChangeKind::Moved => format!("moves a value to {path}"),
    };
    CODE.finding(format!("A second run, on the result, {what}. {FIX}")).on(&change.pointer)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_value_that_is_converted_twice_is_found() {
        Trial::of(&CHECK).with_q_body("item.width *= 1000").finds_on(&["/width"]);
    }

    #[test]
    fn setting_the_same_value_twice_is_harmless() {
        Trial::of(&CHECK).with_q_body("item.height = 300").finds_none();
    }
}
