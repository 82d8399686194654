//! Which blocks apply, and what they make of a model.

use serde_json::json;

use super::{assert_findings, migrated, model, preview, renames, steps, with_model, with_script};
use crate::harness::Scratch;

const CHAIN: &str = "V1.10 { TABLE A.c -> A.d }\nV1.2 { TABLE A.a -> A.b }\nV01.9 { TABLE A.b -> A.c }\n";

#[test]
fn each_block_above_the_database_is_a_step_in_the_order_of_versions() {
    let scratch = with_model(CHAIN, "1.2.0", &["table: A.b", "stored: A.p[] in A.b"]);
    let report = preview(&scratch);
    assert_findings(&report, &[]);
    assert_eq!(steps(&report).iter().map(|step| &step["name"]).collect::<Vec<_>>(), ["V1.9", "V1.10"]);
    let expected = json!([
        { "kind": "renamed", "pointer": "/table/A.c", "from": "/table/A.b", "file": "migration.script", "line": 3 },
        { "kind": "changed", "pointer": "/stored property/A.p[]/table", "file": "migration.script", "line": 3 },
        { "kind": "changed", "pointer": "/version", "rule": "stamp" },
    ]);
    assert_eq!(steps(&report)[0]["changes"], expected);
    assert_eq!(migrated(&scratch), model("1.10", &["table: A.d", "stored: A.p[] in A.d"]));
}

#[test]
fn the_script_alone_previews_from_any_version() {
    let scratch = with_script(CHAIN);
    let from = |version| renames(&scratch.report(&format!("preview migration.script --from-version {version}")));
    assert_eq!(from("1.5"), ["3: table/A.b -> table/A.c", "1: table/A.c -> table/A.d"]);
    assert_eq!(from("V1.9"), ["1: table/A.c -> table/A.d"]);
    assert!(from("1.10").is_empty());
    assert_eq!(renames(&scratch.report("preview .")).len(), 3);
    scratch.run("preview migration.script --from-version 1.x").exits(2).says("'1.x' is not a version");
}

#[test]
fn the_changes_of_one_version_happen_at_once_even_in_two_blocks() {
    let scratch =
        with_model("V1 { TABLE A.a -> A.b }\nV1.0 { TABLE A.b -> A.a }\n", "0", &["table: A.a", "table: A.b"]);
    assert_eq!(renames(&preview(&scratch)), ["1: table/A.a -> table/A.b", "2: table/A.b -> table/A.a"]);
    assert_eq!(steps(&preview(&scratch)).len(), 1);
    assert_eq!(migrated(&scratch), model("1", &["table: A.b", "table: A.a"]));
}

#[test]
fn a_later_change_continues_the_chain_and_passes_over_an_older_namesake() {
    let script = "V1 { NAVIGATOR A.a -> A.b } V2 { NAVIGATOR A.b -> A.c }";
    let scratch = with_model(script, "0", &["navigator: A.a", "navigator: A.b"]);
    assert_eq!(migrated(&scratch), model("2", &["navigator: A.c", "navigator: A.b"]));
}

#[test]
fn a_change_reaches_its_own_kind_and_a_stored_one_reaches_properties_too() {
    let script = "V1 { STORED PROPERTY A.a[] -> A.b  ACTION A.c[] -> A.d } V2 { PROPERTY A.b[] -> A.e }";
    let before = ["stored: A.a[]", "property: A.a[]", "action: A.a[]", "property: A.c[]", "action: A.c[]"];
    let after = ["stored: A.b[]", "property: A.e[]", "action: A.a[]", "property: A.c[]", "action: A.d[]"];
    assert_eq!(migrated(&with_model(script, "0", &before)), model("2", &after));
}

#[test]
fn a_class_takes_its_static_objects_along_and_rewrites_no_signature() {
    let script = "V1 { CLASS A.C -> B.D } V2 { OBJECT B.D.y -> B.D.z }";
    let scratch = with_model(script, "0", &["class: A.C", "object: A.C.x", "object: A.C.y", "stored: A.p[A.C]"]);
    assert_eq!(migrated(&scratch), model("2", &["class: B.D", "object: B.D.x", "object: B.D.z", "stored: A.p[A.C]"]));
}

#[test]
fn the_sample_previews_with_changes_and_no_finding() {
    let scratch = Scratch::with_sample("lsfusion");
    let report = scratch.report("preview rental-2.1");
    assert_findings(&report, &[]);
    assert_eq!(report["summary"]["changed"], 2);
    assert_findings(&scratch.report("check rental-2.1"), &[]);
}
