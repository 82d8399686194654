//! A document's result is another when no document ran before it.

use mstudio_document::{Value, diff, pointer};

use super::{Examined, Q_SCRIPT, SharedHook, rerun::When};
use crate::{Check, Code, Detail, Example, Finding, Guidance, Severity};

pub const CODE: Code = Code {
    name: "order-dependent",
    severity: Severity::Warning,
    summary: "The result depends on which documents ran before.",
    advice: "The host loads a script once, so a counter, a cache or a shared default outside the function carries over from one document to the next. Declare it inside the function, or copy it there.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The result depends on what was migrated before this {document}",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            ("samples/rain.json", r#"{ "rows": [{ "name": "May" }] }"#),
            ("samples/snow.json", r#"{ "rows": [{ "name": "June" }] }"#),
        ],
        wrong: &[(
            Q_SCRIPT,
            "
            let count = 0
            exports.migrate = (item) => {
              if (item.rows[0].key) return { item, isChanged: false }
              for (const row of item.rows) row.key = ++count
              return { item, isChanged: true }
            }",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) => {
              if (item.rows[0].key) return { item, isChanged: false }
              let count = 0
              for (const row of item.rows) row.key = ++count
              return { item, isChanged: true }
            }",
        )],
    },
};

pub(super) const HOOKS: &[SharedHook] = &[SharedHook::Result(|examined| check(examined).into_iter().collect())];

fn check(examined: &mut Examined<'_>) -> Option<Finding> {
    let Examined { migration, run, is_repeatable, .. } = *examined;
    let is_wanted = !examined.is_first && !examined.sources.silences.is_everywhere(CODE.name);
    let rerun = examined.rerun.as_mut().filter(|rerun| is_wanted && rerun.keeps_state)?;
    let (alone, lone_run) = rerun.run(migration.before, When::Now, Detail::Outcome);
    // Beside a real clock, a difference proves nothing.
    if alone.as_ref() == Some(migration.after) || (!is_repeatable && lone_run.uses_chance()) {
        return None;
    }
    let fix = "Declare what the script changes inside its function.";
    let Some(alone) = alone else {
        return Some(CODE.finding(format!("This fails where no other document ran before it. {fix}")));
    };
    let edit = diff(&alone, migration.after).into_iter().next()?;
    let shown =
        |side: &Option<Value>| side.as_ref().map_or("absent".to_owned(), |value| run.mask.value(value).to_brief());
    let (path, now, first) = (pointer::readable(&edit.pointer), shown(&edit.after), shown(&edit.before));
    let message =
        format!("{path} is {now} after the documents before this one, and {first} where it runs first. {fix}");
    let is_near = |at: &str| pointer::below(&edit.pointer, at).or(pointer::below(at, &edit.pointer)).is_some();
    let step = run.steps.iter().rposition(|step| step.changes.iter().any(|change| is_near(&change.pointer)));
    Some(Finding { step: step.map(|step| step as u32), ..CODE.finding(message).on(&edit.pointer) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn state_counts_only_where_it_reaches_the_result() {
        let trial = |body: &str| {
            Trial::of(&CHECK).with_q_body(&format!("globalThis.seen = (globalThis.seen ?? 0) + 1; {body}"))
        };
        trial("item.number ??= seen").finds_on(&["/number"]);
        trial("item.number ??= 1").finds_none();
    }
}
