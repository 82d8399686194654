//! What makes a script the same one, and when a document's own record decides instead.

use serde_json::json;

use super::*;
use crate::harness::copy;

fn article(extra: &str) -> String {
    format!(
        r#"{{"systemdata":{{"documentId":1,"contentType":"article","design":{{"name":"m","version":"1.0.0"}}{extra}}},"metadata":{{"title":"T","a":1,"c":2}},"content":[]}}"#
    )
}

fn data_migration(body: &str) -> String {
    format!("module.exports = {{ async migrateAsync({{ metadata }}) {{ {body}; return {{ metadata }} }} }}")
}

fn metadata(scratch: &Scratch) -> Value {
    scratch.read_json("a.json")["metadata"].clone()
}

#[test]
fn a_name_a_version_and_line_ends_are_not_a_scripts_identity() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.replace("b/package.json", "2.0.0", "2.0.1").run(MIGRATE).exits(0);
    scratch.replace("b/package.json", "q-t", "other").replace(SCRIPT, "\n", "\r\n").run(MIGRATE).exits(0);
    std::fs::rename(scratch.path(SCRIPT), scratch.path("b/migration-scripts/to-v2.0.1.js")).unwrap();
    copy(&scratch.path("b"), &scratch.path("elsewhere"));
    assert_eq!(codes(&report(&scratch, "migrate elsewhere in --in-place --strict", 0)), ["already-migrated"]);
    assert_eq!(values(&scratch, "in/a.jsonl"), [10]);
}

#[test]
fn a_result_gets_just_the_added_script_wherever_it_lies() {
    let scratch = Scratch::new();
    scratch.write("b/data-migrations/01.js", data_migration("metadata.title = '[X] ' + metadata.title"));
    scratch.write("old.json", article("")).run("migrate b old.json --in-place").exits(0);
    scratch.write("a.json", format!("{:#}", scratch.read_json("old.json")));
    scratch.write("b/data-migrations/02.js", data_migration("metadata.lang = 'de'"));
    let preview = report(&scratch, "preview b a.json", 0);
    assert_eq!(preview["documents"][0]["steps"].as_array().unwrap().len(), 1);
    scratch.run("migrate b a.json --in-place").exits(0);
    assert_eq!(metadata(&scratch), json!({ "title": "[X] T", "a": 1, "c": 2, "lang": "de" }));
}

#[test]
fn two_scripts_with_the_same_text_both_run() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.write("b/migration-scripts/to-v3.0.0.js", scratch.read(SCRIPT)).run(MIGRATE).exits(0);
    scratch.run(MIGRATE).exits(0);
    assert_eq!(values(&scratch, "in/a.jsonl"), [100]);
}

