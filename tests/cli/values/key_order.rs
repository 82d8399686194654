//! Keys are written in the script's order, except where JavaScript moved them by itself.

use serde_json::json;

use super::*;
use crate::harness::{codes, patched};

const COLUMNS: &str = r#"{"columns":{"z":1,"y":2,"x":3}}"#;
const SORT: &str = "item.columns = Object.fromEntries(Object.entries(item.columns).sort())";

#[test]
fn the_scripts_order_is_written() {
    for (body, expected) in [
        (SORT, r#"{"x":3,"y":2,"z":1}"#),
        ("item.columns = { first: 0, ...item.columns }", r#"{"first":0,"z":1,"y":2,"x":3}"#),
        ("const { z, ...rest } = item.columns; item.columns = { zed: z, ...rest }", r#"{"zed":1,"y":2,"x":3}"#),
        ("delete item.columns.z; item.columns.z = 1", r#"{"y":2,"x":3,"z":1}"#),
    ] {
        assert_eq!(migrated(&tool(body), "a.json", COLUMNS), format!(r#"{{"columns":{expected}}}"#));
    }
    let rows = r#"{"rows":[{"a":1.0,"b":2},{"b":2,"a":1.00}]}"#;
    assert_eq!(
        migrated(&tool("item.rows.reverse()"), "a.json", rows).replace(".00", ".0"),
        r#"{"rows":[{"b":2,"a":1.0},{"a":1.0,"b":2}]}"#
    );
}

#[test]
fn an_original_and_its_reordered_result_are_told_apart() {
    for id in [r#""_id":"x","#, ""] {
        let item = |columns: &str| format!("{{{id}\"columns\":{{{columns}}}}}\n");
        let (original, reversed) = (item(r#""z":1,"y":2,"x":3"#), item(r#""x":3,"y":2,"z":1"#));
        let scratch = tool("item.columns = Object.fromEntries(Object.entries(item.columns).reverse())");
        scratch.write("a.json", &original);
        for _ in 0..2 {
            assert_eq!(scratch.run("migrate t a.json --out -").exits(0).stdout, reversed);
        }
        assert_eq!(migrated(&scratch, "a.json", &original), reversed);
        assert_eq!(migrated(&scratch, "copy.json", &reversed), reversed);
        assert_eq!(migrated(&scratch, "a.json", &format!(" {original}")), format!(" {reversed}"));

        let third_order = item(r#""y":2,"x":3,"z":1"#);
        let (ran, written) = migrate(&scratch, "other.json", &third_order);
        ran.exits(1).says("conflict");
        assert_eq!(written, third_order);
    }
}

#[test]
fn javascripts_moving_of_integer_like_keys_is_not() {
    let before = r#"{"b":1,"10":2,"2":3,"a":4,"07":5}"#;
    for (body, expected) in [
        ("item = { ...item }", before),
        ("item[5] = 6; item.c = 7", r#"{"b":1,"10":2,"2":3,"a":4,"07":5,"5":6,"c":7}"#),
        ("item = { first: 0, ...item }", r#"{"first":0,"b":1,"10":2,"2":3,"a":4,"07":5}"#),
        ("item = { '07': 5, ...item }", r#"{"07":5,"10":2,"2":3,"b":1,"a":4}"#),
        ("const { b, ...rest } = item; item = { c: b, ...rest }", r#"{"c":1,"10":2,"2":3,"a":4,"07":5}"#),
    ] {
        assert_eq!(migrated(&tool(body), "a.json", before), expected, "{body}");
    }
    let report = tool("item = { ...item }").write("a.json", before).report("preview t a.json");
    assert_eq!(report["documents"][0]["status"], "unchanged");
}

#[test]
fn integer_like_keys_keep_their_order_at_a_new_place() {
    let (a, b) = (r#""n":"a","2024":5,"2023":7"#, r#""2023":7,"n":"b","2024":5"#);
    for (rows, expected) in [
        ("r.map((row) => ({ ...row, v: 1 }))", format!(r#"[{{{a},"v":1}},{{{b},"v":1}}]"#)),
        ("r.reverse()", format!("[{{{b}}},{{{a}}}]")),
        ("JSON.parse(JSON.stringify(r))", format!("[{{{a}}},{{{b}}}]")),
        ("structuredClone(r[0])", format!("{{{a}}}")),
        ("{ ...r[0], 2022: 1 }", format!(r#"{{{a},"2022":1}}"#)),
        ("{ x: 0, 2023: 1 }", r#"{"2023":1,"x":0}"#.to_owned()),
    ] {
        let scratch = tool(&format!("const {{ r }} = item; item = {{ to: [{rows}] }}"));
        let after = migrated(&scratch, "a.json", &format!(r#"{{"r":[{{{a}}},{{{b}}}]}}"#));
        assert_eq!(after, format!(r#"{{"to":[{expected}]}}"#), "{rows}");
    }
    let body = "item.rows = item.r.map((row) => ({ ...row, v: 1 })); delete item.r";
    let after = migrated(&tool(body), "a.json", &format!(r#"{{"r":[{{{a}}}]}}"#));
    assert_eq!(after, format!(r#"{{"rows":[{{{a},"v":1}}]}}"#));
}

#[test]
fn a_new_order_alone_is_a_change_that_is_shown() {
    let scratch = tool("delete item.columns.z; item.columns.z = 1");
    scratch
        .write("a.json", COLUMNS)
        .run("preview t a.json --strict")
        .exits(0)
        .says("↕ columns.z  moved among the keys");
    scratch.run("preview t a.json --format html").exits(0).says("moves to another place in the order");
    let report = scratch.report("preview t a.json");
    let (document, before) = (&report["documents"][0], scratch.read_json("a.json"));
    assert_eq!((&document["status"], codes(&report)), (&json!("changed"), vec![]));
    assert_eq!(patched(&before, document), before);
}

#[test]
fn in_a_tiles_yaml() {
    let before = yaml("z: 1 # last\ny: 2\nx: 3");
    for (body, expected) in [
        ("value = Object.fromEntries(Object.entries(value).sort())", "x: 3\ny: 2\nz: 1 # last"),
        ("value = { first: 0, ...value }", "first: 0\nz: 1 # last\ny: 2\nx: 3"),
    ] {
        let after = migrated(&tile(body), "a.yml", &before);
        assert!(after.ends_with(&yaml(expected)), "{after}");
    }
    let merged = yaml("a: &a {p: 1, q: 2}\nb:\n  <<: *a\n  r: 3");
    let after = migrated(&tile("value.b = { q: 2, ...value.b }"), "a.yml", &merged);
    assert!(after.ends_with(&yaml("a: &a {p: 1, q: 2}\nb:\n  q: 2\n  r: 3\n  p: 1")), "{after}");
}

#[test]
fn in_livingdocs() {
    let after = migrated(&livingdocs("{ b: 0, ...metadata }"), "a.json", &article(r#"{"a":1,"b":2}"#));
    assert_eq!(after, article(r#"{"b":2,"a":1}"#));
}

#[test]
fn what_the_last_release_accepted_still_passes() {
    let scratch = tool(SORT);
    let result = json!({ "columns": { "z": 1, "y": 2, "x": 3 } });
    let document = json!({ "status": "unchanged", "findings": [{ "code": "false-change-flag" }], "result": result });
    let accepted = json!({ "format": 1, "sample": "a.json", "documents": [document] });
    scratch.write("t/samples/a.json", COLUMNS).write("t/accepted/a.json", accepted.to_string());
    scratch.run("test t").exits(0).says("1 as accepted");
}

#[test]
fn an_order_that_was_accepted_is_compared() {
    let scratch = tool(SORT);
    scratch.write("t/samples/a.json", COLUMNS).run("test t --accept").exits(0);
    scratch.run("test t").exits(0);
    scratch.replace(SCRIPT, SORT, "item.columns = { y: 2, ...item.columns }");
    scratch.run("test t").exits(1).says("moved among the keys");
}
