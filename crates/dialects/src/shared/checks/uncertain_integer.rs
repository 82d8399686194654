//! The result holds a long integer whose digits cannot be known.

use mstudio_sandbox::Loss;

use super::{Q_ITEM, Q_SCRIPT, SharedHook};
use crate::{Check, Code, Example, Finding, Guidance, Remedy, Severity};

pub const CODE: Code = Code {
    name: "uncertain-integer",
    severity: Severity::Error,
    summary: "The result holds an integer past 2^53, and it is not certain which of the stored ones it is.",
    advice: "JavaScript rounds such integers, and several may become one number. Each keeps its digits when it is moved or copied, but not through arithmetic or edited text, as one of several alike among the keys of a Map or a Set, or into another document. Copy with spread or `structuredClone`, or store such ids as strings.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A long number would be stored with other digits",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(Q_ITEM, r#"{ "owner": 9007199254740993 }"#)],
        wrong: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { author: Number(String(item.owner)), ...item }, isChanged: !item.author })",
        )],
        right: &[(
            Q_SCRIPT,
            "
            exports.migrate = (item) =>
              ({ item: { author: item.owner, ...item }, isChanged: !item.author })",
        )],
    },
};

/// `Step::export` raises it, as it reads a result back.
pub(super) const HOOKS: &[SharedHook] = &[];

/// `base` is the pointer of the value that was read back.
pub fn finding(loss: &Loss, base: &str) -> Finding {
    let (advice, remedies): (_, &[_]) = match mstudio_sandbox::runs_scripts_in_node() {
        true => (
            "In Node it keeps them only in its own object or list. QuickJS can follow a copy.",
            &[Remedy::CompareWithNode],
        ),
        false => {
            ("Copy it as it is: not through text, arithmetic or a Map's keys, and not from another document.", &[])
        }
    };
    let told = format!("is {}, so its digits are not known. {advice}", loss.what);
    super::loss::finding(&CODE, loss, base, &told).with_remedies(remedies)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn arithmetic_loses_the_digits_and_a_copy_keeps_them() {
        Trial::of(&CHECK).with_q_body("item.author = item.owner * 1").finds_on(&["/author"]);
        Trial::of(&CHECK).with_q_body("item.author = structuredClone(item).owner").finds_none();
    }
}
