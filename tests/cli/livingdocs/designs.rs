//! Comparing two designs, and the version bump.

use serde_json::{Value, json};

use super::{article, migrated, project};
use crate::harness::{Scratch, codes, finding, findings};

const TEASER: &str = r#"<a doc-link="link"><h2 doc-editable="title"></h2><img doc-image="image"></a>"#;

fn v2() -> Value {
    json!({
        "name": "news", "version": "1.0.0",
        "designSettings": {
            "assets": { "css": ["a.css"] }, "componentGroups": [{ "name": "text", "components": ["paragraph"] }],
            "defaultComponents": { "paragraph": "paragraph" }, "componentProperties": [{ "name": "wide" }],
            "prefilledComponents": [], "fieldExtractor": [],
        },
        "components": [
            { "name": "paragraph", "html": "<p doc-editable=\"text\"></p>", "properties": ["wide"] },
            { "name": "teaser", "html": TEASER, "directives": [{ "name": "image", "type": "image", "imageRatios": ["1:1"] }] },
        ],
        "contentTypes": [{
            "handle": "article", "editorWrapper": "<div></div>", "defaultContent": [],
            "metadata": [{ "handle": "title", "type": "li-text" }],
        }],
    })
}

fn v1() -> Value {
    let teaser = json!({ "name": "teaser", "html": TEASER, "directives": { "image": { "imageRatios": ["1:1"] } } });
    json!({
        "name": "news", "version": "1.0.0", "components": [teaser], "layouts": [{ "name": "article", "wrapper": "<div></div>" }],
        "groups": [], "imageRatios": {}, "metadata": [], "wrapper": "",
    })
}

/// Each change is a pointer, its new value, and what the one finding about it must say.
#[track_caller]
fn each_is(code: &str, old: &Value, changes: &[(&str, Value, &str)]) {
    let scratch = project("");
    for (pointer, value, says) in changes {
        let mut new = old.clone();
        *new.pointer_mut(pointer).unwrap() = value.clone();
        scratch.write("old/design.json", old.to_string()).write("project/design.json", new.to_string());
        let report = scratch.run("check project --from old --format json").exits(0).json();
        assert_eq!(codes(&report), [code, code], "the change and the verdict in {report:#}");
        let (message, need) = (finding(&report, code)["message"].as_str().unwrap(), code.replace('-', " "));
        assert!(message.contains(says) && message.contains(&need), "{message}");
    }
}

fn teaser(from: &str, to: &str, says: &'static str) -> (&'static str, Value, &'static str) {
    ("/components/1/html", TEASER.replace(from, to).into(), says)
}

#[test]
fn changes_that_need_only_a_version_bump() {
    let (content_types, components) = (&v2()["contentTypes"], &v2()["components"]);
    let changes = [
        teaser("<a ", "<a class=\"big\" ", "changed the HTML in 'teaser'"),
        ("/contentTypes/0/editorWrapper", json!("<main></main>"), "changed the wrapper"),
        ("/designSettings/assets/css", json!(["b.css"]), "changed the assets"),
        teaser("</a>", "<p doc-editable=\"lead\"></p></a>", "added the directive 'lead'"),
        ("/contentTypes", json!([content_types[0], { "handle": "page" }]), "added the content type 'page'"),
        teaser("h2", "h3", "moved the directive 'title' of 'teaser' from <h2> to <h3>"),
        teaser("<h2", "<h2 doc-optional", "added doc-optional"),
        ("/components/0/properties", json!([]), "changed the component properties of 'paragraph'"),
        ("/designSettings/componentProperties/0/name", json!("narrow"), "changed the component properties"),
        ("/designSettings/componentGroups/0/components", json!(["teaser"]), "changed the component groups"),
        ("/designSettings/defaultComponents/paragraph", json!("teaser"), "changed the default components"),
        ("/components/1/directives/0/imageRatios", json!(["4:3"]), "changed the image ratios"),
        ("/components/1/directives", json!([]), "changed the image ratios"),
        ("/contentTypes/0/defaultContent", json!([{ "component": "teaser" }]), "changed the default content"),
        ("/designSettings/prefilledComponents", json!([{}]), "changed the pre-filled components"),
        ("/designSettings/fieldExtractor", json!([{}]), "changed the metadata field extractor"),
        (
            "/components",
            json!([components[0], components[1], { "name": "rule", "html": "<hr>" }]),
            "added the component 'rule'",
        ),
    ];
    each_is("version-bump", &v2(), &changes);
    let mut optional = v2();
    optional["components"][1]["html"] = TEASER.replace("<h2", "<h2 doc-optional").into();
    each_is("version-bump", &optional, &[("/components/1/html", TEASER.into(), "removed doc-optional")]);
}

#[test]
fn a_v1_design_is_compared_too() {
    let changes = [
        ("/layouts/0/wrapper", json!(""), "changed the wrapper"),
        ("/groups", json!([{}]), "changed the component groups"),
        ("/imageRatios", json!({ "4:3": {} }), "changed the image ratios"),
        ("/components/0/directives/image/imageRatios", json!([]), "changed the image ratios"),
        ("/metadata", json!([{}]), "changed the metadata field extractor"),
    ];
    each_is("version-bump", &v1(), &changes);
}

