//! Which of a bundle's files are its design and its migrations.

use std::collections::BTreeSet;

use mstudio_sandbox::{Files, file_name, folder_of, path_in};
use oxc::{ast::AstKind, ast_visit::Visit};

use super::design::COMPONENTS;
use crate::{Confidence, Root, shared::syntax};

pub const FOLDER: &str = "data-migrations";
pub const DESIGN: &str = "design.json";
const FOLDERS: [&str; 3] = ["migrate-functions", FOLDER, "app/data-migrations"];
/// What a migration defines. Other hosts have a `migrate` too.
pub const ENTRIES: [&str; 4] = ["migrateAsync", "migrateContent", "migrateMetadata", "migrate"];

/// Where a repository keeps `config.json` and its components.
const SOURCE_FOLDERS: [&str; 4] = ["", "source", "design", "design/source"];
const MODULES: [&str; 6] =
    ["design.js", "design.mjs", "design/index.js", "index.js", "index.mjs", "project-config/index.js"];
/// These count only where the sources are missing, since a build may be older than they are.
const BUILT: [&str; 2] = ["dist/design.json", "design/dist/design.json"];

pub fn design_path(root: &Root) -> Option<String> {
    let files = &root.files;
    let named = root
        .file
        .clone()
        .filter(|file| file.ends_with(".json") && files.is_file(file) || is_design_module(files, file));
    let first_of = |paths: &[&str]| paths.iter().find(|path| files.is_file(path)).map(|path| (*path).to_owned());
    let with_html = || {
        SOURCE_FOLDERS.iter().map(|folder| path_in(folder, "config.json")).find(|path| has_html_components(files, path))
    };
    let module = || {
        MODULES.iter().find(|path| files.is_file(path) && is_design_module(files, path)).map(|path| (*path).to_owned())
    };
    named.or_else(|| first_of(&[DESIGN])).or_else(with_html).or_else(module).or_else(|| first_of(&BUILT))
}

fn has_html_components(files: &Files, config: &str) -> bool {
    let has_html = || files.walk(&path_in(folder_of(config), COMPONENTS)).iter().any(|path| path.ends_with(".html"));
    let is_named = |text: String| ["\"name\"", "\"version\""].iter().all(|key| text.contains(key));
    file_name(config) == "config.json" && files.is_file(config) && files.text(config).is_ok_and(is_named) && has_html()
}

/// Whether a module has a key `components` beside another of a design's, and no migration.
fn is_design_module(files: &Files, path: &str) -> bool {
    const OTHER_KEYS: [&str; 5] = ["version", "contentTypes", "designSettings", "componentProperties", "layouts"];
    if syntax::module_stem(path).is_none() || !files.text(path).is_ok_and(|text| text.contains(COMPONENTS)) {
        return false;
    }
    let (names, mut entry) = (syntax::UsedNames::of_file(files, path), DefinesEntry(false));
    syntax::inspect(files, path, |module| entry.visit_program(module.program));
    !entry.0 && names.written.contains(COMPONENTS) && OTHER_KEYS.iter().any(|key| names.written.contains(*key))
}

fn named_script(root: &Root) -> Option<&str> {
    root.file.as_deref().filter(|file| syntax::module_stem(file).is_some() && !is_design_module(&root.files, file))
}

pub fn confidence(root: &Root) -> Confidence {
    let files = &root.files;
    let is_migration = |path: &str| {
        let text = files.text(path).unwrap_or_default();
        let has = |word: &str| text.contains(word);
        let has_callback = || has("migrate") && has("metadata") && (has("(null,") || has("callback"));
        ENTRIES[..3].iter().chain(&["serializedLivingdoc"]).any(|word| has(word)) || has_callback()
    };
    let is_design = |path: String| {
        let design = files.json(&path).unwrap_or_default();
        let has_list = [COMPONENTS, "contentTypes"].iter().any(|key| design[*key].as_array().is_some());
        has_list || has_html_components(files, &path) || is_design_module(files, &path)
    };
    let is_in_folder = |path: &str| root.name == FOLDER || path.contains(FOLDER);
    let is_sure = match named_script(root) {
        Some(script) => is_migration(script) || is_in_folder(script),
        None => {
            design_path(root).is_some_and(is_design)
                || root.file.is_none()
                    && (FOLDERS.iter().any(|folder| files.is_folder(folder))
                        || syntax::modules_in(files, "").iter().any(|path| is_migration(path) || is_in_folder(path)))
        }
    };
    match is_sure {
        true => Confidence::Sure,
        false if files.is_file(DESIGN) => Confidence::Maybe,
        false => Confidence::No,
    }
}

