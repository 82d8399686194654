//! How the route calls scripts, and what it saves.

use serde_json::json;

use super::{migrated, preview, tool};
use crate::harness::{Scratch, codes, finding};

/// Does what the example in Q's documentation does, in its style.
const DROP_NAMELESS_PARTIES: &str = r#"
  let result = { isChanged: false };
  if (item.parties) {
    let named = item.parties.filter((party) => party.name !== undefined && party.name !== "");
    if (named.length < item.parties.length) {
      item.parties = named;
      result.isChanged = true;
    }
  }
  result.item = item;
  return result;"#;

#[test]
fn the_documented_example_drops_parties_without_a_name() {
    let scratch =
        tool(&[DROP_NAMELESS_PARTIES], &json!({ "parties": [{ "name": "Lake" }, { "name": "" }, { "votes": 3 }] }));
    assert_eq!(migrated(&scratch), json!({ "parties": [{ "name": "Lake" }] }));
    assert_eq!(codes(&preview(&scratch)), [""; 0]);
    for current in [json!({ "parties": [{ "name": "Lake" }] }), json!({ "title": "No parties" })] {
        scratch.write("item.json", current.to_string());
        assert_eq!(preview(&scratch)["summary"]["unchanged"], 1);
    }
}

#[test]
fn an_unflagged_change_is_lost_and_not_shown() {
    let scratch = tool(&["item.a = 1; return { isChanged: false, item }", "return { item }"], &json!({}));
    assert_eq!(migrated(&scratch), json!({}));
    let step = &preview(&scratch)["documents"][0]["steps"][0];
    assert_eq!((&step["status"], &step["changes"]), (&json!("unchanged"), &json!([])));
}

#[test]
fn an_unflagged_change_is_saved_with_another_scripts() {
    let (silent, flagged) =
        ("item.a = 1; return { isChanged: false, item }", "item.b = 2; return { isChanged: 'yes', item }");
    for bodies in [[silent, flagged], [flagged, silent]] {
        assert_eq!(migrated(&tool(&bodies, &json!({}))), json!({ "a": 1, "b": 2 }));
    }
}

#[test]
fn a_returned_item_counts_only_with_the_flag() {
    let bodies = [
        "return { isChanged: false, item: { a: 1 } }",
        "return { isChanged: true, item: { ...item, b: 2 } }",
        "item.c = item.b + 1; return { isChanged: true, item }",
    ];
    assert_eq!(migrated(&tool(&bodies, &json!({ "z": 0 }))), json!({ "z": 0, "b": 2, "c": 3 }));
}

#[test]
fn scripts_share_the_object_and_not_its_json() {
    let bodies = [
        "item.seen = new Set([1]); item.self = item; item.n = NaN; return { isChanged: true, item }",
        "item.seen = [...item.seen]; delete item.self; delete item.n; return { isChanged: true, item }",
    ];
    let scratch = tool(&bodies, &json!({}));
    assert_eq!(migrated(&scratch), json!({ "seen": [1] }));
    assert!(!codes(&preview(&scratch)).contains(&"not-json"));
}

#[test]
fn a_lasting_nan_is_reported_once_for_its_script() {
    let report = preview(&tool(
        &["const isChanged = !('n' in item); item.n = NaN; return { isChanged, item }", "return { item }"],
        &json!({}),
    ));
    assert_eq!(codes(&report), ["not-json"]);
    assert_eq!(finding(&report, "not-json")["step"], 0);
}

#[test]
fn a_broken_calling_rule_fails_the_item() {
    for (body, says) in [
        ("item.a = 1", "returned nothing"),
        ("return { isChanged: true }", "not an object"),
        ("return { isChanged: true, item: [item] }", "not an object"),
        ("return item.options.size", "size"),
    ] {
        let scratch = tool(&[body], &json!({}));
        scratch.run("migrate tool item.json --out out").exits(1).says(says).says("to-v2.0.0.js:");
        assert!(!scratch.path("out/item.json").exists());
    }
}

#[test]
fn a_misspelt_export_is_named() {
    let scratch = tool(&[], &json!({}));
    scratch.write("tool/migration-scripts/to-v2.0.0.js", "exports.migrat = (item) => ({ item });");
    scratch.run("check tool").exits(1).says("Rename 'migrat'");
}

#[test]
fn one_script_is_a_bundle() {
    let scratch = tool(
        &["item.a = 1; return { isChanged: true, item }", "item.b = 1; return { isChanged: true, item }"],
        &json!({}),
    );
    scratch.run("migrate tool/migration-scripts/to-v3.0.0.js item.json --out out").exits(0);
    assert_eq!(scratch.read_json("out/item.json"), json!({ "b": 1 }));
}

#[test]
fn scripts_require_the_tools_files_and_packages() {
    let body = "item.sum = require('../helpers/one') + require('../resources/two.json') + require('three'); return { isChanged: true, item }";
    let scratch = tool(&[body], &json!({}));
    scratch
        .write("tool/helpers/one.js", "require('node:https'); module.exports = 1;")
        .write("tool/resources/two.json", "2");
    scratch.write("tool/node_modules/three/index.js", "module.exports = 3;");
    assert_eq!(migrated(&scratch), json!({ "sum": 6 }));
}

#[test]
fn a_script_with_state_gets_the_hosts_order_whatever_the_jobs() {
    let scratch = Scratch::new();
    scratch.write("tool/next.js", "let n = 0; module.exports = () => ++n;");
    let script =
        "const next = require('../next'); exports.migrate = (item) => ({ isChanged: true, item: { n: next() } });";
    scratch.write("tool/migration-scripts/to-v2.0.0.js", script).write("items.jsonl", "{}\n".repeat(3000));
    scratch.run("migrate tool items.jsonl --out out --jobs 4").exits(0);
    let expected: String = (1..=3000).map(|n| format!("{{\"n\":{n}}}\n")).collect();
    assert!(scratch.read("out/items.jsonl").replace(' ', "") == expected);
}

#[test]
fn an_item_that_times_out_does_not_stop_the_next() {
    let scratch = tool(&["while (item.loops); return { isChanged: !item.a, item: { a: 1 } }"], &json!({}));
    scratch.write("items.jsonl", "{\"loops\":true}\n{}\n");
    let report = scratch.report("preview tool items.jsonl --jobs 1 --time-limit 1000");
    assert_eq!((codes(&report), &report["documents"][1]["status"]), (vec!["timeout"], &json!("changed")));
}
