//! Finds a `migrate` that is async. The route does not wait, so it never sees the result. Make it synchronous.

use crate::{Code, Finding, Severity};

pub const CODE: Code = Code {
    name: "unawaited-promise",
    severity: Severity::Warning,
    summary: "A Q script's `migrate` returns a promise.",
    advice: "The tool's route does not wait for it, and a promise has no `isChanged`, so the item is not saved. Remove `async`, and return `{ isChanged, item }` itself.",
};

pub fn finding() -> Finding {
    CODE.finding(
        "migrate returns a promise, which Q does not wait for, so its isChanged is never seen. Make it synchronous.",
    )
}
