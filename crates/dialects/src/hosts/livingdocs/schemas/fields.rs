//! Each component, directive and metadata property as a field, with the settings that an editor could give it.

use mstudio_document::{Value, pointer};

use crate::{
    hosts::livingdocs::{
        design::{Component, Design, Directive, DirectiveKind},
        document::{self, CONTENT, DocumentForm, METADATA},
    },
    schemas::{Declared, Field, Role, Setting},
    shared::examples::{self, Examples, NumberRules},
};

/// A field's key is a pointer: this or `metadata`, the component or content type, and then the directive or property.
pub const COMPONENT: &str = "component";

pub fn metadata_name(content_type: &str, handle: &str) -> String {
    format!("{content_type}.metadata.{handle}")
}

pub fn identifier(design: &Design, component: &str) -> Value {
    format!("{}.{component}", design.name().unwrap_or("design")).into()
}

fn field(name: String, words: &str, key: &[&str], settings: Vec<Setting>) -> Field {
    let is_choice = settings.first().and_then(Setting::value).is_some_and(|value| value.as_bool().is_some());
    Field {
        declared: Declared { name, words: words.to_owned(), ..Declared::default() },
        key: key.iter().fold(String::new(), |key, segment| pointer::join(&key, segment)),
        part: key[1].to_owned(),
        settings,
        is_choice,
        ..Field::default()
    }
}

fn or_absent(mut settings: Vec<Setting>) -> Vec<Setting> {
    let is_flag = settings.first().and_then(Setting::value).is_some_and(|value| value.as_bool().is_some());
    settings.extend(is_flag.then(|| Setting::of(Role::Assumed, false)));
    settings.push(Setting::labelled(Role::Unset, None, "was left empty"));
    settings
}

pub fn of(design: &Design, new: &Design, samples: &[Value]) -> Vec<Field> {
    let (mut examples, mut fields, mut seen) = (Examples::default(), Vec::new(), Vec::new());
    for (sample, form) in samples.iter().filter_map(|sample| Some((sample, DocumentForm::of(sample).ok()?))) {
        document::walk(sample, form, &mut |component, _| seen.push(component));
    }
    for content_type in &design.content_types {
        let of_type = samples.iter().filter(|sample| document::content_type(sample) == Some(&content_type.handle));
        for (handle, kind) in content_type.metadata() {
            let settings = metadata(handle, kind, &mut examples)
                .unwrap_or_else(|| examples::borrowed(of_type.clone().map(|sample| &sample[METADATA][handle])));
            let name = metadata_name(&content_type.handle, handle);
            fields.push(field(name, kind, &[METADATA, &content_type.handle, handle], or_absent(settings)));
        }
    }
    for Component { name, .. } in &design.components {
        let is_there = vec![Setting::labelled(Role::Presence, None, "is there")];
        fields.push(field(name.clone(), "a component", &[COMPONENT, name], is_there));
        for directive in design.component(name).into_iter().flat_map(Component::directives) {
            let same = seen.iter().filter(|component| document::name(component) == Some(name));
            let settings = match directive.kind {
                DirectiveKind::Container => container(design, new, &mut examples),
                _ => content(directive, &mut examples)
                    .unwrap_or_else(|| examples::borrowed(same.map(|component| &component[CONTENT][&directive.name]))),
            };
            let key = [COMPONENT, name, &directive.name];
            fields.push(field(key[1..].join("."), directive.kind.attribute(), &key, or_absent(settings)));
        }
    }
    fields
}

fn wrapped(texts: Vec<Value>, wrap: impl Fn(Value) -> Value) -> Option<Vec<Setting>> {
    Some(examples::values(texts.into_iter().map(wrap)))
}

fn images(examples: &mut Examples) -> Option<Vec<Setting>> {
    let image = |(url, [width, height]): (Value, [i64; 2])| {
        let url = format!("{}.jpg", url.as_str().unwrap_or_default());
        Value::object([
            ("url", url.into()),
            ("width", width.into()),
            ("height", height.into()),
            ("mimeType", "image/jpeg".into()),
        ])
    };
    Some(examples::values(examples.texts("url").into_iter().zip([[2400, 1350], [1800, 1200]]).map(image)))
}

fn editable(texts: Vec<Value>) -> Vec<Setting> {
    let bold = texts.first().and_then(Value::as_str).map(|text| format!("<strong>{text}</strong>"));
    examples::values(texts).into_iter().chain(bold.map(|text| Setting::with_other("formatting", text))).collect()
}

/// `None` for a plugin whose values the design does not describe.
fn metadata(handle: &str, kind: &str, examples: &mut Examples) -> Option<Vec<Setting>> {
    match kind {
        "li-text" => wrapped(examples.texts(handle), |text| text),
        "li-color" | "li-date" | "li-datetime" => wrapped(examples.texts(&kind[3..]), |text| text),
        "li-string-list" => Some(examples::values([(); 2].map(|()| examples.texts(handle).into()))),
        "li-image" => images(examples),
        "li-boolean" => Some(examples::booleans(None)),
        "li-integer" => {
            let numbers = examples.numbers(NumberRules { step: Some(1.0), ..NumberRules::default() }, |_| true);
            Some([examples::values(numbers), vec![Setting::of(Role::Zero, 0)]].concat())
        }
        _ => None,
    }
}

/// `None` for a directive whose values the design does not describe.
fn content(directive: &Directive, examples: &mut Examples) -> Option<Vec<Setting>> {
    match directive.kind {
        DirectiveKind::Editable => Some(editable(examples.texts(&directive.name))),
        DirectiveKind::Image => images(examples),
        DirectiveKind::Link => wrapped(examples.texts("url"), |url| url),
        DirectiveKind::Video | DirectiveKind::Audio => {
            wrapped(examples.texts("url"), |url| Value::object([("url", url)]))
        }
        DirectiveKind::Html => {
            wrapped(examples.texts("text"), |text| format!("<p>{}</p>", text.as_str().unwrap_or_default()).into())
        }
        DirectiveKind::Toggle => Some(examples::booleans(None)),
        DirectiveKind::Include | DirectiveKind::Style | DirectiveKind::Container => None,
    }
}

/// Its values are two children with a text. The new design has that child too where it can, so only the container is on trial.
fn container(design: &Design, new: &Design, examples: &mut Examples) -> Vec<Setting> {
    let all =
        design.components.iter().flat_map(|child| child.directives().iter().map(move |directive| (child, directive)));
    let is_kept = |(child, text): &(&Component, &Directive)| {
        new.component(&child.name).and_then(|now| now.directive(&text.name)).is_some_and(|now| now.kind == text.kind)
    };
    let texts = all.filter(|(_, directive)| directive.kind == DirectiveKind::Editable);
    let mut settings = Vec::new();
    if let Some((child, directive)) =
        texts.min_by_key(|text| (!is_kept(text), text.0.directives().len(), text.0.name != "paragraph"))
    {
        let with_text = |text| {
            let content = Value::object([(directive.name.as_str(), text)]);
            Value::object([("identifier", identifier(design, &child.name)), (CONTENT, content)])
        };
        settings.extend([(); 2].map(|()| {
            let children = examples.texts("text").into_iter().map(with_text).collect();
            Setting::labelled(Role::Value, Some(children), format!("holds two of '{}'", child.name))
        }));
    }
    settings.push(Setting::shape(1, "holds the other components"));
    settings.push(Setting::shape(2, "holds the other components two levels down"));
    settings.push(Setting::labelled(
        Role::Edge,
        Some(Value::object::<&str>([])),
        "is stored as {}, as the host may store an empty one",
    ));
    settings
}
