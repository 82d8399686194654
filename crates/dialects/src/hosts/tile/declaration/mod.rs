//! The metadata that a tile's build would write, made from its sources, with the way back to each source line.

mod generator;
mod kiln;
mod recipe;
mod template;

use mstudio_document::{Position, Value, pointer};
use mstudio_sandbox::{Files, Location};
pub use recipe::BakeRecipe;
pub use template::is_template;

use super::{checks::unrendered_metadata, generator::is_manifest};
use crate::shared::yaml::{self, Duplicates, YamlNode};
use crate::{Finding, codes};

pub struct YamlFile {
    pub path: String,
    /// With the template's own instructions blanked out, so that each line stays where it is.
    pub text: String,
    pub root: YamlNode,
}

impl YamlFile {
    fn parse(path: &str, text: String) -> Result<Self, Finding> {
        let root = yaml::read(&text, Duplicates::LastWins).map_err(|error| {
            let unreadable = || codes::UNREADABLE_BUNDLE.finding(format!("{path} cannot be read. {}", error.message));
            let fault = unrendered_metadata::of_unreadable(path, &text).unwrap_or_else(unreadable);
            fault.at(Location::new(path, error.position))
        })?;
        Ok(Self { path: path.to_owned(), text, root })
    }
}

/// Says where the part at and below `built` is written.
struct Origin {
    built: String,
    /// An index into [`Declaration::files`].
    file: usize,
    written: String,
}

pub struct Declaration {
    /// In the form of a built tile's metadata.
    pub value: Value,
    /// The main file, and then those that it refers to.
    pub files: Vec<YamlFile>,
    /// An outer part comes before those inside it. What has none stands in the main file, at its own pointer.
    origins: Vec<Origin>,
    /// The files that might have declared more, and that could not be read.
    pub unread: Vec<String>,
    /// Whether it depends on more than the main file.
    pub has_parts: bool,
}

impl Declaration {
    pub fn read(files: &Files, path: &str, text: String, recipe: &BakeRecipe) -> Result<Self, Finding> {
        let is_kiln = !is_manifest(path) && kiln::is_source(&text);
        let plain = match path.ends_with(".erb") {
            true => template::without_erb_statements(&text),
            false if is_kiln => template::for_tile(&text, recipe.tile_name.as_deref()),
            false => None,
        };
        let main = YamlFile::parse(path, plain.unwrap_or(text))?;
        let value = main.root.value.clone();
        if value.as_object().is_none() {
            let message = format!("{path} holds {}, and not a tile's metadata. Build the tile again.", value.kind());
            return Err(codes::UNREADABLE_BUNDLE.finding(message).at(Location::new(path, Position::START)));
        }
        let has_parts = is_kiln || is_manifest(path);
        let mut declaration = Self { value, files: vec![main], origins: Vec::new(), unread: Vec::new(), has_parts };
        if is_manifest(path) {
            generator::build(&mut declaration, files);
        } else if is_kiln {
            kiln::bake(&mut declaration, files, recipe);
        }
        Ok(declaration)
    }

    pub fn main_file(&self) -> &YamlFile {
        &self.files[0]
    }

    /// `built` is a pointer into [`Self::value`].
    pub fn locate(&self, built: &str) -> Location {
        let mut origins = self.origins.iter().rev();
        let origin = origins.find_map(|origin| {
            Some((&self.files[origin.file], [&origin.written, pointer::below(built, &origin.built)?].concat()))
        });
        let (YamlFile { path, text, root }, written) = origin.unwrap_or_else(|| (self.main_file(), built.to_owned()));
        Location::new(path, Position::of(text, root.offset_of(&written)))
    }
}
