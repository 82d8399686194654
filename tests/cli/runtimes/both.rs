//! `--runtime both` compares each document, and writes none that differs.

use serde_json::json;

use super::*;

const LABEL: &str = "item.first = 1;\nitem.label = item.n.toLocaleString('de-DE')";

#[test]
fn a_difference_has_both_values_and_its_line_and_is_not_written() {
    let scratch = tool(LABEL, "");
    scratch.write("in.jsonl", "{\"n\":1234}\n{\"n\":12}\n");
    for command in ["preview t in.jsonl", "migrate t in.jsonl --in-place"] {
        let report = scratch.run(&format!("{command} --runtime both --format json")).exits(1).json();
        let [differing, same] = [0, 1].map(|at| &report["documents"][at]);
        assert_eq!((&differing["status"], &differing["sameInNode"]), (&json!("failed"), &json!(false)));
        let error = findings(&report).into_iter().find(|found| found["severity"] == "error").unwrap();
        assert_eq!((&error["code"], &error["pointer"]), (&json!("engine-difference"), &json!("/label")));
        assert_eq!(error["line"], 4, "{command}");
        let message = error["message"].as_str().unwrap();
        assert!(message.starts_with(r#"label is "1234" in QuickJS, and "1.234" in Node "#), "{message}");
        assert_eq!((&same["sameInNode"], &same["findings"]), (&json!(true), &json!([])));
    }
    assert_eq!(scratch.read("in.jsonl"), "{\"n\":1234}\n{\"n\":12,\"first\":1,\"label\":\"12\",\"done\":true}\n");
}

#[test]
fn where_they_agree_the_suspicion_goes_also_for_accepted_results() {
    let scratch = tool(LABEL, "");
    scratch.write("t/samples/a.json", r#"{"n":12}"#);
    scratch.run("preview t --strict").exits(1).says("engine-difference").says("--runtime both");
    scratch.run("preview t --strict --runtime both").exits(0).says("Same in Node");
    scratch.run("test t --accept").exits(0);
    scratch.run("test t --runtime both").exits(0).says("Same in Node");
    scratch.run("test t --runtime node").exits(0);
}

#[test]
fn a_failure_on_one_side_or_in_other_words_is_a_difference() {
    for (body, says) in [
        ("item.a = new Intl.NumberFormat('de').format(1)", Some("gives a result, and QuickJS fails")),
        // Only QuickJS has this class.
        ("item.a = InternalError.name", Some("fails: ReferenceError: InternalError is not defined")),
        ("throw new Error((1234).toLocaleString('de'))", Some("fails: Error: 1.234")),
        ("throw new Error('no')", None),
        ("item.gone.a = 1", None),
    ] {
        let report = tool(body, "{}").run("preview t a.json --runtime both --format json").exits(1).json();
        let is_difference = |found: &&Value| found["code"] == "engine-difference" && found["severity"] == "error";
        let message = findings(&report).into_iter().find(is_difference).map(|found| found["message"].to_string());
        assert_eq!(message.is_some(), says.is_some(), "{body}: {message:?}");
        assert!(message.iter().zip(says).all(|(message, says)| message.contains(says)), "{message:?}");
    }
}

#[test]
fn check_loads_the_scripts_in_node_too() {
    let scratch = tool("", "{}");
    scratch.write(SCRIPT, scratch.read(SCRIPT) + "InternalError.name");
    scratch.run("check t").exits(0);
    scratch
        .run("check t --runtime both")
        .exits(1)
        .says("error[engine-difference]")
        .says("InternalError is not defined");
}

const CHANCE: &str = "const crypto = require('crypto');
    item.at = [Date.now(), +new Date()];
    item.drawn = [Math.random(), crypto.randomUUID(), ...Array.from({ length: 50 }, Math.random), crypto.randomInt(1e9)];
    item.loaded = require('../loaded.js')";

#[test]
fn a_migration_gives_both_the_same_real_clock_and_numbers() {
    let scratch = tool(CHANCE, "");
    scratch.write("t/loaded.js", "module.exports = Math.random()").write("in.jsonl", "{\"n\":1}\n{\"n\":1}\n");
    let now = || std::time::UNIX_EPOCH.elapsed().unwrap().as_millis() as u64;
    let (start, mut drawn) = (now(), std::collections::BTreeSet::new());
    for out in ["one", "two"] {
        scratch.run(&format!("migrate t in.jsonl --out {out} --runtime both")).exits(0).says("Same in Node");
        for line in scratch.read(&format!("{out}/in.jsonl")).lines() {
            let item: Value = serde_json::from_str(line).unwrap();
            assert!((start..=now()).contains(&item["at"][0].as_u64().unwrap()), "{item}");
            drawn.extend(item["drawn"].as_array().unwrap().iter().map(Value::to_string));
        }
    }
    assert_eq!(drawn.len(), 4 * 53, "no number comes twice");
}

#[test]
fn a_preview_gives_both_the_same_fixed_clock_and_numbers() {
    let scratch = tool(CHANCE, "{}");
    scratch.write("t/loaded.js", "module.exports = Math.random()");
    let patch =
        |runtime| scratch.report(&format!("preview t a.json --runtime {runtime}"))["documents"][0]["patch"].clone();
    assert_eq!(patch("node"), patch("quickjs"));
    assert_eq!(patch("node")[0]["value"][0], 1_767_268_800_000u64);
}

#[test]
fn a_tiles_guids_are_shared_and_its_credentials_stay_masked() {
    let scratch = Scratch::new();
    let script = |value: &str| {
        format!(
            "exports.migrate = function (input) {{ input.properties['.a.key'].value.secret = {value}; return input }}"
        )
    };
    let document = json!({ "properties": { ".a.key": { "type": "secret", "credential": true, "value": { "secret": "hunter2-old" } } } });
    scratch.write("a.json", document.to_string()).write("t/migrations/v1/202401010000_a.js", script("generateGuid()"));
    scratch.run("migrate t a.json --out out --runtime both").exits(0);
    scratch.write("t/migrations/v1/202401010000_a.js", script("'key-' + (98765432).toLocaleString('de')"));
    let ran = scratch.run("preview t a.json --runtime both").exits(1).says("error[engine-difference]");
    assert!(!ran.stdout.contains("98.765") && !ran.stdout.contains("98765432\""), "{}", ran.stdout);
}

#[test]
fn state_is_kept_in_order_in_both() {
    let scratch = tool("item.n = globalThis.count = (globalThis.count ?? 0) + 1", "");
    let ran = scratch
        .write("in.jsonl", "{}\n".repeat(300))
        .run("migrate t in.jsonl --out - --jobs 4 --runtime both")
        .exits(0);
    let expected: String = (1..=300).map(|n| format!("{{\"n\":{n},\"done\":true}}\n")).collect();
    assert_eq!(ran.stdout, expected);
}

#[test]
fn long_integers_keep_the_digits_that_quickjs_follows() {
    let scratch = tool("item.ids.reverse()", r#"{"ids":[1234567890123456789,1234567890123456790]}"#);
    assert_eq!(migrated(&scratch, "both")["ids"], json!([1234567890123456790u64, 1234567890123456789u64]));
}

#[test]
fn every_sample_bundle_is_the_same_in_node() {
    for (story, bundle) in
        [("desk", "pick_and_place"), ("tile", "larder-2.4.0"), ("q", "poll-3.0.0"), ("livingdocs", "magazine-2.1.0")]
    {
        let report =
            Scratch::with_sample(story).run(&format!("preview {bundle} --runtime both --format json")).exits(0).json();
        assert!(
            report["documents"].as_array().unwrap().iter().all(|document| document["sameInNode"] == true),
            "{story}"
        );
        assert_ne!(report["summary"]["changed"], 0);
    }
}
