//! Keeps the models of the last two sets of modules, so that an edit of the script reads neither version again.

use std::cell::RefCell;

use super::ModuleFile;
use crate::hosts::lsfusion::{model::Model, settings::ServerSettings};

const KEPT: usize = 2;

thread_local! {
    /// The one that was used last is at the end.
    static MODELS: RefCell<Vec<(blake3::Hash, Model)>> = const { RefCell::new(Vec::new()) };
}

pub fn model_of(own: &[ModuleFile], dependencies: &[ModuleFile], settings: &str) -> Model {
    let mut hasher = blake3::Hasher::new();
    let mut add = |text: &str| _ = hasher.update(&text.len().to_le_bytes()).update(text.as_bytes());
    add(settings);
    for ModuleFile { path, text } in own.iter().chain(dependencies) {
        add(path);
        match text {
            Ok(text) => add(text),
            Err(error) => add(&error.to_string()),
        }
    }
    let key = hasher.finalize();
    MODELS.with_borrow_mut(|models| {
        let known = models.iter().position(|(other, _)| *other == key).map(|at| models.remove(at).1);
        let model = known.unwrap_or_else(|| super::read(own, dependencies, ServerSettings::read(settings)));
        models.drain(..(models.len() + 1).saturating_sub(KEPT));
        models.push((key, model.clone()));
        model
    })
}
