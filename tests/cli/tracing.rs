//! A preview names the line behind each change and finding, and shows what no sample reaches.

use serde_json::{Value, json};

use crate::{
    desk::*,
    harness::{Scratch, codes, findings},
};

const STORIES: [&str; 4] = ["desk/pick_and_place", "tile/larder-2.4.0", "q/poll-3.0.0", "livingdocs/magazine-2.0.0"];

fn all<'r>(owners: impl IntoIterator<Item = &'r Value>, key: &str) -> Vec<&'r Value> {
    owners.into_iter().flat_map(|owner| owner[key].as_array().unwrap()).collect()
}

fn changes(report: &Value) -> Vec<&Value> {
    all(all(all([report], "documents"), "steps"), "changes")
}

/// Each change as the last key of its pointer, and its line or its rule.
fn causes(report: &Value) -> Vec<String> {
    let named = |change: &Value| {
        let key = change["pointer"].as_str().unwrap().rsplit('/').next().unwrap();
        format!("{key} {}", change["rule"].as_str().map_or_else(|| change["line"].to_string(), str::to_owned))
    };
    changes(report).into_iter().map(named).collect()
}

/// Each finding with one of two codes as `CODE LINE:COLUMN`.
fn written(report: &Value) -> Vec<String> {
    let matching = findings(report)
        .into_iter()
        .filter(|finding| finding["code"] == "not-json" || finding["code"] == "ignored-write");
    matching
        .map(|finding| format!("{} {}:{}", finding["code"].as_str().unwrap(), finding["line"], finding["column"]))
        .collect()
}

fn on_sample(story: &str, flags: &str) -> Value {
    let (dialect, bundle) = story.split_once('/').unwrap();
    Scratch::with_sample(dialect).report(&format!("preview {bundle} {flags}"))
}

#[test]
fn each_change_in_the_sample_stories_has_a_cause_and_the_result_is_that_of_a_plain_run() {
    for story in STORIES {
        let (traced, plain) = (on_sample(story, "--coverage"), on_sample(story, "--no-lines"));
        let has_no_cause = |change: &&Value| change["line"].is_null() && change["rule"].is_null();
        assert_eq!(changes(&traced).into_iter().find(has_no_cause), None, "{story}");
        assert!(changes(&plain).iter().any(has_no_cause), "{story}");
        assert_eq!(all(all([&traced], "documents"), "patch"), all(all([&plain], "documents"), "patch"), "{story}");
        assert_eq!(traced["coverage"]["untraced"], 0, "{story}");
    }
}

#[test]
fn desk_names_lines_and_rules_and_places_what_is_lost() {
    let scratch = bundle(
        "export default { async a(element, parents) {\nelement.parameter.n *= 2\n  element.id = 'x'\nelement.parameter.m *= undefined\nparents[0].name = 'y'\n} }",
    );
    let (report, _) = preview(&scratch, &[group("g", json!({}), &[app("a", json!({ "n": 1, "m": 1 }))])], "");
    assert_eq!(causes(&report), ["version stamp", "version stamp", "n 2", "m 4"]);
    assert_eq!(written(&report), ["not-json 4:1", "ignored-write 3:3", "ignored-write 5:1"]);
    scratch.run("preview b t.task").says("1 → 2  index.mjs:2");
}

#[test]
fn a_tile_names_the_write_that_ran() {
    let script = "exports.migrate = function (input) {\nvar key = '.properties.' + 'port', p = input.properties;\n\
        if (!p[key]) p[key] = { value: 0 };\np[key].value *= 'x';\ninput[key] = 1;\nreturn input; };";
    let scratch = Scratch::new();
    scratch.write("t/migrations/v1/202401010000_a.js", script);
    let document = json!({ "product-name": "t", "product-properties": { ".properties.port": { "value": 80 } } });
    let report = scratch.write("in.json", document.to_string()).report("preview t in.json");
    assert_eq!(causes(&report)[0].split(' ').nth(1), Some("4"), "{report:#}");
    assert_eq!(written(&report), ["not-json 4:1", "ignored-write 5:1"]);
}

#[test]
fn each_script_of_a_chain_answers_for_its_own_changes() {
    let scratch = Scratch::new();
    let first = "exports.migrate = (item) => {\nitem.n = 2\nitem.bad = 0 / 0\nreturn { isChanged: true, item } }";
    let second = "export const migrate = (item: object) => ({\nisChanged: true,\nitem: { ...item,\n\nn: 1 } })";
    scratch.write("t/migration-scripts/to-v2.0.0.js", first).write("t/migration-scripts/to-v3.0.0.ts", second);
    let report = scratch.write("in.json", r#"{"_id":"a","n":1}"#).report("preview t in.json");
    assert_eq!(causes(&report), ["n 2", "bad 3", "n 5"]);
    assert_eq!(written(&report), ["not-json 3:1"]);
}

#[test]
fn livingdocs_places_the_parts_that_are_changed_or_returned_in_vain() {
    let script = "exports.migrateAsync = async ({ serializedLivingdoc, metadata }) => {\nmetadata.title = 'x'\n\
        serializedLivingdoc.design.version = '2.0.0'\nreturn {\nserializedLivingdoc,\nmeta: {} } }";
    let document =
        json!({ "systemdata": { "design": { "version": "1.0.0" } }, "metadata": { "title": "T" }, "content": [] });
    let scratch = Scratch::new();
    let report = scratch
        .write("p/data-migrations/01.js", script)
        .write("in.json", document.to_string())
        .report("preview p in.json");
    assert_eq!(causes(&report), ["version 3"]);
    assert_eq!(written(&report), ["ignored-write 6:1", "ignored-write 2:1"]);
}

const BRANCHING: &str = "export default { async a({ parameter }) {
  if (parameter.n > 1) parameter.n *= 10
  else if (parameter.n < 0) {
    parameter.n = parameter.m ?? 0
  }
} }";

