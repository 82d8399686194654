//! One version of a tile, read from its files.

use std::rc::Rc;

use mstudio_sandbox::{Location, file_name};

use super::{declaration::BakeRecipe, generator, layout::TileLayout, metadata::Metadata, script::TileScript};
use crate::{Finding, Root};

pub struct Product {
    pub layout: TileLayout,
    pub metadata: Option<Rc<Metadata>>,
    /// Why there is no metadata, where a file of it was found, or else why its migration cannot be made.
    pub fault: Option<Finding>,
    /// In the order that they run.
    pub scripts: Vec<TileScript>,
    /// Files that are meant as migrations, and whose names keep them from running.
    pub misnamed: Vec<String>,
}

impl Product {
    pub fn load(root: &Root, folder: Option<&str>, recipe: &BakeRecipe) -> Self {
        let layout = TileLayout::of(root, folder, recipe);
        let loaded = layout.metadata.as_ref().map(|path| Metadata::load(&root.files, path, recipe)).transpose();
        let mut fault = loaded.as_ref().err().cloned();
        let metadata = loaded.ok().flatten();
        // The sandbox reports a script that cannot be read, when it is checked or run.
        let read = |path: &String| TileScript::new(path, root.files.text(path).unwrap_or_default(), false);
        let mut scripts: Vec<_> = layout.scripts.iter().map(read).collect();
        let opened = layout.metadata.as_ref().filter(|path| root.file.as_ref().is_none_or(|file| file == *path));
        match opened.zip(metadata.as_deref().and_then(generator::script)) {
            Some((path, Ok(text))) => scripts.push(TileScript::new(path, text, true)),
            Some((_, Err(finding))) => fault = Some(finding),
            None => {}
        }
        let is_meant = |path: &&String| {
            let exports_migrate =
                |text: String| ["exports.migrate", "function migrate"].iter().any(|mark| text.contains(mark));
            file_name(path).starts_with(|first: char| first.is_ascii_digit())
                || root.files.text(path).is_ok_and(exports_migrate)
        };
        let misnamed = layout.others.iter().filter(is_meant).cloned().collect();
        Self { layout, metadata, fault, scripts, misnamed }
    }

    pub fn is_empty(&self) -> bool {
        let TileLayout { metadata, scripts, others, unchosen, .. } = &self.layout;
        metadata.is_none() && scripts.is_empty() && others.is_empty() && unchosen.is_empty()
    }

    pub fn version(&self) -> Option<&str> {
        self.metadata.as_ref()?.version.as_deref()
    }

    /// The names that the host records when this version is installed.
    pub fn migration_names(&self) -> impl Iterator<Item = &str> {
        self.layout.scripts.iter().map(|path| file_name(path))
    }

    pub fn locate(&self, pointer: &str) -> Option<Location> {
        self.metadata.as_ref().map(|metadata| metadata.locate(pointer))
    }
}
