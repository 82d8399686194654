use crate::{Code, Finding, Severity, hosts::desk::bundle::Function};

pub const CODE: Code = Code {
    name: "not-async",
    severity: Severity::Error,
    summary: "A migration function is not declared `async`.",
    advice: "Desk refuses it, even where it returns a promise, and the installation or import fails. Write `async` before it.",
};

pub fn check(function: &Function) -> Result<(), Finding> {
    if function.is_async {
        return Ok(());
    }
    let message = format!(
        "The migration of {} is not an async function, so Desk refuses it. Declare it with async.",
        function.link
    );
    Err(CODE.finding(message).at(function.location.clone()))
}
