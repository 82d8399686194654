//! A migration changes or returns something that the server does not commit. The server takes only the parts that are
//! returned by their names, and never `systemdata`.

use mstudio_document::{Edit, Value, diff, pointer};
use mstudio_sandbox::{Asked, Handle, Location};

use super::{CommittedCall, LivingdocsHook};
use crate::{
    Finding, Step, codes,
    hosts::livingdocs::{
        document::{CONTENT, DocumentForm, LIVINGDOC, SYSTEM},
        loaded::MigrateFunction,
    },
    interface::traced::asked_by,
    shared::near_names,
};

pub(super) const HOOKS: &[LivingdocsHook] = &[LivingdocsHook::Call(not_returned)];

fn finding(function: &MigrateFunction, message: String, at: String, writer: Option<Location>) -> Finding {
    codes::IGNORED_WRITE.finding(message).on(at).at(writer).at(function.location.clone())
}

/// The first difference, within a part, from what the script was given.
fn difference(value: &Handle, given: &Value) -> Option<Edit> {
    let now = value.realm().export(value, Some(given)).ok()?.value.unwrap_or_default();
    diff(given, &now).into_iter().next()
}

/// The parts that were changed in place and not returned.
fn not_returned(&CommittedCall { function, form, given, argument, returned }: &CommittedCall) -> Vec<Finding> {
    let mut findings = Vec::new();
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
        let writer = argument.writer(&within, asked_by(&edit));
        findings.push(finding(function, message, form.pointer(part) + &edit.pointer, writer));
    }
    findings
}

/// A key of the result that is no part. Handing back what was given, such as `systemdata`, is harmless.
pub fn of_unknown_key(
    function: &MigrateFunction,
    result: &Handle,
    key: &str,
    value: &Handle,
    given: Option<&Value>,
) -> Option<Finding> {
    let is_further_item = key.parse::<usize>().is_ok_and(|index| index > 0);
    if is_further_item || given.is_some_and(|given| difference(value, given).is_none()) {
        return None;
    }
    let parts: Vec<_> = function.kind.parts().iter().copied().filter(|part| *part != SYSTEM).collect();
    let what = if key == "0" { "a list".to_owned() } else { format!("'{key}'") };
    let hint = match near_names::meant(key, parts.iter().copied()) {
        Some(part) => format!("Name it '{part}'."),
        None => format!("It commits only {{{}}}.", parts.join(", ")),
    };
    let message = format!("{} returns {what}, which the server ignores. {hint}", function.kind.name());
    Some(finding(function, message, String::new(), result.writer(&pointer::join("", key), Asked::Written)))
}

/// Keys of a returned `serializedLivingdoc` that the public API's shape has no place for.
pub fn report_unplaced(function: &MigrateFunction, part: &str, value: &Value, form: DocumentForm, step: &mut Step) {
    let keys = value.members().iter().filter(|_| (form, part) == (DocumentForm::PublicApi, LIVINGDOC));
    for (key, _) in keys.filter(|(key, _)| !matches!(key.as_str(), CONTENT | "design")) {
        let message = format!(
            "The script adds {LIVINGDOC}.{key}, which a document from the public API has no place for, so it is not written. Migrate the stored form to keep it."
        );
        let writer = step.writer(&pointer::join(&form.pointer(part), key), Asked::Written);
        step.report(finding(function, message, String::new(), writer));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::livingdocs::checks::example_files::ARTICLE, shared::trial::Trial};

    #[test]
    fn a_changed_part_must_be_returned_by_its_name() {
        let running = |body| Trial::new(&codes::IGNORED_WRITE).with_all(&[ARTICLE]).with_livingdocs_body(body);
        running("metadata.title = 'Quotes';").finds_on(&["/metadata/title"]);
        running("return { metaData: metadata };").finds();
        running("metadata.title = 'Quotes'; return { metadata };").finds_none();
    }
}
