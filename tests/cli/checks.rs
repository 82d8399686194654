//! Each shared check fires on a mistake, and stays quiet on a correct script that looks alike.

use serde_json::{Value, json};

use crate::{
    desk,
    harness::{Scratch, codes, finding, findings},
};

const QUIET: [&str; 0] = [];

/// A tool `t` whose one script has `top` on its first line, and `body` from its fourth. Its claim of a change is true.
pub fn tool(top: &str, body: &str, items: &[Value]) -> Scratch {
    let script = format!(
        "{top}\nexports.migrate = (item) => {{\nconst old = JSON.stringify(item)\n{body}\nreturn {{ item, isChanged: JSON.stringify(item) !== old }}\n}}\n"
    );
    let scratch = Scratch::new();
    scratch.write("t/migration-scripts/to-v2.0.0.js", script);
    for (index, item) in items.iter().enumerate() {
        scratch.write(&format!("t/samples/{index}.json"), item.to_string());
    }
    scratch
}

fn pointers(report: &Value, code: &str) -> Vec<String> {
    assert_eq!(report["summary"]["failed"], 0, "{report:#}");
    let matching = findings(report).into_iter().filter(|finding| finding["code"] == code);
    matching.map(|finding| finding["pointer"].as_str().unwrap().replace("/containers/0/elements/0", "")).collect()
}

fn found(code: &str, body: &str, item: &Value) -> Vec<String> {
    pointers(&tool("", body, std::slice::from_ref(item)).report("preview t"), code)
}

#[test]
fn value_lost_is_a_value_that_nothing_is_made_from() {
    let item =
        json!({ "title": "Rain", "note": "by hand", "width": 0.4, "rows": [{ "unit": "mm" }, { "unit": "cm" }] });
    let cases = [
        ("delete item.note", "/note"),
        ("item.note = null", "/note"),
        ("item.rows = []", "/rows/0"),
        ("item.rows = item.rows.slice(0, 1)", "/rows/1"),
        ("item.rows.forEach((row) => delete row.unit)", "/rows/0/unit"),
        ("if (item.note !== undefined) { delete item.note; item.theme = 'dark' }", "/note"),
        ("item.gap = (item.widht ?? 1) * 1000; delete item.width", "/width"),
    ];
    for (body, pointer) in cases {
        assert_eq!(found("value-lost", body, &item), [pointer], "{body}");
    }
}

#[test]
fn a_rename_a_rescale_or_a_conversion_loses_no_value() {
    let item = json!({ "width": 0.4, "tags": "a, b", "mode": "off", "on": true, "blank": "", "copy": "x", "same": "x",
 "rows": [{ "votes": 3 }, { "name": "Lake" }] });
    let bodies = [
        "item.gap = item.width; delete item.width",
        "item.width *= 1000",
        "item.size = { millimetres: item.width * 1000 }; delete item.width",
        "item.list = item.tags?.split(', '); delete item.tags",
        "item.legend = item.mode === 'on'; delete item.mode",
        "item.hidden = !item.on; delete item.on",
        "item.rows = item.rows.filter((row) => row.name !== undefined && row.name !== '')",
        "delete item.blank; delete item.copy",
    ];
    for body in bodies {
        assert_eq!(found("value-lost", body, &item), QUIET, "{body}");
    }
}

