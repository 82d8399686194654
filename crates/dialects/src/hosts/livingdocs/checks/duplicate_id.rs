//! Finds two components with one `id` after a migration, which mostly comes from copying one. The editor finds
//! components by id, so edits reach the wrong one. Give the copy its own id, or none.

use std::collections::{BTreeMap, HashSet};

use mstudio_document::Value;

use crate::{
    Code, Run, Severity,
    hosts::livingdocs::document::{self, Form},
};

pub const CODE: Code = Code {
    name: "duplicate-id",
    severity: Severity::Warning,
    summary: "A migration leaves two Livingdocs components with the same `id`.",
    advice: "The editor finds components by id, so an edit or a comment can reach the wrong one. Give a copied component an id of its own, or delete its `id`.",
};

pub fn check(before: &Value, result: &Value, form: Form, run: &mut Run) {
    let known = repeated(before, form);
    for (id, at) in repeated(result, form).into_iter().filter(|(id, _)| !known.contains_key(id)) {
        let message =
            format!("Two components now have the id '{id}'. Give the copy an id of its own, or delete its id.");
        run.report(CODE.finding(message).on(at));
    }
}

fn repeated(document: &Value, form: Form) -> BTreeMap<&str, String> {
    let (mut seen, mut repeated) = (HashSet::new(), BTreeMap::new());
    document::walk(document, form, &mut |component, trail| {
        if let Some(id) = component["id"].as_str().filter(|id| !seen.insert(*id)) {
            repeated.entry(id).or_insert_with(|| trail.pointer() + "/id");
        }
    });
    repeated
}
