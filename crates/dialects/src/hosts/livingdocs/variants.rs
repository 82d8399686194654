//! Documents near a sample that the server could have stored: real components often lack keys that samples have.

use mstudio_document::{Value, pointer};

use super::{
    design::{Design, DirectiveKind},
    document::{self, CONTENT, DocumentForm, METADATA},
};
use crate::Variant;

pub fn of(sample: &Value, form: DocumentForm, old: Option<&Design>) -> Vec<Variant> {
    let mut variants = Vec::new();
    let mut vary = |label: String, parent: &str, key: &str, value: Option<Value>| {
        let mut document = sample.clone();
        match (document.at_mut(parent).and_then(Value::as_object_mut), value) {
            (Some(object), Some(value)) => object.insert(key, value),
            (Some(object), None) => drop(object.remove(key)),
            (None, _) => {}
        }
        if document != *sample {
            variants.push(Variant { label, document });
        }
    };
    let (mut seen, mut prefix) = (Vec::new(), None);
    document::walk(sample, form, &mut |component, trail| {
        let Some(name) = document::name(component).filter(|name| !seen.contains(name)) else { return };
        seen.push(name);
        let (at, identifier) = (trail.pointer(), component["identifier"].as_str());
        prefix = prefix.or(identifier.and_then(|identifier| identifier.strip_suffix(name)));
        for key in ["id", CONTENT].into_iter().chain(identifier.map(|_| "component")) {
            vary(format!("'{name}' has no {key}"), &at, key, None);
        }
        for (key, _) in component[CONTENT].members() {
            vary(format!("'{key}' of '{name}' was left empty"), &pointer::join(&at, CONTENT), key, None);
        }
        for (key, _) in component["containers"].members() {
            for empty in [Value::from(Vec::new()), Value::Object(Default::default())] {
                let label = format!("the container '{key}' of '{name}' is {}", empty.to_json());
                vary(label, &pointer::join(&at, "containers"), key, Some(empty));
            }
        }
    });
    for (key, _) in sample[METADATA].members() {
        vary(format!("metadata has no {key}"), "/metadata", key, None);
    }
    let content = form.pointer(CONTENT);
    let owner = &content[..content.len() - CONTENT.len() - 1];
    vary("the content is empty".to_owned(), owner, CONTENT, Some(Vec::new().into()));
    let declared = old.into_iter().flat_map(|old| &old.components);
    for unused in declared.filter(|component| !seen.contains(&component.name.as_str())) {
        let texts = unused.directives().iter().filter(|directive| directive.kind == DirectiveKind::Editable);
        let texts =
            Value::object(texts.map(|directive| (directive.name.as_str(), format!("Some {}", directive.name).into())));
        let identifier = format!("{}{}", prefix.unwrap_or("design."), unused.name);
        let component = Value::object([("identifier", identifier.into()), (CONTENT, texts)]);
        let all = sample.at(&content).into_iter().flat_map(Value::items).cloned().chain([component]);
        vary(format!("it has a '{}'", unused.name), owner, CONTENT, Some(all.collect()));
    }
    variants
}
