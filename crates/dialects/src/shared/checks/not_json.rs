//! A script left a value that JSON cannot hold.

use mstudio_sandbox::Loss;

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Finding, Guidance, Run, Severity};

pub const CODE: Code = Code {
    name: "not-json",
    severity: Severity::Warning,
    summary: "The result holds NaN, Infinity, a Map, a function, or `undefined` in place of a value.",
    advice: "JSON cannot store these, so the value is lost. NaN mostly comes from arithmetic on something missing or on an object: check the type first.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A value comes out unusable, and will be lost",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "width": "40%" }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { share: item.width / 100, ...item }, isChanged: !item.share })",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { share: parseFloat(item.width) / 100, ...item }, isChanged: !item.share })",
        )],
    },
};

/// `Step::export` raises it, as it reads a result back.
pub(super) const HOOKS: &[SharedHook] = &[];

/// `base` is the pointer of the value that was read back.
pub fn finding(loss: &Loss, base: &str) -> Finding {
    let told = format!("is {}, which {}. Check the values that it is made from.", loss.what, loss.fate);
    super::loss::finding(&CODE, loss, base, &told)
}

/// For a document that becomes JSON only after its last step, whose index is `None` if the result is not stored. A NaN
/// then counts once, for the script that made it, and only if it stays.
pub fn keep_lasting(run: &mut Run, last_step: Option<usize>) {
    let is_final =
        |finding: &&Finding| finding.is(&CODE) && last_step.is_some_and(|last| finding.step == Some(last as u32));
    let mut lasting: Vec<_> = run.findings.iter().filter(is_final).map(|finding| finding.pointer.clone()).collect();
    run.findings.retain(|finding| {
        !finding.is(&CODE)
            || lasting.iter().position(|pointer| *pointer == finding.pointer).map(|at| lasting.remove(at)).is_some()
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn each_lost_value_is_found() {
        for value in ["NaN", "1 / 0", "new Map([[1, 2]])", "() => 1"] {
            Trial::of(&CHECK).with_q_body(&format!("item.share = {value}; item.unit = 1")).finds_on(&["/share"]);
        }
    }

    #[test]
    fn a_date_is_stored_as_text() {
        Trial::of(&CHECK).with_q_body("item.since = new Date(0)").finds_none();
    }
}
