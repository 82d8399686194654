//! A component's `component` and `identifier` name different things after a migration.

use mstudio_document::Value;

use super::{
    LivingdocsHook, MigratedDocument,
    example_files::{ARTICLE, SCRIPT},
};
use crate::{Check, Code, Example, Finding, Guidance, Severity, hosts::livingdocs::document};

pub const CODE: Code = Code {
    name: "half-renamed",
    severity: Severity::Warning,
    summary: "A migration renames a Livingdocs component in `component` or in `identifier`, but not in both.",
    advice: "The framework goes by `component`, and other readers by `identifier`, so the component shows as two different things. Rename both.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "A part of this {document} would have two different names",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[ARTICLE],
        wrong: &[(
            SCRIPT,
            "
            exports.migrateAsync = async ({ serializedLivingdoc }) => {
              for (const quote of serializedLivingdoc.content) {
                quote.component = 'pull-quote';
              }
              return { serializedLivingdoc };
            };",
        )],
        right: &[(
            SCRIPT,
            "
            exports.migrateAsync = async ({ serializedLivingdoc }) => {
              for (const quote of serializedLivingdoc.content) {
                quote.component = 'pull-quote';
                quote.identifier = 'news.pull-quote';
              }
              return { serializedLivingdoc };
            };",
        )],
    },
};

pub(super) const HOOKS: &[LivingdocsHook] = &[LivingdocsHook::ChangedResult(check)];

fn check(&MigratedDocument { before, after, form, .. }: &MigratedDocument) -> Vec<Finding> {
    let (mut known, mut findings) = (Vec::new(), Vec::new());
    document::walk(before, form, &mut |component, _| known.extend(differing_names(component)));
    document::walk(after, form, &mut |component, trail| {
        if let Some((name, identified)) = differing_names(component).filter(|names| !known.contains(names)) {
            let message =
                format!("This component is '{name}' in `component`, but '{identified}' in `identifier`. Rename both.");
            findings.push(CODE.finding(message).at_writer_of(trail.pointer()).on(trail.pointer()));
            known.push((name, identified));
        }
    });
    findings
}

fn differing_names(component: &Value) -> Option<(&str, &str)> {
    let names = component["component"].as_str().zip(document::identified_name(component));
    names.filter(|(name, identified)| name != identified)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn only_the_end_of_an_identifier_is_the_name() {
        let renaming = |to| Trial::of(&CHECK).with_livingdocs_body(&format!("content[0].identifier = '{to}';"));
        renaming("news.citation").finds_on(&["/serializedLivingdoc/content/0"]);
        renaming("magazine.quote").finds_none();
    }
}
