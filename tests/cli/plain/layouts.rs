//! The ways to write a bundle, and which functions a document gets.

use serde_json::json;

use super::{migrated, with_files};
use crate::harness::Scratch;

#[test]
fn each_layout_runs_the_functions_above_the_documents_version_in_numeric_order() {
    const TABLE: &str = "{ 10: async (d) => ({ ...d, ran: [...d.ran, 10] }), 2(d) { d.ran.push(2) }, 9: (d) => { d.ran.push(9); return d } }";
    let modules = [
        ("migrations.js", format!("export default {TABLE}")),
        ("migrations.js", format!("module.exports = {TABLE}")),
        ("migrations.ts", format!("export const migrations: Record<number, (d: any) => unknown> = {TABLE}")),
        ("src/migrations/index.mjs", format!("export const migrationStrategies = {TABLE}")),
    ];
    let folder = [
        ("migrations/002-first.js", "module.exports = (d) => { d.ran.push(2) }"),
        ("migrations/v9.ts", "export function migrate(d: any) { d.ran.push(9) }"),
        ("migrations/10.mjs", "export default async (d) => ({ ...d, ran: [...d.ran, 10] })"),
    ];
    for files in modules.iter().map(|(path, text)| vec![(*path, text.as_str())]).chain([folder.to_vec()]) {
        for (version, ran) in [(1, json!([2, 9, 10])), (2, json!([9, 10])), (5, json!([9, 10])), (10, json!([]))] {
            let scratch = with_files(&files, &json!({ "version": version, "ran": [] }));
            assert_eq!(migrated(&scratch, ""), json!({ "version": 10, "ran": ran }), "{files:?}");
        }
    }
}

#[test]
fn the_new_version_has_the_form_of_the_old_and_goes_where_the_option_says() {
    let script =
        [("migrations.js", "export default { '1.10.0': (d) => ({ n: d.n * 2 }), '1.9.0': (d) => { d.n += 1 } }")];
    let scratch = with_files(&script, &json!({ "meta": { "v": "v1.2.3" }, "n": 1 }));
    assert_eq!(migrated(&scratch, "--version-at /meta/v"), json!({ "meta": { "v": "v1.10.0" }, "n": 4 }));
    scratch.run("preview bundle doc.json").exits(1).says("no-version").says("--version-at /meta/v");
    scratch.run("preview bundle doc.json --version-at meta.v").exits(2).says("--version-at /meta/v");

    let script = [("migrations.js", "export const version = 4; export default { 2(d) { d.n = 2 } }")];
    assert_eq!(migrated(&with_files(&script, &json!({ "version": "1" })), ""), json!({ "version": "4", "n": 2 }));
    assert_eq!(migrated(&with_files(&script, &json!({ "version": 3 })), ""), json!({ "version": 4 }));
    assert_eq!(migrated(&with_files(&script, &json!({})), "--from-version 1"), json!({ "version": 4, "n": 2 }));
}

#[test]
fn one_function_is_told_the_version_and_with_none_of_its_own_still_runs_only_once() {
    let script = [("migrations.js", "export const version = 3; export function migrate(d, from) { d.from = from }")];
    assert_eq!(migrated(&with_files(&script, &json!({ "version": 1 })), ""), json!({ "version": 3, "from": 1 }));

    let scratch =
        with_files(&[("migrations.js", "module.exports = (d) => { d.cents *= 100 }")], &json!({ "cents": 5 }));
    for _ in 0..2 {
        scratch.run("migrate bundle doc.json --in-place").exits(0);
        assert_eq!(scratch.read_json("doc.json"), json!({ "cents": 500 }));
    }
}

#[test]
fn what_is_no_migration_or_no_document_fails_and_nothing_is_written() {
    for (script, version, words) in [
        ("export default { 2: (d) => d }", 3, "The document is at 3, and the bundle leads only to 2"),
        ("export default { 2: () => null }", 1, "deletes no document"),
        ("export default { 2: (d) => delete d.a }", 1, "returned a boolean"),
        ("export default { 2: (d) => (d.tags = []) }", 1, "its member tags"),
        ("export default { 2: () => [] }", 1, "a document is an object"),
        ("export default { 2: async () => { throw new Error('no tags') } }", 1, "no tags"),
        ("export default { 2: 'soon' }", 1, "is no function"),
        ("export default { 2(d) {}, '2.0.0'(d) {} }", 1, "lead to the same version"),
        ("export const helper = 1", 1, "exports no migrations"),
    ] {
        let document = json!({ "version": version, "a": 1 });
        let scratch = with_files(&[("migrations.js", script)], &document);
        assert_ne!(scratch.run("migrate bundle doc.json --in-place").says(words).code, 0, "{script}");
        assert_eq!(scratch.read_json("doc.json"), document);
    }
}

#[test]
fn a_folder_that_no_dialect_recognises_is_offered_this_one() {
    let scratch = Scratch::new();
    scratch.write("app/readme.txt", "");
    scratch.run("check app").exits(2).says("Use --dialect plain.");
    scratch.run("check app --dialect plain").exits(1).says("no migrations.js");
    scratch.run("new plain fresh").exits(0);
    scratch.run("preview fresh --strict").exits(0).says("1 changed");
}

#[test]
fn what_would_be_stamped_without_its_migration_is_refused() {
    for (script, document, words) in [
        (
            "export default { version: 2 }; export const steps = { 2(d) {} }",
            json!({ "version": 1 }),
            "exports no migrations",
        ),
        (
            "export const version = 2; export default new Map([[2, (d) => d]])",
            json!({ "version": 1 }),
            "exports no migrations",
        ),
        ("export const migrations = [(d) => d, (d) => d]", json!({ "version": 0 }), "in a list"),
        (
            "export default { 2: (d) => Object.assign(d.view, { x: 1 }) }",
            json!({ "version": 1, "view": {} }),
            "its member view",
        ),
        (
            "export default (d, from) => { if (from < 2) d.n *= 100 }",
            json!({ "version": 1, "n": 1 }),
            "Export `version`",
        ),
        (
            "export const version = 2; export default (s) => { s.bears = s.count }",
            json!({ "state": { "count": 1 }, "version": 1 }),
            "whole document",
        ),
        ("export default { 2(d) { d.n *= 100 } }", json!({ "schemaVersion": 2, "n": 1 }), "/schemaVersion"),
    ] {
        let scratch = with_files(&[("migrations.js", script)], &document);
        assert_ne!(scratch.run("migrate bundle doc.json --in-place --from-version 1").says(words).code, 0, "{script}");
        assert_eq!(scratch.read_json("doc.json"), document);
    }
}

#[test]
fn a_script_stands_for_its_folder_and_may_be_a_folder_itself() {
    let step = |name| format!("export default (d) => {{ d.ran.push('{name}') }}");
    let steps = ["0.js", "0-to-1.js", "2/index.js", "3.js"].map(|name| (format!("migrations/{name}"), step(name)));
    let scratch =
        with_files(&steps.each_ref().map(|(path, text)| (path.as_str(), text.as_str())), &json!({ "ran": [] }));
    scratch.run("migrate bundle/migrations/3.js doc.json --in-place --from-version=-1").exits(0);
    assert_eq!(
        scratch.read_json("doc.json"),
        json!({ "ran": ["0.js", "0-to-1.js", "2/index.js", "3.js"], "version": 3 })
    );
}
