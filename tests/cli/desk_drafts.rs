//! Desk's first drafts, and its bundle of mistakes.

use serde_json::json;

use crate::{
    desk::*,
    harness::{Scratch, codes},
};

#[track_caller]
fn only_questions(report: &serde_json::Value, script: &str) {
    assert_eq!(codes(report), vec!["open-question"; script.matches("QUESTION:").count()], "{script}\n{report:#}");
}

#[test]
fn the_draft_between_the_samples_versions_leaves_only_its_questions() {
    let (scratch, path) = (Scratch::with_sample("desk"), "pick_and_place/migrations/index.mjs");
    let (written, draft) = (scratch.read(path), scratch.run("draft pick_and_place").exits(0).stdout);
    insta::assert_snapshot!(draft);
    scratch.run("draft pick_and_place --write").exits(2).says("would replace it");
    assert_eq!(scratch.read(path), written);
    std::fs::remove_file(scratch.path(path)).unwrap();
    scratch.run("draft pick_and_place --write").exits(0);
    assert_eq!(scratch.read(path), draft);
    only_questions(&scratch.report("preview pick_and_place"), &draft);
    scratch.run("test pick_and_place --explore").exits(0);
}

#[test]
fn a_draft_handles_each_kind_of_change_and_each_kind_of_value() {
    let scratch = Scratch::new();
    scratch.write("old/manifest.json", r#"{"version":"1.0"}"#).write("b/manifest.json", r#"{"version":"1.1"}"#);
    let old = "float speed; string note; float count; int mode; { float x; } at; []{ int pos; } rows;";
    let new = "float max_speed; bool on; int count; [2]bool mode; { float x; float y; } at; []{ int pose; } rows;";
    scratch.write("old/sources/a.lf", format!("a {{ parameterType {{ {old} }} }}"));
    scratch.write("b/sources/a.lf", format!("a {{ parameterType {{ {new} }} }} where {{ at: {{ y: 2.5; }}; }}"));
    scratch.run("draft b").exits(2).says("--from");
    scratch.run("draft b --from old --write").exits(0);

    let set = json!({ "speed": 3, "note": "n", "count": 1.6, "mode": 7, "at": { "x": 1 }, "rows": [{ "pos": 4 }] });
    let linked = set.as_object().unwrap().keys().map(|key| (key.clone(), path("speed"))).collect();
    let (report, result) =
        preview(&scratch, &[app("a", set), app("a", serde_json::Value::Object(linked))], "--from old");
    only_questions(&report, &scratch.read("b/migrations/index.mjs"));
    let expected = json!({
        "max_speed": 3, "on": false, "count": 2, "mode": [false, false], "at": { "x": 1, "y": 2.5 }, "rows": [{ "pose": 4 }],
    });
    assert_eq!(result[0]["parameter"], expected);
    assert_eq!([&result[1]["parameter"]["at"], &result[1]["parameter"]["max_speed"]], [&path("speed"); 2]);
    assert_eq!(preview(&scratch, &[app("a", json!(null))], "--from old").0["summary"]["failed"], 0);
}

#[test]
fn the_bundle_of_mistakes_shows_each_at_its_line() {
    insta::assert_snapshot!(Scratch::with_sample("desk").run("preview mistakes").exits(1).untimed());
}
