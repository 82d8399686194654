//! The names of a bundle as a model: all of them for the `model` command, or one module's as a document.

use mstudio_document::Value;

use super::{
    bundle::LsFusionBundle,
    model::{self, Model},
    modules::{self, ModuleFile},
    settings::ServerSettings,
    version::DbVersion,
};
use crate::{Finding, codes};

impl LsFusionBundle {
    /// The new model, at the version that a database has after this release.
    pub fn printed_model(&self) -> Result<String, Finding> {
        self.models.findings.iter().find(|finding| finding.is_error()).cloned().map_or(Ok(()), Err)?;
        let own_file = self.models.old.as_ref().filter(|old| Some(&old.path) == self.models.file.as_ref());
        let Some(model) = self.models.new.as_ref().or(own_file.map(|old| &old.model)) else {
            return Err(codes::UNREADABLE_BUNDLE.finding("The bundle has no .lsf modules. Name the project's folder."));
        };
        let version = model.version.as_ref().or(self.script.highest()).cloned().unwrap_or_else(DbVersion::first);
        let model = Model { version: Some(version), ..model.clone() }.to_value();
        let mut printed = Value::object([("format", model::FORMAT.into())]);
        model.members().iter().for_each(|(key, value)| printed.set(key.clone(), value.clone()));
        Ok(printed.to_pretty_json())
    }

    /// The names that one module declares. One of the bundle's own is at the newest version.
    pub fn module_as_model(&self, name: &str, text: &str) -> Model {
        let file = [ModuleFile { path: name.to_owned(), text: Ok(text.to_owned()) }];
        let alone = modules::read(&file, &[], ServerSettings::default());
        let is_own = |new: &&Model| {
            let mut paths =
                alone.provenance.modules.keys().filter_map(|module| new.provenance.modules.get(module)?.as_ref());
            paths.any(|at| self.root.files.text(&at.file).is_ok_and(|own| own == text))
        };
        let Some(new) = self.models.new.as_ref().filter(is_own) else { return alone };
        let is_declared = |module: &str| alone.provenance.modules.contains_key(module);
        let elements = new.elements.iter().filter(|element| element.details.module.as_deref().is_some_and(is_declared));
        let version = Some(self.script.highest().cloned().unwrap_or_else(DbVersion::first));
        Model { version, is_partial: true, elements: elements.cloned().collect(), ..Model::default() }
    }
}
