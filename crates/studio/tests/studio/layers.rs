//! The crate's top-level modules depend one way.

use std::{collections::BTreeSet, fs, path::Path};

/// Each module, with those that it may import. All of those stand above it, which rules out a cycle.
const LAYERS: &[(&str, &[&str])] = &[
    ("error", &[]),
    ("background", &[]),
    ("files", &["error"]),
    ("choices", &["error", "files"]),
    ("persistence", &["error", "background", "files"]),
    ("editor", &["error", "files"]),
    ("samples", &["error", "background", "files"]),
    ("preview", &["error", "background", "files", "choices", "samples"]),
    ("rows", &["error", "files", "samples", "preview"]),
    ("migration", &["error", "background", "files", "choices", "rows"]),
    (
        "app",
        &[
            "error",
            "background",
            "files",
            "choices",
            "persistence",
            "editor",
            "samples",
            "preview",
            "rows",
            "migration",
        ],
    ),
];

/// The module behind a name at the crate's root, where `lib.rs` re-exports the public items.
fn module_of(name: &str) -> &str {
    match name {
        "Error" | "Result" => "error",
        "Action" | "Answer" | "Event" | "Query" | "Studio" => "app",
        module => module,
    }
}

/// The first name of a path, or of each path in a `{…}` group.
fn first_names(paths: &str) -> Vec<&str> {
    fn first_name(path: &str) -> &str {
        path.trim_start().split(|letter: char| !letter.is_alphanumeric() && !"_*".contains(letter)).next().unwrap()
    }
    let Some(group) = paths.strip_prefix('{') else { return vec![first_name(paths)] };
    let (mut names, mut depth) = (vec![first_name(group)], 0);
    for (at, letter) in group.char_indices() {
        match letter {
            '{' => depth += 1,
            '}' if depth == 0 => break,
            '}' => depth -= 1,
            ',' if depth == 0 => names.push(first_name(&group[at + 1..])),
            _ => {}
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// The top-level modules that `source` names. It is the text of a module `depth` levels below the crate's root.
fn imports(source: &str, depth: usize) -> BTreeSet<String> {
    let code: Vec<_> = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.join("\n");
    let (outer, tests) = code.split_once("\nmod tests {").unwrap_or((&code, ""));
    let mut found = BTreeSet::new();
    for (code, depth) in [(outer, depth), (tests, depth + 1)] {
        for root in ["crate::".to_owned(), "super::".repeat(depth)] {
            let names = code.match_indices(&root).flat_map(|(at, _)| first_names(&code[at + root.len()..]));
            found.extend(names.map(|name| module_of(name).to_owned()));
        }
    }
    found
}

fn imports_below(path: &Path, depth: usize) -> BTreeSet<String> {
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| imports_below(&entry.unwrap().path(), depth + 1)).collect();
    }
    imports(&fs::read_to_string(path).unwrap(), depth - usize::from(path.ends_with("mod.rs")))
}

#[test]
fn the_stated_order_has_no_cycle() {
    for (at, (module, allowed)) in LAYERS.iter().enumerate() {
        for import in *allowed {
            assert!(LAYERS[..at].iter().any(|(lower, _)| lower == import), "{import} must be listed before {module}");
        }
    }
}

#[test]
fn each_module_imports_only_what_it_may() {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap();
    for path in entries.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("lib.rs")) {
        let module = path.file_stem().unwrap().to_str().unwrap();
        let layer = LAYERS.iter().find(|(name, _)| *name == module);
        let (_, allowed) = layer.unwrap_or_else(|| panic!("Give {module} its place in LAYERS."));
        let mut forbidden = imports_below(&path, 1);
        forbidden.retain(|import| import != module && !allowed.contains(&import.as_str()));
        assert!(forbidden.is_empty(), "{module} may not import {forbidden:?}");
    }
}

#[test]
fn every_form_of_import_is_seen() {
    let source = "// crate::comment
use crate::{Studio, rows::{Page, View}, files,};
use super::{sibling, Parent};
use super::super::editor::Editor;
fn f() { crate::preview::count() }
mod tests { use super::super::*; use super::super::super::samples; }";
    assert_eq!(Vec::from_iter(imports(source, 2)), ["app", "editor", "files", "preview", "rows", "samples"]);
}
