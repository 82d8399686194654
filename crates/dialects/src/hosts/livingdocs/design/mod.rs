//! A design, in its v1 form or as a v2 project config.

mod change;
mod compare;
mod settings;
mod source;
mod template;

use std::{collections::HashMap, time::Duration};

use change::DesignChanges;
pub use change::{Break, DesignChange, NameFate, NameRole};
pub use compare::compare;
use mstudio_document::{Cause, Value};
use mstudio_sandbox::Location;
pub use source::COMPONENTS;
use source::DesignSource;
pub use template::{Directive, DirectiveKind, Template};

use super::layout;
use crate::{Finding, Root, codes};

pub struct Design {
    source: DesignSource,
    version_cause: std::cell::OnceCell<Cause>,
    pub components: Vec<Component>,
    by_name: HashMap<String, usize>,
    pub content_types: Vec<ContentType>,
}

pub struct Component {
    pub name: String,
    /// Its pointer in the design.
    pub at: String,
    json: Value,
    template: Template,
}

/// In a v1 design, a layout.
pub struct ContentType {
    pub handle: String,
    pub at: String,
    pub json: Value,
}

impl Design {
    pub fn read(root: &Root, time_limit: Duration) -> Result<Option<Self>, Finding> {
        let Some(path) = layout::design_path(root) else { return Ok(None) };
        let source = DesignSource::read(&root.files, path, time_limit)?;
        let (path, json) = (&source.path, &source.json);
        let refused =
            |at: &str, why: &str| codes::UNREADABLE_BUNDLE.finding(format!("{path} {why}.")).at(source.place(at));
        let Some(listed) = json["components"].as_array() else {
            return Err(refused("/components", "is no design: it has no \"components\" array"));
        };
        let (mut components, mut by_name) = (Vec::new(), HashMap::new());
        for (index, component) in listed.iter().enumerate() {
            let at = format!("/components/{index}");
            let Some((name, html)) = component["name"].as_str().zip(component["html"].as_str()) else {
                let why = "has a component without a \"name\" or without \"html\". Give it both, as strings";
                return Err(refused(&at, why));
            };
            if by_name.insert(name.to_owned(), index).is_some() {
                return Err(refused(&at, &format!("has two components named '{name}'. Rename or remove one")));
            }
            let template = Template::read(html);
            components.push(Component { name: name.to_owned(), at, json: component.clone(), template });
        }
        let mut content_types = Vec::new();
        for (list, key) in [("contentTypes", "handle"), ("layouts", "name")] {
            for (index, entry) in json[list].items().iter().enumerate() {
                let at = format!("/{list}/{index}");
                let missing = || refused(&at, &format!("has an entry in {list} without a \"{key}\". Add it"));
                let handle = entry[key].as_str().ok_or_else(missing)?;
                content_types.push(ContentType { handle: handle.to_owned(), at, json: entry.clone() });
            }
        }
        Ok(Some(Self { source, version_cause: Default::default(), components, by_name, content_types }))
    }

    pub fn version(&self) -> Option<&str> {
        self.source.json["version"].as_str()
    }

    /// The name in a document's `design`, where that is another design. A project's embedded design is
    /// called `p:1:1` in documents, whatever its file says.
    pub fn other_name<'d>(&self, reference: &'d Value) -> Option<&'d str> {
        let (name, design_name) = (reference["name"].as_str()?, self.source.json["name"].as_str()?);
        (!name.starts_with("p:") && name != design_name).then_some(name)
    }

    pub fn version_cause(&self) -> Cause {
        let cause = || {
            let Location { file, line, .. } = self.place("/version");
            Cause::Line { file, line }
        };
        self.version_cause.get_or_init(cause).clone()
    }

    pub fn place(&self, at: &str) -> Location {
        self.source.place(at)
    }

    /// The files that it was made from, beside its main one.
    pub fn parts(&self) -> &[String] {
        &self.source.parts
    }

    pub fn name(&self) -> Option<&str> {
        self.source.json["name"].as_str()
    }

    pub fn component(&self, name: &str) -> Option<&Component> {
        self.by_name.get(name).map(|index| &self.components[*index])
    }

    pub fn content_type(&self, handle: &str) -> Option<&ContentType> {
        self.content_types.iter().find(|content_type| content_type.handle == handle)
    }
}

impl Component {
    pub fn directives(&self) -> &[Directive] {
        &self.template.directives
    }

    pub fn directive(&self, name: &str) -> Option<&Directive> {
        self.directives().iter().find(|directive| directive.name == name)
    }

    /// A directive's optional settings: by name in v1, and in a list in v2.
    fn settings_of(&self, directive: &str) -> Value {
        let all = &self.json["directives"];
        let listed = all.items().iter().find(|settings| settings["name"].as_str() == Some(directive));
        let settings = listed.unwrap_or(&all[directive]).members().iter();
        Value::object(settings.filter(|(key, _)| !matches!(key.as_str(), "name" | "type")).cloned())
    }
}

impl ContentType {
    /// Each property's handle and type.
    pub fn metadata(&self) -> impl Iterator<Item = (&str, &str)> {
        self.json["metadata"].items().iter().map(|property| {
            (property["handle"].as_str().unwrap_or_default(), property["type"].as_str().unwrap_or_default())
        })
    }
}
