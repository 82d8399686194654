//! No command says that all is well when it could not look.

use serde_json::Value;

use crate::harness::Scratch;

fn kinds(report: &Value) -> Vec<&str> {
    report["unchecked"].as_array().unwrap().iter().map(|unchecked| unchecked["kind"].as_str().unwrap()).collect()
}

/// The tiles `old` and `new`, which declare the same.
fn tiles(body: &str) -> Scratch {
    let scratch = Scratch::new();
    for (folder, version) in [("old", "1.0.0"), ("new", "2.0.0")] {
        let blueprints = "[{name: labels, type: string, optional: true, configurable: true}]";
        let metadata = format!("name: demo\nproduct_version: {version}\nproperty_blueprints: {blueprints}\n");
        scratch.write(&format!("{folder}/metadata/demo.yml"), metadata);
    }
    let script = format!("exports.migrate = function (input) {{ var p = input.properties; {body} return input; }};");
    scratch.write("new/migrations/v1/202401010000_step.js", script);
    scratch
}

const FILLS: &str = "if (p['.properties.labels'].value === null) p['.properties.labels'].value = 'name';";

#[test]
fn with_all_that_it_needs_a_command_names_nothing() {
    let scratch = tiles(FILLS);
    for command in ["check", "preview", "test --explore"] {
        let ran = scratch.run(&format!("{command} new --from old")).exits(0);
        assert!(!ran.stdout.contains("ot checked"), "{}", ran.stdout);
    }
    scratch.run("check new --from old").says("No errors and no warnings.");
}

#[test]
fn no_old_version_and_unread_blueprints_are_named_with_what_would_help() {
    let scratch = tiles(FILLS);
    scratch
        .write("new/samples/a.json", r#"{"applied_migrations":[],"properties":{".properties.labels":{"value":null}}}"#);
    for command in ["check", "preview", "test --explore"] {
        scratch.run(&format!("{command} new")).says("since no old version is named. Name the old version with --from.");
        assert_eq!(kinds(&scratch.report(&format!("{command} new")))[0], "old-version");
    }
    std::fs::remove_dir_all(scratch.path("new/metadata")).unwrap();
    for command in ["check", "preview", "test --explore"] {
        let ran = scratch
            .run(&format!("{command} new --from old"))
            .says("there is no metadata. Open the tile's whole source");
        assert!(ran.stdout.lines().last().unwrap().contains(" not checked"), "{}", ran.stdout);
    }
    scratch.run("preview new --from old --format html").says("there is no metadata");
}

#[test]
fn each_dialect_says_that_it_compared_no_old_version() {
    let scratch = Scratch::new();
    for dialect in ["desk", "tile", "q", "livingdocs", "lsfusion", "plain"] {
        scratch.run(&format!("new {dialect} {dialect}_bundle")).exits(0);
        let _ = std::fs::remove_file(scratch.path(&format!("{dialect}_bundle/studio.toml")));
        // An lsFusion sample is an old model.
        let _ = std::fs::remove_dir_all(scratch.path(&format!("{dialect}_bundle/samples")));
        let ran = scratch.run(&format!("check {dialect}_bundle")).says("Not checked: ").says("--from");
        assert!(!ran.stdout.contains("No errors and no warnings."), "{}", ran.stdout);
    }
}

#[test]
fn exploring_a_sample_that_fails_already_is_no_success() {
    let scratch = tiles("p['.properties.gone'].value.trim();");
    let ran = scratch
        .run("test new --from old --explore")
        .exits(1)
        .says("the only sample, defaults.json, which fails already");
    assert!(!ran.stdout.contains("none shows a new fault"));
    assert_eq!(kinds(&scratch.report("preview new --from old")), ["failed-documents"]);
}
