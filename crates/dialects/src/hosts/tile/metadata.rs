//! A tile's metadata: its name, its versions, and the blueprint of each property.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use mstudio_document::{Position, Value};
use mstudio_sandbox::{Files, Location};

use super::{
    blueprint::{Blueprint, text_of},
    checks::unrendered_metadata,
    generator,
    yaml::{self, Duplicates, YamlNode},
};
use crate::{Finding, codes};

pub struct Metadata {
    pub path: String,
    pub text: String,
    pub root: YamlNode,
    pub name: Option<String>,
    pub version: Option<String>,
    pub minimum_version: Option<String>,
    /// A selector comes before its options' properties.
    pub blueprints: Vec<Blueprint>,
    /// Whether the built tile has no property but these.
    pub is_complete: bool,
    index: HashMap<String, usize>,
}

/// Whether the text holds a mark of Kiln, Jinja, ERB or ytt.
pub fn is_template(text: &str) -> bool {
    ["$(", "{{", "{%", "<%", "#@"].iter().any(|mark| text.contains(mark))
}

thread_local! {
    /// The last that this worker read, oldest first. An edit of a script then parses neither version's again.
    static RECENT: RefCell<Vec<Rc<Metadata>>> = RefCell::default();
}

const MOST_RECENT: usize = 3;

impl Metadata {
    pub fn load(files: &Files, path: &str) -> Result<Rc<Self>, Finding> {
        let text = files.text(path)?;
        // What a `tile.yml` declares depends on the files around it too.
        if generator::is_manifest(path) {
            return Self::parse(files, path, text).map(Rc::new);
        }
        RECENT.with_borrow_mut(|recent| {
            let known = recent.iter().position(|known| known.path == path && known.text == text);
            let metadata = match known {
                Some(at) => recent.remove(at),
                None => Self::parse(files, path, text)?.into(),
            };
            recent.drain(..recent.len().saturating_sub(MOST_RECENT - 1));
            recent.push(metadata.clone());
            Ok(metadata)
        })
    }

    fn parse(files: &Files, path: &str, text: String) -> Result<Self, Finding> {
        let root = yaml::read(&text, Duplicates::LastWins).map_err(|error| {
            let unreadable = || codes::UNREADABLE_BUNDLE.finding(format!("{path} cannot be read. {}", error.message));
            let fault = unrendered_metadata::of_unreadable(path, &text).unwrap_or_else(unreadable);
            fault.at(Location::new(path, error.position))
        })?;
        let declared = root.value.clone();
        if declared.as_object().is_none() {
            let message = format!("{path} holds {}, and not a tile's metadata. Build the tile again.", declared.kind());
            return Err(codes::UNREADABLE_BUNDLE.finding(message).at(Location::new(path, Position::START)));
        }
        let field = |key: &str| text_of(&declared[key]).filter(|text| !is_template(text) && !text.contains("(("));
        let mut metadata = Self {
            path: path.to_owned(),
            text,
            root,
            name: field("name"),
            version: field("product_version"),
            minimum_version: field("minimum_version_for_upgrade"),
            blueprints: Vec::new(),
            is_complete: true,
            index: HashMap::new(),
        };
        if generator::is_manifest(path) {
            generator::declare(&mut metadata, files);
        }
        metadata.declare(None, ".properties", "/property_blueprints", false);
        metadata.is_complete &= declared.get("job_types").is_none_or(|jobs| jobs.as_str().is_none());
        for (index, job) in declared["job_types"].items().iter().enumerate() {
            let pointer = format!("/job_types/{index}/property_blueprints");
            match job["name"].as_str() {
                Some(name) => metadata.declare(None, &format!(".{name}"), &pointer, false),
                None => metadata.is_complete = false,
            }
        }
        metadata.is_complete &= !metadata.blueprints.is_empty();
        Ok(metadata)
    }

    /// Adds the list of blueprints at a pointer. `parent` is that of [`Blueprint::parent`].
    pub fn declare(&mut self, parent: Option<(String, String)>, prefix: &str, pointer: &str, configurable: bool) {
        let list = self.root.value.at(pointer).cloned().unwrap_or_default();
        self.is_complete &= list.is_null() || list.as_array().is_some();
        for (index, declared) in list.items().iter().enumerate() {
            let Some(name) = text_of(&declared["name"]) else {
                self.is_complete = false;
                continue;
            };
            let (key, pointer) = (format!("{prefix}.{name}"), format!("{pointer}/{index}"));
            let blueprint = Blueprint::new(key.clone(), declared, pointer.clone(), configurable);
            self.index.insert(key.clone(), self.blueprints.len());
            self.blueprints.push(Blueprint { parent: parent.clone(), ..blueprint });
            for (index, option) in declared["option_templates"].items().iter().enumerate() {
                let name = text_of(&option["name"]).unwrap_or_default();
                let pointer = format!("{pointer}/option_templates/{index}/property_blueprints");
                self.declare(Some((key.clone(), name.clone())), &format!("{key}.{name}"), &pointer, configurable);
            }
        }
    }

    pub fn blueprint(&self, key: &str) -> Option<&Blueprint> {
        self.index.get(key).map(|index| &self.blueprints[*index])
    }

    /// Whether the property's option is the selected one. `None` where the selection is not known.
    pub fn is_selected(&self, blueprint: &Blueprint, properties: &Value) -> Option<bool> {
        let Some((selector, option)) = &blueprint.parent else { return Some(true) };
        let value = &properties[selector.as_str()]["value"];
        let selector = self.blueprint(selector)?;
        match if value.is_null() { &selector.default } else { value } {
            Value::Null => Some(false),
            value => {
                let by_name = || selector.choices.iter().find(|choice| Some(choice.name.as_str()) == value.as_str());
                Some(selector.choice(value).or_else(by_name)?.name == *option)
            }
        }
    }

    pub fn locate(&self, pointer: &str) -> Location {
        Location::new(&self.path, Position::of(&self.text, self.root.offset_of(pointer)))
    }

    /// "p-larder 2.4.0", for messages.
    pub fn title(&self) -> String {
        let name = self.name.as_deref().unwrap_or("the tile");
        self.version.as_ref().map_or_else(|| name.to_owned(), |version| format!("{name} {version}"))
    }
}
