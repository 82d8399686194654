//! `mstudio test --explore` finds the cases that no sample covers.

use serde_json::json;

use crate::{
    desk::{app, bundle, task},
    harness::{Scratch, codes},
};

/// Desk's own example multiplies a parameter, which may be an access path.
fn multiplying(condition: &str) -> Scratch {
    let scratch = bundle(&format!(
        "export default {{\n  async my_app({{ bundle, parameter }}) {{\n    if (bundle.version !== '1.0') return\n    if ({condition}) parameter.param_3 = parameter.param_3 * 100\n  }},\n}}"
    ));
    let elements = [app("other", json!({})), app("my_app", json!({ "param_2": "b", "param_3": 0.5 }))];
    scratch.write("b/samples/one.task", task(&elements).to_string());
    scratch
}

#[test]
fn it_finds_the_access_path_and_keeps_it_as_a_sample() {
    let scratch = multiplying("true");
    scratch.run("preview b --strict").exits(0);
    let label = "my_app has an access path for parameter.param_3";
    scratch.run("test b --explore").exits(1).says(label).says("not-json").says("index.mjs:4");
    scratch.run("test b --explore --format junit").exits(1).says(r#"<failure type="not-json""#);
    scratch.run("test b --explore --keep 2").exits(2).says("There is no case 2");
    let report = scratch.report("test b --explore --keep 1");
    let kept = scratch.read_json(report["cases"][0]["kept"].as_str().unwrap());
    assert_eq!(kept["containers"][0]["elements"].as_array().unwrap().len(), 1, "only the element that matters");
    assert_eq!(codes(&scratch.report("preview b")), ["not-json"]);
    scratch.run("test b --explore").exits(0);
}

#[test]
fn a_script_that_tests_the_type_has_no_such_case() {
    multiplying("typeof parameter.param_3 === 'number'")
        .run("test b --explore")
        .exits(0)
        .says("none shows a new fault");
}

#[test]
fn it_says_when_no_variant_gets_past_a_guard() {
    multiplying("false").run("test b --explore").exits(0).says("no-effect");
}

#[test]
fn the_old_schema_gives_cases_for_what_no_sample_holds() {
    let scratch = multiplying("true");
    scratch.write("b/samples/one.task", task(&[app("other", json!({}))]).to_string());
    scratch.run("test b --explore").exits(0).says("0 variants");
    scratch.write("old/manifest.json", r#"{"version":"1.0"}"#);
    scratch.write("old/sources/my_app.lf", "my_app { parameterType { float param_3; } }");
    scratch.run("test b --explore --from old").exits(1).says("my_app has an access path for parameter.param_3");
}

#[test]
fn a_new_bundle_gets_past_its_guard() {
    let scratch = Scratch::new();
    scratch.run("new desk b").exits(0);
    assert!(!scratch.run("test b --explore").exits(0).stdout.contains("no-effect"));
}
