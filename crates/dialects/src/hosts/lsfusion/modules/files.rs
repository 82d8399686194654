//! Finds and decodes a project's `.lsf` files.

use mstudio_document::{Encoding, decode};
use mstudio_sandbox::{FileError, Files, Name, path_in};

use crate::{Root, hosts::lsfusion::SCRIPT};

/// Where a Maven project has its sources. The rest of it holds tests, and copies that the build made.
const SOURCES: &str = "src/main";
/// At the top of any other project.
const NOT_SOURCES: [&str; 4] = ["target", "out", "samples", "node_modules"];

pub struct ModuleFile {
    pub path: String,
    pub text: Result<String, FileError>,
}

pub fn is_module(path: &str) -> bool {
    path.to_lowercase().ends_with(".lsf")
}

/// Looks only where modules usually are, and so is quick in any folder.
pub fn has_modules(root: &Root) -> bool {
    let holds_one = |folder| root.files.list(folder).iter().any(|entry| !entry.is_folder && is_module(&entry.name));
    holds_one("") || (root.file.is_none() && (holds_one("src") || root.files.is_folder("src/main/lsfusion")))
}

/// The modules of a bundle. One file that the user named stands for its folder only if a module lies beside it.
pub fn of_bundle(root: &Root) -> Vec<ModuleFile> {
    if root.file.is_some() && !has_modules(root) { Vec::new() } else { within(&root.files, "") }
}

pub fn within(files: &Files, project: &str) -> Vec<ModuleFile> {
    let sources = path_in(project, SOURCES);
    let mut paths = Vec::new();
    match files.is_folder(&sources) {
        true => paths.extend(files.walk(&sources).into_iter().filter(|path| is_module(path))),
        false => walk(files, project, &NOT_SOURCES, &mut paths),
    }
    paths.into_iter().map(|path| ModuleFile { text: files.bytes(&path).map(|bytes| text_of(&bytes)), path }).collect()
}

/// Leaves out a folder that is a project of its own, such as an older version.
fn walk(files: &Files, folder: &str, skipped: &[&str], paths: &mut Vec<String>) {
    for Name { name, is_folder } in files.list(folder).iter().filter(|entry| !entry.name.starts_with('.')) {
        let path = path_in(folder, name);
        let is_project =
            || files.is_folder(&path_in(&path, SOURCES)) || (name != "conf" && files.is_file(&path_in(&path, SCRIPT)));
        match is_folder {
            true if skipped.contains(&name.as_str()) || is_project() => {}
            true => walk(files, &path, &[], paths),
            false => paths.extend(is_module(name).then_some(path)),
        }
    }
}

/// Names are ASCII, so a file in another code page loses only the letters of its captions and comments.
pub fn text_of(bytes: &[u8]) -> String {
    let lossy = |_| String::from_utf8_lossy(&bytes[Encoding::of(bytes).mark().len()..]);
    decode(bytes).map_or_else(lossy, |(text, _)| text).into_owned()
}
