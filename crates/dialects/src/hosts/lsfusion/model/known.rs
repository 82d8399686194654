//! The models that come with a bundle: the new one, the one installed now, and the samples.

use mstudio_sandbox::{FileError, Files, Location, folder_of, path_in};

use super::{Model, csv};
use crate::{
    Code, Finding, Root, Severity, codes,
    hosts::lsfusion::{MODEL, script::Script, script_in},
};

pub const OLDER_MODEL: Code = Code {
    name: "older-model",
    severity: Severity::Note,
    summary: "`model.json` has a lower version than the script, so it counts as the old model and not as the new one.",
    advice: "If it lists the names after the newest block, raise its version, and elements that disappear will be reported.",
};

pub struct Known {
    /// For messages.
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
    pub fn load(root: &Root, script: &Script, from: Option<&Root>) -> Self {
        let mut models = Self::default();
        match from.map(installed) {
            Some(Ok(old)) => models.old = Some(old),
            Some(Err(finding)) => models.findings.push(finding),
            None => {}
        }
        let Some(path) = [beside(&script.path, MODEL), MODEL.into()].into_iter().find(|path| root.files.is_file(path))
        else {
            return models;
        };
        match read(&root.files, &path) {
            Ok(model) => match model.version.as_ref().zip(script.highest()) {
                Some((own, highest)) if own < highest && from.is_none() => {
                    models.findings.push(OLDER_MODEL.finding(format!(
                        "{path} is at {own} and the script reaches {highest}, so it counts as the old model. \
                         If it lists the new names, raise its version to {highest}."
                    )));
                    models.old = Some(Known { path: path.clone(), model });
                }
                _ => models.new = Some(model),
            },
            Err(finding) => models.findings.push(finding),
        }
        Self { file: Some(path), ..models }
    }

    /// Those that cannot be read are left out, since a preview reports them.
    pub fn samples(root: &Root) -> Vec<Known> {
        let paths = root.files.walk("samples").into_iter().filter(|path| is_model(path));
        paths.filter_map(|path| Some(Known { model: read(&root.files, &path).ok()?, path })).collect()
    }
}

/// `--from` names a model, or the old bundle. An old script with no model gives only its version.
fn installed(from: &Root) -> Result<Known, Finding> {
    let script = script_in(from).and_then(|path| Some(Script::read(&path, &from.files.bytes(&path).ok()?)));
    let near = script.as_ref().map_or("", |script| &script.path);
    let mut paths = from
        .file
        .iter()
        .filter(|path| is_model(path))
        .cloned()
        .chain([MODEL, "model.csv"].map(|name| beside(near, name)));
    let (path, mut model) = match (paths.find(|path| from.files.is_file(path)), &script) {
        (Some(path), _) => {
            // The place is not in this bundle, so it goes into the message.
            let model = read(&from.files, &path).map_err(|finding| {
                let message = format!("The old version cannot be read. {}", finding.message);
                Finding { message, location: None, ..finding }
            })?;
            (path, model)
        }
        (None, Some(script)) => (script.path.clone(), Model { version: None, is_partial: true, elements: Vec::new() }),
        (None, None) => {
            let message =
                format!("The old version '{}' has no {MODEL} and no script. Name its model with --from.", from.name);
            return Err(codes::UNREADABLE_BUNDLE.finding(message));
        }
    };
    model.version = model.version.or_else(|| script?.highest().cloned());
    Ok(Known { path: if from.file.is_some() { path } else { format!("{}/{path}", from.name) }, model })
}

fn read(files: &Files, path: &str) -> Result<Model, Finding> {
    let text = files.text(path)?;
    let document = if csv::is_named(path) { csv::read(&text) } else { mstudio_document::parse(&text) };
    let document = document.map_err(|error| FileError::Unreadable {
        path: path.to_owned(),
        cause: error.to_string(),
        position: error.position,
    })?;
    Model::read(&document).map_err(|finding| {
        let place = Location::new(path, mstudio_document::Position::START);
        codes::UNREADABLE_BUNDLE.finding(format!("{path} cannot be read. {}", finding.message)).at(place)
    })
}

fn is_model(path: &str) -> bool {
    csv::is_named(path) || path.to_lowercase().ends_with(".json")
}

fn beside(path: &str, name: &str) -> String {
    path_in(folder_of(path), name)
}
