//! Fills in Kiln's `$( … )` references, as far as they bear on properties.

use std::{collections::HashMap, sync::LazyLock};

use mstudio_document::{Value, pointer};
use mstudio_sandbox::{Files, file_name};
use regex::{Captures, Regex};

use super::{BakeRecipe, Declaration, Origin, YamlFile, template};
use crate::hosts::tile::blueprint::text_of;

/// Each function that inserts a part, with the usual folder of its parts.
const PARTS: [(&str, &str); 3] =
    [("property", "properties"), ("instance_group", "instance_groups"), ("bosh_variable", "bosh_variables")];
/// Parts may refer to each other, also in a circle. A reference past these limits stays, and is reported as unread.
const MOST_DEPTH: usize = 8;
const MOST_INSERTS: usize = 20_000;

static REFERENCE: LazyLock<Regex> = LazyLock::new(|| {
    let functions = "property|instance_group|bosh_variable|version|variable|tile|form|release|icon|stemcell";
    Regex::new(&format!(r#"\$\(-?\s*({functions})(?:\s+["`]([^"`]*)["`])?\s*-?\)"#)).expect("it is valid")
});

pub fn is_source(text: &str) -> bool {
    REFERENCE.is_match(text)
}

struct Part {
    value: Value,
    file: usize,
    at: String,
}

struct Bakery<'d> {
    declaration: &'d mut Declaration,
    /// By function and name.
    parts: HashMap<(&'static str, String), Part>,
    version: Option<String>,
    variables: HashMap<String, Value>,
    inserts: usize,
}

pub fn bake(declaration: &mut Declaration, files: &Files, recipe: &BakeRecipe) {
    let version = files.text("version").ok().map(|text| text.trim().to_owned()).filter(|text| !text.is_empty());
    let mut bakery =
        Bakery { declaration, parts: HashMap::new(), version, variables: variables(files, recipe), inserts: 0 };
    for (function, kind) in PARTS {
        let paths = recipe.folders(kind).into_iter().flat_map(|folder| files.walk(&folder));
        for path in paths.filter(|path| path.ends_with(".yml") && file_name(path) != "_order.yml") {
            bakery.add_parts(function, files, path);
        }
    }
    let written = bakery.declaration.value.clone();
    bakery.declaration.value = bakery.filled(&written, "", 0);
}

/// Those of the recipe's files, or else of the file in `variables/` that is the only one or has the tile's name.
fn variables(files: &Files, recipe: &BakeRecipe) -> HashMap<String, Value> {
    let (mut paths, mut usual) = (recipe.listed("variable_files"), files.walk("variables"));
    if usual.len() > 1 {
        usual.retain(|path| file_name(path).strip_suffix(".yml") == recipe.tile_name.as_deref());
    }
    if paths.is_empty() {
        paths = usual;
    }
    let read = paths.iter().filter_map(|path| Some(YamlFile::parse(path, files.text(path).ok()?).ok()?.root.value));
    let mut variables: HashMap<_, _> =
        read.flat_map(|file| file.members().to_vec()).map(|(name, value)| (name.to_string(), value)).collect();
    variables.extend(recipe.tile_name.as_deref().map(|name| ("tile_name".to_owned(), name.into())));
    variables
}

impl Bakery<'_> {
    fn tile_name(&self) -> Option<&str> {
        self.variables.get("tile_name")?.as_str()
    }

    /// A file holds one part or a list of them, each known by its `alias` or else its `name`.
    fn add_parts(&mut self, function: &'static str, files: &Files, path: String) {
        let text = files.text(&path).ok().and_then(|text| template::for_tile(&text, self.tile_name()));
        let Some(file) = text.and_then(|text| YamlFile::parse(&path, text).ok()) else {
            return self.declaration.unread.push(path);
        };
        let listed = file.root.value.items().iter().enumerate().map(|(index, part)| (format!("/{index}"), part));
        for (at, part) in listed.chain([(String::new(), &file.root.value)]) {
            let Some(name) = part["alias"].as_str().or(part["name"].as_str()) else { continue };
            let part = Part { value: part.clone(), file: self.declaration.files.len(), at };
            self.parts.insert((function, name.to_owned()), part);
        }
        self.declaration.files.push(file);
    }

    fn filled(&mut self, value: &Value, at: &str, depth: usize) -> Value {
        match value {
            Value::Array(items) => items
                .iter()
                .enumerate()
                .map(|(index, item)| self.filled(item, &pointer::join(at, index), depth))
                .collect(),
            Value::Object(_) => Value::object(
                value
                    .members()
                    .iter()
                    .map(|(key, member)| (key.clone(), self.filled(member, &pointer::join(at, key), depth))),
            ),
            Value::String(text) if text.contains("$(") => self.inserted(text, at, depth),
            _ => value.clone(),
        }
    }

    fn inserted(&mut self, text: &str, at: &str, depth: usize) -> Value {
        let Some(whole) = REFERENCE.captures(text).filter(|found| found[0].len() == text.trim().len()) else {
            let plain = |found: &Captures| {
                self.plain_value(found).as_ref().and_then(text_of).unwrap_or_else(|| found[0].to_owned())
            };
            return REFERENCE.replace_all(text, plain).into_owned().into();
        };
        let function = PARTS.iter().map(|(function, _)| *function).find(|function| **function == whole[1]);
        let part = function
            .zip(whole.get(2))
            .and_then(|(function, name)| self.parts.get(&(function, name.as_str().to_owned())));
        match part.filter(|_| depth < MOST_DEPTH && self.inserts < MOST_INSERTS) {
            Some(Part { value, file, at: written }) => {
                self.declaration.origins.push(Origin { built: at.to_owned(), file: *file, written: written.clone() });
                self.inserts += 1;
                self.filled(&value.clone(), at, depth + 1)
            }
            None => self.plain_value(&whole).unwrap_or_else(|| text.into()),
        }
    }

    fn plain_value(&self, reference: &Captures) -> Option<Value> {
        match (&reference[1], reference.get(2).map(|name| name.as_str())) {
            ("variable", Some(name)) if self.variables.contains_key(name) => self.variables.get(name).cloned(),
            ("version", None) | ("variable", Some("build-version")) => self.version.as_deref().map(Value::from),
            ("tile", None) => self.tile_name().map(|name| name.to_lowercase().into()),
            _ => None,
        }
    }
}
