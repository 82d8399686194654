//! The report's two forms, the exit codes, and what `--out` holds.

use serde_json::json;

use crate::{
    desk::*,
    harness::{Scratch, codes, finding},
};

const SCALE: &str =
    "export default { async a(element) { if (element.bundle.version === '1.0') element.parameter.force *= 100 } }";

#[test]
fn the_json_report_has_its_promised_keys() {
    let scratch =
        bundle("export default {\n  async a(element) { console.warn('at', 1); element.parameter.force *= 100 },\n}");
    let (report, _) = preview(&scratch, &[app("a", json!({ "force": 0.5 }))], "");
    assert_eq!((&report["format"], &report["dialect"]), (&json!(1), &json!("desk")));
    assert_eq!(report["bundle"], json!({ "name": "b", "version": "1.1" }));
    assert_eq!(report["summary"], json!({ "total": 1, "changed": 1, "unchanged": 0, "failed": 0, "conflict": 0 }));
    let (document, step) = (&report["documents"][0], &report["documents"][0]["steps"][0]);
    assert_eq!([&document["source"], &document["id"], &document["status"]], ["t.task", "0_t", "changed"]);
    assert_eq!([&step["name"], &step["pointer"], &step["status"]], ["a", "/containers/0/elements/0", "changed"]);
    assert!(document["micros"].as_u64() >= step["micros"].as_u64() && step["micros"].is_u64());
    assert_eq!(
        [&step["logs"][0]["text"], &step["logs"][0]["level"], &step["logs"][0]["line"]],
        [&json!("at 1"), &json!("warn"), &json!(2)]
    );
    let replace = json!({ "op": "replace", "path": "/containers/0/elements/0/parameter/force", "value": 50 });
    assert!(document["patch"].as_array().unwrap().contains(&replace));
}

#[test]
fn an_error_has_the_scripts_file_line_and_column() {
    let scratch = bundle("import { f } from './é.mjs'\nexport default { a: async () => f() }");
    scratch.write("b/migrations/é.mjs", "export function f() {\n  'é'; throw new Error('no')\n}");
    let (report, _) = preview(&scratch, &[app("a", json!({}))], "");
    let found = finding(&report, "script-error");
    assert_eq!(
        [&found["file"], &found["line"], &found["message"]],
        [&json!("migrations/é.mjs"), &json!(2), &json!("Error: no")]
    );
    assert!((8..=18).contains(&found["column"].as_u64().unwrap()), "within 'throw new Error'");
    scratch.run("preview b t.task").exits(1).says("2 |   'é'; throw new Error('no')");
}

#[test]
fn a_syntax_error_is_the_bundles_finding_and_fails_each_document() {
    let scratch = bundle("export default {\n  async a( {},\n}");
    let (report, _) = preview(&scratch, &[], "");
    assert_eq!((codes(&report), &report["summary"]["failed"]), (vec!["script-error"; 2], &json!(1)));
    scratch.run("check b").exits(1).says("SyntaxError");
}