#[test]
fn changes_that_need_a_data_migration_even_with_no_new_version() {
    let changes = [
        teaser(" doc-image=\"image\"", "", "removed the directive 'image' of 'teaser'"),
        teaser("\"title\"", "\"titleText\"", "renamed the directive 'title' of 'teaser' to 'titleText'"),
        teaser("doc-editable", "doc-image", "from doc-editable to doc-image"),
        ("/components", json!([v2()["components"][0]]), "removed the component 'teaser'"),
        ("/components/1/name", json!("teaser-card"), "renamed the component 'teaser' to 'teaser-card'"),
        ("/contentTypes/0/metadata", json!([]), "removed the metadata property 'title'"),
        ("/contentTypes/0/metadata/0/handle", json!("titles"), "renamed the metadata property 'title'"),
        ("/contentTypes/0/metadata/0/type", json!("li-image"), "from li-text to li-image"),
    ];
    each_is("data-migration", &v2(), &changes);
}

#[test]
fn two_design_files_are_enough() {
    let scratch = Scratch::new();
    let mut new = v2();
    new["components"][1]["html"] = json!("<hr>");
    scratch.write("one.json", v2().to_string()).write("two.json", new.to_string());
    assert_eq!(codes(&scratch.report("check one.json --from one.json")), [""; 0]);
    scratch.run("check two.json --from one.json --strict").exits(1).says("A version bump is not enough");
}

#[test]
fn a_version_bump_sets_the_version_and_runs_no_script() {
    let scratch = project("throw new Error('must not run')");
    scratch.run("preview project doc.json --version-bump").exits(2).says("no design.json");
    let (mut design, mut expected) = (v2(), article());
    design["version"] = json!("1.1.0");
    expected["serializedLivingdoc"]["design"]["version"] = json!("1.1.0");
    scratch.write("project/design.json", design.to_string());
    assert_eq!(migrated(&scratch, "--version-bump"), expected);
    assert_eq!(migrated(&scratch, "--version-bump --filter-by-id 1"), article());
    std::fs::remove_dir_all(scratch.path("project/data-migrations")).unwrap();
    assert_eq!(migrated(&scratch, ""), expected);
    for (name, version) in [("news", "1.1.0"), ("another-design", "1.0.0")] {
        let document =
            |version| json!({ "systemdata": { "design": { "name": name, "version": version } }, "content": [] });
        scratch.write("doc.json", document("1.0.0").to_string());
        assert_eq!(migrated(&scratch, ""), document(version));
    }
}

#[test]
fn scripts_in_an_unusual_folder_are_not_passed_over_for_a_bump() {
    let scratch = project("return { metadata: { title: 'New' } }");
    scratch.write("project/design.json", v2().to_string());
    std::fs::rename(scratch.path("project/data-migrations"), scratch.path("project/changes")).unwrap();
    assert_eq!(migrated(&scratch, "")["metadata"]["title"], "New");
}

#[test]
fn what_the_new_design_lacks_is_a_finding() {
    let scratch = project("");
    let teaser = json!({ "component": "teaser", "content": { "titel": "x", "image": "Some words" }, "containers": { "empty": {}, "more": [{ "identifier": "p:1:1.gone" }] } });
    let mut document = article();
    document["serializedLivingdoc"]["content"].as_array_mut().unwrap().push(teaser);
    document["metadata"]["lead"] = json!("x");
    scratch.write("project/design.json", v2().to_string()).write("doc.json", document.to_string());
    let report = scratch.report("migrate project doc.json --out out");
    let places: Vec<_> = findings(&report)
        .iter()
        .filter_map(|finding| finding["pointer"].as_str())
        .map(|pointer| pointer.replace("/serializedLivingdoc/content/1", ""))
        .collect();
    assert_eq!(
        places,
        ["/content/titel", "/content/image", "/containers/more", "/containers/more/0", "/metadata/lead"]
    );
    assert_eq!(codes(&report), [&["no-effect"][..], &["schema-mismatch"; 5]].concat());
}

#[test]
fn a_design_is_read_in_any_encoding_or_refused_with_its_place() {
    let scratch = project("");
    let text = format!("\u{feff}{:#}", v2()).replace('\n', "\r\n");
    scratch.write("old/design.json", &text);
    scratch.write("project/design.json", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(codes(&scratch.report("check project --from old")), [""; 0]);
    scratch.write("project/design.json", "{\"components\": [\n{\"name\": \"a\"}]}");
    assert_eq!(finding(&scratch.report("check project"), "unreadable-bundle")["line"], 2);
}

#[test]
fn an_earlier_version_with_no_design_is_refused() {
    let scratch = super::project("");
    scratch.write("notes/readme.txt", "").run("check project --from notes").exits(2).says("has no design. ");
}
