//! Reads a design as its authors write it: as JSON, as `config.json` with HTML components, or as a JavaScript module.

use std::{sync::LazyLock, time::Duration};

use mstudio_document::{Position, Value, parse, pointer};
use mstudio_sandbox::{Files, Location, Mode, Packages, Realm, Rules, Scripts, file_name, folder_of, path_in};
use regex::Regex;

use crate::{Finding, codes, shared::syntax};

/// The folder beside `config.json` that holds a file for each component.
pub const COMPONENTS: &str = "components";

pub struct DesignSource {
    files: Files,
    pub path: String,
    /// What a build would write.
    pub json: Value,
    /// The other files that it was made from.
    pub parts: Vec<String>,
    /// Where the part at and below a pointer is written, unless that is at the same pointer in `path`.
    places: Vec<(String, Location)>,
}

impl DesignSource {
    pub fn read(files: &Files, path: String, time_limit: Duration) -> Result<Self, Finding> {
        let mut source = Self { files: files.clone(), path, json: Value::Null, parts: Vec::new(), places: Vec::new() };
        if syntax::module_stem(&source.path).is_some() {
            source.run_module(time_limit)?;
        } else {
            source.json = files.json(&source.path)?;
            source.add_html_components()?;
        }
        Ok(source)
    }

    pub fn place(&self, at: &str) -> Location {
        match self.places.iter().rfind(|(part, _)| pointer::below(at, part).is_some()) {
            Some((_, place)) => place.clone(),
            None => syntax::place_in_json(&self.files, &self.path, at),
        }
    }

    /// A component's settings are the JSON in its `<script type="ld-conf">`, and its name is its file's unless they say.
    fn add_html_components(&mut self) -> Result<(), Finding> {
        static SETTINGS: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r#"(?is)<script[^>]*\stype\s*=\s*["']?ld-conf["']?[^>]*>(.*?)</script\s*>\s*"#)
                .expect("it is valid")
        });
        if file_name(&self.path) != "config.json" {
            return Ok(());
        }
        self.parts = self.files.walk(&path_in(folder_of(&self.path), COMPONENTS));
        self.parts.retain(|path| path.ends_with(".html"));
        let mut components = Vec::new();
        for (index, path) in self.parts.iter().enumerate() {
            let text = self.files.text(path)?;
            let found = SETTINGS.captures(&text).and_then(|found| found.get(0).zip(found.get(1)));
            let mut component = match found {
                Some((_, json)) => parse(json.as_str()).map_err(|error| {
                    let message = format!("The ld-conf of {path} is no JSON: {}.", error.message);
                    let position = error.position.after(Position::of(&text, json.start()));
                    codes::UNREADABLE_BUNDLE.finding(message).at(Location::new(path, position))
                })?,
                None => Value::Null,
            };
            if component.as_object().is_none() {
                component = Value::Object(Default::default());
            }
            let name = component["name"].as_str().unwrap_or(file_name(path).trim_end_matches(".html")).to_owned();
            let label = component.get("label").cloned().unwrap_or_else(|| name.as_str().into());
            let settings = found.map_or(0..0, |(whole, _)| whole.range());
            component.set("name", name);
            component.set("label", label);
            component.set("html", [&text[..settings.start], &text[settings.end..]].concat());
            components.push(component);
            let html_start = if text[..settings.start].trim().is_empty() { settings.end } else { 0 };
            let places = [("", settings.start), ("/html", html_start)];
            self.places.extend(places.map(|(part, offset)| {
                (format!("/{COMPONENTS}/{index}{part}"), Location::new(path, Position::of(&text, offset)))
            }));
        }
        if !components.is_empty() && self.json.as_object().is_some() {
            self.json.set(COMPONENTS, components);
        }
        Ok(())
    }

    /// Runs the module in the sandbox, as any script, and takes what it exports.
    fn run_module(&mut self, time_limit: Duration) -> Result<(), Finding> {
        let rules = Rules { time_limit, reach: vec![String::new()], packages: Packages::NodeModules };
        let modules = Scripts::in_mode(self.files.clone(), rules, Mode { repeatable: true, tracer: None });
        let realm = Realm::new(&modules)?;
        let exports = realm.load(&self.path).result?;
        let design = if exports.get(COMPONENTS)?.is_nothing() { exports.get("default")? } else { exports };
        self.json = realm.export(&design, None)?.value.unwrap_or_default();
        self.parts = modules.loaded_paths(0);
        self.parts.retain(|path| *path != self.path && !path.contains("node_modules/") && self.files.is_file(path));
        let texts: Vec<_> = self
            .parts
            .iter()
            .chain([&self.path])
            .filter_map(|path| Some((path, self.files.text(path).ok()?)))
            .collect();
        // A value has no line, so each part stands where its name is written.
        let place_of = |key: &str, name: &Value| {
            let written =
                Regex::new(&format!(r#"\b{key}["']?\s*:\s*["'`]{}["'`]"#, regex::escape(name.as_str()?))).ok()?;
            texts.iter().find_map(|(path, text)| {
                Some(Location::new(path.as_str(), Position::of(text, written.find(text)?.start())))
            })
        };
        self.places.push((String::new(), Location::new(&self.path, Position::START)));
        self.places.extend(place_of("version", &self.json["version"]).map(|place| ("/version".to_owned(), place)));
        for (list, key) in [(COMPONENTS, "name"), ("contentTypes", "handle")] {
            let entries = self.json[list].items().iter().enumerate();
            self.places.extend(
                entries.filter_map(|(index, entry)| Some((format!("/{list}/{index}"), place_of(key, &entry[key])?))),
            );
        }
        Ok(())
    }
}
