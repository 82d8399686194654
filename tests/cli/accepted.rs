//! `mstudio test` compares each sample's result with its accepted one.

use serde_json::json;

use crate::{checks::tool, harness::Scratch};

const SCRIPT: &str = "t/migration-scripts/to-v2.0.0.js";

fn accepted() -> Scratch {
    let scratch =
        tool("", "item.size ??= 10; item.id ??= Math.random() + Date.now()", &[json!({}), json!({ "size": 1 })]);
    scratch.run("test t --accept").exits(0).says("2 accepted now");
    scratch
}

#[test]
fn a_result_is_new_until_it_is_accepted_as_a_readable_file() {
    let scratch = tool("", "item.size = 10", &[json!({})]);
    scratch.run("test t").exits(1).says("has no accepted result");
    assert!(!scratch.path("t/accepted").exists());
    scratch.run("test t --accept").exits(0);
    let document = json!({ "status": "changed", "findings": [], "result": { "size": 10 } });
    // `tests/compat` checks which codes these are, so that adding a check changes no test here.
    let added = scratch.read_json("t/accepted/0.json")["addedCodes"].as_str().unwrap().to_owned();
    let file = json!({ "format": 1, "addedCodes": added, "sample": "0.json", "documents": [document] });
    assert_eq!(scratch.read("t/accepted/0.json"), format!("{file:#}\n"));
    scratch.run("test t").exits(0).says("1 as accepted");
}

#[test]
fn a_changed_result_fails_and_is_shown_in_each_format() {
    let scratch = accepted();
    scratch.run("test t").exits(0);
    scratch.replace(SCRIPT, "10", "'<a & \\x01b>'");
    scratch.run("test t").exits(1).says("differs from accepted/0.json").says("~ size  10 → ");
    let report = scratch.report("test t");
    assert_eq!([&report["tests"][0]["verdict"], &report["tests"][1]["verdict"]], ["differs", "same"]);
    assert_eq!((&report["tests"][0]["changes"][0]["accepted"], &report["summary"]["total"]), (&json!("10"), &json!(2)));
    let junit = scratch.run("test t --format junit").exits(1).says(r#"tests="2" failures="1""#).stdout;
    assert!(junit.starts_with("<?xml") && junit.contains("&#60;a &#38; ") && !junit.contains('\x01'), "{junit}");
    scratch.run("test t --accept --format junit").exits(0).says(r#"failures="0""#);
    scratch.run("test t").exits(0);
}

#[test]
fn a_new_warning_or_failure_differs_and_can_be_accepted() {
    let scratch = accepted();
    scratch.replace(SCRIPT, "item.size ??= 10", "if (item.size) throw new Error('no'); item.size ??= 10");
    scratch.run("test t").exits(1).says("New finding: not-idempotent").says("accepted as changed, and is now failed");
    scratch.run("test t --accept").exits(0).says("as a failure");
    scratch.run("test t").exits(0);
}

#[test]
fn a_result_whose_sample_is_gone_fails_until_it_is_removed() {
    let scratch = accepted();
    std::fs::remove_file(scratch.path("t/samples/1.json")).unwrap();
    scratch.write("t/accepted/notes.json", "{}").run("test t").exits(1).says("has no sample any more");
    scratch.run("test t --accept").exits(0);
    assert_eq!(["1.json", "notes.json"].map(|name| scratch.path("t/accepted").join(name).exists()), [false, true]);
}

#[test]
fn each_document_of_a_file_of_many_is_a_test() {
    let scratch = tool("", "item.size ??= 10", &[]);
    scratch.write("t/samples/all.jsonl", "{}\n{\"size\":1}\n").run("test t --accept").exits(0).says("all.jsonl #2");
    scratch.write("t/samples/all.jsonl", "{}\n").run("test t").exits(1).says("2 results were accepted");
}

#[test]
fn a_damaged_result_is_replaced_and_a_newer_or_foreign_one_is_not() {
    let scratch = accepted();
    scratch.write("t/accepted/0.json", "<<<<<<< HEAD\n{").run("test t").exits(1).says("cannot be read");
    scratch.run("test t --accept").exits(0);
    for (text, refusal) in [(r#"{"format":2}"#, "newer Migration Studio"), ("[1]", "is not an accepted result")] {
        scratch.write("t/accepted/0.json", text).run("test t --accept").exits(2).says(refusal);
        assert_eq!(scratch.read("t/accepted/0.json"), text);
    }
}

#[test]
fn nothing_is_accepted_from_a_broken_script_or_without_samples() {
    let scratch = accepted();
    let before = scratch.read("t/accepted/0.json");
    scratch.write(SCRIPT, "exports.migrate = (").run("test t --accept").exits(1).says("Nothing was accepted");
    assert_eq!(scratch.read("t/accepted/0.json"), before);
    tool("", "", &[]).run("test t").exits(2).says("no samples");
}

#[test]
fn a_credential_never_reaches_an_accepted_file() {
    let scratch = Scratch::new();
    scratch.write("b/migrations/v1/202401010000_a.js", "exports.migrate = function (input) { return input; };");
    let sample = "product-name: b\nproduct-properties:\n  .a.key:\n    value:\n      secret: hunter2-hunter2\n";
    scratch.write("b/samples/c.yml", sample).run("test b --accept --reveal").exits(0);
    let file = scratch.read("b/accepted/c.yml.json");
    assert!(file.contains("***") && !file.contains("hunter2"), "{file}");
}
