//! The result holds a long integer as text, with the digits that JavaScript rounded it to.

use mstudio_sandbox::Loss;

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Finding, Guidance, Severity};

pub const CODE: Code = Code {
    name: "rounded-integer",
    severity: Severity::Warning,
    summary: "A string or a key in the result holds a stored integer past 2^53, with other digits.",
    advice: "JavaScript rounds such integers before it turns them into text, in the host too. Two ids may so become one key, and a row is then lost. Keep them as numbers, or have the host store them as strings.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A long number becomes text with other digits",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "owner": 9007199254740993 }"#)],
        wrong: &[(
            Q_SCRIPT,
            r#"
            exports.migrate = (item) =>
              ({ item: { author: "user-" + item.owner, ...item }, isChanged: !item.author })"#,
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { author: { user: item.owner }, ...item }, isChanged: !item.author })",
        )],
    },
};

/// `Step::export` raises it, as it reads a result back.
pub(super) const HOOKS: &[SharedHook] = &[];

/// `base` is the pointer of the value that was read back.
pub fn finding(loss: &Loss, base: &str) -> Finding {
    let told =
        format!("has {}. The host writes the same, but it is not the stored integer. Keep it as a number.", loss.what);
    super::loss::finding(&CODE, loss, base, &told)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn only_digits_that_differ_are_found() {
        Trial::of(&CHECK).with_q_body("item.author = String(item.owner)").finds_on(&["/author"]);
        Trial::of(&CHECK)
            .with(Q_ITEM, r#"{ "owner": 12 }"#)
            .with_q_body("item.author = String(item.owner)")
            .finds_none();
    }
}
