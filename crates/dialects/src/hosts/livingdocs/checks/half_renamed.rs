//! Finds a component whose `component` and `identifier` name different things after a migration. Some readers go by one
//! and some by the other. Rename both.

use mstudio_document::Value;

use crate::{
    Code, Run, Severity,
    hosts::livingdocs::document::{self, Form},
};

pub const CODE: Code = Code {
    name: "half-renamed",
    severity: Severity::Warning,
    summary: "A migration renames a Livingdocs component in `component` or in `identifier`, but not in both.",
    advice: "Some readers go by one key and some by the other, so the component shows as two different things. Rename both.",
};

pub fn check(before: &Value, result: &Value, form: Form, run: &mut Run) {
    fn conflict(component: &Value) -> Option<(&str, &str)> {
        component["component"].as_str().zip(document::identified_name(component)).filter(|(one, other)| one != other)
    }
    let mut known = Vec::new();
    document::walk(before, form, &mut |component, _| known.extend(conflict(component)));
    document::walk(result, form, &mut |component, trail| {
        if let Some(names) = conflict(component).filter(|names| !known.contains(names)) {
            let message = format!(
                "This component is '{}' in `component`, but '{}' in `identifier`. Rename both.",
                names.0, names.1
            );
            run.report(CODE.finding(message).on(trail.pointer()));
            known.push(names);
        }
    });
}
