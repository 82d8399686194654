//! Finds the metadata and the migrations in a built tile, a source tree, or around one file.

use std::collections::BTreeSet;

use mstudio_sandbox::{Files, file_name, folder_of, path_in};

use super::{declaration::BakeRecipe, generator};
use crate::{Confidence, Root};

pub const BUILT_FOLDER: &str = "migrations/v1";
const SOURCE_FOLDER: &str = "migrations";
const SKIPPED_FOLDERS: &[&str] = &["test", "tests", "spec", "specs", "__tests__", "node_modules"];

#[derive(Default)]
pub struct TileLayout {
    pub metadata: Option<String>,
    /// Where the migrations are.
    pub folder: String,
    /// In the order that they run.
    pub scripts: Vec<String>,
    /// Scripts beside them whose names hold no timestamp.
    pub others: Vec<String>,
    /// Tests beside them, which Kiln would pack as migrations.
    pub packed_tests: Vec<String>,
    /// Folders of migrations that were not chosen.
    pub unchosen: Vec<String>,
    /// The user named a file of metadata, which says nothing about the tile's migrations.
    pub is_bare: bool,
    /// The user named one script, which says nothing about the others.
    pub is_one_script: bool,
}

fn ending(path: &str) -> String {
    file_name(path).rsplit_once('.').map_or(String::new(), |(_, ending)| ending.to_ascii_lowercase())
}

pub fn is_yaml(path: &str) -> bool {
    matches!(ending(path).as_str(), "yml" | "yaml")
}

pub fn is_archive(path: &str) -> bool {
    ending(path) == "pivotal"
}

fn is_script(path: &str) -> bool {
    let stem = file_name(path).rsplit_once('.').map_or("", |(stem, _)| stem);
    matches!(ending(path).as_str(), "js" | "cjs" | "mjs" | "ts" | "cts" | "mts") && !stem.ends_with(".d")
}

fn is_test(path: &str) -> bool {
    let stem = path.rsplit_once('.').map_or("", |(stem, _)| stem);
    ["_test", ".test", "_spec", ".spec"].iter().any(|suffix| stem.ends_with(suffix))
}

/// The digits that begin a migration's name, if there are exactly twelve.
pub fn timestamp(path: &str) -> Option<&str> {
    let name = file_name(path);
    (name.bytes().take_while(u8::is_ascii_digit).count() == 12).then(|| &name[..12])
}

fn paths(files: &Files, folder: &str, of_folders: bool) -> Vec<String> {
    let names = files.list(folder);
    let names = names.iter().filter(|entry| entry.is_folder == of_folders && !entry.name.starts_with('.'));
    names.map(|entry| path_in(folder, &entry.name)).collect()
}

fn has_migrations(files: &Files, folder: &str) -> bool {
    paths(files, folder, false).iter().any(|path| is_script(path) && timestamp(path).is_some())
}

fn is_metadata(files: &Files, path: &str) -> bool {
    let is_mark = |line: &str| ["product_version:", "property_blueprints:"].iter().any(|mark| line.starts_with(mark));
    let is_yaml = is_yaml(path.strip_suffix(".erb").unwrap_or(path));
    generator::is_manifest(path) || (is_yaml && files.text(path).is_ok_and(|text| text.lines().any(is_mark)))
}

fn find_metadata(files: &Files) -> Option<String> {
    let (built, others): (Vec<_>, Vec<_>) = paths(files, "metadata", false).into_iter().partition(|path| is_yaml(path));
    let template = others.iter().find(|path| path.strip_suffix(".erb").is_some_and(is_yaml));
    let beside = paths(files, "", false);
    let by_convention =
        |path: &&String| generator::is_manifest(path) || ["metadata.yml", "base.yml"].contains(&path.as_str());
    let mut candidates = built.iter().chain(beside.iter().filter(by_convention));
    // A built tile's metadata counts even when it is damaged, so that the damage is reported.
    candidates.find(|path| is_metadata(files, path)).or(built.first()).or(template).cloned()
}

/// The folders that the option `migrations` lists, with commas between them.
pub fn folders_in(chosen: &str) -> impl Iterator<Item = &str> {
    chosen.split(',').map(|folder| folder.trim().trim_start_matches("./").trim_end_matches('/'))
}