#[test]
fn a_version_bump_is_other_work_and_keeps_what_a_document_has_had() {
    let scratch = Scratch::new();
    scratch.write("b/data-migrations/01.js", data_migration("metadata.a += 1")).write("a.json", article(""));
    scratch.write("b/design.json", r#"{"name":"m","version":"2.0.0","components":[]}"#);
    scratch.run("migrate b a.json --in-place --version-bump").exits(0);
    scratch.run("migrate b a.json --in-place").exits(0);
    scratch.replace("b/design.json", "2.0.0", "3.0.0").run("migrate b a.json --in-place --version-bump").exits(0);
    scratch.run("migrate b a.json --in-place").exits(0);
    assert_eq!(metadata(&scratch)["a"], 2);
    assert_eq!(scratch.read_json("a.json")["systemdata"]["design"]["version"], "3.0.0");
}

#[test]
fn other_work_under_a_known_name_is_asked_about_and_then_applied_once() {
    let rename = "for (const [a, b] of Object.entries(require('../mapping.json'))) \
                  if (a in metadata) { metadata[b] = metadata[a]; delete metadata[a] }";
    let on_read = "module.exports = { handle: 'set', migrateMetadata({ metadata, context }) { \
                   metadata[context.k] = (metadata[context.k] ?? 0) + 1; return { metadata } } }";
    for (first, second, expected) in [
        ("t1/migration.js", "t2/migration.js", json!({ "title": "T", "a": 2, "c": 3 })),
        ("spring", "autumn", json!({ "title": "T", "b": 1, "d": 2 })),
        (r#"s.js --context {"k":"a"}"#, r#"s.js --context {"k":"c"}"#, json!({ "title": "T", "a": 2, "c": 3 })),
    ] {
        let scratch = Scratch::new();
        scratch.write("t1/migration.js", data_migration("metadata.a += 1")).write("s.js", on_read);
        scratch.write("t2/migration.js", data_migration("metadata.c += 1")).write("a.json", article(""));
        for (bundle, mapping) in [("spring", r#"{"a":"b"}"#), ("autumn", r#"{"c":"d"}"#)] {
            scratch.write(&format!("{bundle}/data-migrations/rename.js"), data_migration(rename));
            scratch.write(&format!("{bundle}/mapping.json"), mapping);
        }
        let [first, second] = [first, second].map(|bundle| format!("migrate {bundle} a.json --in-place"));
        scratch.run(&first).exits(0);
        let asked = report(&scratch, &second, 1);
        let flags = advice(finding(&asked, "conflict")["message"].as_str().unwrap(), &["--as-new"]);
        scratch.run(&format!("{second} {flags}")).exits(0);
        for line in [&first, &second] {
            assert_eq!(statuses(&report(&scratch, line, 0)), ["unchanged"]);
        }
        assert_eq!(metadata(&scratch), expected);
    }
}

#[test]
fn all_that_a_script_loads_is_part_of_it() {
    let read = "item.v *= Number(require('fs').readFileSync(require('path').join(__dirname, '../factor.txt'), 'utf8'))";
    for (body, path, text) in [
        ("item.v *= require('../lib/outer.js')", "b/lib/inner.js", "module.exports = 10;"),
        ("item.v *= require('factor')", "b/node_modules/factor/index.js", "module.exports = 10;"),
        ("item.v *= require(`../tables/${item._id}.json`)", "b/tables/1.json", "10"),
        (read, "b/factor.txt", "10"),
    ] {
        let scratch = times_ten();
        scratch.write("b/lib/outer.js", "module.exports = require('./inner.js');").write(path, text);
        scratch.write(SCRIPT, q_script(body)).write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
        scratch.write("b/README.md", "Unrelated.").run(MIGRATE).exits(0);
        scratch.replace(path, "10", "20").run(MIGRATE).exits(1).says("The bundle has changed");
        assert_eq!(values(&scratch, "in/a.jsonl"), [10], "{body}");
        scratch.run(&format!("{MIGRATE} --redo")).exits(0);
        scratch.run(MIGRATE).exits(0);
        assert_eq!(values(&scratch, "in/a.jsonl"), [20], "{body}");
    }
}

#[test]
fn a_script_that_is_renamed_and_mended_at_once_is_no_new_one() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    std::fs::remove_file(scratch.path(SCRIPT)).unwrap();
    scratch.write("b/migration-scripts/to-v2.0.1.js", q_script("item.v *= 20"));
    scratch.replace("b/package.json", "2.0.0", "2.0.1").run(MIGRATE).exits(1).says("to-v2.0.0.js to it, which is gone");
    scratch.run(&format!("{MIGRATE} --redo")).exits(0);
    assert_eq!(values(&scratch, "in/a.jsonl"), [20]);
}

#[test]
fn a_renamed_and_mended_script_is_no_new_one_in_the_folder_of_the_next_release() {
    let scratch = times_ten();
    scratch.write("in/a.jsonl", items(&[("1", 1)])).run(MIGRATE).exits(0);
    scratch.write("next/package.json", r#"{"name":"q-t","version":"2.0.1"}"#);
    scratch.write("next/migration-scripts/to-v2.0.1.js", q_script("item.v *= 20"));
    scratch.run("migrate next in --in-place").exits(1).says("to-v2.0.0.js to it, which is gone");
    assert_eq!(values(&scratch, "in/a.jsonl"), [10]);
    scratch.run("migrate next in --in-place --redo").exits(0);
    assert_eq!(values(&scratch, "in/a.jsonl"), [20]);
}

#[test]
fn a_tasks_stamp_decides_and_the_journal_only_explains() {
    let scratch = desk();
    scratch.write("in/a.task", task(1)).run(MIGRATE).exits(0);
    assert_eq!(codes(&report(&scratch, &format!("{MIGRATE} --strict"), 0)), ["already-migrated"]);
    scratch.write("in/a.task", task(2)).run(MIGRATE).exits(0);
    assert_eq!(force(&scratch, "in/a.task"), 200);
    scratch.replace("in/a.task", "200", "7").run(MIGRATE).exits(0);
    assert_eq!(force(&scratch, "in/a.task"), 7);
}

#[test]
fn a_tiles_record_decides_and_its_generated_script_runs_once() {
    let script = "exports.migrate = (input) => { input.properties['.properties.n'].value *= 10; return input; };";
    let generated = "name: t\nmigration: |\n  properties.properties['.properties.n'].value *= 10;\n";
    let versioned = format!("{generated}version: 2.0.0\n");
    for (path, text) in
        [("b/migrations/v1/201601010000_n.js", script), ("b/tile.yml", generated), ("b/tile.yml", &versioned)]
    {
        let scratch = Scratch::new();
        let configuration =
            |n: u32| format!("product-name: t\nproduct-properties:\n  .properties.n:\n    value: {n}\n");
        scratch.write(path, text).write("in/t.yml", configuration(1));
        for _ in 0..2 {
            scratch.run(&format!("{MIGRATE} --dialect tile")).exits(0);
            assert!(scratch.read("in/t.yml").contains("value: 10\n"), "{text}: {}", scratch.read("in/t.yml"));
        }
        scratch.write("in/t.yml", configuration(2)).run(&format!("{MIGRATE} --dialect tile")).exits(0);
        assert!(scratch.read("in/t.yml").contains("value: 20\n"), "{text}");
    }
}

#[test]
fn a_migration_sequence_decides_and_without_one_the_journal_does() {
    let scratch = Scratch::new();
    let function =
        "module.exports = { handle: 'add', migrateMetadata({ metadata }) { metadata.a += 1; return { metadata } } }";
    let design = |count: u32| {
        let migrations: Vec<_> =
            (1..=count).map(|at| json!({ "sequence": at, "migrateFunctionHandle": "add" })).collect();
        let content_type = json!({ "handle": "article", "migrations": migrations });
        json!({ "name": "m", "version": "1.0.0", "components": [], "contentTypes": [content_type] }).to_string()
    };
    let a_after = |text: Option<String>| {
        text.map(|text| scratch.write("a.json", text));
        scratch.run("migrate b a.json --in-place").exits(0);
        metadata(&scratch)["a"].clone()
    };
    scratch.write("b/migrate-functions/add.js", function).write("b/design.json", design(1));
    assert_eq!([a_after(Some(article(""))), a_after(None)], [2, 2]);
    scratch.write("b/design.json", design(2));
    assert_eq!([a_after(None), a_after(None)], [3, 3]);
    let recorded = article(r#","migrationSequence":1"#);
    assert_eq!([a_after(Some(recorded.clone())), a_after(None)], [2, 2]);
    assert_eq!(a_after(Some(recorded.replace(r#""a":1"#, r#""a":5"#))), 6);
}

#[test]
fn what_went_through_a_stream_is_known_again() {
    let scratch = times_ten();
    let printed = scratch.write("a.jsonl", items(&[("1", 1)])).run("migrate b a.jsonl --out -").exits(0).stdout;
    let again = scratch.run_with(&["migrate", "b", "-", "--out", "-"], printed.as_bytes()).exits(0).stdout;
    scratch.run("history --prune 0").exits(0);
    scratch.write("in/saved.jsonl", again).run(MIGRATE).exits(0);
    assert_eq!(values(&scratch, "in/saved.jsonl"), [10]);
    scratch.run("undo").exits(2).says("no run to undo");
}

#[test]
fn a_stream_that_the_journal_cannot_record_flows_and_says_so() {
    let scratch = times_ten();
    scratch.write("a.jsonl", items(&[("1", 1)])).write("file", "");
    let mut command = scratch.command(&["migrate", "b", "a.jsonl", "--out", "-"]);
    let output = command.env("MSTUDIO_HOME", scratch.path("file/home")).output().unwrap();
    assert!(output.status.success());
    assert_eq!(String::from_utf8_lossy(&output.stdout), items(&[("1", 10)]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("The journal could not record these results"));
    assert!(!scratch.run("migrate b a.jsonl --out -").exits(0).stderr.contains("could not record"));
}

#[test]
fn what_a_filter_leaves_out_is_not_taken_back_by_a_redo_or_taken_for_done_in_a_copy() {
    let scratch = Scratch::new();
    let both = format!("{}\n{}\n", article(""), article("").replace(":1,\"contentType", ":2,\"contentType"));
    let a_of = |path| {
        let a = |line: &str| serde_json::from_str::<Value>(line).unwrap()["metadata"]["a"].clone();
        scratch.read(path).lines().map(a).collect::<Vec<_>>()
    };
    scratch.write("b/data-migrations/01.js", data_migration("metadata.a *= 10")).write("in/a.jsonl", both);
    scratch.run("migrate b in --out o --filter-by-id 1").exits(0);
    scratch.run("migrate b in --out o --filter-by-id 2").exits(1).says("exists and is different");
    scratch.run(MIGRATE).exits(0);
    scratch.replace("b/data-migrations/01.js", "10", "20").run(&format!("{MIGRATE} --redo --filter-by-id 1")).exits(0);
    assert_eq!(a_of("in/a.jsonl"), [20, 10]);
}
