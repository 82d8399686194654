//! Drafts, new bundles and generated cases.

use serde_json::json;

use crate::harness::{Scratch, codes};

#[test]
fn the_draft_between_the_samples_versions_does_what_its_author_did() {
    let scratch = Scratch::with_sample("livingdocs");
    scratch.run("migrate magazine-2.0.0 magazine-2.0.0/samples --out authored").exits(0);
    std::fs::remove_dir_all(scratch.path("magazine-2.0.0/data-migrations")).unwrap();
    insta::assert_snapshot!("draft", scratch.run("draft magazine-2.0.0 --from magazine-1.3.0").exits(0).stdout);
    scratch.run("draft magazine-2.0.0 --write").exits(0);
    scratch.assert_only_questions("magazine-2.0.0");
    scratch.run("migrate magazine-2.0.0 magazine-2.0.0/samples --out drafted").exits(0);
    for name in ["alpine-huts", "last-ferry", "night-shift", "seed-bank"] {
        let [drafted, authored] = ["drafted", "authored"].map(|out| scratch.read_json(&format!("{out}/{name}.json")));
        assert_eq!(drafted, authored, "{name}");
    }
    scratch.run("test magazine-2.0.0 --explore").exits(0);
}

#[test]
fn a_draft_asks_before_it_removes() {
    let scratch = Scratch::new();
    let design = |version: &str, components| json!({ "version": version, "components": components }).to_string();
    let text = |html: &str| json!({ "name": "text", "html": html });
    let old = json!([text("<p doc-editable='text' doc-link='more'>"), { "name": "rule", "html": "<hr>" }]);
    scratch.write("old/design.json", design("1.0.0", old));
    scratch.write("project/design.json", design("2.0.0", json!([text("<p doc-editable='text'>")])));
    let mut document = super::article();
    document["serializedLivingdoc"]["content"] = json!([{ "identifier": "p:1:1.rule" }, { "identifier": "p:1:1.text", "content": { "text": "a", "more": "/b" } }]);
    scratch.write("doc.json", document.to_string());
    scratch.run("draft project --from old --write").exits(0).says("2 decisions");
    let content = json!([{ "identifier": "p:1:1.text", "content": { "text": "a" } }]);
    let expected = json!({ "design": { "name": "p:1:1", "version": "2.0.0" }, "content": content });
    assert_eq!(super::migrated(&scratch, "")["serializedLivingdoc"], expected);
}

#[test]
fn a_new_bundle_previews_at_once() {
    let scratch = Scratch::new();
    scratch.run("new livingdocs weekly").exits(0);
    let report = scratch.report("preview weekly");
    assert_eq!((codes(&report), &report["summary"]["changed"]), (vec![], &json!(1)));
    assert!(scratch.read("weekly/data-migrations/livingdocs.d.ts").contains("migrateAsync"));
    scratch.run("test weekly --explore").exits(0);
}

#[test]
fn exploring_finds_the_component_with_no_content() {
    let scratch = Scratch::with_sample("livingdocs");
    scratch.run("test magazine-2.0.0 --explore").exits(0).says("none shows a new fault");

    let scratch = super::project(
        "for (const component of serializedLivingdoc.content) component.content.seen = true;\nreturn { serializedLivingdoc };",
    );
    scratch.write("project/samples/doc.json", scratch.read("doc.json")).run("preview project").exits(0);
    scratch.run("test project --explore --keep 1").exits(1).says("'paragraph' has no content").says("01.js:3");
    assert_eq!(scratch.report("preview project")["summary"]["failed"], 1);
}
