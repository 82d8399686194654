//! The result holds a long integer whose digits cannot be known.

use mstudio_sandbox::Loss;

use crate::{Code, Finding, Severity};

pub const CODE: Code = Code {
    name: "uncertain-integer",
    severity: Severity::Error,
    summary: "The result holds an integer past 2^53, and it is not certain which of the stored ones it is.",
    advice: "JavaScript rounds such integers, and several may become one number. Each keeps its digits when it is moved or copied, but not through arithmetic or edited text, as one of several alike among the keys of a Map or a Set, or into another document. Copy with spread or `structuredClone`, or store such ids as strings.",
};

/// `base` is the pointer of the value that was read back.
pub fn finding(loss: &Loss, base: &str) -> Finding {
    let told = format!(
        "is {}, so its digits are not known. Copy it as it is: not through text, arithmetic or a Map's keys, and not from another document.",
        loss.what,
    );
    super::loss::finding(&CODE, loss, base, &told)
}
