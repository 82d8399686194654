//! A document's result is another when no document ran before it.

use mstudio_document::{Value, diff, pointer};

use super::{
    Migration,
    rerun::{Rerun, When},
};
use crate::{Code, Detail, Finding, Run, Severity};

pub const CODE: Code = Code {
    name: "order-dependent",
    severity: Severity::Warning,
    summary: "The result depends on which documents ran before.",
    advice: "The host loads a script once, so a counter, a cache or a shared default outside the function carries over from one document to the next. Declare it inside the function, or copy it there.",
};

pub fn check(migration: &Migration<'_>, run: &Run, rerun: &mut Rerun, is_repeatable: bool) -> Option<Finding> {
    let (alone, own) = rerun.run(migration.before, When::Now, Detail::Outcome);
    // Beside a real clock, a difference proves nothing.
    if alone.as_ref() == Some(migration.after) || (!is_repeatable && own.uses_chance()) {
        return None;
    }
    let fix = "Declare what the script changes inside its function.";
    let Some(alone) = alone else {
        return Some(CODE.finding(format!("This fails where no other document ran before it. {fix}")));
    };
    let edit = diff(&alone, migration.after).into_iter().next()?;
    let shown = |side: &Option<Value>| side.as_ref().map_or("absent".to_owned(), |own| run.mask.value(own).to_brief());
    let message = format!(
        "{} is {} after the documents before this one, and {} where it runs first. {fix}",
        pointer::readable(&edit.pointer),
        shown(&edit.after),
        shown(&edit.before),
    );
    let is_near = |at: &str| pointer::below(&edit.pointer, at).or(pointer::below(at, &edit.pointer)).is_some();
    let step = run.steps.iter().rposition(|step| step.changes.iter().any(|change| is_near(&change.pointer)));
    Some(Finding { step: step.map(|step| step as u32), ..CODE.finding(message).on(&edit.pointer) })
}
