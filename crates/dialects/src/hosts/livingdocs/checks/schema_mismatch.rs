//! Finds components, directives and metadata properties in a result that the new design lacks, or has with another type.
//! The editor cannot show them, and drops them when it next saves. Convert or remove them in the migration.

use mstudio_document::{Value, pointer};

use crate::{
    Run, codes,
    hosts::livingdocs::{
        design::{Design, Kind},
        document::{self, Form, METADATA},
    },
    shared::near_names,
};

pub fn check(design: &Design, result: &Value, form: Form, run: &mut Run) {
    // Each message once, with its first place and its count.
    let mut found: Vec<(String, String, usize)> = Vec::new();
    let mut note = |message: String, at: &dyn Fn() -> String| match found.iter_mut().find(|own| own.0 == message) {
        Some(own) => own.2 += 1,
        None => found.push((message, at(), 1)),
    };
    document::walk(result, form, &mut |component, trail| {
        let Some(name) = document::name(component) else { return };
        let Some(declared) = design.component(name) else {
            let hint = fix(name, design.components.iter().map(|own| own.name.as_str()));
            return note(format!("The design has no component '{name}'. {hint}"), &|| trail.pointer());
        };
        for home in ["content", "containers"] {
            let is_empty = |value: &Value| value.is_null() || (home == "containers" && value.items().is_empty());
            for (key, value) in component[home].members().iter().filter(|(_, value)| !is_empty(value)) {
                let message = match declared.directive(key) {
                    Some(directive) if directive.kind.home() == home && holds(directive.kind, value) => continue,
                    Some(directive) => format!(
                        "The directive '{key}' of '{name}' is a {}, and cannot hold {} under '{home}'. Convert the value in the migration.",
                        directive.kind.attribute(),
                        value.kind()
                    ),
                    None => format!(
                        "The component '{name}' has no directive '{key}'. {}",
                        fix(key, declared.directives().iter().map(|own| own.name.as_str()))
                    ),
                };
                note(message, &|| pointer::join(&format!("{}/{home}", trail.pointer()), key));
            }
        }
    });
    if let Some(content_type) = document::content_type(result).and_then(|handle| design.content_type(handle)) {
        let handles = || Some(content_type.metadata()?.map(|(handle, _)| handle));
        let is_undeclared = |key: &str| handles().is_some_and(|mut handles| handles.all(|own| own != key));
        for (key, _) in result[METADATA].members().iter().filter(|(key, value)| !value.is_null() && is_undeclared(key))
        {
            let hint = fix(key, handles().into_iter().flatten());
            let message =
                format!("The content type '{}' has no metadata property '{key}'. {hint}", content_type.handle);
            note(message, &|| pointer::join("/metadata", key));
        }
    }
    for (message, at, count) in found {
        let message = if count > 1 { format!("{message} The document has {count} of these.") } else { message };
        run.report(codes::SCHEMA_MISMATCH.finding(message).on(at));
    }
}

fn fix<'n>(name: &str, declared: impl Iterator<Item = &'n str>) -> String {
    match near_names::meant(name, declared) {
        Some(meant) => format!("Rename it to '{meant}' in the migration, or remove it."),
        None => "Convert or remove it in the migration.".to_owned(),
    }
}

/// Older documents store some of these in another way, so only what cannot be right is refused.
fn holds(kind: Kind, value: &Value) -> bool {
    let is_address =
        || value.as_str().is_some_and(|text| text.is_empty() || (text.contains('/') && !text.contains([' ', '<'])));
    match kind {
        Kind::Editable | Kind::Style => value.as_str().is_some(),
        Kind::Image | Kind::Video => value.as_object().is_some() || is_address(),
        Kind::Html | Kind::Link => value.as_object().is_some() || value.as_str().is_some(),
        Kind::Include => value.as_object().is_some(),
        Kind::Toggle => value.as_bool().is_some(),
        Kind::Container => true,
    }
}
