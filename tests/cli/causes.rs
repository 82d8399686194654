//! Findings of one cause are one row with a count, and JSON keeps each.

use serde_json::json;

use crate::harness::{Scratch, findings};

/// A tile whose script writes 30 properties that it does not declare, and leaves 8 required ones unset.
fn tile() -> Scratch {
    let scratch = Scratch::new();
    let required = (0..8).map(|n| format!("{{name: needed_{n}, type: string, configurable: true}}"));
    let metadata =
        format!("name: demo\nproduct_version: 2.0.0\nproperty_blueprints: [{}]\n", Vec::from_iter(required).join(","));
    let script = "exports.migrate = function (input) {
        for (var n = 0; n < 30; n++) input.properties['.properties.stray_' + n] = { value: n };
        return input;
    };";
    scratch.write("tile/metadata/demo.yml", metadata).write("tile/migrations/v1/202401010000_a.js", script);
    scratch.write("in.json", json!({ "properties": {} }).to_string());
    scratch
}

#[test]
fn json_keeps_each_finding_with_its_reason() {
    let report = tile().report("preview tile in.json");
    let count = |reason: &str| findings(&report).iter().filter(|found| found["reason"] == reason).count();
    assert_eq!((count("undeclared"), count("required-unset")), (30, 8));
}

#[test]
fn the_terminal_folds_each_cause_with_what_blocks_first_and_unfolds_on_request() {
    let scratch = tile();
    let folded = scratch.run("preview tile in.json").exits(0).untimed();
    let rows: Vec<_> = folded.lines().filter(|line| line.contains("× warning[")).map(str::trim).collect();
    assert!(rows[0].starts_with("8× ") && rows[0].contains("Required and unset"), "{folded}");
    assert!(rows[1].starts_with("30× ") && rows[1].contains("Undeclared"), "{folded}");
    let listed = |text: &str| text.lines().filter(|line| line.starts_with("warning[schema-mismatch]")).count();
    assert_eq!(listed(&folded), 2);
    assert_eq!(listed(&scratch.run("preview tile in.json --unfold").untimed()), 38);
}

#[test]
fn html_folds_each_cause_and_holds_every_finding() {
    let scratch = tile();
    let html = scratch.run("preview tile in.json --format html").exits(0).untimed();
    let folds = html.split("<details").filter_map(|fold| fold.split_once("</summary>"));
    let (summary, rest) = folds.filter(|(summary, _)| summary.contains("Undeclared")).last().unwrap();
    assert!(summary.contains("30"), "{summary}");
    assert!((0..30).all(|n| rest.contains(&format!("stray_{n}"))), "{rest}");
}
