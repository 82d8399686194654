//! `migrateAsync` and the callback form, on both shapes of document.

use serde_json::json;

use super::{article, migrated, preview, project, with_script};
use crate::harness::{codes, finding};

/// Does what the example in Livingdocs' documentation does, and marks what it commits.
#[test]
fn the_documented_example_skips_regular_documents() {
    let scratch =
        project("if (systemdata.content_type === 'regular') { return }\nmetadata.seen = true\nreturn {metadata}");
    assert_eq!(migrated(&scratch, "")["metadata"], json!({ "title": "Title", "seen": true }));
    let mut regular = article();
    regular["systemdata"] = json!({ "documentId": 1, "contentType": "regular" });
    scratch.write("doc.json", regular.to_string());
    assert_eq!(migrated(&scratch, ""), regular);
}

/// The documentation's test: a plain function, a root with no identifier, and a container that is `{}`.
#[test]
fn the_documented_test_removes_a_gallery_title() {
    let script = "exports.migrateAsync = ({ serializedLivingdoc, systemdata }) => {
      if (systemdata.contentType !== 'gallery') return;
      for (const image of serializedLivingdoc.content[0].containers.main) delete image.content.title;
      return { serializedLivingdoc };
    };";
    let gallery = |content| {
        let image =
            json!({ "component": "my-image", "identifier": "p:1:1.my-image", "id": "doc-1", "content": content });
        let root = json!({ "containers": { "header": {}, "main": [image] } });
        json!({ "systemdata": { "contentType": "gallery" }, "serializedLivingdoc": { "content": [root] } })
    };
    let scratch = with_script("018_remove_gallery_title.js", script);
    scratch.write(
        "project/data-migrations/018_check.js",
        "require('./018_remove_gallery_title.js'); throw new Error('a test');",
    );
    scratch.write(
        "doc.json",
        gallery(json!({ "image": { "width": 10 }, "title": "Up", "caption": "A wall" })).to_string(),
    );
    assert_eq!(migrated(&scratch, ""), gallery(json!({ "image": { "width": 10 }, "caption": "A wall" })));
}

#[test]
fn only_returned_parts_are_committed() {
    let change_all =
        "serializedLivingdoc.content = []; metadata.a = 1; systemdata.document_id = 8; metadataSource.a = 'x';";
    assert_eq!(migrated(&project(change_all), ""), article());
    let mut expected = article();
    expected["metadata"]["a"] = json!(1);
    assert_eq!(migrated(&project(&format!("{change_all} return {{ metadata, systemdata }}")), ""), expected);
    expected["serializedLivingdoc"]["content"] = json!([]);
    expected["metadataSource"] = json!({ "a": "x" });
    expected["translations"] = json!({ "de": {} });
    let all = format!(
        "{change_all} return {{ serializedLivingdoc, metadata, metadataSource, translations: {{ de: {{}} }} }}"
    );
    assert_eq!(migrated(&project(&all), ""), expected);
}

#[test]
fn parts_that_a_document_lacks_are_not_added_by_handing_them_back() {
    let scratch = project("return { serializedLivingdoc, metadata, systemdata, metadataSource, translations }");
    assert_eq!(migrated(&scratch, ""), article());
}

#[test]
fn systemdata_has_both_spellings() {
    let scratch = project("await new Promise((done) => setTimeout(done, 1)); return { metadata: systemdata }");
    let expected = json!({ "document_id": 7, "documentId": 7, "content_type": "article", "contentType": "article" });
    assert_eq!(migrated(&scratch, "")["metadata"], expected);
}