#[test]
fn coverage_sums_the_documents_and_names_only_the_outermost_unreached_branch() {
    let scratch = bundle(BRANCHING);
    scratch.write("in/1.task", task(&[app("a", json!({ "n": 2 })), app("a", json!({ "n": 3 }))]).to_string());
    scratch.write("in/2.task", task(&[app("a", json!({ "n": 1 })), app("a", json!({ "n": 4 }))]).to_string());
    let report = scratch.report("preview b in --coverage");
    let file = &report["coverage"]["files"][0];
    assert_eq!(
        (&file["file"], &file["reached"], &file["branches"]),
        (&json!("migrations/index.mjs"), &json!(3), &json!(5))
    );
    let unreached = json!([{ "kind": "then", "line": 3, "column": 29, "endLine": 5, "endColumn": 4, "count": 0 }]);
    assert_eq!(file["unreached"], unreached);
    assert_eq!(all([file], "assignments").iter().map(|site| &site["count"]).collect::<Vec<_>>(), [3, 0]);
    let assignment = json!({
        "step": 1, "before": "4", "after": "40", "count": 1, "file": "migrations/index.mjs", "line": 2, "column": 24,
    });
    assert_eq!(report["documents"][1]["assignments"], json!([assignment]));
    scratch.run("preview b in --coverage").says("3 of 5 branches reached").says("3:29  no Task reaches this branch");
}

#[test]
fn a_credential_is_masked_in_the_values_of_an_assignment() {
    let script = "exports.migrate = function (input) { var copy;\ncopy = input.properties['.properties.key'].value;\nreturn input; };";
    let secret = "hunter2".repeat(30);
    let property = json!({ "type": "secret", "credential": true, "value": { "secret": secret } });
    let scratch = Scratch::new();
    scratch.write("t/migrations/v1/202401010000_a.js", script);
    scratch.write("in.json", json!({ "properties": { ".properties.key": property } }).to_string());
    let after = |flags| {
        scratch.report(&format!("preview t in.json --coverage {flags}"))["documents"][0]["assignments"][0]["after"]
            .clone()
    };
    assert_eq!(after(""), r#"{"secret":"***"}"#);
    assert!(after("--reveal").as_str().unwrap().starts_with(r#"{"secret":"hunter2"#));
}

#[test]
fn a_script_that_notices_its_probes_keeps_its_plain_result_and_gets_no_line() {
    let scratch = bundle(
        "export default { async a(element) { element.name = String(() => 1) }, async b(element) { element.name = 'x' } }",
    );
    let (report, result) = preview(&scratch, &[app("a", json!({})), app("b", json!({}))], "--coverage");
    assert_eq!(result[0]["name"], "() => 1");
    assert_eq!(causes(&report), ["name null", "version stamp", "name 1", "version stamp"]);
    assert_eq!(report["coverage"]["untraced"], 1);
}

#[test]
fn the_steps_beside_one_that_ran_away_have_their_lines() {
    let scratch = bundle("export default { async a() { for (;;); },\nasync b(element) { element.name = 'x' } }");
    let (report, _) = preview(&scratch, &[app("a", json!({})), app("b", json!({}))], "--time-limit 300");
    assert_eq!((codes(&report), causes(&report)), (vec!["timeout"], vec!["name 2".into(), "version stamp".into()]));
}

#[test]
fn a_plain_migration_is_not_traced() {
    let scratch = bundle("export default { async a(element) { element.name = 'x' } }");
    scratch.write("t.task", task(&[app("a", json!({}))]).to_string());
    let report = scratch.report("migrate b t.task --out out");
    assert_eq!(causes(&report), ["name null", "version stamp"]);
}

#[test]
fn each_of_very_many_changes_arrives_with_its_line() {
    // Enough changes for the worker to pack them, with names long enough for the report to be read as it comes.
    let (scratch, key) = (Scratch::new(), "k".repeat(200));
    let script = format!(
        "exports.migrate = (item) => {{\nfor (const row of item.{key}) {{\nrow.x *= 2\nrow.y += 1\n}}\nreturn {{ isChanged: true, item }} }}"
    );
    let rows = Value::from_iter((1..=11_000).map(|n| json!({ "x": n, "y": -n })));
    scratch.write("tool/migration-scripts/to-v2.0.0.js", script).write("in.json", json!({ &key: rows }).to_string());
    let report = scratch.report("preview tool in.json");
    assert_eq!(causes(&report), ["x 3", "y 4"].repeat(11_000));
    assert_eq!(report["documents"][0]["patch"][21_999]["value"], -10_999);
}

#[test]
fn a_script_whose_operators_are_rewritten_keeps_its_lines_and_variables() {
    let scratch = Scratch::new();
    let script = "exports.migrate = (item) => {\n  const big = 10 ** item.n > 5n;\n  item.big = big || item.gone.a;\n  return { isChanged: true, item } }";
    scratch.write("t/migration-scripts/to-v2.0.0.js", script).write("in.jsonl", "{\"n\":1}\n{\"n\":0}\n");
    let report = scratch.report("preview t in.jsonl");
    assert_eq!(report["documents"][0]["steps"][0]["changes"][0]["line"], 3);
    let locals = &crate::harness::finding(&report, "script-error")["locals"];
    assert!(locals.as_array().unwrap().contains(&serde_json::json!({ "name": "big", "value": "false" })), "{locals}");
}
