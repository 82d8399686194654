use crate::{
    Code, Finding, Severity,
    hosts::desk::bundle::{DeskBundle, Function},
    shared::near_names,
};

pub const CODE: Code = Code {
    name: "unknown-function",
    severity: Severity::Warning,
    summary: "A function's key is almost the name of a state machine, and is the name of none in either version.",
    advice: "Desk chooses a function by the stored name, so a misspelt one is never called. Correct the key.",
};

/// Without the old version, any key may be the old name of a state machine.
pub fn check(function: &Function, bundle: &DeskBundle) -> Option<Finding> {
    let (from, link) = (bundle.from.as_ref()?, &function.link);
    let unserved = from.machines.keys().map(String::as_str).filter(|name| bundle.function(name).is_none());
    let meant =
        near_names::meant(link, unserved).filter(|_| !from.has_machine(link) && !bundle.release.has_machine(link))?;
    let message = format!("No state machine is called {link}, so this function never runs. Did you mean {meant}?");
    Some(CODE.finding(message).at(function.location.clone()))
}