/// The folders that the recipe lists, and all below them that Kiln does not skip.
fn baked_folders(files: &Files, recipe: &BakeRecipe) -> Vec<String> {
    let paths = recipe.listed("migrations_directories").into_iter().flat_map(|folder| files.walk(&folder));
    let folders: BTreeSet<_> =
        paths.filter(|path| !path.contains("tests/")).map(|path| folder_of(&path).to_owned()).collect();
    folders.into_iter().collect()
}

impl TileLayout {
    pub fn of(root: &Root, chosen: Option<&str>, recipe: &BakeRecipe) -> Self {
        let files = &root.files;
        let find_metadata = |files| recipe.metadata().or_else(|| find_metadata(files));
        if let Some(script) = root.file.as_ref().filter(|file| is_script(file)) {
            let (metadata, folder) = (find_metadata(files), folder_of(script).to_owned());
            return Self { metadata, folder, scripts: vec![script.clone()], is_one_script: true, ..Self::default() };
        }
        let baked = baked_folders(files, recipe);
        let mut folders: Vec<_> =
            chosen.map_or_else(|| baked.iter().map(String::as_str).collect(), |chosen| folders_in(chosen).collect());
        let is_chosen = !folders.is_empty();
        let folder = match folders.pop() {
            Some(folder) => folder,
            None if files.is_folder(BUILT_FOLDER) => BUILT_FOLDER,
            None if files.is_folder(SOURCE_FOLDER) => SOURCE_FOLDER,
            None if root.file.is_none() && has_migrations(files, "") => "",
            None => BUILT_FOLDER,
        };
        // Kiln packs the files of both folders into one.
        folders.extend((!is_chosen && recipe.has_kilnfile && folder == BUILT_FOLDER).then_some(SOURCE_FOLDER));
        folders.push(folder);
        let all: Vec<_> =
            folders.iter().flat_map(|folder| paths(files, folder, false)).filter(|path| is_script(path)).collect();
        // `201601010000_smoke_test.js` is a migration like any other, unless it stands beside one that it tests.
        let tests_a_neighbour = |path: &String| {
            all.iter().any(|other| other != path && !is_test(other) && timestamp(other) == timestamp(path))
        };
        let is_skipped = |path: &&String| is_test(path) && (timestamp(path).is_none() || tests_a_neighbour(path));
        let (mut scripts, others): (Vec<_>, _) =
            all.iter().filter(|path| !is_skipped(path)).cloned().partition(|path| timestamp(path).is_some());
        scripts.sort_by(|left, right| file_name(left).cmp(file_name(right)));
        let is_packed = |path: &&String| recipe.has_kilnfile && path.ends_with(".js");
        let packed_tests = all.iter().filter(is_skipped).filter(is_packed).cloned().collect();
        let mut unchosen = vec![SOURCE_FOLDER.to_owned()];
        unchosen.extend([SOURCE_FOLDER, BUILT_FOLDER].iter().flat_map(|folder| paths(files, folder, true)));
        unchosen.retain(|other| {
            let is_left_out = !is_chosen && !folders.contains(&other.as_str());
            is_left_out && !SKIPPED_FOLDERS.contains(&file_name(other)) && has_migrations(files, other)
        });
        let is_bare = root.file.as_ref().is_some_and(|file| !generator::is_manifest(file)) && scripts.is_empty();
        let metadata = match &root.file {
            Some(file) => is_metadata(files, file).then(|| file.clone()),
            None => find_metadata(files),
        };
        Self {
            metadata,
            folder: folder.to_owned(),
            scripts,
            others,
            packed_tests,
            unchosen,
            is_bare,
            is_one_script: false,
        }
    }
}

pub fn detect(root: &Root) -> Confidence {
    let files = &root.files;
    let is_sure = match &root.file {
        Some(file) if is_script(file) => {
            let text = files.text(file).unwrap_or_default();
            let speaks_of_properties =
                ["input.properties", "'.properties.", "\".properties."].iter().any(|mark| text.contains(mark));
            text.contains("migrate") && (speaks_of_properties || timestamp(file).is_some())
        }
        Some(file) => is_archive(file) || is_metadata(files, file),
        None => {
            let mut folders =
                paths(files, "migrations", true).into_iter().chain(["migrations".to_owned(), String::new()]);
            folders.any(|folder| has_migrations(files, &folder))
                || files.is_file("Kilnfile")
                || find_metadata(files).is_some_and(|path| is_metadata(files, &path))
        }
    };
    match is_sure {
        true => Confidence::Sure,
        false if root.file.is_none() && files.is_folder(BUILT_FOLDER) => Confidence::Maybe,
        false => Confidence::No,
    }
}