#[test]
fn value_lost_knows_what_the_host_deletes_and_what_was_only_a_default() {
    let scratch = desk::bundle("export default {}");
    scratch.write("b/sources/a.lf", "a { parameterType { float gap; } } where { gap: 1.0; }");
    scratch.write("old/manifest.json", r#"{"version":"1.0"}"#);
    scratch.write("old/sources/a.lf", "a { parameterType { float width; } } where { width: 0.5; }");
    let with = |width: f64| desk::preview(&scratch, &[desk::app("a", json!({ "width": width }))], "--from old").0;
    assert_eq!(pointers(&with(0.7), "value-lost"), ["/parameter/width"]);
    assert!(finding(&with(0.7), "value-lost")["message"].as_str().unwrap().contains("the host deletes it"));
    assert_eq!(pointers(&with(0.5), "value-lost"), QUIET);
}

#[test]
fn a_lost_credential_is_not_shown() {
    let scratch = Scratch::new();
    let script = "exports.migrate = function (input) { delete input.properties['.a.key']; return input; };";
    scratch.write("b/migrations/v1/202401010000_a.js", script);
    scratch
        .write("c.yml", "product-name: b\nproduct-properties:\n  .a.key:\n    value:\n      secret: hunter2-hunter2\n");
    let ran = scratch.run("preview b c.yml").says("value-lost");
    assert!(!ran.stdout.contains("hunter2"), "{}", ran.stdout);
}

#[test]
fn not_idempotent_is_a_second_change_or_a_failure() {
    let item = json!({ "data": 1, "old": { "x": 2 } });
    assert_eq!(found("not-idempotent", "item.data = [item.data]", &item).len(), 1);
    assert_eq!(found("not-idempotent", "item.x = item.old.x; delete item.old", &item), [""]);
    assert_eq!(found("not-idempotent", "item.at = Date.now()", &item), ["/at"]);
    assert_eq!(found("not-idempotent", "if (!Array.isArray(item.data)) item.data = [item.data]", &item), QUIET);
    assert_eq!(found("not-idempotent", "item.at ??= Date.now(); item.version = 2", &item), QUIET);
}

#[test]
fn not_idempotent_shows_a_function_its_own_version() {
    let found = |guard: &str| {
        let script = format!("export default {{ async a(element) {{ if ({guard}) element.parameter.force *= 100 }} }}");
        let current =
            desk::with(desk::app("a", json!({ "force": 3 })), "bundle", json!({ "name": "b", "version": "1.1" }));
        let elements = [desk::app("a", json!({ "force": 2 })), current];
        pointers(&desk::preview(&desk::bundle(&script), &elements, "").0, "not-idempotent")
    };
    assert_eq!(found("true"), ["/parameter/force"]);
    assert_eq!(found("element.bundle.version === '1.0'"), QUIET);
}

#[test]
fn order_dependent_is_state_that_shows_in_a_result() {
    let items = [json!({ "title": "a" }), json!({ "title": "b" }), json!({ "title": "c" })];
    let counter = tool("let count = 0", "item.number ??= ++count", &items).report("preview t");
    assert_eq!(pointers(&counter, "order-dependent"), ["/number", "/number"]);
    let numbers: Vec<_> =
        counter["documents"].as_array().unwrap().iter().map(|document| &document["patch"][0]["value"]).collect();
    assert_eq!(numbers, [1, 2, 3], "the checks leave the scripts' state alone");
    let cache = tool("const cache = {}", "item.slug = cache[item.title] ??= item.title.toUpperCase()", &items);
    assert_eq!(codes(&cache.report("preview t")), QUIET);
    let clock = tool("let seen = 0", "seen++; item.id ??= Math.random()", &items);
    clock.run("migrate t t/samples --out new --strict").exits(0);
}

#[test]
fn no_effect_needs_every_document_to_be_left_alone() {
    let (body, old, new) = ("if (item.titel) item.size = 0", json!({ "titel": 1 }), json!({ "title": 0 }));
    let idle = tool("", body, &[new.clone(), new.clone()]);
    let report = idle.report("preview t");
    assert_eq!((codes(&report), &report["findings"][0]["line"]), (vec!["no-effect"], &json!(2)));
    idle.run("migrate t t/samples --out new").exits(0).says("no-effect");
    idle.run("preview t --strict").exits(1);
    assert_eq!(codes(&tool("", body, &[new, old]).report("preview t")), QUIET);
}

#[test]
fn no_effect_says_which_version_the_scripts_saw() {
    let scratch = desk::bundle(
        "export default { async a(element) { if (element.bundle.version === '1.0') element.parameter.n++ } }",
    );
    let elements = [desk::unstamped(desk::app("a", json!({ "n": 1 })))];
    let (report, _) = desk::preview(&scratch, &elements, "");
    let message = finding(&report, "no-effect")["message"].as_str().unwrap();
    assert!(message.contains("\"0.0\"") && message.contains("--from-version"), "{message}");
    assert_eq!(codes(&desk::preview(&scratch, &elements, "--from-version 1.0").0), QUIET);
    assert_eq!(codes(&desk::preview(&scratch, &[desk::app("other", json!({}))], "").0), QUIET, "no script ran");
}

#[test]
fn open_question_is_a_marked_comment() {
    let item = [json!({ "note": "x", "hint": "y" })];
    let asked = tool("", "// QUESTION: note is gone. Keep it?\ndelete item.note\ndelete item.hint", &item);
    let report = asked.report("preview t");
    assert_eq!(finding(&report, "open-question")["line"], 4);
    assert_eq!(pointers(&report, "value-lost"), ["/hint"], "the question stands for the other");
    let quiz = tool("// A QUESTION: is what the quiz asks.", "item.label = `\n// QUESTION: ${item.note}`", &item);
    assert_eq!(codes(&quiz.report("preview t")), QUIET);
}

quickjs_only! {
    #[test]
    fn the_findings_about_several_documents_show_their_lines() {
        let items = [json!({ "title": "a" }), json!({ "title": "b" })];
        let previews = ["item.number ??= ++count", "if (item.titel) item.number = 1"]
            .map(|body| tool("let count = 0", body, &items).run("preview t").exits(0).untimed());
        insta::assert_snapshot!(previews.join("\n\n"));
    }
}

#[test]
fn only_a_preview_a_test_and_a_strict_migration_run_a_script_again() {
    let scratch = tool("", "item.data = [item.data]", &[json!({ "data": 1 })]);
    assert_eq!(codes(&scratch.report("migrate t t/samples --out plain")), QUIET);
    assert_eq!(codes(&scratch.report("test t")), ["not-idempotent"]);
    scratch.run("migrate t t/samples --out strict --strict").exits(1).says("not-idempotent");
    assert!(!scratch.path("strict/0.json").exists());
}

#[test]
fn a_preview_repeats_and_marks_what_a_real_run_changes() {
    let body = "item.at ??= started; item.id ??= Math.random(); item.kind = 'poll'";
    let scratch = tool("const started = Date.now()", body, &[json!({}), json!({ "id": 1 })]);
    let documents = |report: Value, key: &str| json!([report["documents"][0][key], report["documents"][1][key]]);
    assert_eq!(documents(scratch.report("preview t"), "varying"), json!([["/at", "/id"], ["/at"]]));
    let shown = documents(scratch.report("preview t"), "patch");
    assert_eq!(documents(scratch.report("preview t --jobs 1"), "patch"), shown);
    assert_ne!(documents(scratch.report("migrate t t/samples --out new"), "patch"), shown);
    assert_eq!(scratch.run("preview t").stdout.matches("differs in a real run").count(), 3);
    scratch.run("preview t --format html").says("differs in a real run");
}

#[test]
fn a_hosts_generated_ids_differ_in_a_real_run() {
    let report = Scratch::with_sample("tile").report("preview larder-2.4.0 larder-2.4.0/samples/staging.json");
    let varying = report["documents"][0]["varying"].as_array().unwrap();
    assert!(
        !varying.is_empty() && varying.iter().all(|at| at.as_str().unwrap().ends_with("/guid/value")),
        "{varying:?}"
    );
}
