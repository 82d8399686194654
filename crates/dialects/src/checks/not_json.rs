//! A script left a value that JSON cannot hold.

use mstudio_sandbox::Loss;

use crate::{Code, Finding, Severity};

pub const CODE: Code = Code {
    name: "not-json",
    severity: Severity::Warning,
    summary: "The result holds NaN, Infinity, a Map, a function, or `undefined` in place of a value.",
    advice: "JSON cannot store these, so the value is lost. NaN mostly comes from arithmetic on something missing or on an object: check the type first.",
};

/// `base` is the pointer of the value that was read back.
pub fn finding(loss: &Loss, base: &str) -> Finding {
    let told = format!("is {}, which {}. Check the values that it is made from.", loss.what, loss.fate);
    super::loss::finding(&CODE, loss, base, &told)
}