#[test]
fn the_public_apis_shape_is_written_back() {
    let document = |version, content| {
        let system = json!({ "documentId": 3, "design": { "name": "d", "version": version } });
        json!({ "systemdata": system, "metadata": {}, "content": content, "references": [{ "id": 1 }] })
    };
    let scratch = project(
        "serializedLivingdoc.content.pop(); serializedLivingdoc.design.version = '2'; return { serializedLivingdoc }",
    );
    let (before, after) = (document("1", json!([{ "identifier": "d.p" }])), document("2", json!([])));
    scratch.write("doc.json", before.to_string());
    assert_eq!(migrated(&scratch, ""), after);
    scratch
        .write("list.json", json!([before, before]).to_string())
        .write("page.json", json!({ "results": [before], "total": 1 }).to_string());
    scratch.run("migrate project list.json page.json --out lists").exits(0);
    assert_eq!(scratch.read_json("lists/list.json"), json!([after, after]));
    assert_eq!(scratch.read_json("lists/page.json"), json!({ "results": [after], "total": 1 }));
}

#[test]
fn the_callback_form_commits_skips_and_fails() {
    let calling =
        |body| with_script("01.js", &format!("exports.migrate = function ({{ metadata }}, callback) {{ {body} }};"));
    let later = calling("setTimeout(() => callback(null, { metadata: { ...metadata, a: 1 } }), 1)");
    assert_eq!(migrated(&later, "")["metadata"]["a"], 1);
    assert_eq!(migrated(&calling("callback()"), ""), article());
    calling("callback(new Error('no title'))")
        .run("preview project doc.json")
        .exits(1)
        .says("no title")
        .says("01.js:1");
    calling("return { metadata }").run("preview project doc.json").exits(1).says("must call its callback");
    assert_eq!(later.report("check project/data-migrations/01.js")["dialect"], "livingdocs");
}

#[test]
fn a_folder_runs_in_name_order_without_its_helpers() {
    let append = |word| format!("({{ metadata }}) => ({{ metadata: {{ title: metadata.title + {word} }} }})");
    let scratch = with_script("2-last.mjs", &format!("export default {{ migrateAsync: {} }};", append("'c'")));
    scratch.write("project/data-migrations/10-second.mjs", format!("export const migrateAsync = {};", append("'b'")));
    scratch.write(
        "project/data-migrations/01-first.js",
        format!("exports.migrateAsync = {};", append("require('./words').a")),
    );
    scratch
        .write("project/data-migrations/words.js", "exports.a = 'a';")
        .write("project/data-migrations/01-first.test.js", "it()");
    assert_eq!(migrated(&scratch, "")["metadata"]["title"], "Titleabc");
    scratch.run("migrate project/data-migrations doc.json --out folder").exits(0);
    assert_eq!(scratch.read_json("folder/doc.json")["metadata"]["title"], "Titleabc");
}

#[test]
fn a_failure_undoes_the_scripts_before_it() {
    let scratch = project("return { metadata: {} }");
    scratch.write("project/data-migrations/02.js", "exports.migrateAsync = async () => { throw new Error('late') };");
    let document = &preview(&scratch)["documents"][0];
    assert_eq!((&document["status"], &document["patch"]), (&json!("failed"), &json!([])));
}

#[test]
fn faults_in_scripts_and_documents_are_named() {
    with_script("01.js", "exports.migrateAsnyc = () => {};")
        .run("check project")
        .exits(1)
        .says("Rename 'migrateAsnyc' to 'migrateAsync'");
    project("return { metadata: [] }").run("preview project doc.json").exits(1).says("must be an object");
    project("return { serializedLivingdoc: {} }").run("preview project doc.json").exits(1).says("must be an array");
    assert_eq!(finding(&project("let let").report("check project"), "script-error")["line"], 3);
    let scratch = project("");
    scratch.write("doc.json", r#"{"title": "A chart"}"#);
    assert_eq!(codes(&preview(&scratch)), ["unreadable-input"]);
}

#[test]
fn a_script_with_state_gets_the_hosts_order_whatever_the_jobs() {
    let scratch = with_script("01.js", "let n = 0; exports.migrateAsync = () => ({ metadata: { n: n++ } });");
    scratch.write("all.jsonl", format!("{}\n", article()).repeat(2000));
    scratch.run("migrate project all.jsonl --out out --jobs 4").exits(0);
    let numbers =
        |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["metadata"]["n"].as_u64().unwrap();
    assert!(scratch.read("out/all.jsonl").lines().map(numbers).eq(0..2000));
}
