//! The slips that a new user makes each get an answer that shows the way, and cost no data.

use serde_json::json;

use crate::{
    desk::{app, bundle, task},
    harness::{Scratch, codes, finding},
};

const COUNTING: &str = "exports.migrate = (item) => ({ isChanged: !item.n, item: { ...item, n: 1 } });\n";

/// A Q tool in `t`, and an item that it changes in `a.json`.
fn tool() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("t/migration-scripts/to-v2.0.0.js", COUNTING).write("a.json", "{}");
    scratch
}

#[test]
fn what_is_no_bundle_points_to_one() {
    let scratch = Scratch::with_sample("desk");
    scratch.run("preview pick_and_place/migrations/index.mjs").exits(2).says("lies in: pick_and_place");
    scratch.run("preview .").exits(2).says("bundles in it").says("workcell");
    scratch.run("preview pick_and_place/samples/bin-picking.task pick_and_place").exits(2).says("documents after it");
    Scratch::with_sample("tile").run("preview larder-2.4.0/migrations").exits(2).says("lies in: larder-2.4.0");
}

#[test]
fn a_strict_run_writes_nothing_while_the_bundle_has_a_warning() {
    let scratch = tool();
    scratch.write("t/migration-scripts/to-v2.0.0.js", format!("// QUESTION: Is 1 right?\n{COUNTING}"));
    for line in ["preview t a.json --strict", "migrate t a.json --in-place --strict"] {
        scratch.run(line).exits(1).says("1 failed").says("See the bundle's open-question above.");
    }
    assert_eq!(scratch.read("a.json"), "{}");
    scratch.run("migrate t a.json --in-place --all-or-nothing").exits(0).says("1 changed");
}

#[test]
fn all_or_nothing_writes_nothing_while_the_bundle_has_an_error() {
    let scratch = tool();
    scratch.write("t/resources/schema.json", "{");
    scratch.run("migrate t a.json --in-place --all-or-nothing").exits(1).says("1 failed");
    assert_eq!(scratch.read("a.json"), "{}");
}

#[test]
fn a_syntax_error_is_printed_once_for_all_documents() {
    let scratch = tool();
    scratch.write("t/migration-scripts/to-v2.0.0.js", "exports.migrate = (").write("a.json", "{}\n{}\n{}\n");
    let ran = scratch.run("preview t a.json").exits(1).says("3 failed");
    assert_eq!(ran.stdout.matches("SyntaxError").count(), 1, "{}", ran.stdout);
}

#[test]
fn a_small_number_is_not_taken_for_the_start_of_a_runs_id() {
    let scratch = tool();
    let run = scratch.report("migrate t a.json --in-place")["run"].as_str().unwrap().to_owned();
    scratch.run(&format!("undo {}", &run[..1])).exits(2).says("at least 4 characters");
    scratch.run(&format!("undo {}", &run[..4])).exits(0);
}

#[test]
fn an_out_that_looks_like_a_file_is_called_a_folder() {
    tool().run("migrate t a.json --out b.json").exits(0).says("the results go inside b.json");
}

#[test]
fn a_path_from_studio_toml_is_named_as_such() {
    let scratch = tool();
    scratch.write("t/studio.toml", "from = '../old'");
    scratch.run("check t").exits(2).says("`from` in the bundle's studio.toml");
    scratch.run("preview t a.json").exits(0).says("The old version that studio.toml names, old, did not come");
    scratch.run("preview t a.json --from-version 1.0").exits(0);
}

#[test]
fn a_couchdb_listing_is_not_taken_for_one_item() {
    let scratch = tool();
    let all = json!({ "total_rows": 1, "offset": 0, "rows": [{ "id": "a", "key": "a", "doc": { "_id": "a" } }] });
    scratch.write("all.jsonl", format!("{all}\n")).run("preview t all.jsonl").exits(1).says(".rows[].doc");
    scratch.write("docs.jsonl", r#"{"docs":[{"_id":"a"}]}"#).run("preview t docs.jsonl").exits(1).says(".docs[]");
    scratch.write("table.json", r#"{"title":"T","rows":[{"key":"a"}]}"#).run("preview t table.json").exits(0);
}

#[test]
fn a_misnamed_q_script_is_reported_and_a_helper_is_not() {
    let scratch = tool();
    scratch.write("t/migration-scripts/to-3.0.0.js", COUNTING);
    assert_eq!(finding(&scratch.report("check t"), "script-order")["file"], "migration-scripts/to-3.0.0.js");
    scratch.write("t/migration-scripts/to-v3.0.0.js", "module.exports = require('./to-3.0.0.js');");
    assert_eq!(codes(&scratch.report("check t")), [""; 0]);
}

#[test]
fn a_desk_function_that_returns_a_changed_copy_is_told_so() {
    let codes_with = |body: &str| {
        let scratch = bundle(&format!("export default {{ async grasp(app) {{ {body} }} }}"));
        scratch.write("a.task", task(&[app("grasp", json!({ "force": 1 }))]).to_string());
        codes(&scratch.report("preview b a.task")).join(" ")
    };
    assert_eq!(codes_with("return { ...app, parameter: { force: 2 } }"), "ignored-write");
    assert_eq!(codes_with("return { ...app }"), "");
    assert_eq!(codes_with("app.parameter.force = 2; return app"), "");
}

#[test]
fn an_import_without_its_ending_is_given_it() {
    let scratch = bundle("import './units'\nexport default {}");
    scratch.write("b/migrations/units.mjs", "").run("check b").exits(1).says("Write './units.mjs'.");
}

#[test]
fn a_draft_is_not_saved_twice() {
    let scratch = Scratch::with_sample("tile");
    let draft = scratch.run("draft larder-2.4.0").exits(0).stdout;
    scratch.write("larder-2.4.0/migrations/v1/202501010000_draft.js", draft);
    scratch.run("draft larder-2.4.0 --write").exits(2).says("202501010000_draft.js is this draft already");
}

#[test]
fn a_number_that_is_renamed_and_capped_is_not_lost() {
    let codes_with = |value: &str| {
        let body = format!("if ('w' in p) {{ p.width = {value}; delete p.w }}");
        let scratch = bundle(&format!("export default {{ async grasp({{ parameter: p }}) {{ {body} }} }}"));
        scratch.write("a.task", task(&[app("grasp", json!({ "w": 100 }))]).to_string());
        codes(&scratch.report("preview b a.task")).join(" ")
    };
    assert_eq!([codes_with("Math.min(p.w, 8)"), codes_with("8")], ["", "value-lost"]);
}

#[test]
fn appending_to_a_missing_property_says_that_it_is_undefined() {
    let scratch = tool();
    scratch.write("t/migration-scripts/to-v2.0.0.js", "exports.migrate = (item) => { item.gone['value'] += '!' };");
    scratch.run("preview t a.json").exits(1).says("cannot change a property of undefined or null");
}
