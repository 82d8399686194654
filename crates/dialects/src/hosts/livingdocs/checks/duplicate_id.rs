//! Two components have one `id` after a migration, which mostly comes from copying a component.

use std::collections::{BTreeMap, HashSet};

use mstudio_document::Value;

use super::{
    LivingdocsHook, MigratedDocument,
    example_files::{ARTICLE, SCRIPT},
};
use crate::{
    Check, Code, Example, Finding, Guidance, Severity,
    hosts::livingdocs::document::{self, DocumentForm},
};

pub const CODE: Code = Code {
    name: "duplicate-id",
    severity: Severity::Warning,
    summary: "A migration leaves two Livingdocs components with the same `id`.",
    advice: "The editor finds components by id, so an edit or a comment can reach the wrong one. Give a copied component an id of its own, or delete its `id`.",
};

pub(super) const CHECK: Check = Check {
    code: &CODE,
    headline: "Two parts of this {document} would have the same id",
    guidance: Guidance::AskAuthor,
    remedies: &[],
    example: Example::Bundle {
        given: &[ARTICLE],
        wrong: &[(
            SCRIPT,
            "
            exports.migrateAsync = async ({ serializedLivingdoc }) => {
              const { content } = serializedLivingdoc;
              if (content.length === 1) content.push({ ...content[0] });
              return { serializedLivingdoc };
            };",
        )],
        right: &[(
            SCRIPT,
            "
            exports.migrateAsync = async ({ serializedLivingdoc }) => {
              const { content } = serializedLivingdoc;
              if (content.length === 1) content.push({ ...content[0], id: `${content[0].id}-copy` });
              return { serializedLivingdoc };
            };",
        )],
    },
};

pub(super) const HOOKS: &[LivingdocsHook] = &[LivingdocsHook::ChangedResult(check)];

fn check(&MigratedDocument { before, after, form, .. }: &MigratedDocument) -> Vec<Finding> {
    let known = repeated(before, form);
    let found = repeated(after, form).into_iter().filter(|(id, _)| !known.contains_key(id)).map(|(id, at)| {
        let message =
            format!("Two components now have the id '{id}'. Give the copy an id of its own, or delete its id.");
        CODE.finding(message).on(at)
    });
    found.collect()
}

/// Each id that several components have, with the pointer of its second use.
fn repeated(document: &Value, form: DocumentForm) -> BTreeMap<&str, String> {
    let (mut seen, mut repeated) = (HashSet::new(), BTreeMap::new());
    document::walk(document, form, &mut |component, trail| {
        if let Some(id) = component["id"].as_str().filter(|id| !seen.insert(*id)) {
            repeated.entry(id).or_insert_with(|| trail.pointer() + "/id");
        }
    });
    repeated
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::trial::Trial;

    #[test]
    fn a_copy_in_a_container_needs_another_id_or_none() {
        let nesting = |id| format!("content[0].containers = {{ more: [{{ component: 'rule', {id} }}] }};");
        Trial::of(&CHECK)
            .with_livingdocs_body(&nesting("id: 'doc-1'"))
            .finds_on(&["/serializedLivingdoc/content/0/containers/more/0/id"]);
        Trial::of(&CHECK).with_livingdocs_body(&nesting("")).finds_none();
    }
}
