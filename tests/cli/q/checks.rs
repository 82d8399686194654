//! Q's own checks: each fires, and stays quiet on a correct script that looks alike.

use serde_json::json;

use super::{preview, tool};
use crate::harness::{Scratch, codes, finding};

#[test]
fn a_false_flag_is_found_either_way() {
    // A change has the line that made it, where a trace finds that.
    for (body, says, line) in [
        ("item.a = 1; return { isChanged: true, item }", "is the same as before", 1),
        (
            "item.a = 2; return { isChanged: false, item }",
            "Q discards the change",
            if crate::RUNTIME.is_some() { 1 } else { 2 },
        ),
        ("return { isChanged: false, item: { a: 2 } }", "Q discards the copy", 1),
    ] {
        let scratch = tool(&[body], &json!({ "a": 1 }));
        assert_eq!(finding(&preview(&scratch), "false-change-flag")["line"], line);
        scratch.run("migrate tool item.json --out out --strict").exits(1).says(says);
    }
    for body in ["return { isChanged: false, item: { ...item } }", "return { isChanged: false, item: null }"] {
        assert_eq!(codes(&preview(&tool(&[body], &json!({ "a": 1 })))), [""; 0]);
    }
}

#[test]
fn a_plain_migration_warns_of_a_lost_change_too() {
    let scratch = tool(&["item.a = 2; return { item }", "return { item }"], &json!({ "a": 1 }));
    scratch.run("migrate tool item.json --out out").exits(0).says("Q discards the change");
}

#[test]
fn an_async_script_is_not_waited_for() {
    let scratch = tool(&[], &json!({}));
    scratch.write(
        "tool/migration-scripts/to-v2.0.0.js",
        "exports.migrate = async () => ({ isChanged: true, item: { a: 1 } });",
    );
    assert_eq!(codes(&scratch.report("check tool")), ["unawaited-promise"]);
    assert_eq!(preview(&scratch)["summary"]["unchanged"], 1);
}

fn checked(body: &str) -> Vec<String> {
    let scratch = tool(&[&format!("{body}; return {{ item }}")], &json!({}));
    let number = |least: i32| json!({ "type": "integer", "minimum": least });
    let properties =
        json!({ "column": number(0), "size": number(1), "name": { "type": "string" }, "options": {}, "data": {} });
    scratch.write("tool/resources/schema.json", json!({ "properties": properties, "required": ["data"] }).to_string());
    codes(&scratch.report("check tool")).into_iter().map(str::to_owned).collect()
}

#[test]
fn a_truth_test_on_a_number_skips_zero() {
    for body in [
        "if (item.column) item.column = [item.column]",
        "if (!item.column) item.column = 5",
        "if (item.name && item.column) { delete item.column }",
    ] {
        assert_eq!(checked(body), ["skips-zero"], "{body}");
    }
    for body in [
        "if (item.column !== undefined) item.column = [item.column]",
        "if (item.column || item.column === 0) item.column = [item.column]",
        "if (item.size) item.size = [item.size]",
        "if (item.name) delete item.name",
        "if (item.column) item.share = 1 / item.column",
        "if (item.column) item.column *= 100",
        "if (!item.column) item.column = 0",
    ] {
        assert_eq!(checked(body), [""; 0], "{body}");
    }
}

#[test]
fn an_optional_property_needs_a_guard() {
    assert_eq!(checked("if (item.options.a === 1) item.options.a = 2"), ["unguarded-read"]);
    for body in [
        "if (item.options) item.options.a = 2",
        "if (item.options?.a) item.options.a = 2",
        "if ('options' in item) item.options.a = 2",
        "item.data.a = 2",
    ] {
        assert_eq!(checked(body), [""; 0], "{body}");
    }
}

#[test]
fn the_sample_changes_items_and_has_no_finding() {
    let scratch = Scratch::with_sample("q");
    let report = scratch.report("preview poll-3.0.0");
    assert_eq!((&report["summary"]["changed"], &report["summary"]["unchanged"]), (&json!(3), &json!(1)));
    assert_eq!([codes(&report), codes(&scratch.report("check poll-3.0.0"))].concat(), [""; 0]);
}

quickjs_only! {
    #[test]
    fn the_deliberate_mistakes_are_each_shown() {
        let scratch = Scratch::with_sample("q");
        insta::assert_snapshot!("check", scratch.run("check mistakes").exits(0).untimed());
        insta::assert_snapshot!("preview", scratch.run("preview mistakes").exits(1).untimed());
    }
}

#[test]
fn a_flag_that_is_always_set_shows_on_an_old_item() {
    let body =
        "for (const pin of item.pins) if (pin.kind === 'heavy') pin.kind = 'plain'; return { isChanged: true, item };";
    let scratch = tool(&[body], &json!({ "pins": [{ "kind": "heavy" }] }));
    assert_eq!(codes(&preview(&scratch)), ["false-change-flag"]);
    scratch.run("preview tool item.json --strict").exits(1).says("Q saves it again on every run");
}

#[test]
fn an_item_past_the_tools_body_limit_is_reported() {
    for (length, expected) in [(1_000_000, &[][..]), (1_100_000, &["item-too-large"])] {
        let body = "const isChanged = item.v !== 2; item.v = 2; return { isChanged, item };";
        let scratch = tool(&[body], &json!({ "data": "x".repeat(length) }));
        assert_eq!(codes(&preview(&scratch)), expected);
        assert_eq!(codes(&scratch.report("migrate tool item.json --out out")), expected);
    }
}

#[test]
fn a_skipped_zero_shows_in_the_preview_of_that_item_and_among_the_variants() {
    let body = "if (!item.column) return { isChanged: false, item };
        item.bar = { column: item.column + 1 }; delete item.column; return { isChanged: true, item };";
    let scratch = tool(&[body], &json!({ "column": 0 }));
    assert_eq!(finding(&preview(&scratch), "skips-zero")["pointer"], "/column");
    scratch.write("tool/samples/two.json", r#"{"column":2}"#);
    scratch.write("tool/resources/schema.json", r#"{"properties":{"column":{"type":"number"}}}"#);
    assert_eq!(scratch.report("preview tool")["documents"][0]["findings"], json!([]));
    scratch.run("test tool --explore").exits(1).says("column is 0").says("skips-zero");
}

#[test]
fn items_that_are_migrated_already_are_no_fault_of_the_script() {
    let body = "if (item.size === undefined) return { isChanged: false, item };
        item.width = item.size; delete item.size; return { isChanged: true, item };";
    let report = preview(&tool(&[body], &json!({ "width": 2 })));
    assert_eq!(codes(&report), [""; 0]);
    assert!(report["unchecked"].as_array().unwrap().iter().any(|unchecked| unchecked["kind"] == "scripts"));
}
