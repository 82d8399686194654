//! Finds faults in a content type's `migrations`: a sequence out of order, a function that does not exist, or a released
//! entry that was changed. Documents that got the old entry never get the new one. Only ever append.

use crate::{
    Code, Finding, Severity,
    hosts::livingdocs::{design::Design, loaded::Loaded, on_read},
    shared::near_names,
};

pub const CODE: Code = Code {
    name: "migration-list",
    severity: Severity::Error,
    summary: "A Livingdocs content type's `migrations` has a sequence out of order, an unknown function, or a changed entry.",
    advice: "Sequences must be unique and increasing, and each handle must be a registered function. Never change or remove a released entry, since documents that got it are not migrated again: append one. A changed entry and an unlisted function are only warnings.",
};

pub fn unknown_handle(handle: &str, loaded: &Loaded) -> Finding {
    let hint = match near_names::meant(handle, loaded.on_read.iter().map(|own| own.name.as_str())) {
        Some(meant) => format!("Write '{meant}'."),
        None => "Add the function to the bundle, or correct the handle.".to_owned(),
    };
    CODE.finding(format!("No script registers the on-read function '{handle}'. {hint}"))
}

/// `registry` is given where it holds all of the project's functions.
pub fn check(design: &Design, old: Option<&Design>, registry: Option<&Loaded>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for content_type in &design.content_types {
        let (name, listed) = (&content_type.handle, on_read::listed(content_type).collect::<Vec<_>>());
        let place = |index: usize| design.place(&format!("{}/migrations/{index}", content_type.at));
        for (index, entry) in listed.iter().enumerate() {
            let earlier = index.checked_sub(1).and_then(|at| listed[at].sequence.as_f64());
            if entry.sequence.as_f64() <= earlier {
                let message = format!(
                    "The content type '{name}' has the sequence {} here. Sequences must be numbers, each above the one before.",
                    entry.sequence.to_json()
                );
                findings.push(CODE.finding(message).at(place(index)));
            }
            if let Some(loaded) = registry.filter(|own| own.on_read.iter().all(|own| own.name != entry.handle)) {
                // The functions may well be registered in the server, outside the bundle.
                let severity = if loaded.on_read.is_empty() { Severity::Warning } else { Severity::Error };
                findings.push(unknown_handle(entry.handle, loaded).with_severity(severity).at(place(index)));
            }
        }
        let released = old.and_then(|old| old.content_type(name)).into_iter().flat_map(on_read::listed);
        if let Some((index, entry)) = released.enumerate().find(|(index, entry)| listed.get(*index) != Some(entry)) {
            let message = format!(
                "The content type '{name}' changes or removes its released migration {}, which migrated documents will not get again. Restore it, and append a new one.",
                entry.sequence.to_json()
            );
            findings.push(CODE.finding(message).with_severity(Severity::Warning).at(place(index)));
        }
    }
    let is_listed =
        |handle: &str| design.content_types.iter().flat_map(on_read::listed).any(|own| own.handle == handle);
    let functions = registry.filter(|_| on_read::lists_any(design)).into_iter().flat_map(|own| &own.on_read);
    for unused in functions.filter(|own| !is_listed(&own.name)) {
        let message = format!(
            "No content type lists '{}', so it never runs. Append it to a content type's migrations.",
            unused.name
        );
        findings.push(CODE.finding(message).with_severity(Severity::Warning).at(unused.functions[0].location.clone()));
    }
    findings
}
