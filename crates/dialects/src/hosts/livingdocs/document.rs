//! The two shapes of a document, the parts that scripts are given, and the component tree.

use mstudio_document::{Value, pointer};

use crate::{Finding, codes};

pub const LIVINGDOC: &str = "serializedLivingdoc";
pub const CONTENT: &str = "content";
pub const METADATA: &str = "metadata";
pub const SOURCE: &str = "metadataSource";
pub const TRANSLATIONS: &str = "translations";
pub const SYSTEM: &str = "systemdata";

const ID: [&str; 2] = ["documentId", "document_id"];
const CONTENT_TYPE: [&str; 2] = ["contentType", "content_type"];

#[derive(Clone, Copy, PartialEq)]
pub enum DocumentForm {
    /// `{serializedLivingdoc: {content, design}, metadata, systemdata}`.
    Stored,
    /// `{systemdata: {design}, metadata, content, references}`.
    PublicApi,
}

impl DocumentForm {
    pub fn of(document: &Value) -> Result<Self, Finding> {
        let is_object = |key| document[key].as_object().is_some();
        match document.get(LIVINGDOC) {
            Some(Value::Object(_)) => Ok(Self::Stored),
            None if document[CONTENT].as_array().is_some() && (is_object(SYSTEM) || is_object(METADATA)) => Ok(Self::PublicApi),
            None if is_object(SYSTEM) && is_object(METADATA) => Ok(Self::PublicApi),
            _ => Err(codes::UNREADABLE_INPUT.finding(
                "This is no Livingdocs document. One has a serializedLivingdoc object, or else content beside systemdata and metadata.",
            )),
        }
    }

    pub fn design(self) -> &'static str {
        if self == Self::Stored { "/serializedLivingdoc/design" } else { "/systemdata/design" }
    }

    /// Where a part is in the document.
    pub fn pointer(self, part: &str) -> String {
        match (self, part) {
            (Self::Stored, CONTENT) => format!("/{LIVINGDOC}/{CONTENT}"),
            (Self::PublicApi, LIVINGDOC) => String::new(),
            _ => format!("/{part}"),
        }
    }

    /// The part as a script is given it, or `None` for `undefined`.
    pub fn read(self, document: &Value, part: &str) -> Option<Value> {
        let present = |value: &Value| Some(value.clone()).filter(|value| !value.is_null());
        match (self, part) {
            (Self::Stored, CONTENT) => present(&document[LIVINGDOC][CONTENT]).or(Some(Vec::new().into())),
            (Self::PublicApi, CONTENT) => present(&document[CONTENT]).or(Some(Vec::new().into())),
            (Self::PublicApi, LIVINGDOC) => {
                let design = document[SYSTEM].get("design").map(|design| ("design", design.clone()));
                Some(Value::object([(CONTENT, self.read(document, CONTENT)?)].into_iter().chain(design)))
            }
            (_, SYSTEM) => {
                let mut system = present(&document[SYSTEM]).unwrap_or_else(|| Value::Object(Default::default()));
                for names in [ID, CONTENT_TYPE] {
                    if let Some(value) = system_field(document, names) {
                        names.into_iter().for_each(|name| system.set(name, value.clone()));
                    }
                }
                Some(system)
            }
            (_, METADATA | SOURCE) => present(&document[part]).or(Some(Value::Object(Default::default()))),
            _ => document.get(part).cloned(),
        }
    }

    pub fn write(self, document: &mut Value, part: &str, value: Value) {
        match (self, part) {
            (Self::Stored, CONTENT) => put(document, "/serializedLivingdoc/content", value),
            (Self::PublicApi, LIVINGDOC) => {
                document.set(CONTENT, value[CONTENT].clone());
                value.get("design").into_iter().for_each(|design| put(document, self.design(), design.clone()));
            }
            _ => document.set(part, value),
        }
    }
}

/// Sets a value, and makes the objects on the way that are missing.
pub fn put(document: &mut Value, at: &str, value: Value) {
    let slot = pointer::segments(at).try_fold(document, |parent, key| {
        if parent[&key].as_object().is_none() {
            parent.set(&*key, Value::Object(Default::default()));
        }
        parent.get_mut(&key)
    });
    if let Some(slot) = slot {
        *slot = value;
    }
}

fn system_field<'d>(document: &'d Value, names: [&str; 2]) -> Option<&'d Value> {
    [&document[SYSTEM], document].into_iter().find_map(|owner| names.into_iter().find_map(|name| owner.get(name)))
}

pub fn id(document: &Value) -> Option<String> {
    let id = system_field(document, ID).or(document.get("id")).filter(|id| !id.is_null())?;
    Some(id.as_str().map_or_else(|| id.to_json(), str::to_owned))
}

pub fn content_type(document: &Value) -> Option<&str> {
    system_field(document, CONTENT_TYPE)?.as_str()
}

/// The name in `<design>.<name>`.
pub fn identified_name(component: &Value) -> Option<&str> {
    component["identifier"].as_str()?.rsplit('.').next()
}

/// As the framework reads it: `component` wins over `identifier`.
pub fn name(component: &Value) -> Option<&str> {
    component["component"].as_str().filter(|name| !name.is_empty()).or_else(|| identified_name(component))
}

/// Where a component is. A trail becomes a pointer only for a finding, since most components have none.
pub enum Trail<'t> {
    Content(DocumentForm, usize),
    Inside(&'t Trail<'t>, &'t str, usize),
}

impl Trail<'_> {
    pub fn pointer(&self) -> String {
        match self {
            Self::Content(form, index) => pointer::join(&form.pointer(CONTENT), index),
            Self::Inside(parent, container, index) => {
                pointer::join(&pointer::join(&format!("{}/containers", parent.pointer()), container), index)
            }
        }
    }
}

/// Visits every component, each before those in its containers.
pub fn walk<'d>(document: &'d Value, form: DocumentForm, visit: &mut impl FnMut(&'d Value, &Trail<'_>)) {
    fn descend<'d>(component: &'d Value, trail: &Trail<'_>, visit: &mut impl FnMut(&'d Value, &Trail<'_>)) {
        visit(component, trail);
        for (name, container) in component["containers"].members() {
            for (index, inner) in container.items().iter().enumerate() {
                descend(inner, &Trail::Inside(trail, name, index), visit);
            }
        }
    }
    let content = if form == DocumentForm::Stored { &document[LIVINGDOC][CONTENT] } else { &document[CONTENT] };
    for (index, component) in content.items().iter().enumerate() {
        descend(component, &Trail::Content(form, index), visit);
    }
}
