//! Livingdocs' own checks: each fires, and stays quiet on a correct script that looks alike.

use serde_json::json;

use super::{migrated, preview, project, with_script};
use crate::harness::{Scratch, codes};

fn fires(code: &str, body: &str) -> bool {
    codes(&preview(&project(body))).contains(&code)
}

#[test]
fn what_is_not_committed_is_an_ignored_write() {
    for body in [
        "metadata.a = 1",
        "serializedLivingdoc.content.pop(); return { metadata }",
        "systemdata.contentType = 'page'; return { metadata }",
        "return { serialisedLivingdoc: serializedLivingdoc }",
        "return serializedLivingdoc",
    ] {
        assert!(fires("ignored-write", body), "{body}");
        project(body).run("migrate project doc.json --out out --strict").exits(1).says("ignored-write");
    }
    for body in ["", "metadata.title = 'Title'", "metadata.a = 1; return { metadata: { ...metadata }, systemdata }"] {
        assert!(!fires("ignored-write", body), "{body}");
    }
}

#[test]
fn a_component_is_renamed_in_both_keys() {
    let renaming =
        |keys| format!("Object.assign(serializedLivingdoc.content[0], {keys}); return {{ serializedLivingdoc }}");
    assert!(fires("half-renamed", &renaming("{ component: 'text' }")));
    assert!(!fires("half-renamed", &renaming("{ component: 'text', identifier: 'p:1:1.text' }")));
}

#[test]
fn a_copy_needs_its_own_id() {
    let copying = |id| {
        format!(
            "const {{ content }} = serializedLivingdoc; content[1] = {{ ...content[0], {id} }}; return {{ serializedLivingdoc }}"
        )
    };
    assert!(fires("duplicate-id", &copying("")));
    assert!(!fires("duplicate-id", &copying("id: 'doc-2'")));
}

#[test]
fn the_samples_change_documents_and_have_no_finding() {
    let scratch = Scratch::with_sample("livingdocs");
    for (bundle, changed) in [("magazine-2.0.0", 3), ("magazine-2.1.0", 1)] {
        let report = scratch.report(&format!("preview {bundle}"));
        assert_eq!((&report["summary"]["changed"], codes(&report)), (&json!(changed), vec![]));
        scratch.run(&format!("check {bundle} --strict")).exits(0);
    }
}

quickjs_only! {
    #[test]
    fn the_deliberate_mistakes_are_each_shown() {
        let scratch = Scratch::with_sample("livingdocs");
        insta::assert_snapshot!("check", scratch.run("check mistakes").exits(0).untimed());
        insta::assert_snapshot!("preview", scratch.run("preview mistakes").exits(0).untimed());
    }
}

#[test]
fn a_script_with_a_callback_runs_on_no_current_server() {
    let scratch =
        with_script("01.js", "exports.migrate = (parts, callback) => callback(null, { metadata: { seen: true } });");
    scratch.run("check project").exits(0).says("warning[callback-form]").says("2021-09");
    scratch.run("migrate project doc.json --out out --strict").exits(1);
    assert_eq!(migrated(&scratch, "")["metadata"], json!({ "seen": true }));
}
