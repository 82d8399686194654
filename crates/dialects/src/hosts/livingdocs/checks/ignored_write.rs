//! Finds what a migration changes or returns in vain. The server commits only the parts that are returned by their own
//! names, and never `systemdata`. Return each part that the script changes.

use mstudio_document::{Edit, Value, diff, pointer};
use mstudio_sandbox::{Asked, Handle, Location};

use crate::{
    Step, codes,
    hosts::livingdocs::{
        document::{CONTENT, Form, LIVINGDOC, SYSTEM},
        loaded::Function,
    },
    interface::traced::asked_by,
    shared::near_names,
};

fn report(function: &Function, message: String, at: String, writer: Option<Location>, step: &mut Step) {
    step.report(codes::IGNORED_WRITE.finding(message).on(at).at(writer).at(function.location.clone()));
}

/// The first difference, within a part, from what the script was given.
fn difference(value: &Handle, given: &Value) -> Option<Edit> {
    let now = value.realm().export(value, Some(given)).ok()?.value.unwrap_or_default();
    diff(given, &now).into_iter().next()
}

/// The parts that were changed in place and not returned.
pub fn mutated(function: &Function, argument: &Handle, given: &Value, returned: &[&str], form: Form, step: &mut Step) {
    for part in function.kind.parts().iter().filter(|part| !returned.contains(part)) {
        let Some(edit) = given.get(part).and_then(|given| difference(&argument.get(part).ok()?, given)) else {
            continue;
        };
        let within = format!("/{part}{}", edit.pointer);
        let place = pointer::readable(&within);
        let message = match *part {
            SYSTEM => format!(
                "The script changes {place}, but systemdata is read-only, so the change is discarded. Remove the write."
            ),
            _ => format!(
                "The script changes {place}, but does not return {part}, so the change is discarded. Return {{{part}}}."
            ),
        };
        report(function, message, form.pointer(part) + &edit.pointer, argument.writer(&within, asked_by(&edit)), step);
    }
}

/// A key of the result that is no part. Handing back what was given, such as `systemdata`, is harmless.
pub fn returned(
    function: &Function,
    result: &Handle,
    key: &str,
    value: &Handle,
    given: Option<&Value>,
    step: &mut Step,
) {
    let is_further_item = key.parse::<usize>().is_ok_and(|index| index > 0);
    if is_further_item || given.is_some_and(|given| difference(value, given).is_none()) {
        return;
    }
    let parts: Vec<_> = function.kind.parts().iter().copied().filter(|part| *part != SYSTEM).collect();
    let what = if key == "0" { "a list".to_owned() } else { format!("'{key}'") };
    let hint = match near_names::meant(key, parts.iter().copied()) {
        Some(part) => format!("Name it '{part}'."),
        None => format!("It commits only {{{}}}.", parts.join(", ")),
    };
    report(
        function,
        format!("{} returns {what}, which the server ignores. {hint}", function.kind.name()),
        String::new(),
        result.writer(&pointer::join("", key), Asked::Written),
        step,
    );
}

/// Keys of a returned `serializedLivingdoc` that the public API's shape has no place for.
pub fn unplaced(function: &Function, part: &str, value: &Value, form: Form, step: &mut Step) {
    let keys = value.members().iter().filter(|_| (form, part) == (Form::PublicApi, LIVINGDOC));
    for (key, _) in keys.filter(|(key, _)| !matches!(key.as_str(), CONTENT | "design")) {
        let message = format!(
            "The script adds {LIVINGDOC}.{key}, which a document from the public API has no place for, so it is not written. Migrate the stored form to keep it."
        );
        let writer = step.writer(&pointer::join(&form.pointer(part), key), Asked::Written);
        report(function, message, String::new(), writer, step);
    }
}
