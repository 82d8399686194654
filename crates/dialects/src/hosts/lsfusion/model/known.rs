//! The models that come with a bundle: the new one, the one installed now, and the samples.

use mstudio_document::{Position, parse};
use mstudio_sandbox::{FileError, Files, Location, folder_of, path_in};

use super::{Model, csv};
use crate::{
    Finding, Remedy, Root, Setup, codes,
    hosts::lsfusion::{
        MODEL,
        checks::{module_unread, older_model},
        modules::{self, ModuleFile},
        script::RenameScript,
        version::DbVersion,
    },
};

#[derive(Clone)]
pub struct Known {
    /// The path that messages give for the model.
    pub path: String,
    pub model: Model,
}

#[derive(Default)]
pub struct KnownModels {
    pub new: Option<Model>,
    pub old: Option<Known>,
    /// The path of the bundle's own model file.
    pub file: Option<String>,
    /// Whether that file is the new model although the bundle has modules.
    pub hides_modules: bool,
    pub findings: Vec<Finding>,
}

impl KnownModels {
    /// `chosen` is the starting version that the user gave.
    pub fn load(setup: &Setup, script: &RenameScript, chosen: Option<&DbVersion>) -> Self {
        let Setup { root, from, .. } = setup;
        let of_dependency = |name| modules::within(&root.files, &format!("../{name}"));
        let dependencies: Vec<_> = setup.dependencies.iter().flat_map(of_dependency).collect();
        let mut models = Self::default();
        match from.as_ref().map(|from| installed(from, &dependencies, chosen)) {
            Some(Ok(old)) => models.old = Some(old),
            Some(Err(finding)) => models.findings.push(finding),
            None => {}
        }
        models.file = [beside(&script.path, MODEL), MODEL.into()].into_iter().find(|path| has_text(&root.files, path));
        match models.file.as_ref().map(|path| (path, read(&root.files, path))) {
            Some((path, Ok(model))) => match model.version.as_ref().zip(script.highest()) {
                Some((version, highest)) if version < highest && from.is_none() => {
                    models.findings.push(older_model::finding(path, version, highest));
                    models.old = Some(Known { path: path.clone(), model });
                }
                _ => return Self { new: Some(model), hides_modules: modules::has_modules(root), ..models },
            },
            Some((_, Err(finding))) => return Self { findings: [models.findings, vec![finding]].concat(), ..models },
            None => {}
        }
        models.new = modules::of(root, &dependencies);
        models.findings.extend(models.new.iter().flat_map(|new| module_unread::findings(new, false)));
        models.findings.extend(models.old.iter().flat_map(|old| module_unread::findings(&old.model, true)));
        models
    }

    /// Samples that cannot be read are left out, since a preview reports them.
    pub fn samples(root: &Root) -> Vec<Known> {
        let paths = root.files.walk("samples").into_iter().filter(|path| is_model(path));
        paths.filter_map(|path| Some(Known { model: read(&root.files, &path).ok()?, path })).collect()
    }
}

/// The old version is a model, or a whole bundle. An old script with no model and no modules gives only its version.
fn installed(from: &Root, dependencies: &[ModuleFile], chosen: Option<&DbVersion>) -> Result<Known, Finding> {
    let script = RenameScript::of(from);
    let near = script.as_ref().map_or("", |script| &script.path);
    let named = from.file.clone().filter(|path| is_model(path));
    let mut paths = named.into_iter().chain([MODEL, "model.csv"].map(|name| beside(near, name)));
    let file = paths.find(|path| has_text(&from.files, path) || from.file.as_ref() == Some(path));
    if let Some(mut model) = file.is_none().then(|| modules::of(from, dependencies)).flatten() {
        // A project has no script until its first rename, and its databases are then at the first version.
        let version = script.as_ref().and_then(RenameScript::highest).or(chosen);
        model.version = Some(version.cloned().unwrap_or_else(DbVersion::first));
        return Ok(Known { path: from.name.clone(), model });
    }
    let (path, mut model) = match (file, &script) {
        (Some(path), _) => {
            // The place is not in this bundle, so it goes into the message.
            let model = read(&from.files, &path).map_err(|finding| {
                let message = format!("The old version cannot be read. {}", finding.message);
                Finding { message, location: None, ..finding }
            })?;
            (path, model)
        }
        (None, Some(script)) => (script.path.clone(), Model { is_partial: true, ..Model::default() }),
        (None, None) => {
            let message = format!(
                "The old version '{}' has no modules, no {MODEL} and no script. A model's file will do too.",
                from.name
            );
            return Err(codes::UNREADABLE_BUNDLE.finding(message).with_remedies(&[Remedy::NameOldBundle]));
        }
    };
    model.version = model.version.or_else(|| script?.highest().cloned());
    Ok(Known { path: if from.file.is_some() { path } else { format!("{}/{path}", from.name) }, model })
}

fn read(files: &Files, path: &str) -> Result<Model, Finding> {
    let text = files.text(path)?;
    let document = if csv::is_named(path) { csv::read(&text) } else { parse(&text) };
    let document = document.map_err(|error| FileError::Unreadable {
        path: path.to_owned(),
        cause: error.to_string(),
        position: error.position,
    })?;
    Model::read(&document).map_err(|finding| {
        let message = format!("{path} cannot be read. {}", finding.message);
        codes::UNREADABLE_BUNDLE.finding(message).at(Location::new(path, Position::START))
    })
}

/// An empty file is what a shell leaves while a model is being printed into it.
fn has_text(files: &Files, path: &str) -> bool {
    files.is_file(path) && !files.bytes(path).is_ok_and(|bytes| bytes.is_empty())
}

fn is_model(path: &str) -> bool {
    csv::is_named(path) || path.to_lowercase().ends_with(".json")
}

fn beside(path: &str, name: &str) -> String {
    path_in(folder_of(path), name)
}
