//! The result holds a long integer as text, with the digits that JavaScript rounded it to.

use mstudio_sandbox::Loss;

use crate::{Code, Finding, Severity};

pub const CODE: Code = Code {
    name: "rounded-integer",
    severity: Severity::Warning,
    summary: "A string or a key in the result holds a stored integer past 2^53, with other digits.",
    advice: "JavaScript rounds such integers before it turns them into text, in the host too. Two ids may so become one key, and a row is then lost. Keep them as numbers, or have the host store them as strings.",
};

/// `base` is the pointer of the value that was read back.
pub fn finding(loss: &Loss, base: &str) -> Finding {
    let told =
        format!("has {}. The host writes the same, but it is not the stored integer. Keep it as a number.", loss.what);
    super::loss::finding(&CODE, loss, base, &told)
}
