//! `mstudio sample`, and exploring with no samples.

use std::collections::BTreeSet;

use serde_json::Value;

use super::{STORIES, texts, tool};
use crate::harness::{Scratch, codes};

fn leaves(value: &Value) -> Vec<&Value> {
    match value {
        Value::Array(items) => items.iter().flat_map(leaves).collect(),
        Value::Object(members) => members.values().flat_map(leaves).collect(),
        plain => vec![plain],
    }
}

#[test]
fn a_new_sample_fits_the_old_version_and_the_scripts_change_it() {
    for (dialect, [old, _, new], _) in STORIES {
        let scratch = Scratch::with_sample(dialect);
        scratch.remove(&format!("{new}/samples"));
        let printed = scratch.run(&format!("sample {new}")).exits(0).stdout;
        scratch.run(&format!("sample {new} --write")).exits(0).says("Wrote ");
        let file = scratch.path(new).join("samples").read_dir().unwrap().next().unwrap().unwrap().path();
        assert_eq!(std::fs::read_to_string(&file).unwrap(), printed);
        let report = scratch.report(&format!("preview {new} --strict"));
        assert_eq!((&report["summary"]["changed"], codes(&report)), (&1.into(), Vec::new()), "{dialect}");
        let under_old = scratch.report(&format!("preview {old} {}", file.display()));
        assert_eq!((&under_old["summary"]["unchanged"], codes(&under_old)), (&1.into(), Vec::new()), "{dialect}");
    }
}

#[test]
fn a_desk_sample_is_any_app_or_a_group_with_children_and_paths() {
    let scratch = Scratch::with_sample("desk");
    let element = |name: &str| {
        scratch.run(&format!("sample pick_and_place {name}")).exits(0).json()["containers"][0]["elements"].clone()
    };
    let grasp = element("grasp");
    assert_eq!((texts(&grasp, "link"), &grasp[0]["bundle"]["version"]), (vec!["grasp"], &"1.0".into()));
    let values: Vec<_> = leaves(&grasp[0]["parameter"]).into_iter().map(|value| value.as_f64().unwrap()).collect();
    assert_eq!(BTreeSet::from_iter(values.iter().map(|value| value.to_bits())).len(), 7);
    // The defaults, as grasp.lf has them.
    assert!(values.iter().all(|value| ![0.2, 0.1, 0.0, -1.0, 0.05].contains(value)), "{values:?}");

    let group = element("pick_cycle");
    assert_eq!(
        group[0]["containers"][0]["elements"][0]["parameter"]["speed"]["access"],
        serde_json::json!(["parent", "parameter", "speed"])
    );
    scratch.run("sample pick_and_place release").exits(2).says("no 'release'").says("drop, grasp");
}

#[test]
fn a_sample_keeps_the_rules_of_a_json_schema() {
    let properties = r##"{
        "code": { "type": "string", "pattern": "^#[0-9a-f]{3}$" }, "day": { "type": "string", "format": "date" },
        "short": { "type": "string", "maxLength": 3 }, "step": { "type": "number", "multipleOf": 25, "exclusiveMinimum": 100 },
        "share": { "type": "number", "minimum": 0, "maximum": 1, "default": 0.5 }, "on": { "type": "boolean", "default": true },
        "three": { "type": "array", "minItems": 3, "uniqueItems": true, "items": { "type": "integer" } },
        "tree": { "type": "object", "properties": { "inner": { "$ref": "#/properties/tree" }, "name": { "type": "string" } } }
    }"##;
    let scratch = tool(properties, properties, "");
    let item = scratch.run("sample new").exits(0).json();
    assert_eq!(item.as_object().unwrap().len(), 10, "{item:#}");
    assert!(item["share"] != 0.5 && item["on"] == false && item["three"].as_array().unwrap().len() == 3, "{item:#}");
    scratch.write("item.json", item.to_string());
    assert!(!codes(&scratch.report("preview new item.json")).contains(&"schema-mismatch"));
}

#[test]
fn exploring_needs_no_sample_and_finds_an_unset_value_that_became_real() {
    const INDEX: &str = "pick_and_place/migrations/index.mjs";
    let scratch = Scratch::with_sample("desk");
    scratch.replace(
        INDEX,
        "convert(parameter.force, toNewtons)",
        "parameter.force?.access ? parameter.force : parameter.force * 100",
    );
    let cases = |scratch: &Scratch| {
        let report = scratch.run("test pick_and_place --explore --format json").exits(1).json();
        [texts(&report["cases"], "label"), texts(&report["cases"], "code")].concat().join(", ")
    };
    assert_eq!(cases(&scratch), "grasp.force has no value, unset-became-value");
    scratch
        .write("pick_and_place/studio.toml", "")
        .run("test pick_and_place --explore")
        .exits(1)
        .says("grasp.force has no value, and becomes 0")
        .says("index.mjs:12");

    scratch.write(
        "pick_and_place/studio.toml",
        "from = '../pick_and_place-1.0'\n[intended]\n'grasp.force unset' = 'It is safe.'",
    );
    scratch
        .remove("pick_and_place/samples")
        .run("test pick_and_place --explore")
        .exits(0)
        .says("variants of the schema");
    scratch.replace(INDEX, "isValue(parameter.approach)", "true");
    assert!(cases(&scratch).contains("grasp.approach has no value"));
}

#[test]
fn exploring_fails_on_a_coerced_value_and_notes_one_that_is_filled_in() {
    for (kind, value, code) in [
        ("number", "item.a + 273", 1),
        ("string", "'#' + item.a", 1),
        ("number", "item.a ?? 9", 0),
        ("string", "item.a ?? 'None'", 0),
    ] {
        let [old, new] = ["a", "b"].map(|name| format!(r#"{{ "{name}": {{ "type": ["{kind}", "null"] }} }}"#));
        let scratch = tool(&old, &new, &format!("if ('a' in item) item.b = {value}; delete item.a"));
        let ran = scratch.run("test new --explore").exits(code).says("[unset-became-value]: a is null, and b becomes");
        assert_eq!(ran.stdout.contains(r#"add to [intended] in studio.toml: "a unset" = "#), code == 0);
    }
}

#[test]
fn a_sample_is_found_for_a_branch_that_none_reaches() {
    let properties =
        r#"{ "title": { "type": "string" }, "kind": { "enum": ["bar", "pie"] }, "count": { "type": "integer" } }"#;
    let script = "if (item.kind === 'pie' && item.count > 4000) {\nitem.title = 'Too many';\n}\nif (item.count === 'never') {\nitem.count = 0;\n}";
    let (scratch, file) = (tool(properties, properties, script), "migration-scripts/to-v2.0.0.js");
    let item = scratch.run(&format!("sample new --reach {file}:4")).exits(0).json();
    assert_eq!((&item["kind"], &item["count"], item.get("title")), (&"pie".into(), &4001.into(), None));
    scratch.run(&format!("sample new --reach {file}:6")).exits(1).says("reaches that branch");
    scratch.run(&format!("sample new --reach {file}:99")).exits(2).says("is in no branch");
    scratch.run("sample new --reach nowhere").exits(2).says("a script and a line");
}