/// In name order, without the helpers and tests that lie beside them.
pub fn scripts(root: &Root) -> Vec<String> {
    if let Some(script) = named_script(root) {
        return vec![script.to_owned()];
    }
    let in_folders: Vec<_> = FOLDERS.iter().flat_map(|folder| migrations_in(&root.files, folder, true)).collect();
    if !in_folders.is_empty() || root.file.is_some() {
        return in_folders;
    }
    // Scripts in an unusual folder must be found too, or their design would pass for a plain version bump.
    let paths = root.files.walk("");
    let folders: BTreeSet<_> = paths.iter().map(|path| folder_of(path)).collect();
    let mut found =
        folders.into_iter().map(|folder| migrations_in(&root.files, folder, folder.is_empty() && root.name == FOLDER));
    found.find(|scripts| !scripts.is_empty()).unwrap_or_default()
}

/// In a folder that `is_for_migrations`, each module counts that is neither a helper nor a test, so that one which
/// exports no migration is reported.
fn migrations_in(files: &Files, folder: &str, is_for_migrations: bool) -> Vec<String> {
    let paths = syntax::modules_in(files, folder);
    let look = |path: &String| {
        let look = |module: &syntax::Parsed| {
            let mut entry = DefinesEntry(false);
            entry.visit_program(module.program);
            (entry.0, syntax::imported_by(files, module).unwrap_or_default())
        };
        let mentions_entry = || files.text(path).is_ok_and(|text| text.contains("migrate"));
        syntax::inspect(files, path, look).unwrap_or_else(|| (mentions_entry(), Vec::new()))
    };
    let modules: Vec<_> = paths.iter().map(|path| (path, look(path))).collect();
    let migrations = modules.iter().filter(|(path, (has_entry, imports))| {
        let is_helper = modules.iter().any(|(_, (has_entry, imports))| *has_entry && imports.contains(path));
        let is_test = modules.iter().any(|(other, (has_entry, _))| *has_entry && imports.contains(other));
        let is_numbered =
            syntax::module_stem(path).is_some_and(|stem| stem.starts_with(|first: char| first.is_ascii_digit()));
        match has_entry {
            true => is_numbered || !is_helper,
            false if is_numbered => !is_test && !is_helper,
            false => is_for_migrations && !is_test && modules.iter().all(|(_, (_, imports))| !imports.contains(path)),
        }
    });
    migrations.map(|(path, _)| (*path).clone()).collect()
}

struct DefinesEntry(bool);

impl<'a> Visit<'a> for DefinesEntry {
    fn enter_node(&mut self, node: AstKind<'a>) {
        let is_entry = |name: &str| ENTRIES.contains(&name);
        self.0 |= match node {
            AstKind::ObjectProperty(property) => property.key.static_name().is_some_and(|name| is_entry(&name)),
            AstKind::Function(function) => function.id.as_ref().is_some_and(|id| is_entry(&id.name)),
            AstKind::VariableDeclarator(variable) => variable.id.get_identifier_name().is_some_and(|id| is_entry(&id)),
            AstKind::ExportSpecifier(export) => is_entry(&export.exported.name()),
            AstKind::AssignmentExpression(assignment) => {
                let target = assignment.left.as_member_expression();
                target.and_then(|target| target.static_property_name()).is_some_and(is_entry)
            }
            AstKind::StaticMemberExpression(member) => member.property.name.starts_with("registerMigrateFunction"),
            _ => false,
        };
    }
}
