//! Where a bundle has its scripts and its schema.

use mstudio_sandbox::{Files, file_name, folder_of, path_in};

use super::version::Version;
use crate::{Confidence, Root, shared::syntax};

const NAME: &str = "migrations";
pub const FIRST_SCRIPT: &str = "migrations.js";
pub const SCHEMA: &str = "schema.json";
/// The folders in which the module or the folder of that name is looked for.
const PLACES: [&str; 2] = ["", "src"];
/// From here on a number is a timestamp, as the scripts of database tools have.
const LEAST_TIMESTAMP: i64 = 10_000_000;

#[derive(Clone)]
pub enum Layout {
    /// It exports functions by version, or one function.
    Module(String),
    /// A script for each version, in their order.
    Folder(Vec<(Version, String)>),
    Empty,
}

impl Layout {
    pub fn of(root: &Root) -> Self {
        if let Some(file) = root.file.as_ref().filter(|file| syntax::module_stem(file).is_some()) {
            // To run one script of several would skip the others.
            let beside = versioned(&root.files, folder_of(file));
            return if beside.iter().any(|(_, path)| path == file) {
                Self::Folder(beside)
            } else {
                Self::Module(file.clone())
            };
        }
        let files = &root.files;
        let named = |folder: &str, stem| {
            syntax::modules_in(files, folder).into_iter().find(|path| syntax::module_stem(path) == Some(stem))
        };
        let in_folder = |folder: &str| {
            let scripts = versioned(files, folder);
            named(folder, "index").map(Self::Module).or((!scripts.is_empty()).then_some(Self::Folder(scripts)))
        };
        let in_place = |place| named(place, NAME).map(Self::Module).or_else(|| in_folder(&path_in(place, NAME)));
        PLACES
            .into_iter()
            .find_map(in_place)
            .or_else(|| in_folder("").filter(|_| root.name == NAME))
            .unwrap_or(Self::Empty)
    }

    pub fn scripts(&self) -> Vec<String> {
        match self {
            Self::Module(path) => vec![path.clone()],
            Self::Folder(scripts) => scripts.iter().map(|(_, path)| path.clone()).collect(),
            Self::Empty => Vec::new(),
        }
    }

    /// `schema.json` beside the scripts, above them or at the top, or else the only `*.schema.json` at the top.
    pub fn schema(&self, files: &Files) -> String {
        let scripts = self.scripts();
        let folder = scripts.first().map_or("", |path| folder_of(path));
        let usual = [folder, folder_of(folder), ""].map(|folder| path_in(folder, SCHEMA));
        let names = files.list("");
        let mut named = names.iter().filter(|entry| entry.name.ends_with(".schema.json"));
        let only = named.next().filter(|_| named.next().is_none()).map(|entry| entry.name.clone());
        usual.into_iter().find(|path| files.is_file(path)).or(only).unwrap_or_else(|| SCHEMA.to_owned())
    }
}

fn versioned(files: &Files, folder: &str) -> Vec<(Version, String)> {
    let with_version = |path: String| Some((Version::in_name(syntax::module_stem(&path)?)?, path));
    let mut scripts: Vec<_> = syntax::modules_in(files, folder).into_iter().filter_map(with_version).collect();
    // Alone, such folders are more likely another host's.
    let (names, has_scripts) = (files.list(folder), !scripts.is_empty());
    for entry in names.iter().filter(|entry| entry.is_folder && has_scripts) {
        let inner = path_in(folder, &entry.name);
        let index =
            syntax::modules_in(files, &inner).into_iter().find(|path| syntax::module_stem(path) == Some("index"));
        scripts.extend(
            Version::in_name(&entry.name)
                .map(|version| (version, index.unwrap_or_else(|| path_in(&inner, "index.js")))),
        );
    }
    scripts.sort();
    scripts
}

/// Other hosts have a folder of that name too, with an index or with timestamps.
pub fn confidence(root: &Root) -> Confidence {
    match Layout::of(root) {
        Layout::Module(path) if syntax::module_stem(&path) == Some(NAME) => Confidence::Sure,
        Layout::Module(path) if root.file.is_none() || file_name(&path).to_lowercase().contains("migrat") => {
            Confidence::Maybe
        }
        Layout::Folder(scripts)
            if root.file.is_none() && scripts[0].0.integer().is_none_or(|number| number < LEAST_TIMESTAMP) =>
        {
            Confidence::Sure
        }
        Layout::Folder(_) => Confidence::Maybe,
        _ => Confidence::No,
    }
}
