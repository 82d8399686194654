//! The models that come with a bundle: the new one, the one installed now, and the samples.

use mstudio_document::{Position, parse};
use mstudio_sandbox::{FileError, Files, Location, folder_of, path_in};

use super::{Model, csv};
use crate::{
    Finding, Remedy, Root, codes,
    hosts::lsfusion::{MODEL, checks::older_model, script::RenameScript},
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
    pub findings: Vec<Finding>,
}

impl KnownModels {
    pub fn load(root: &Root, script: &RenameScript, from: Option<&Root>) -> Self {
        let mut models = Self::default();
        match from.map(installed) {
            Some(Ok(old)) => models.old = Some(old),
            Some(Err(finding)) => models.findings.push(finding),
            None => {}
        }
        let paths = [beside(&script.path, MODEL), MODEL.into()];
        let Some(path) = paths.into_iter().find(|path| root.files.is_file(path)) else { return models };
        match read(&root.files, &path) {
            Ok(model) => match model.version.as_ref().zip(script.highest()) {
                Some((version, highest)) if version < highest && from.is_none() => {
                    models.findings.push(older_model::finding(&path, version, highest));
                    models.old = Some(Known { path: path.clone(), model });
                }
                _ => models.new = Some(model),
            },
            Err(finding) => models.findings.push(finding),
        }
        Self { file: Some(path), ..models }
    }

    /// Samples that cannot be read are left out, since a preview reports them.
    pub fn samples(root: &Root) -> Vec<Known> {
        let paths = root.files.walk("samples").into_iter().filter(|path| is_model(path));
        paths.filter_map(|path| Some(Known { model: read(&root.files, &path).ok()?, path })).collect()
    }
}

/// The old version is a model, or a whole bundle. An old script with no model gives only its version.
fn installed(from: &Root) -> Result<Known, Finding> {
    let script = RenameScript::of(from);
    let near = script.as_ref().map_or("", |script| &script.path);
    let named = from.file.clone().filter(|path| is_model(path));
    let mut paths = named.into_iter().chain([MODEL, "model.csv"].map(|name| beside(near, name)));
    let (path, mut model) = match (paths.find(|path| from.files.is_file(path)), &script) {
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
            let message =
                format!("The old version '{}' has no {MODEL} and no script. A model's file will do too.", from.name);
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

fn is_model(path: &str) -> bool {
    csv::is_named(path) || path.to_lowercase().ends_with(".json")
}

fn beside(path: &str, name: &str) -> String {
    path_in(folder_of(path), name)
}
