//! Validation against `resources/schema.json`.

use serde_json::{Value, json};

use super::{preview, tool};
use crate::harness::{Scratch, codes, finding, findings, real_data};

const KEEP: &str = "return { item }";

fn with_schema(bodies: &[&str], item: &Value, schema: &Value) -> Scratch {
    let scratch = tool(bodies, item);
    scratch.write("tool/resources/schema.json", format!("{schema:#}"));
    scratch
}

fn sizes() -> Value {
    let size = json!({ "type": "integer", "Q:type": "slider", "Q:options": { "step": 1 } });
    json!({ "properties": { "title": { "type": "string" }, "sizes": { "items": size } }, "required": ["title"] })
}

#[test]
fn a_misfit_names_its_path_and_its_script() {
    let breaks = "item.sizes[1] = 'large'; return { isChanged: true, item }";
    let scratch = with_schema(&[KEEP, breaks, KEEP], &json!({ "title": "", "sizes": [1, 2] }), &sizes());
    let report = preview(&scratch);
    let misfit = finding(&report, "schema-mismatch");
    assert_eq!((&misfit["pointer"], &misfit["file"]), (&json!("/sizes/1"), &json!("migration-scripts/to-v3.0.0.js")));
    scratch
        .run("migrate tool item.json --out out")
        .exits(0)
        .says("sizes[1] does not fit")
        .says("The migration caused this");
    scratch.run("migrate tool item.json --out strict --strict").exits(1);
}

#[test]
fn a_misfit_from_before_is_told_apart() {
    let scratch = with_schema(&["item.sizes = []; return { isChanged: true, item }"], &json!({ "_id": "a" }), &sizes());
    assert_eq!(finding(&preview(&scratch), "schema-mismatch")["pointer"], "/title");
    scratch.run("preview tool item.json").says("did not fit this schema before the migration either");
}

#[test]
fn a_mended_item_is_quiet() {
    let mend = "const isChanged = !item.title; item.title = 'New'; return { isChanged, item }";
    assert_eq!(codes(&preview(&with_schema(&[mend], &json!({}), &sizes()))), [""; 0]);
}

#[test]
fn draft_4_has_its_own_keywords_and_javascripts_integers() {
    let size = json!({ "type": "integer", "minimum": 0, "exclusiveMinimum": true, "enum": [0, 1] });
    let schema = json!({ "$schema": "http://json-schema.org/draft-04/schema#", "properties": { "size": size } });
    let scratch = with_schema(&[KEEP], &json!({ "size": 0 }), &schema);
    assert_eq!(codes(&preview(&scratch)), ["no-effect", "schema-mismatch"]);
    scratch.write("item.json", r#"{"size": 1.0}"#);
    assert_eq!(codes(&preview(&scratch)), [""; 0]);
}

#[test]
fn refs_resolve_in_the_tool_and_nothing_is_fetched() {
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let remote = format!("http://{}/c.json", server.local_addr().unwrap());
    let properties =
        json!({ "a": { "$ref": "#/definitions/a" }, "b": { "$ref": "parts/b.json" }, "c": { "$ref": remote } });
    let schema = json!({ "definitions": { "a": { "type": "string" } }, "properties": properties });
    let scratch = with_schema(&[KEEP], &json!({ "a": 1, "b": 1, "c": 1 }), &schema);
    scratch.write("tool/resources/parts/b.json", r#"{"type": "string"}"#);
    let report = preview(&scratch);
    let pointers: Vec<_> = findings(&report).iter().filter_map(|finding| finding["pointer"].as_str()).collect();
    assert_eq!(pointers, ["/a", "/b"]);
    scratch.run("check tool").exits(0).says("Nothing is fetched");
    assert!(server.accept().is_err());
}

#[test]
fn a_broken_schema_is_placed() {
    let scratch = with_schema(&[KEEP], &json!({}), &json!({ "properties": { "a": { "type": "text" } } }));
    assert_eq!(finding(&scratch.report("check tool"), "unreadable-bundle")["line"], 4);
    scratch.write("tool/resources/schema.json", "{\r\n\"type\": }");
    assert_eq!(finding(&scratch.report("check tool"), "unreadable-bundle")["line"], 2);
}

#[test]
fn a_schema_from_windows_reads_the_same() {
    let scratch = with_schema(&[KEEP], &json!({ "title": 1 }), &sizes());
    let text = format!("\u{feff}{:#}", sizes()).replace('\n', "\r\n");
    for bytes in [text.clone().into_bytes(), text.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        scratch.write("tool/resources/schema.json", bytes);
        assert_eq!(codes(&preview(&scratch)), ["no-effect", "schema-mismatch"]);
    }
}

#[test]
fn what_is_no_item_is_refused() {
    for foreign in [json!("text"), json!({ "name": "a-package", "version": "1.0.0" })] {
        assert_eq!(codes(&preview(&with_schema(&[KEEP], &foreign, &sizes()))), ["unreadable-input"]);
    }
}

#[test]
#[ignore = "needs STUDIO_REAL_DATA"]
fn real_schemas_compile_and_find_a_wrong_title() {
    let tools = real_data("q");
    for folder in tools.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let scratch = tool(&["item.title = 1; return { isChanged: true, item }"], &json!({}));
        scratch.write("tool/resources/schema.json", std::fs::read(folder.join("schema.json")).unwrap());
        let report = scratch
            .run_with(&["preview", "tool", folder.join("current").to_str().unwrap(), "--format", "json"], b"")
            .json();
        assert_eq!(report["findings"], json!([]));
        let is_title = |finding: &&&Value| finding["code"] == "schema-mismatch" && finding["pointer"] == "/title";
        assert_eq!(report["summary"]["total"], findings(&report).iter().filter(is_title).count());
    }
}

#[test]
fn an_earlier_version_that_is_no_tool_is_refused() {
    let scratch = tool(&["return { item }"], &json!({}));
    scratch.write("notes/readme.txt", "").run("check tool --from notes").exits(2).says("notes, which is no Q tool");
}
