//! A function or a script among the migrations that no document will get.

use mstudio_document::Position;
use mstudio_sandbox::{Location, folder_of};

use super::{LoadedBundle, PlainHook, SAMPLE};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::plain::layout::Layout, shared::syntax};

pub const CODE: Code = Code {
    name: "never-runs",
    severity: Severity::Warning,
    summary: "A function or a script stands among the migrations, and no document will get it.",
    advice: "Its name is no version, or its version is above the one that the module exports. Name it by the version that it leads to, or raise the module's.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "One of the bundle’s migrations is never used",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[(SAMPLE, r#"{ "version": 1 }"#)],
        wrong: &[(
            "migrations.js",
            "export const version = 1\nexport default { 2: (note) => ({ ...note, tags: [] }) }",
        )],
        right: &[(
            "migrations.js",
            "export const version = 2\nexport default { 2: (note) => ({ ...note, tags: [] }) }",
        )],
    },
};

pub(super) const HOOKS: &[PlainHook] = &[PlainHook::Loaded(check)];

fn check(&LoadedBundle { files, layout, exports, imported }: &LoadedBundle) -> Vec<Finding> {
    let functions = exports.left_out.iter().map(|(name, cause, at)| {
        CODE.finding(format!("The migration {name} never runs, since {cause}.")).at(at.clone())
    });
    let scripts = layout.scripts();
    let is_index = matches!(layout, Layout::Module(path) if syntax::module_stem(path) == Some("index"));
    let folder =
        scripts.first().map(|path| folder_of(path)).filter(|_| is_index || matches!(layout, Layout::Folder(_)));
    let beside = folder.into_iter().flat_map(|folder| syntax::modules_in(files, folder));
    let unused = beside.filter(|path| !scripts.contains(path) && !imported.contains(path)).map(|path| {
        let cause = if is_index {
            "the index does not import it"
        } else {
            "its name begins with no version, and no migration imports it"
        };
        CODE.finding(format!("{path} never runs, since {cause}.")).at(Location::new(&path, Position::START))
    });
    functions.chain(unused).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_script_with_no_version_must_be_imported() {
        let trial = |head| {
            Trial::of(&CHECK)
                .with("migrations/2.js", &format!("{head}\nexport default (note) => ({{ ...note, tags: [] }})"))
        };
        trial("").with("migrations/tags.js", "»export const none = []").finds();
        trial("import './tags.js'").with("migrations/tags.js", "export const none = []").finds_none();
    }

    #[test]
    fn a_function_beside_the_others_needs_a_version() {
        Trial::of(&CHECK)
            .with("migrations.js", "export default { 2: (note) => { note.a = 1 },» three(note) {} }")
            .finds();
    }
}
