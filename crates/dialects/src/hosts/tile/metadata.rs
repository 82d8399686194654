//! A tile's metadata: its name, its versions, and the blueprint of each property.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use mstudio_document::Value;
use mstudio_sandbox::{Files, Location};

use super::{
    blueprint::{Blueprint, text_of},
    declaration::{BakeRecipe, Declaration, is_template},
};
use crate::Finding;

pub struct Metadata {
    pub declaration: Declaration,
    pub name: Option<String>,
    pub version: Option<String>,
    pub minimum_version: Option<String>,
    /// A selector comes before its options' properties.
    pub blueprints: Vec<Blueprint>,
    /// What stands in the place of blueprints or jobs, and only the tile's build could fill in.
    pub gaps: Vec<String>,
    /// Whether the built tile has no property but these.
    pub is_complete: bool,
    index: HashMap<String, usize>,
}

thread_local! {
    /// The last that this worker read, oldest first. An edit of a script then parses neither version's again.
    static RECENT: RefCell<Vec<Rc<Metadata>>> = RefCell::default();
}

const MOST_RECENT: usize = 3;

impl Metadata {
    pub fn load(files: &Files, path: &str, recipe: &BakeRecipe) -> Result<Rc<Self>, Finding> {
        let text = files.text(path)?;
        let is_same = |known: &Rc<Self>| {
            let main = known.declaration.main_file();
            main.path == path && main.text == text
        };
        RECENT.with_borrow_mut(|recent| {
            let metadata = match recent.iter().position(is_same) {
                Some(at) => recent.remove(at),
                None => Rc::new(Self::of(Declaration::read(files, path, text.clone(), recipe)?)),
            };
            // What a source declares depends on the files around it too.
            if !metadata.declaration.has_parts {
                recent.drain(..recent.len().saturating_sub(MOST_RECENT - 1));
                recent.push(metadata.clone());
            }
            Ok(metadata)
        })
    }

    fn of(declaration: Declaration) -> Self {
        let declared = declaration.value.clone();
        let field = |key: &str| text_of(&declared[key]).filter(|text| !is_template(text) && !text.contains("(("));
        let mut metadata = Self {
            declaration,
            name: field("name"),
            version: field("product_version"),
            minimum_version: field("minimum_version_for_upgrade"),
            blueprints: Vec::new(),
            gaps: Vec::new(),
            is_complete: false,
            index: HashMap::new(),
        };
        metadata.declare(None, ".properties", "/property_blueprints");
        for (name, _, job) in metadata.named_entries("/job_types") {
            metadata.declare(None, &format!(".{name}"), &format!("{job}/property_blueprints"));
        }
        let has_list = !metadata.blueprints.is_empty() || declared["property_blueprints"].as_array().is_some();
        metadata.is_complete = has_list && metadata.gaps.is_empty();
        metadata
    }

    /// Each entry of the list at a pointer, with its name and its own pointer. Anything else there is a gap.
    fn named_entries(&mut self, pointer: &str) -> Vec<(String, Value, String)> {
        let list = self.declaration.value.at(pointer).cloned().unwrap_or_default();
        let shown = |value: &Value| text_of(value).unwrap_or_else(|| format!("an entry with no name in {pointer}"));
        self.gaps.extend((!list.is_null() && list.as_array().is_none()).then(|| shown(&list)));
        let mut entries = Vec::new();
        for (index, entry) in list.items().iter().enumerate() {
            match text_of(&entry["name"]) {
                Some(name) if !is_template(&name) => entries.push((name, entry.clone(), format!("{pointer}/{index}"))),
                name => self.gaps.push(name.unwrap_or_else(|| shown(entry))),
            }
        }
        entries
    }

    /// Adds the list of blueprints at a pointer. `parent` is that of [`Blueprint::parent`].
    fn declare(&mut self, parent: Option<(String, String)>, prefix: &str, pointer: &str) {
        for (name, declared, pointer) in self.named_entries(pointer) {
            let key = format!("{prefix}.{name}");
            self.index.insert(key.clone(), self.blueprints.len());
            self.blueprints.push(Blueprint {
                parent: parent.clone(),
                ..Blueprint::new(key.clone(), &declared, pointer.clone(), false)
            });
            for (option, _, pointer) in self.named_entries(&format!("{pointer}/option_templates")) {
                let (prefix, pointer) = (format!("{key}.{option}"), format!("{pointer}/property_blueprints"));
                self.declare(Some((key.clone(), option)), &prefix, &pointer);
            }
        }
    }

    /// The entries of a top-level list such as `job_types`, where the list and the name of each are known.
    pub fn all_of(&self, key: &str) -> Option<&[Value]> {
        let is_named = |entry: &Value| entry["name"].as_str().is_some_and(|name| !is_template(name));
        self.declaration.value[key].as_array().filter(|entries| entries.iter().all(is_named))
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
        self.declaration.locate(pointer)
    }

    /// "p-larder 2.4.0", for messages.
    pub fn title(&self) -> String {
        let name = self.name.as_deref().unwrap_or("the tile");
        self.version.as_ref().map_or_else(|| name.to_owned(), |version| format!("{name} {version}"))
    }
}
