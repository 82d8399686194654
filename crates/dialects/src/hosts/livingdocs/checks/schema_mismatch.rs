//! A result has a component, a directive or a metadata property that the new design lacks, or has with another type.
//! The editor cannot show it, and drops it when it next saves.

use mstudio_document::{Value, pointer};

use super::{LivingdocsHook, MigratedDocument};
use crate::{
    Finding, Reason, codes,
    hosts::livingdocs::{
        design::DirectiveKind,
        document::{self, METADATA},
    },
    shared::near_names,
};

pub(super) const HOOKS: &[LivingdocsHook] = &[LivingdocsHook::Result(check)];

fn check(&MigratedDocument { after: result, form, design, .. }: &MigratedDocument) -> Vec<Finding> {
    let Some(design) = design else { return Vec::new() };
    // Each message once, with its first place and its count.
    let mut found: Vec<(String, Reason, String, usize)> = Vec::new();
    let mut note = |reason: Reason, message: String, at: &dyn Fn() -> String| match found
        .iter_mut()
        .find(|(known, ..)| *known == message)
    {
        Some((.., count)) => *count += 1,
        None => found.push((message, reason, at(), 1)),
    };
    document::walk(result, form, &mut |component, trail| {
        let Some(name) = document::name(component) else { return };
        let Some(declared) = design.component(name) else {
            let hint = fix(name, design.components.iter().map(|known| known.name.as_str()));
            return note(Reason::Undeclared, format!("The design has no component '{name}'. {hint}"), &|| {
                trail.pointer()
            });
        };
        for section in ["content", "containers"] {
            let is_empty = |value: &Value| value.is_null() || (section == "containers" && value.items().is_empty());
            for (key, value) in component[section].members().iter().filter(|(_, value)| !is_empty(value)) {
                let message = match declared.directive(key) {
                    Some(directive) if directive.kind.section() == section && holds(directive.kind, value) => continue,
                    Some(directive) => format!(
                        "The directive '{key}' of '{name}' is a {}, and cannot hold {} under '{section}'. Convert the value in the migration.",
                        directive.kind.attribute(),
                        value.kind()
                    ),
                    None => format!(
                        "The component '{name}' has no directive '{key}'. {}",
                        fix(key, declared.directives().iter().map(|known| known.name.as_str()))
                    ),
                };
                let reason = if declared.directive(key).is_some() { Reason::WrongValue } else { Reason::Undeclared };
                note(reason, message, &|| pointer::join(&format!("{}/{section}", trail.pointer()), key));
            }
        }
    });
    let content_type = document::content_type(result).and_then(|handle| design.content_type(handle));
    // A content type with no list of properties may have any.
    if let Some(content_type) = content_type.filter(|declared| declared.json[METADATA].as_array().is_some()) {
        let handles = || content_type.metadata().map(|(handle, _)| handle);
        for (key, value) in result[METADATA].members() {
            if !value.is_null() && handles().all(|handle| handle != key.as_str()) {
                let (name, hint) = (&content_type.handle, fix(key, handles()));
                let message = format!("The content type '{name}' has no metadata property '{key}'. {hint}");
                note(Reason::Undeclared, message, &|| pointer::join("/metadata", key));
            }
        }
    }
    let findings = found.into_iter().map(|(message, reason, at, count)| {
        let message = if count > 1 { format!("{message} The document has {count} of these.") } else { message };
        // A component is at fault by the key that names it.
        let naming = ["component", "identifier"]
            .into_iter()
            .find(|key| result.at(&at).is_some_and(|part| part.get(key).is_some()));
        let finding = codes::SCHEMA_MISMATCH.finding(message).because(reason);
        finding.at_writer_of(naming.map_or_else(|| at.clone(), |key| pointer::join(&at, key))).on(at)
    });
    findings.collect()
}

fn fix<'n>(name: &str, declared: impl Iterator<Item = &'n str>) -> String {
    match near_names::meant(name, declared) {
        Some(meant) => format!("Rename it to '{meant}' in the migration, or remove it."),
        None => "Convert or remove it in the migration.".to_owned(),
    }
}

/// What the framework reads without discarding it. It takes any text for an image, but only an address can be one.
fn holds(kind: DirectiveKind, value: &Value) -> bool {
    let is_address =
        || value.as_str().is_some_and(|text| text.is_empty() || (text.contains('/') && !text.contains([' ', '<'])));
    match kind {
        DirectiveKind::Editable => value.as_str().is_some(),
        DirectiveKind::Image => value.as_object().is_some() || is_address(),
        DirectiveKind::Html | DirectiveKind::Link => value.as_object().is_some() || value.as_str().is_some(),
        DirectiveKind::Include | DirectiveKind::Style | DirectiveKind::Video | DirectiveKind::Audio => {
            value.as_object().is_some()
        }
        DirectiveKind::Toggle => value.as_bool().is_some(),
        DirectiveKind::Container => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{hosts::livingdocs::checks::example_files::ARTICLE, shared::trial::Trial};

    #[test]
    fn a_directive_must_be_declared_with_a_type_that_holds_its_value() {
        let declaring = |html| Trial::new(&codes::SCHEMA_MISMATCH).with_all(&[ARTICLE]).with_quote_html(html);
        for html in ["<q doc-editable=body>", "<img doc-image=text>"] {
            declaring(html).finds_on(&["/serializedLivingdoc/content/0/content/text"]);
        }
        declaring("<div doc-html=text>").finds_none();
    }
}