#[test]
fn an_unreadable_file_has_its_place_and_the_others_still_run() {
    let scratch = bundle(SCALE);
    scratch.write("in/a.task", "{\n  \"id\": oops\n}").write("in/c.task", r#"{"title":"no Task"}"#);
    scratch.write("in/b.task", task(&[app("a", json!({ "force": 1 }))]).to_string());
    let report = scratch.run("migrate b in --out out --format json").exits(1).json();
    let found = &report["documents"][0]["findings"][0];
    assert_eq!([&found["code"], &found["line"], &found["column"]], [&json!("unreadable-input"), &json!(2), &json!(9)]);
    assert_eq!(report["documents"][2]["findings"][0]["code"], "unreadable-input");
    assert_eq!(["a", "b", "c"].map(|name| scratch.path(&format!("out/{name}.task")).exists()), [false, true, false]);
}

#[test]
fn what_a_script_did_not_change_keeps_its_bytes() {
    let text = |force, version| {
        format!(
            "{{\r\n\t\"containers\": [ {{\"elements\": [{{ \"link\":\"a\", \"bundle\": {{\"version\":\"{version}\",\"name\":\"b\"}},\r\n\
             \t\t\"parameter\": {{ \"z\": 1.0, \"10\": 18446744073709551615, \"2\": \"caf\\u00e9\", \"force\" : {force}, \"e\": 1E3 }} }}]}} ]\r\n}}"
        )
    };
    let scratch = bundle(SCALE);
    scratch.write("in/deep/old.task", text("0.50", "1.0")).write("in/new.task", text("0.50", "1.1"));
    scratch.run("migrate b in --out out").exits(0);
    assert_eq!(scratch.read("out/deep/old.task"), text("50", "1.1"));
    assert_eq!(scratch.read("out/new.task"), text("0.50", "1.1"));
}

#[test]
fn strict_fails_a_document_that_has_a_warning() {
    let scratch = bundle(SCALE);
    scratch.write("t.task", task(&[app("a", json!({ "force": path("speed") }))]).to_string());
    scratch.run("preview b t.task").exits(0).says("warning[not-json]");
    scratch.run("migrate b t.task --out out --strict").exits(1).says("1 failed");
    assert!(!scratch.path("out/t.task").exists());
}

#[test]
fn what_cannot_start_exits_with_two() {
    let scratch = bundle(SCALE);
    scratch.write("empty/note.txt", "");
    scratch.run("preview nowhere").exits(2).says("nowhere: No such file");
    scratch.run("preview empty").exits(2).says("--dialect");
    scratch.run("preview b absent.task").exits(2).says("absent.task");
    scratch.run("migrate b empty").exits(2).says("--out");
}

#[test]
fn colour_follows_the_terminal_and_names_cannot_steer_it() {
    let scratch =
        bundle("export default { async a(element) { console.log(element.name); throw new Error(element.name) } }");
    scratch.write("t.task", task(&[with(app("a", json!({})), "name", json!("\u{1b}]0;x\u{7}\r\u{9b}"))]).to_string());
    assert!(
        !scratch.run("preview b t.task").stdout.contains(|character: char| character.is_control() && character != '\n')
    );
    let coloured = scratch.command(&["preview", "b", "t.task"]).env("CLICOLOR_FORCE", "1").output().unwrap().stdout;
    let coloured = String::from_utf8(coloured).unwrap();
    assert!(
        coloured.contains("\u{1b}[31m")
            && !coloured.contains("\u{1b}]")
            && !coloured.contains(['\u{7}', '\r', '\u{9b}'])
    );
}

#[test]
fn the_text_form_shows_each_elements_diff() {
    let ran = Scratch::with_sample("desk").run("preview pick_and_place").exits(0);
    let squeezed: Vec<_> =
        ran.untimed().lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let expected = [
        "● Grasp bolt App · TIME · stamped",
        "→ parameter.width renamed gap",
        "~ parameter.force 0.4 → 40",
        "+ parameter.retries 3 default",
        "… 2 elements unchanged: already at 1.1",
        "4 Tasks · 3 changed · 1 unchanged · TIME · nothing was written",
    ];
    for line in expected {
        assert!(squeezed.iter().any(|printed| printed.starts_with(line)), "no {line:?} in\n{}", ran.stdout);
    }
}

#[test]
fn every_format_names_the_flags_of_a_remedy() {
    let scratch = Scratch::with_sample("tile");
    scratch.write("larder-2.4.0/studio.toml", "");
    let flags = "Name the old version with --from. Or use --applied-through TIMESTAMP.";
    for format in ["text", "json", "html"] {
        scratch.run(&format!("preview larder-2.4.0 --format {format}")).says(flags);
    }
    scratch.run("test larder-2.4.0 --strict --format junit").exits(1).says(flags);
}

#[test]
fn a_wrong_option_in_the_settings_names_its_flag() {
    let scratch = Scratch::with_sample("lsfusion");
    scratch.write("rental-2.1/studio.toml", "[options]\nnaming-policy = 'long'\n");
    scratch.run("check rental-2.1").exits(2).says("cannot be 'long'").says("Name one with --naming-policy.");
}
