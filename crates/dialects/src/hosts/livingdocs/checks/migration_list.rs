//! A content type's `migrations` has a sequence out of order, a function that does not exist, or a released entry that
//! was changed.

use super::{
    LivingdocsHook, ScriptsAndDesign,
    example_files::{ARTICLE, DESIGN, SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::livingdocs::{loaded::LoadedScripts, on_read},
    shared::near_names,
};

pub const CODE: Code = Code {
    name: "migration-list",
    severity: Severity::Error,
    summary: "A Livingdocs content type's `migrations` has a sequence out of order, an unknown function, or a changed entry.",
    advice: "Sequences must be unique and increasing, and each handle must be a registered function. Never change or remove a released entry, since documents that got it are not migrated again: append one. A changed entry and an unlisted function are only warnings.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "The list of migrations in the design is faulty",
    guidance: Guidance::MessageAndAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[
            (ARTICLE.0, r#"{ "systemdata": { "contentType": "article", "migrationSequence": null }, "metadata": {} }"#),
            (
                SCRIPT,
                "
            module.exports = {
              handle: 'addLanguage',
              migrateMetadata: ({ metadata }) => ({ metadata: { language: 'en', ...metadata } }),
            };",
            ),
        ],
        wrong: &[(
            DESIGN,
            r#"
            { "components": [{ "name": "quote", "html": "<q doc-editable='text'></q>" }],
              "contentTypes": [{ "handle": "article", "migrations": [{ "sequence": 1, "migrateFunctionHandle": "addLangauge" }] }] }"#,
        )],
        right: &[(
            DESIGN,
            r#"
            { "components": [{ "name": "quote", "html": "<q doc-editable='text'></q>" }],
              "contentTypes": [{ "handle": "article", "migrations": [{ "sequence": 1, "migrateFunctionHandle": "addLanguage" }] }] }"#,
        )],
    },
};

pub(super) const HOOKS: &[LivingdocsHook] = &[LivingdocsHook::Bundle(check)];

/// A run raises this too, to fail each document that the unknown function is due for.
pub fn unknown_handle(handle: &str, loaded: &LoadedScripts) -> Finding {
    let hint = match near_names::meant(handle, loaded.on_read.iter().map(|migration| migration.name.as_str())) {
        Some(meant) => format!("Write '{meant}'."),
        None => "Add the function to the bundle, or correct the handle.".to_owned(),
    };
    CODE.finding(format!("No script registers the on-read function '{handle}'. {hint}"))
}

fn check(&ScriptsAndDesign { design, old_design, scripts }: &ScriptsAndDesign) -> Vec<Finding> {
    let mut findings = Vec::new();
    for content_type in &design.content_types {
        let (name, listed) = (&content_type.handle, on_read::listed(content_type).collect::<Vec<_>>());
        let place = |index: usize| design.place(&format!("{}/migrations/{index}", content_type.at));
        for (index, entry) in listed.iter().enumerate() {
            let earlier = index.checked_sub(1).and_then(|at| listed[at].sequence.as_f64());
            if entry.sequence.as_f64() <= earlier {
                let message = format!(
                    "The content type '{name}' has the sequence {} here. Sequences must be numbers, each above the one before.",
                    entry.sequence.to_json()
                );
                findings.push(CODE.finding(message).at(place(index)));
            }
            if let Some(loaded) = scripts.filter(|loaded| loaded.on_read_named(entry.handle).is_none()) {
                // The functions may well be registered in the server, outside the bundle.
                let severity = if loaded.on_read.is_empty() { Severity::Warning } else { Severity::Error };
                findings.push(unknown_handle(entry.handle, loaded).with_severity(severity).at(place(index)));
            }
        }
        let released = old_design.and_then(|old| old.content_type(name)).into_iter().flat_map(on_read::listed);
        if let Some((index, entry)) = released.enumerate().find(|(index, entry)| listed.get(*index) != Some(entry)) {
            let message = format!(
                "The content type '{name}' changes or removes its released migration {}, which migrated documents will not get again. Restore it, and append a new one.",
                entry.sequence.to_json()
            );
            findings.push(CODE.finding(message).with_severity(Severity::Warning).at(place(index)));
        }
    }
    let is_listed =
        |handle: &str| design.content_types.iter().flat_map(on_read::listed).any(|entry| entry.handle == handle);
    let functions = scripts.filter(|_| on_read::lists_any(design)).into_iter().flat_map(|loaded| &loaded.on_read);
    for unused in functions.filter(|migration| !is_listed(&migration.name)) {
        let message = format!(
            "No content type lists '{}', so it never runs. Append it to a content type's migrations.",
            unused.name
        );
        findings.push(CODE.finding(message).with_severity(Severity::Warning).at(unused.functions[0].location.clone()));
    }
    findings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn one_function_may_be_listed_twice_with_a_higher_sequence() {
        let entry = |sequence| format!(r#"{{ "sequence": {sequence}, "migrateFunctionHandle": "addLanguage" }}"#);
        let listing = |second: String| {
            let article = format!(r#"{{ "handle": "article", "migrations": [{}, {second}] }}"#, entry(1));
            Trial::of(&CHECK).with(DESIGN, &format!(r#"{{ "components": [], "contentTypes": [{article}] }}"#))
        };
        listing(format!("»{}", entry(1))).finds();
        listing(entry(2)).finds_none();
    }
}
