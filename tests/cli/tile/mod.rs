//! Tanzu Operations Manager.

quickjs_only! { mod authoring; }
mod bundles;
mod chain;
mod checks;
mod documents;
mod generator;
mod host;
mod kiln;
mod losses;
mod refusals;
mod secrets;
mod stand_ins;

use serde_json::{Value, json};

use crate::harness::{Scratch, patched};

const SCRIPT: &str = "new/migrations/v1/202401010000_step.js";

fn script(body: &str) -> String {
    format!("exports.migrate = function (input) {{ var p = input.properties;\n{body}\nreturn input; }};\n")
}

/// `blueprints` is a YAML list's content, in brackets. With none, the tile does not say what it declares.
fn metadata(version: &str, blueprints: &str) -> String {
    let list = if blueprints.is_empty() { String::new() } else { format!("property_blueprints: [{blueprints}]\n") };
    format!("name: demo\nproduct_version: {version}\n{list}")
}

/// The tiles `old` and `new`, where `new` has one migration whose body begins on line 2.
fn upgrade(old: &str, new: &str, body: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("old/metadata/demo.yml", metadata("1.0.0", old))
        .write("new/metadata/demo.yml", metadata("2.0.0", new));
    scratch.write(SCRIPT, script(body));
    scratch
}

/// The API's form of product-level values.
fn document(values: Value) -> Value {
    let properties = values.as_object().unwrap().iter();
    json!({ "properties": Value::from_iter(properties.map(|(name, value)| (format!(".properties.{name}"), json!({ "value": value })))) })
}

/// Previews `input` with the given arguments, and gives the report and the result.
fn preview(scratch: &Scratch, arguments: &str, input: &Value) -> (Value, Value) {
    scratch.write("in.json", input.to_string());
    let report = scratch.report(&format!("preview {arguments} in.json"));
    let result = patched(input, &report["documents"][0]);
    (report, result)
}

fn steps(report: &Value) -> Vec<&str> {
    report["documents"][0]["steps"].as_array().unwrap().iter().map(|step| step["name"].as_str().unwrap()).collect()
}

/// Asserts that the report's only finding has this code and says this.
#[track_caller]
fn only<'r>(report: &'r Value, code: &str, says: &str) -> &'r Value {
    let findings = tile_findings(report);
    let is_wanted = |finding: &Value| finding["code"] == code && finding["message"].as_str().unwrap().contains(says);
    assert!(findings.len() == 1 && is_wanted(findings[0]), "wanted {code}: {says}, and got {findings:#?}");
    findings[0]
}

#[track_caller]
fn quiet(report: &Value) {
    assert_eq!(tile_findings(report), Vec::<&Value>::new());
}

/// Without the findings that are the same for every dialect, which have tests of their own.
fn tile_findings(report: &Value) -> Vec<&Value> {
    let mut findings = crate::harness::findings(report);
    findings
        .retain(|finding| !["no-effect", "value-lost", "not-idempotent"].contains(&finding["code"].as_str().unwrap()));
    findings
}
