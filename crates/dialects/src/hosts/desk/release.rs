//! One version of a bundle: its manifest and its state machines, from sources or compiled.

use std::collections::BTreeMap;

use mstudio_document::Value;
use mstudio_sandbox::{FileError, Files, Location, file_name};

use super::{compiled, lf, machine::Machine};
use crate::{Finding, Root, Severity, codes::UNREADABLE_BUNDLE};

pub const MANIFEST: &str = "manifest.json";

pub struct Release {
    pub name: String,
    /// `None` where the manifest cannot be read.
    pub version: Option<String>,
    pub machines: BTreeMap<String, Machine>,
    /// The file names of the state machines that could not be read.
    pub unread: Vec<String>,
    pub files: Vec<String>,
    pub findings: Vec<Finding>,
}

impl Release {
    pub fn name_of(root: &Root) -> String {
        let manifest = root.files.json(MANIFEST).unwrap_or_default();
        manifest["name"].as_str().unwrap_or(&root.name).to_owned()
    }

    pub fn read(root: &Root) -> Result<Self, Finding> {
        let mut findings = Vec::new();
        let manifest = match root.files.json(MANIFEST) {
            Err(FileError::Missing(_)) => {
                return Err(UNREADABLE_BUNDLE
                    .finding("There is no manifest.json. Name the bundle's own folder, or its .bundle file."));
            }
            manifest => manifest.map_err(|error| findings.push(error.into())).unwrap_or_default(),
        };
        let version = manifest["version"].as_str().map(str::to_owned);
        if version.is_none() && findings.is_empty() {
            let message = r#"The manifest has no version. Give it one as a string, such as "version": "1.0"."#;
            findings.push(
                UNREADABLE_BUNDLE.finding(message).at(Location::new(MANIFEST, mstudio_document::Position::START)),
            );
        }
        let mut release = Self {
            name: Self::name_of(root),
            version,
            machines: BTreeMap::new(),
            unread: Vec::new(),
            files: vec![MANIFEST.to_owned()],
            findings,
        };
        for (folder, ending) in [("statemachines", ".json"), ("sources", ".lf")] {
            let paths = root.files.walk(folder).into_iter().filter(|path| path.to_ascii_lowercase().ends_with(ending));
            paths.for_each(|path| release.add_machine(&root.files, path, ending));
        }
        Ok(release)
    }

    fn add_machine(&mut self, files: &Files, path: String, ending: &str) {
        let stem = file_name(&path[..path.len() - ending.len()]);
        let machine = match ending {
            ".json" => files.json(&path).map(|json| compiled::machine(stem, &json)),
            _ => files.text(&path).and_then(|source| {
                let unreadable = |error: mstudio_document::ReadError| FileError::Unreadable {
                    path: path.clone(),
                    cause: error.message,
                    position: error.position,
                };
                lf::parse(&source).map_err(unreadable)
            }),
        };
        match machine {
            Ok(machine) => _ = self.machines.insert(machine.name.clone(), machine),
            Err(error) => {
                let message =
                    format!("{error}. Until it is mended, {stem} gets no defaults, and keeps undeclared parameters.");
                self.findings
                    .push(UNREADABLE_BUNDLE.finding(message).at(error.location()).with_severity(Severity::Warning));
                self.unread.push(stem.to_owned());
            }
        }
        self.files.push(path);
    }

    pub fn has_machine(&self, name: &str) -> bool {
        self.machines.contains_key(name) || self.unread.iter().any(|unread| unread == name)
    }
}

pub fn dependencies(manifest: &Value) -> Vec<String> {
    manifest["dependencies"].items().iter().filter_map(Value::as_str).map(str::to_owned).collect()
}
