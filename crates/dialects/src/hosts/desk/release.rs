//! One version of a bundle: its manifest and its state machines, from sources or compiled.

use std::collections::BTreeMap;

use mstudio_document::{Position, ReadError, Value};
use mstudio_sandbox::{FileError, Files, Location, file_name};

use super::{compiled, lf, machine::Machine};
use crate::{Finding, Root, Severity, codes::UNREADABLE_BUNDLE};

pub const MANIFEST: &str = "manifest.json";

#[derive(Default)]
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
        let mut release = Self { name: Self::name_of(root), files: vec![MANIFEST.to_owned()], ..Self::default() };
        match root.files.json(MANIFEST) {
            Ok(manifest) => release.version = manifest["version"].as_str().map(str::to_owned),
            Err(FileError::Missing(_)) => {
                let message = "There is no manifest.json. Name the bundle's own folder, or its .bundle file.";
                return Err(UNREADABLE_BUNDLE.finding(message));
            }
            Err(error) => release.findings.push(error.into()),
        }
        if release.version.is_none() && release.findings.is_empty() {
            let message = r#"The manifest has no version. Give it one as a string, such as "version": "1.0"."#;
            release.findings.push(UNREADABLE_BUNDLE.finding(message).at(Location::new(MANIFEST, Position::START)));
        }
        for (folder, ending) in [("statemachines", ".json"), ("sources", ".lf")] {
            let paths = root.files.walk(folder).into_iter().filter(|path| path.to_ascii_lowercase().ends_with(ending));
            paths.for_each(|path| release.add_machine(&root.files, path, ending));
        }
        Ok(release)
    }

    fn add_machine(&mut self, files: &Files, path: String, ending: &str) {
        let stem = file_name(&path[..path.len() - ending.len()]);
        let unreadable = |ReadError { message, position, .. }| FileError::Unreadable {
            path: path.clone(),
            cause: message,
            position,
        };
        let machine = match ending {
            ".json" => files.json(&path).map(|json| compiled::machine(stem, &json)),
            _ => files.text(&path).and_then(|source| lf::parse(&source).map_err(unreadable)),
        };
        match machine {
            Ok(machine) => _ = self.machines.insert(machine.name.clone(), machine),
            Err(error) => {
                let message =
                    format!("{error}. Until it is mended, {stem} gets no defaults, and keeps undeclared parameters.");
                let finding = UNREADABLE_BUNDLE.finding(message).at(error.location());
                self.findings.push(finding.with_severity(Severity::Warning));
                self.unread.push(stem.to_owned());
            }
        }
        self.files.push(path);
    }

    pub fn has_machine(&self, name: &str) -> bool {
        self.machines.contains_key(name) || self.unread.iter().any(|unread| unread == name)
    }
}

pub fn dependencies(files: &Files) -> Vec<String> {
    let manifest = files.json(MANIFEST).unwrap_or_default();
    manifest["dependencies"].items().iter().filter_map(Value::as_str).map(str::to_owned).collect()
}
