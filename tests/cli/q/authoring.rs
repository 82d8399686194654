//! Drafts, new tools and generated cases.

use serde_json::{Value, json};

use crate::harness::{Scratch, codes};

#[test]
fn the_draft_between_the_samples_versions_does_what_its_author_did() {
    let scratch = Scratch::with_sample("q");
    scratch.run("migrate poll-3.0.0 poll-3.0.0/samples --out authored").exits(0);
    for folder in ["poll-3.0.0/migration-scripts", "poll-3.0.0/routes"] {
        std::fs::remove_dir_all(scratch.path(folder)).unwrap();
    }
    insta::assert_snapshot!("draft", scratch.run("draft poll-3.0.0 --from poll-1.4.0").exits(0).stdout);
    scratch.run("draft poll-3.0.0 --write").exits(0);
    scratch.assert_only_questions("poll-3.0.0");
    scratch.run("migrate poll-3.0.0 poll-3.0.0/samples --out drafted").exits(0);
    for name in ["car-free-centre", "home-office", "library-hours", "night-trains"] {
        let [drafted, authored] = ["drafted", "authored"].map(|out| scratch.read_json(&format!("{out}/{name}.json")));
        assert_eq!(drafted, authored, "{name}");
    }
    scratch.run("test poll-3.0.0 --explore").exits(0);
}

#[test]
fn a_draft_converts_values_and_fills_in_nested_defaults() {
    let scratch = Scratch::new();
    let schema = |properties: Value| json!({ "type": "object", "properties": properties }).to_string();
    let old = json!({
        "year": { "type": "integer" },
        "tag": { "type": "string" },
        "kind": { "enum": ["Bar", "Lines"] },
        "legacy": { "type": "boolean" },
        "axis": { "type": "object", "properties": {} },
    });
    let new = json!({
        "year": { "type": "string" },
        "tag": { "type": "array", "items": { "type": "string" } },
        "kind": { "enum": ["Bar", "Line"] },
        "axis": { "type": "object", "properties": { "ticks": { "type": "integer", "default": 5 } } },
    });
    scratch.write("old/resources/schema.json", schema(old)).write("tool/resources/schema.json", schema(new));
    scratch
        .write("item.json", json!({ "year": 0, "tag": "a", "kind": "Lines", "legacy": true, "axis": {} }).to_string());
    scratch.run("draft tool --from old --write").exits(0).says("2 decisions");
    assert_eq!(super::migrated(&scratch), json!({ "year": "0", "tag": ["a"], "kind": "Line", "axis": { "ticks": 5 } }));
}

#[test]
fn a_draft_follows_values_into_and_out_of_objects() {
    let scratch = Scratch::new();
    let object = |properties: Value| json!({ "type": "object", "properties": properties });
    let (text, list) = (json!({ "type": "string" }), json!({ "type": "array" }));
    let old = json!({
        "data": list,
        "color": object(json!({ "full": object(json!({ "code": text })) })),
        "spec": object(json!({ "mark": text })),
        "caption": text,
    });
    let new = json!({
        "data": object(json!({ "table": list })),
        "color": object(json!({ "code": text })),
        "events": object(json!({ "date": text })),
        "source": { "oneOf": [{ "properties": { "url": { "default": "" } } }] },
        "captionTop": text,
        "captionBottom": text,
    });
    scratch.write("old/resources/schema.json", object(old).to_string());
    scratch.write("tool/resources/schema.json", object(new).to_string());
    let item = json!({ "data": [1], "color": { "full": { "code": "red" } }, "spec": {}, "source": {}, "caption": "a" });
    scratch.write("item.json", item.to_string());
    scratch.run("draft tool --from old").says("is captionTop the new name of caption, or is captionBottom?");
    scratch.run("draft tool --from old --write").exits(0);
    let expected = json!({ "data": { "table": [1] }, "color": { "code": "red" }, "source": {}, "captionTop": "a" });
    assert_eq!(super::migrated(&scratch), expected);
}

#[test]
fn a_new_tool_previews_at_once() {
    let scratch = Scratch::new();
    scratch.run("new q quiz").exits(0);
    let report = scratch.report("preview quiz");
    assert_eq!((codes(&report), &report["summary"]["changed"]), (vec![], &json!(1)));
    assert!(scratch.read("quiz/migration-scripts/q.d.ts").contains("isChanged"));
    scratch.run("test quiz --explore").exits(0);
}

#[test]
fn exploring_finds_the_valid_item_that_no_sample_is() {
    let scratch = Scratch::with_sample("q");
    scratch.run("test poll-3.0.0 --explore").exits(0).says("none shows a new fault");

    std::fs::remove_file(scratch.path("poll-3.0.0/samples/home-office.json")).unwrap();
    scratch.replace("poll-3.0.0/migration-scripts/to-v3.0.0.js", "!options || ", "");
    scratch.run("preview poll-3.0.0").exits(0);
    scratch.run("test poll-3.0.0 --explore --keep 1").exits(1).says("options is absent").says("to-v3.0.0.js:4");
    assert_eq!(scratch.report("preview poll-3.0.0")["summary"]["failed"], 1);
}
