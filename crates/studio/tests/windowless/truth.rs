//! Each pane says what is so for the text in the editor, and the studio's own texts replace none of the author's.

use serde_json::{Value, json};

use crate::{
    author::{SCRIPT, opened, sample, script},
    window::Window,
};

tests![
    a_syntax_error_in_a_tile_keeps_the_diff_and_refuses_accept,
    a_reused_step_gives_what_a_fresh_run_gives,
    accept_writes_the_old_version_into_the_settings,
    broken_unsaved_settings_come_back_in_the_editor,
    a_draft_continues_a_desk_script,
    a_draft_can_be_renamed_and_is_not_made_over,
    a_script_that_the_host_does_not_load_stays_listed,
    the_tests_use_an_unsaved_sample,
    a_tile_takes_a_pasted_yaml_sample,
    the_overview_leads_to_the_one_that_was_skipped,
];

const FIRST: &str = "migrations/v1/202401010000_a.js";
const SECOND: &str = "migrations/v1/202402010000_b.js";

fn tile_script(statement: &str) -> String {
    format!(
        "exports.migrate = function (input) {{ var size = input.properties['.properties.size']; {statement}; return input; }};"
    )
}

fn tile() -> Window {
    let metadata = |version| {
        format!("name: demo\nproduct_version: {version}\nproperty_blueprints: [{{name: size, type: integer}}]")
    };
    let window = Window::with_files(&[
        ("old/metadata/demo.yml", &metadata("1.0.0")),
        (&format!("old/{FIRST}"), &tile_script("size.value *= 10")),
        ("tile/metadata/demo.yml", &metadata("2.0.0")),
        (&format!("tile/{FIRST}"), &tile_script("size.value *= 10")),
        (&format!("tile/{SECOND}"), &tile_script("size.value += 1")),
        ("tile/samples/a.json", r#"{"properties":{".properties.size":{"value":4}}}"#),
    ]);
    window.open("tile");
    window
}

fn view() -> Value {
    json!({ "offset": 0, "limit": 99 })
}

/// The new value of each change of the tile's sample.
fn sizes(window: &Window) -> Value {
    let selection = json!({ "document": window.key("tile/samples/a.json"), "step": null });
    let page = window.query(json!({ "kind": "changes", "selection": selection, "hidden": [], "view": view() }));
    let changes = page["rows"].as_array().unwrap().iter().filter(|row| row["change"]["key"] == "value");
    changes.map(|row| row["change"]["after"].clone()).collect()
}

fn tested(window: &Window) -> Value {
    window.act(json!({ "kind": "prefer", "preferences": { "bottomTab": "tests", "bottomOpen": true } })).unwrap();
    window.wait_for("run", |run| run["phase"] == "done" && run["tests"]["pass"] == run["pass"])["tests"].take()
}

fn accept_all(window: &Window, pass: &Value) -> Result<(), Value> {
    window.in_bundle(json!({ "kind": "accept", "source": null, "pass": pass }))
}

fn a_syntax_error_in_a_tile_keeps_the_diff_and_refuses_accept() {
    let window = tile();
    tested(&window);
    window.type_into(SECOND, &tile_script("size.value += 1)"));
    let run = window.wait_for("run", |run| run["phase"] == "blocked" || run["phase"] == "done");
    let selection = json!({ "document": window.key("tile/samples/a.json"), "step": null });
    let subject = window.query(json!({ "kind": "subject", "selection": selection }));
    assert!(run["stale"] == true || subject["isLastWorking"] == true, "{run} {subject}");
    assert_eq!((sizes(&window), &subject["unaccepted"]), (json!(["40", "41"]), &Value::Null));
    let pass = if run["phase"] == "done" { tested(&window)["pass"].take() } else { run["tests"]["pass"].clone() };
    assert!(accept_all(&window, &pass).is_err());
    assert!(!window.path("tile/accepted").exists());
}

fn a_reused_step_gives_what_a_fresh_run_gives() {
    let window = tile();
    let edits = [
        (SECOND, "size.value += 2", ["40", "42"]),
        (FIRST, "size.value *= 100", ["400", "402"]),
        (SECOND, "size.value += 3", ["400", "403"]),
    ];
    for (path, statement, expected) in edits {
        window.type_into(path, &tile_script(statement));
        window.wait_for("run", |run| run["phase"] == "done");
        assert_eq!(sizes(&window), json!(expected), "{statement}");
    }
    window.write("tile/samples/a.json", r#"{"properties":{".properties.size":{"value":5}}}"#);
    crate::window::wait_until(|| sizes(&window) == json!(["500", "503"]));
}

fn accept_writes_the_old_version_into_the_settings() {
    let window = tile();
    window.write("tile/studio.toml", "# Ours\ntime-limit = 900\n");
    window.act(json!({ "kind": "choose", "choices": { "from": window.path("old") } })).unwrap();
    // The outside edit starts one more run, which may outdate the comparison.
    crate::window::wait_until(|| accept_all(&window, &tested(&window)["pass"]).is_ok());
    let settings = window.read("tile/studio.toml");
    assert!(
        settings.starts_with("# Ours\ntime-limit = 900\n") && settings.contains(r#"from = "../old""#),
        "{settings}"
    );
    assert_eq!(window.project()["choices"]["from"], Value::Null);
    assert_eq!([&tested(&window)["same"], &tested(&window)["differs"]], [1, 0]);
    assert_eq!(sizes(&window), json!(["5"]));
}

fn broken_unsaved_settings_come_back_in_the_editor() {
    let before = opened();
    before.write("q/studio.toml", "format = 1\n");
    before.type_into(SCRIPT, &script(100));
    before.type_into("studio.toml", "time-limit = ");
    before.quit();
    let window = before.start_another();
    window.wait_for("run", |run| run["phase"] == "blocked");
    assert!(window.project()["about"].is_object());
    assert_eq!(window.query(json!({ "kind": "file", "path": "studio.toml" }))["text"], "time-limit = ");
    window.type_into("studio.toml", "time-limit = 900");
    assert_eq!(window.forces_when_done(), [100, 200]);
}

const INDEX: &str = "migrations/index.mjs";

/// Version 1.1 renames a field of `grasp` and one of `wait`.
fn desk(script: Option<&str>) -> Window {
    let window = Window::with_files(&[
        ("old/manifest.json", r#"{"version":"1.0"}"#),
        ("old/sources/grasp.lf", "grasp { parameterType { float width; } }"),
        ("old/sources/wait.lf", "wait { parameterType { float second; } }"),
        ("b/manifest.json", r#"{"version":"1.1"}"#),
        ("b/sources/grasp.lf", "grasp { parameterType { float widths; } }"),
        ("b/sources/wait.lf", "wait { parameterType { float seconds; } }"),
        ("b/studio.toml", "from = '../old'"),
    ]);
    script.into_iter().for_each(|script| window.write(&format!("b/{INDEX}"), script));
    window.open("b");
    window
}

fn take_draft(window: &Window) -> Value {
    let mut draft = window.query(json!({ "kind": "proposal" }));
    draft["kind"] = "takeProposal".into();
    window.in_bundle(draft.clone()).unwrap();
    draft
}

fn a_draft_continues_a_desk_script() {
    let own = "// Ours\nasync function grasp(app) { app.name = 'kept' }\n";
    let window = desk(Some(&format!("{own}export default {{ grasp }}\n")));
    let draft = take_draft(&window);
    let text = draft["text"].as_str().unwrap();
    assert!(draft["replaces"] == false && text.contains(own) && text.contains("seconds"), "{text}");
    assert_eq!(window.wait_for("run", |run| run["phase"] != "running" && run["phase"] != "checking")["errors"], 0);
    window.type_into(INDEX, "// typed since");
    assert!(window.in_bundle(draft).is_err());
}

fn a_draft_can_be_renamed_and_is_not_made_over() {
    let window = desk(None);
    take_draft(&window);
    window.type_into(INDEX, "export default {} // typed");
    assert!(window.in_bundle(json!({ "kind": "createScript", "path": INDEX })).is_err());
    window.in_bundle(json!({ "kind": "renameScript", "path": INDEX, "to": "migrations/later.mjs" })).unwrap();
    let file = window.query(json!({ "kind": "file", "path": "migrations/later.mjs" }));
    assert_eq!(file["text"], "export default {} // typed");
}

fn a_script_that_the_host_does_not_load_stays_listed() {
    let window = tile();
    window.in_bundle(json!({ "kind": "renameScript", "path": SECOND, "to": "b.js" })).unwrap();
    window.wait_for("run", |run| run["phase"] == "done");
    assert!(window.project()["files"].as_array().unwrap().contains(&json!({ "path": "b.js", "kind": "unused" })));
}

fn the_tests_use_an_unsaved_sample() {
    let window = opened();
    accept_all(&window, &tested(&window)["pass"]).unwrap();
    window.wait_for("run", |run| run["tests"]["same"] == 2);
    window.type_into("samples/a.json", r#"{"_id":"force-1","force":6}"#);
    assert_eq!([&tested(&window)["same"], &tested(&window)["differs"]], [1, 1]);
}

fn a_tile_takes_a_pasted_yaml_sample() {
    let window = tile();
    let text = "product-name: demo\nproduct-properties:\n  .properties.size: {value: 7}\n";
    window.in_bundle(json!({ "kind": "pasteSample", "name": "pasted", "text": text })).unwrap();
    assert_eq!(window.wait_for("run", |run| run["phase"] == "done" && run["loaded"] == 2)["changed"], 2);
}

fn the_overview_leads_to_the_one_that_was_skipped() {
    let items = String::from_iter((1..=200).map(|force| sample(force) + "\n"));
    let script = script(10).replace("item.force * 10", "item.force === 77 ? 77 : item.force * 10");
    let window = Window::with_files(&[(&format!("q/{SCRIPT}"), &script), ("q/samples/all.jsonl", &items)]);
    window.open("q");
    let overview =
        |turned: Value| window.query(json!({ "kind": "overview", "hidden": [], "turned": turned, "view": view() }));
    let groups = overview(json!([]))["rows"].take();
    let skipped =
        groups.as_array().unwrap().iter().find(|group| group["key"] == "force" && group["odd"] == true).unwrap();
    assert_eq!((&skipped["verb"], &skipped["documents"]), (&json!("not changed"), &json!(1)));
    assert!(overview(json!([skipped["id"]])).to_string().contains("all.jsonl #77"));
}
