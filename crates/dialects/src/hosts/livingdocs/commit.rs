//! Calls one of a migration's functions on a document, and commits the parts that it returns and no others.

use mstudio_document::Value;
use mstudio_sandbox::Wait;

use super::{
    checks::{self, CommittedCall, ignored_write},
    document::{CONTENT, DocumentForm, LIVINGDOC, SYSTEM},
    loaded::{FunctionKind, MigrateFunction},
};
use crate::{Finding, Step, codes};

pub fn call(
    function: &MigrateFunction,
    context: Option<&Value>,
    document: &mut Value,
    form: DocumentForm,
    step: &mut Step,
) -> Result<(), Finding> {
    let kind = function.kind;
    let parts = kind.parts().iter().filter_map(|part| Some((*part, form.read(document, part)?)));
    let given = Value::object(parts.chain(context.map(|context| ("context", context.clone()))));
    let argument = function.target.realm().import(&given)?;
    let wait = if kind.is_on_read() { Wait::No } else { Wait::Promise };
    let result = step.call(&function.target, Some(&function.this), &[&argument], wait).map_err(|mut finding| {
        if kind == FunctionKind::Callback && finding.is(&codes::TIMEOUT) {
            finding.message.push_str(
                " A `migrate` must call its callback on every path; to return a result, name it `migrateAsync`.",
            );
        }
        finding
    })?;
    if result.is_promise() {
        let message = format!(
            "{} returns a promise, and on-read migrations must be synchronous. Remove `async`, or make this a data migration.",
            kind.name()
        );
        return Err(codes::SCRIPT_ERROR.finding(message));
    }
    let mut returned = Vec::new();
    for key in result.keys()? {
        let (handle, like) = (result.get(&key)?, given.get(&key));
        match kind.parts().iter().find(|part| **part == key && **part != SYSTEM) {
            _ if handle.is_nothing() => {}
            Some(part) => {
                returned.push(*part);
                let at = form.pointer(part);
                let value = step.export(&handle, like, &at)?.unwrap_or_default();
                if *part == LIVINGDOC {
                    step.becomes(form.design(), || handle.get("design").ok());
                }
                check_shape(part, &value, like).map_err(|finding| finding.on(at))?;
                if like.map_or(!value.members().is_empty(), |like| !value.eq_in_order(like)) {
                    ignored_write::report_unplaced(function, part, &value, form, step);
                    form.write(document, part, value);
                }
            }
            None => step.run.findings.extend(ignored_write::of_unknown_key(function, &result, &key, &handle, like)),
        }
    }
    if returned.is_empty() && !kind.is_on_read() {
        step.note("skipped, since it returned no part");
        let reason =
            "This one returned no part, which skips a document. Check its conditions, and return what it changes.";
        step.idle_because(|| reason.to_owned());
    }
    if step.run.is_thorough() {
        let call = CommittedCall { function, form, given: &given, argument: &argument, returned: &returned };
        step.run.findings.extend(checks::runner::after_call(&call));
    }
    Ok(())
}

fn check_shape(part: &str, value: &Value, like: Option<&Value>) -> Result<(), Finding> {
    let had_content = like.is_some_and(|like| like[CONTENT].as_array().is_some());
    let (name, found, wanted) = match part {
        CONTENT => (part, value.kind(), "an array"),
        LIVINGDOC if value.as_object().is_some() && had_content => {
            ("serializedLivingdoc.content", value[CONTENT].kind(), "an array")
        }
        _ => (part, value.kind(), "an object"),
    };
    if found == wanted {
        return Ok(());
    }
    let message =
        format!("The returned {name} is {found}, and must be {wanted}. Return it in the shape that it came in.");
    Err(codes::SCRIPT_ERROR.finding(message))
}
